"""A binary heap of nodes by distance, in which a node's distance may shrink."""

from typing import NamedTuple

import numpy as np

from mwmcli.support.arrays import Int32s, Int64s
from mwmcli.support.jit import subroutine


class Heap(NamedTuple):
    distances: Int64s
    nodes: Int32s
    place: Int32s
    """Where each node is in the two arrays above."""


def new_heap(n: int) -> Heap:
    return Heap(np.empty(n, dtype=np.int64), np.empty(n, dtype=np.int32), np.empty(n, dtype=np.int32))


@subroutine
def lift(heap: Heap, place: int, node: int, distance: int) -> None:
    """Put a node at `place`, or as far above it as its distance takes it."""
    while place and heap.distances[(place - 1) // 2] > distance:
        above = (place - 1) // 2
        _put(heap, place, heap.nodes[above], heap.distances[above])
        place = above
    _put(heap, place, node, distance)


@subroutine
def drop_top(heap: Heap, size: int) -> None:
    """Leave `size` nodes. The gap sinks to the bottom, where the last node fills it."""
    gap = 0
    while 2 * gap + 1 < size:
        below = 2 * gap + 1
        below += int(below + 1 < size and heap.distances[below + 1] < heap.distances[below])
        _put(heap, gap, heap.nodes[below], heap.distances[below])
        gap = below
    lift(heap, gap, heap.nodes[size], heap.distances[size])


@subroutine
def _put(heap: Heap, place: int, node: int, distance: int) -> None:
    heap.distances[place], heap.nodes[place], heap.place[node] = distance, node, place
