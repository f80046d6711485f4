"""Take tight edges while there is room, by Karp and Sipser's rule.

A node with no more *choices* than room loses nothing by taking them all. Only when there is no such node is
an edge taken on trust. On tied weights that leaves few paths to find.

It visits the nodes at random, so it keeps what it needs of them in small arrays, which stay in the cache.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.exact.b_matching.flow.network import Residual, take_where_room, taken_edges
from mwmcli.model.capacitated import CapacitatedGraph
from mwmcli.support.arrays import Flags, Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine


class _Greed(NamedTuple):
    is_choice: Flags
    """For each edge, whether it is tight, not yet taken, and has room at both ends."""
    is_chosen: Flags
    room: Int32s
    spare: Int32s
    """For each node, its choices less its room."""
    forced: Int32s
    """A stack of the nodes that have none to spare."""


def take_greedily(residual: Residual, graph: CapacitatedGraph, tight: Int64s) -> None:
    """`tight` has the edges in the order in which to trust them."""
    room = residual.nodes["capacity"] - residual.nodes["load"]
    is_choice, is_chosen = np.zeros((2, graph.m), dtype=np.bool_)
    is_choice[tight] = True
    is_choice &= ~taken_edges(residual, graph.u) & (room[graph.u] > 0) & (room[graph.v] > 0)
    spare = (graph.load(np.flatnonzero(is_choice)) - room).astype(np.int32)
    forced = np.argsort(spare > 0, kind="stable").astype(np.int32)
    greed = _Greed(is_choice, is_chosen, room, spare, forced)
    _choose(residual.starts, residual.slots, graph.u, graph.v, tight, greed, int((spare <= 0).sum()))
    take_where_room(residual, graph.u, np.flatnonzero(is_chosen))


@kernel
def _choose(
    starts: Int32s, slots: Records, u: Int32s, v: Int32s, tight: Int64s, greed: _Greed, waiting: int
) -> None:
    trusted = 0
    while waiting or trusted < len(tight):
        if waiting:
            waiting -= 1
            node = greed.forced[waiting]
            for slot in range(starts[node], starts[node + 1]):
                if greed.is_choice[slots[slot].edge]:
                    waiting = _take(
                        starts, slots, slots[slot].edge, node, slots[slot].neighbour, greed, waiting
                    )
        else:
            edge, trusted = tight[trusted], trusted + 1
            if greed.is_choice[edge]:
                waiting = _take(starts, slots, edge, u[edge], v[edge], greed, waiting)


@subroutine
def _take(starts: Int32s, slots: Records, edge: int, a: int, b: int, greed: _Greed, waiting: int) -> int:
    """An end that is now full is no longer a choice for its neighbours. Return the new `waiting`."""
    greed.is_choice[edge], greed.is_chosen[edge] = False, True
    for end in (a, b):
        greed.room[end] -= 1
        for slot in range(starts[end], starts[end + 1] if greed.room[end] == 0 else 0):
            if greed.is_choice[slots[slot].edge]:
                greed.is_choice[slots[slot].edge], other = False, slots[slot].neighbour
                greed.spare[other] -= 1
                if greed.spare[other] == 0:
                    greed.forced[waiting] = other
                    waiting += 1
    return waiting
