"""Mend the nodes by shortest augmenting paths, while the matching keeps agreeing with the duals.

A path starts at a node that is short or over, and brings it one edge nearer. It ends at a rising node with
room, a falling node that is over, or a falling node whose dual reaches 0, so it spoils no other node.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.exact.b_matching.flow.network import FAR, Residual, flip, needs_mending, slots_to_flip
from mwmcli.support.arrays import Int32s, Records
from mwmcli.support.jit import kernel, subroutine


class Frontier(NamedTuple):
    heap: Int32s
    """The nodes still to scan, the nearest first."""
    place: Int32s
    """Where each of them is in the heap."""
    reached: Int32s
    """The nodes that have a distance: all that a search must clean up."""


def new_frontier(n: int) -> Frontier:
    return Frontier(*(np.empty(n, dtype=np.int32) for _ in Frontier._fields))


@kernel
def mend_from(residual: Residual, frontier: Frontier, root: int, work_left: int) -> int:
    """Mend each node in turn. Return the node to go on from."""
    while root < len(residual.nodes) and work_left > 0:
        falls = residual.nodes[root].load < residual.nodes[root].capacity
        if needs_mending(residual.nodes, root, falls):
            work_left -= _search(residual, frontier, root, falls)
        else:
            root += 1
    return root


@subroutine
def _search(residual: Residual, frontier: Frontier, root: int, root_falls: bool) -> int:
    """Dijkstra's search for the cheapest path, which is then flipped. Return the work done."""
    slots, nodes, heap = residual.slots, residual.nodes, frontier.heap
    first_falls = (root < residual.first_group) == root_falls
    end, cost = root, nodes[root].dual if root_falls else FAR
    nodes[root].distance = 0
    heap[0] = frontier.reached[0] = root
    waiting = reached = work = 1
    while waiting and nodes[heap[0]].distance < cost:
        node = heap[0]
        waiting -= 1
        _sink(frontier, nodes, heap[waiting], waiting)
        falls = (node < residual.first_group) == first_falls
        distance, dual, sign = nodes[node].distance, nodes[node].dual, -1 if falls else 1
        first, last = slots_to_flip(residual, node, falls)
        work += last - first
        for slot in range(first, last):
            neighbour = slots[slot].neighbour
            other = nodes[neighbour]
            further = distance + sign * (slots[slot].weight - dual - other.dual)
            if further >= min(cost, other.distance):
                continue
            if other.distance == FAR:
                frontier.reached[reached], frontier.place[neighbour] = neighbour, waiting
                reached, waiting = reached + 1, waiting + 1
            other.distance, other.parent, other.slot = further, node, slot
            _lift(frontier, nodes, neighbour)
            if other.load < other.capacity if falls else other.load > other.capacity:
                end, cost = neighbour, further
            elif not falls and further + other.dual < cost:
                end, cost = neighbour, further + other.dual
            if cost == distance:
                break

    for index in range(reached):
        node = frontier.reached[index]
        moved = max(cost - nodes[node].distance, 0)
        nodes[node].dual += -moved if (node < residual.first_group) == first_falls else moved
        nodes[node].distance = FAR
    # From the end backwards, a flip moves no slot that is still to be flipped.
    while end != root:
        flip(residual, nodes[end].parent, nodes[end].slot)
        end = nodes[end].parent
    return work


@subroutine
def _lift(frontier: Frontier, nodes: Records, node: int) -> None:
    """Move a node up the heap, after its distance has shrunk."""
    heap, place = frontier.heap, frontier.place[node]
    while place and nodes[heap[(place - 1) // 2]].distance > nodes[node].distance:
        heap[place] = heap[(place - 1) // 2]
        frontier.place[heap[place]] = place
        place = (place - 1) // 2
    heap[place], frontier.place[node] = node, place


@subroutine
def _sink(frontier: Frontier, nodes: Records, node: int, size: int) -> None:
    """Put a node in the empty top of the heap, and move it down."""
    heap, place = frontier.heap, 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and nodes[heap[child + 1]].distance < nodes[heap[child]].distance:
            child += 1
        if nodes[heap[child]].distance >= nodes[node].distance:
            break
        heap[place] = heap[child]
        frontier.place[heap[place]] = place
        place = child
    heap[place], frontier.place[node] = node, place
