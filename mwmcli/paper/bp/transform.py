"""The paper's graph transformation, and the way back from y to x.

Each cycle loses its edges and gains a hub, with a *spoke* from the hub to each of its nodes. In the arrays
a spoke's hub end is a node of its own, a *port*, numbered from n up. Nodes then treat spokes like any
other edge, and only the cycle factor knows that the ports belong together.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mwmcli.model.cycles import Cycle, FlatCycles, flatten
from mwmcli.model.graph import Graph
from mwmcli.support.adjacency import Adjacency, adjacency
from mwmcli.support.arrays import Int8s, Int32s, Int64s, Records
from mwmcli.support.jit import kernel


class Model(NamedTuple):
    """C-GM′, with all weights doubled so that the spokes' are integers. Spoke k ends at port n + k."""

    starts: Int32s
    slots: Records
    cycle_starts: Int64s
    spoke_nodes: Int32s
    spoke_weights: Int64s


class Transformation:
    """The transformed graph, edited in place as cycles are added."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.w_2x = 2 * graph.w
        self.cycles = flatten(())
        self._adjacency: Adjacency = adjacency(graph.n, graph.u, graph.v, self.w_2x)

    def extend(self, cycles: Sequence[Cycle]) -> Model:
        """Transform those of `cycles` that are new since the last call."""
        known = len(self.cycles.starts) - 1
        self.cycles = flatten(cycles)
        weights = spoke_weights_2x(self.graph.w, self.cycles)
        _rewire(*self._adjacency, self.cycles, weights, known)
        return Model(*self._adjacency, self.cycles.starts, self.cycles.nodes, weights)

    def to_x_4x(self, edge_y_2x: Int8s, spoke_y_2x: Int8s) -> Int8s:
        """Map y back to x. What `edge_y_2x` holds for the cycles' own edges is ignored."""
        x_4x = 2 * edge_y_2x
        x_4x[self.cycles.edges] = np.clip(cycle_x_4x(spoke_y_2x, self.cycles), -127, 127)
        return x_4x


def spoke_weights_2x(w: Int64s, cycles: FlatCycles) -> Int64s:
    """Twice w′(j) = 1/2 Σ_e (−1)^d(j,e) w(e), which makes the spokes at an edge's ends add up to it."""
    doubled = np.empty(len(cycles.nodes), dtype=np.int64)
    _split_round_cycles(cycles.starts, w[cycles.edges], 0, doubled)
    return doubled


def cycle_x_4x(spoke_y_2x: Int8s, cycles: FlatCycles) -> Int64s:
    """Four times x(e) = 1/2 Σ_j (−1)^d(j,e) y(j), which makes the edges at a node add up to its spoke."""
    doubled = np.empty(len(cycles.nodes), dtype=np.int64)
    _split_round_cycles(cycles.starts, spoke_y_2x.astype(np.int64), 1, doubled)
    return doubled


@kernel
def _split_round_cycles(starts: Int64s, sums: Int64s, lead: int, parts_2x: Int64s) -> None:
    """Solve parts[i] + parts[i + 1] = sums[i + lead] round each cycle; an odd length makes it unique."""
    for cycle in range(len(starts) - 1):
        first, length = starts[cycle], starts[cycle + 1] - starts[cycle]
        part_2x = 0
        for i in range(length):
            part_2x = sums[first + (i + lead) % length] - part_2x
        for i in range(length):
            parts_2x[first + i] = part_2x
            part_2x = 2 * sums[first + (i + lead) % length] - part_2x


@kernel
def _rewire(starts: Int32s, slots: Records, cycles: FlatCycles, weights: Int64s, known: int) -> None:
    """At each node of a new cycle, one cycle edge becomes the spoke and the other a loop of weight 0."""
    for cycle in range(known, len(cycles.starts) - 1):
        incoming = cycles.edges[cycles.starts[cycle + 1] - 1]
        for spoke in range(cycles.starts[cycle], cycles.starts[cycle + 1]):
            node = cycles.nodes[spoke]
            for index in range(starts[node], starts[node + 1]):
                slot = slots[index]
                if slot.edge == cycles.edges[spoke]:
                    slot.neighbour, slot.weight = len(starts) - 1 + spoke, weights[spoke]
                elif slot.edge == incoming:
                    slot.neighbour, slot.weight = node, 0
            incoming = cycles.edges[spoke]
