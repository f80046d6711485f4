"""BP on C-GM itself, where a cycle's factor sits on its edges: the version that the paper shows to fail."""

from collections.abc import Sequence

import numpy as np

from mwmcli.model.cycles import Cycle
from mwmcli.model.graph import Graph
from mwmcli.model.parameters import Parameters
from mwmcli.paper.beliefs import current_recording
from mwmcli.paper.bp.max_product import prices
from mwmcli.paper.bp.sweep import sweep_nodes, zero_messages
from mwmcli.paper.bp.transform import Transformation
from mwmcli.paper.relaxation import Estimate
from mwmcli.paper.tie_break import heaviest_without_noise
from mwmcli.support.arrays import Int64s


class Untransformed:
    """To its two nodes, a cycle's edge is an ordinary edge whose weight includes the cycle's message."""

    def __init__(self, graph: Graph, parameters: Parameters) -> None:
        self._graph = graph
        self._sweeps = parameters.sweeps

    def __call__(self, cycles: Sequence[Cycle]) -> Estimate:
        graph = self._graph
        model = Transformation(graph).extend(())
        messages = zero_messages(model)
        from_cycle = np.zeros(graph.m, dtype=np.int64)
        belief = previous = to_cycle = graph.w
        if recording := current_recording():
            recording.start_round(heaviest_without_noise(graph), at_least=self._sweeps * graph.m)
        for t in range(1, self._sweeps + 1):
            model.slots["weight"] = (graph.w + from_cycle)[model.slots["edge"]]
            messages.stale[:] = True
            sweep_nodes(model, messages, t % 2, 0, messages.stale_blocks.shape[1])
            for cycle in cycles:
                from_cycle[cycle.edges] = at_most_half_messages(to_cycle[cycle.edges])
            offers = messages.offers[t % 2]
            to_cycle = graph.w - prices(offers, graph.u, graph.v) - prices(offers, graph.v, graph.u)
            previous, belief = belief, to_cycle + from_cycle
            if recording:
                recording.add(belief)
        y_2x = 1 + (np.minimum(belief, previous) > 0) - (np.maximum(belief, previous) < 0)
        return Estimate((2 * y_2x).astype(np.int8))


def at_most_half_messages(incoming: Int64s) -> Int64s:
    """The factor allows k = (length − 1) / 2 edges, so taking one displaces the k-th best of the others."""
    ranked = np.sort(incoming)[::-1]
    k = len(incoming) // 2
    displaced: Int64s = np.where(incoming >= ranked[k - 1], ranked[k], ranked[k - 1])
    return -displaced.clip(min=0)
