"""The paper's BP on C-GM′: T synchronous sweeps from zero messages."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from mwmcli.model.cycles import Cycle
from mwmcli.model.graph import Graph
from mwmcli.model.parameters import Parameters
from mwmcli.paper.bp.sweep import Messages, decide, run_sweeps, sweep_cycles, sweep_nodes, zero_messages
from mwmcli.paper.bp.threads import Team
from mwmcli.paper.bp.transform import Model, Transformation
from mwmcli.paper.relaxation import Estimate

_SLOTS_PER_CALL = 50_000_000
_CHANGES_PER_THREAD = 500  # below this, a sweep is over before another thread wakes


class MaxProduct:
    def __init__(self, graph: Graph, parameters: Parameters) -> None:
        self._transformation = Transformation(graph)
        self._sweeps = parameters.sweeps
        self._team = Team(parameters.threads, graph.m)

    def __call__(self, cycles: Sequence[Cycle]) -> Estimate:
        model = self._transformation.extend(cycles)
        offers = propagate(model, self._sweeps, self._team).offers
        graph, w_2x = self._transformation.graph, self._transformation.w_2x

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


def sweeps_per_call(model: Model) -> int:
    """How many sweeps a kernel may run before it returns, so that Python can notice Ctrl-C."""
    return 1 + _SLOTS_PER_CALL // (len(model.slots) + len(model.starts))
