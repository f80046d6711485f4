"""The edges taken so far, and the duals.

With duals y >= 0, an edge's *reduced cost* is w - y(u) - y(v). The matching is optimal when

- it *agrees* with the duals: no taken edge has a negative reduced cost, and no other a positive one;
- no node is *over* (past its capacity) or *short* (below it, with y > 0).

A short node is mended by letting the duals of its group *fall* and the others *rise*, and a node that is
over by the reverse. Falling nodes take edges, and rising nodes drop them.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.model.capacitated import CapacitatedGraph
from mwmcli.support.adjacency import adjacency
from mwmcli.support.arrays import Flags, Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine

FAR = 2**62

_NODE = np.dtype(
    [
        ("dual", np.int64),
        ("distance", np.int64),  # in a search; FAR between them
        ("capacity", np.int32),
        ("load", np.int32),  # its first `load` slots are the taken edges
        ("parent", np.int32),  # the node from which the search came,
        ("slot", np.int32),  # and by which of that node's slots
        ("root", np.int32),  # of the tree that it is in
        ("arrival", np.int32),  # how many nodes the search had reached before it
    ],
    align=True,
)


class Residual(NamedTuple):
    starts: Int32s
    slots: Records
    nodes: Records
    slot_of: Int32s
    """Where each *end* is among the slots. Edge e has the end 2e in the first group, and 2e + 1."""
    first_group: int


def new_residual(graph: CapacitatedGraph, first_group: int, w: Int64s) -> Residual:
    """No edge is taken, and all duals are 0."""
    neighbours = adjacency(graph.n, graph.u, graph.v, w)
    nodes = np.zeros(graph.n, dtype=_NODE)
    nodes["distance"], nodes["capacity"] = FAR, graph.places
    slot_of = np.empty(2 * graph.m, dtype=np.int32)
    for side, slots in enumerate(np.arange(2 * graph.m, dtype=np.int32).reshape(2, -1)):
        slot_of[side::2][neighbours.slots["edge"][slots]] = slots
    return Residual(neighbours.starts, neighbours.slots, nodes, slot_of, first_group)


def taken_edges(residual: Residual, u: Int32s) -> Flags:
    first_untaken: Int32s = residual.starts[:-1] + residual.nodes["load"]
    return residual.slot_of[::2] < first_untaken[u]


@kernel
def agree(residual: Residual, tolerance: int) -> None:
    """Take the edges whose reduced cost is above `tolerance`, and drop those whose loss is."""
    nodes, slots = residual.nodes, residual.slots
    for node in range(residual.first_group):
        slot = residual.starts[node]
        while slot < residual.starts[node + 1]:
            reduced_cost = slots[slot].weight - nodes[node].dual - nodes[slots[slot].neighbour].dual
            taken = slot < residual.starts[node] + nodes[node].load
            if (-reduced_cost if taken else reduced_cost) > tolerance:
                flip(residual, node, slot)  # another edge comes to this slot
            else:
                slot += 1


@kernel
def take_where_room(residual: Residual, u: Int32s, edges: Int64s) -> None:
    for edge in edges:
        slot = residual.slot_of[2 * edge]
        a, b = residual.nodes[u[edge]], residual.nodes[residual.slots[slot].neighbour]
        if slot >= residual.starts[u[edge]] + a.load and a.load < a.capacity and b.load < b.capacity:
            flip(residual, u[edge], slot)


@subroutine
def needs_mending(nodes: Records, node: int, falls: bool) -> bool:
    row = nodes[node]
    return bool(row.load < row.capacity and row.dual > 0 if falls else row.load > row.capacity)


@subroutine
def slots_to_flip(residual: Residual, node: int, falls: bool) -> tuple[int, int]:
    """The range of the slots that a falling node could take, or a rising one drop."""
    border = residual.starts[node] + residual.nodes[node].load
    return (border if falls else residual.starts[node]), (residual.starts[node + 1] if falls else border)


@subroutine
def flip(residual: Residual, node: int, slot: int) -> None:
    """Take the edge in one of the node's slots, or drop it: at each end, move it across the border."""
    for _ in range(2):
        row, this, side = residual.nodes[node], residual.slots[slot], int(node >= residual.first_group)
        neighbour, edge, weight = this.neighbour, this.edge, this.weight
        border = residual.starts[node] + row.load
        if slot < border:
            border, row.load = border - 1, row.load - 1
        else:
            row.load += 1
        that = residual.slots[border]
        residual.slot_of[2 * that.edge + side], residual.slot_of[2 * edge + side] = slot, border
        this.neighbour, this.edge, this.weight = that.neighbour, that.edge, that.weight
        that.neighbour, that.edge, that.weight = neighbour, edge, weight
        node, slot = neighbour, residual.slot_of[2 * edge + 1 - side]
