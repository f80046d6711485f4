"""The paper's BP on C-GM′: T synchronous sweeps from zero messages."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from mwmcli.model.cycles import Cycle
from mwmcli.model.graph import Graph
from mwmcli.model.parameters import Parameters
from mwmcli.paper.beliefs import Recording, current_recording
from mwmcli.paper.bp.sweep import Messages, decide, run_sweeps, sweep_cycles, sweep_nodes, zero_messages
from mwmcli.paper.bp.threads import Team
from mwmcli.paper.bp.transform import Model, Transformation
from mwmcli.paper.relaxation import Estimate
from mwmcli.paper.tie_break import heaviest_without_noise
from mwmcli.support.arrays import Int32s, Int64s, Records

_SLOTS_PER_CALL = 50_000_000
_CHANGES_PER_THREAD = 500  # below this, a sweep is over before another thread wakes


class MaxProduct:
    def __init__(self, graph: Graph, parameters: Parameters) -> None:
        self._transformation = Transformation(graph)
        self._sweeps = parameters.sweeps
        self._team = Team(parameters.threads, graph.m)

    def __call__(self, cycles: Sequence[Cycle]) -> Estimate:
        model = self._transformation.extend(cycles)
        graph, w_2x = self._transformation.graph, self._transformation.w_2x
        if recording := current_recording():
            recording.start_round(2 * heaviest_without_noise(graph), cycles, self._sweeps * graph.m)
            offers = propagate_recorded(model, self._sweeps, graph, recording).offers
        else:
            offers = propagate(model, self._sweeps, self._team).offers

        edge_y_2x = np.empty(graph.m, dtype=np.int8)
        self._team.share(
            lambda a, b: decide(graph.u[a:b], graph.v[a:b], w_2x[a:b], offers, edge_y_2x[a:b]), graph.m
        )
        ports = np.arange(graph.n, offers.shape[1], dtype=np.int32)
        spoke_y_2x = np.empty(len(ports), dtype=np.int8)
        decide(model.spoke_nodes, ports, model.spoke_weights, offers, spoke_y_2x)
        return Estimate(self._transformation.to_x_4x(edge_y_2x, spoke_y_2x))


def propagate(model: Model, sweeps: int, team: Team) -> Messages:
    """The messages after `sweeps` sweeps and after one fewer, stopping early once they repeat."""
    messages = zero_messages(model)
    t, changed = 1, len(model.starts)
    while t <= sweeps and (changed or t == 2):
        if team.size > 1 and changed >= team.size * _CHANGES_PER_THREAD:
            blocks = messages.stale_blocks.shape[1]
            changed = sum(team.share(partial(sweep_nodes, model, messages, t % 2), blocks))
            changed += sweep_cycles(model, messages, t % 2)
            t += 1
        else:
            stop = min(t + sweeps_per_call(model), sweeps + 1)
            changed = run_sweeps(model, messages, t, stop)
            t = stop
    return messages


def propagate_recorded(model: Model, sweeps: int, graph: Graph, recording: Recording) -> Messages:
    """The same messages, a sweep at a time."""
    messages = zero_messages(model)
    nodes, ports = model.spoke_nodes, np.arange(graph.n, messages.offers.shape[1], dtype=np.int32)
    for t in range(1, sweeps + 1):
        run_sweeps(model, messages, t, t + 1)
        offers = messages.offers[t % 2]
        edges = 2 * graph.w - prices(offers, graph.u, graph.v) - prices(offers, graph.v, graph.u)
        to_hub = model.spoke_weights - prices(offers, nodes, ports)
        recording.add(edges, to_hub - prices(offers, ports, nodes), to_hub)
    return messages


def prices(offers: Records, nodes: Int32s, neighbours: Int32s) -> Int64s:
    """What each node asks of its edge with that neighbour."""
    own = offers[nodes]
    return np.where(own["bidder"] == neighbours, own["second"], own["best"])


def sweeps_per_call(model: Model) -> int:
    """How many sweeps a kernel may run before it returns, so that Python can notice Ctrl-C."""
    return 1 + _SLOTS_PER_CALL // (len(model.slots) + len(model.starts))
