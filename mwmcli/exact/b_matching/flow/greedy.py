"""Take tight edges while there is room, by Karp and Sipser's rule.

A node with no more *choices* than room loses nothing by taking them all. Only when there is no such node is
an edge taken on trust. On tied weights that leaves few paths to find.
"""

import numpy as np

from mwmcli.exact.b_matching.flow.network import Residual, flip
from mwmcli.support.arrays import Int32s, Int64s
from mwmcli.support.jit import kernel, subroutine


def take_greedily(residual: Residual, u: Int32s, edges: Int64s) -> None:
    """`edges` are the tight ones, in the order in which to trust them."""
    _take(residual, u, edges, *np.zeros((2, len(residual.nodes)), dtype=np.int32))


@kernel
def _take(residual: Residual, u: Int32s, edges: Int64s, choices: Int32s, forced: Int32s) -> None:
    nodes, slots, waiting = residual.nodes, residual.slots, 0
    for node in range(len(nodes)):
        for slot in range(residual.starts[node] + nodes[node].load, residual.starts[node + 1]):
            choices[node] += _room(residual, node) > 0 and _is_choice(residual, node, slot)
        if 0 < choices[node] <= _room(residual, node):
            forced[waiting] = node
            waiting += 1
    trusted = 0
    while waiting or trusted < len(edges):
        if waiting:
            waiting -= 1
            node = forced[waiting]
            first, last = residual.starts[node], residual.starts[node + 1]
        else:
            node, first = u[edges[trusted]], residual.slot_of[2 * edges[trusted]]
            trusted, last = trusted + 1, first + 1
        for slot in range(max(first, residual.starts[node] + nodes[node].load), last):
            if _room(residual, node) > 0 and _is_choice(residual, node, slot):
                ends = node, slots[slot].neighbour
                flip(residual, node, slot)
                for end in ends:
                    waiting = _after_taking(residual, end, choices, forced, waiting)


@subroutine
def _after_taking(residual: Residual, node: int, choices: Int32s, forced: Int32s, waiting: int) -> int:
    """A node that is now full is no longer a choice for its neighbours."""
    choices[node] -= 1
    if _room(residual, node) == 0:
        for slot in range(residual.starts[node] + residual.nodes[node].load, residual.starts[node + 1]):
            if _is_choice(residual, node, slot):
                other = residual.slots[slot].neighbour
                choices[other] -= 1
                if choices[other] == _room(residual, other):
                    forced[waiting] = other
                    waiting += 1
    return waiting


@subroutine
def _is_choice(residual: Residual, node: int, slot: int) -> bool:
    edge = residual.slots[slot]
    other = residual.nodes[edge.neighbour]
    return bool(other.load < other.capacity and edge.weight == residual.nodes[node].dual + other.dual)


@subroutine
def _room(residual: Residual, node: int) -> int:
    room: int = residual.nodes[node].capacity - residual.nodes[node].load
    return room
