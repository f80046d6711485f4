"""The queue of events, and the scans that fill it.

An event is never removed or moved: it is checked when it comes up, and whatever changes its time queues
it again. An event at or after the deadline is not queued at all, which keeps most edges out of the heap.
"""

from mwmcli.exact.state import EVEN, NONE, ODD, OUTSIDE, Search, blossom_dual, node_dual
from mwmcli.jit import subroutine


@subroutine
def schedule(search: Search, time: int, node: int, slot: int) -> None:
    now, heap = search.registers[0], search.heap
    if max(now.heap_size, now.due_tail) == len(heap):
        now.overflowed = now.wants_room = True
        return
    if time == now.clock:
        event = search.due[now.due_tail]
        now.due_tail += 1
    else:
        place = now.heap_size
        now.heap_size += 1
        while place > 0 and heap[(place - 1) >> 2].time > time:
            heap[place] = heap[(place - 1) >> 2]
            place = (place - 1) >> 2
        event = heap[place]
    event.time = time
    event.node = node
    event.slot = slot


@subroutine
def next_event(search: Search) -> tuple[int, int]:
    """Advance the clock to the next event and return its node and slot, or to the deadline and NONE."""
    now, heap = search.registers[0], search.heap
    if now.due_head < now.due_tail and now.clock < now.deadline:
        event = search.due[now.due_head]
        now.due_head += 1
        return event.node, event.slot
    if now.heap_size == 0 or heap[0].time >= now.deadline:
        now.clock = now.deadline
        return NONE, NONE
    now.clock, node, slot = heap[0].time, heap[0].node, heap[0].slot
    now.heap_size -= 1
    size, place = now.heap_size, 0
    while 4 * place + 1 < size:  # the heap is 4-ary; the last event sinks from the top
        earliest, time = size, heap[size].time
        for child in range(4 * place + 1, min(4 * place + 5, size)):
            if heap[child].time < time:
                earliest, time = child, heap[child].time
        if earliest == size:
            break
        heap[place] = heap[earliest]
        place = earliest
    heap[place] = heap[size]
    return node, slot


@subroutine
def scan_even(search: Search, node: int, count: int) -> None:
    """Queue the edges of `count` members, from `node` on, that have just turned even."""
    now, nodes = search.registers[0], search.nodes
    clock, own_leader = now.clock, nodes[node].leader
    for _ in range(count):
        dual = node_dual(nodes, node, clock)
        if clock + dual < now.deadline:
            now.deadline, now.end_node, now.end_mate = clock + dual, node, NONE
        now.work += search.starts[node + 1] - search.starts[node]
        for slot in range(search.starts[node], search.starts[node + 1]):
            other = search.slots[slot].neighbour
            leader = nodes[other].leader
            slack = dual + node_dual(nodes, other, clock) - 2 * search.slots[slot].weight
            # Between even nodes slack falls twice as fast. It is an even number, because tight edges
            # give all duals in one tree the same parity.
            time = clock + (slack >> (nodes[leader].label == EVEN))
            if time >= now.deadline or leader == own_leader or nodes[leader].label == ODD:
                continue
            if nodes[leader].label == OUTSIDE and nodes[leader].mate == NONE:
                now.deadline, now.end_node, now.end_mate = time, node, other
            else:
                schedule(search, time, node, slot)
        if now.deadline == clock:
            return
        node = nodes[node].next_member


@subroutine
def scan_released(search: Search, node: int, count: int) -> None:
    """Queue the edges to even nodes from `count` members that an expansion has put outside the tree."""
    now, nodes = search.registers[0], search.nodes
    for _ in range(count):
        dual = node_dual(nodes, node, now.clock)
        now.work += search.starts[node + 1] - search.starts[node]
        for slot in range(search.starts[node], search.starts[node + 1]):
            other = search.slots[slot].neighbour
            if nodes[nodes[other].leader].label == EVEN:
                time = now.clock + dual + node_dual(nodes, other, now.clock) - 2 * search.slots[slot].weight
                if time < now.deadline:
                    schedule(search, time, node, slot)
        node = nodes[node].next_member


@subroutine
def watch_odd(search: Search, leader: int) -> None:
    """Queue the expansion of a group that has just turned odd, if it is a blossom."""
    now = search.registers[0]
    if search.nodes[leader].top >= len(search.nodes):
        time = now.clock + (blossom_dual(search.nodes, search.blossoms, leader, now.clock) >> 1)
        if time < now.deadline:
            schedule(search, time, leader, NONE)
