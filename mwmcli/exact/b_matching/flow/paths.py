"""Mend the nodes by shortest augmenting paths, while the matching keeps agreeing with the duals.

A path starts at a node that is short or over, and brings it one edge nearer. It ends at a rising node with
room, a falling node that is over, or a falling node whose dual reaches 0, so it spoils no other node.

A search from one root is quick where weights differ. Where they tie, each would cross the same wide plain,
so a search can also grow trees from many roots at once, and flips a path in each that ties for cheapest.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.exact.b_matching.flow.network import FAR, Residual, flip, needs_mending, slots_to_flip
from mwmcli.support.arrays import Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine


class Frontier(NamedTuple):
    heap: Int32s
    """The nodes still to scan, the nearest first."""
    place: Int32s
    """Where each of them is in the heap."""
    reached: Int32s
    """The nodes that have a distance: all that a search must clean up."""
    end: Int32s
    """For each root, where its cheapest path so far ends, and what that costs."""
    cost: Int64s


def new_frontier(n: int) -> Frontier:
    heap, place, reached, end = np.empty((4, n), dtype=np.int32)
    return Frontier(heap, place, reached, end, np.empty(n, dtype=np.int64))


@kernel
def mend(
    residual: Residual,
    frontier: Frontier,
    roots: Int32s,
    first_falls: bool,
    size: int,
    patience: int,
    work: int,
) -> tuple[int, int, int]:
    """Search from `size` roots at a time, for about `work` edges, and put off what outlasts `patience`.

    Return how many roots are done with, the paths flipped, and the work done.
    """
    done = paths = spent = 0
    while done < len(roots) and spent < work:
        count = 0
        for root in roots[done : done + size]:
            if needs_mending(residual.nodes, root, (root < residual.first_group) == first_falls):
                frontier.reached[count] = root
                count += 1
        reached, cost, scanned = _search(residual, frontier, count, first_falls, patience)
        flipped = _move_and_flip(residual, frontier, count, reached, cost, first_falls)
        paths, spent = paths + flipped, spent + scanned + 1
        done += size if size > 1 or not flipped else 0  # a lone root may need more paths
    return done, paths, spent


@subroutine
def _search(
    residual: Residual, frontier: Frontier, roots: int, first_falls: bool, patience: int
) -> tuple[int, int, int]:
    """Dijkstra's search. Return the nodes reached, the least cost or -1 if put off, and the work."""
    slots, nodes, heap, least = residual.slots, residual.nodes, frontier.heap, FAR
    for index in range(roots):
        root = heap[index] = frontier.reached[index]
        nodes[root].distance, nodes[root].root, nodes[root].arrival = 0, root, index
        frontier.end[root] = root
        frontier.cost[root] = nodes[root].dual if (root < residual.first_group) == first_falls else FAR
        least = min(least, frontier.cost[root])
    waiting = reached = work = roots
    while waiting and nodes[heap[0]].distance < least + (roots > 1):
        if work > patience:
            return reached, -1, work
        node = heap[0]
        waiting -= 1
        _sink(frontier, nodes, heap[waiting], waiting)
        falls, root = (node < residual.first_group) == first_falls, nodes[node].root
        distance, dual, sign = nodes[node].distance, nodes[node].dual, -1 if falls else 1
        cost = frontier.cost[root]
        first, last = slots_to_flip(residual, node, falls)
        for slot in range(first, last):
            if cost == distance:
                break
            work += 1
            neighbour = slots[slot].neighbour
            other = nodes[neighbour]
            further = distance + sign * (slots[slot].weight - dual - other.dual)
            if further >= min(cost, least + 1, other.distance):
                continue
            if other.distance == FAR:
                frontier.reached[reached], frontier.place[neighbour], other.arrival = (
                    neighbour,
                    waiting,
                    reached,
                )
                reached, waiting = reached + 1, waiting + 1
            other.distance, other.parent, other.slot, other.root = further, node, slot, root
            _lift(frontier, nodes, neighbour)
            if other.load < other.capacity if falls else other.load > other.capacity:
                frontier.end[root], cost = neighbour, further
            elif not falls and further + other.dual < cost:
                frontier.end[root], cost = neighbour, further + other.dual
        frontier.cost[root], least = cost, min(least, cost)
    return reached, least, work


@subroutine
def _move_and_flip(
    residual: Residual, frontier: Frontier, roots: int, reached: int, cost: int, first_falls: bool
) -> int:
    """Move the duals so that the cheapest paths cost nothing, and flip them. Return their number."""
    nodes, paths = residual.nodes, 0
    for index in range(reached):
        node = frontier.reached[index]
        moved = max(cost - nodes[node].distance, 0)
        nodes[node].dual += -moved if (node < residual.first_group) == first_falls else moved
        nodes[node].distance = FAR
    for root in frontier.reached[:roots]:
        if frontier.cost[root] == cost:
            end, paths = frontier.end[root], paths + 1
            while end != root:  # from the end backwards, a flip moves no slot that is still to be flipped
                flip(residual, nodes[end].parent, nodes[end].slot)
                end = nodes[end].parent
    return paths


@subroutine
def _is_before(nodes: Records, a: int, b: int) -> bool:
    """Ties go breadth first, which keeps paths short and lets all trees grow."""
    return bool((nodes[a].distance, nodes[a].arrival) < (nodes[b].distance, nodes[b].arrival))


@subroutine
def _lift(frontier: Frontier, nodes: Records, node: int) -> None:
    """Move a node up the heap, after its distance has shrunk."""
    heap, place = frontier.heap, frontier.place[node]
    while place and _is_before(nodes, node, heap[(place - 1) // 2]):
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
        if child + 1 < size and _is_before(nodes, heap[child + 1], heap[child]):
            child += 1
        if _is_before(nodes, node, heap[child]):
            break
        heap[place] = heap[child]
        frontier.place[heap[place]] = place
        place = child
    heap[place], frontier.place[node] = node, place
