"""Which node to scan next.

A node keeps one event, for the first time at which one of its edges can become tight. An event may come
early, since the node then only looks again. It is never moved: waking a node voids its events.
"""

from mwmcli.exact.edmonds.state import NONE, Search, members
from mwmcli.support.jit import prefetch, subroutine


@subroutine
def wake(search: Search, node: int) -> None:
    """Have a node scanned before the clock moves."""
    now, row = search.registers[0], search.nodes[node]
    if not row.queued:
        row.queued = True
        row.stamp += 1
        place = now.due_head + now.due_count
        search.due[place if place < len(search.due) else place - len(search.due)] = node
        now.due_count += 1
        prefetch(search.slots, search.starts[node])


@subroutine
def wake_to_watch(search: Search, node: int) -> None:
    """Have a node scanned even if it is outside every tree by then."""
    search.nodes[node].on_watch = True
    wake(search, node)


@subroutine
def wake_members(search: Search, top: int) -> None:
    """Wake the members of a row of Search.blossoms that has turned even, or has left its tree."""
    node, count = members(search.nodes, search.blossoms, top)
    for _ in range(count):
        wake_to_watch(search, node)
        node = search.nodes[node].next_member


@subroutine
def schedule(search: Search, time: int, node: int, slot: int) -> None:
    """Set an event. The heap has room for twice as many as can be in force."""
    now, heap = search.registers[0], search.heap
    if now.heap_size == len(heap):
        now.heap_size = 0
        for event in heap:
            if event.stamp == search.nodes[event.node].stamp:
                _push(search, event.time, event.node, event.slot)
    _push(search, time, node, slot)


@subroutine
def next_event(search: Search) -> tuple[int, int]:
    """The node to scan, or NONE if its event is void, and the first slot of one part, or NONE for all."""
    now, heap, nodes = search.registers[0], search.heap, search.nodes
    if now.due_count and (now.heap_size == 0 or heap[0].time > now.clock):
        node = search.due[now.due_head]
        now.due_head = now.due_head + 1 if now.due_head + 1 < len(search.due) else 0
        now.due_count -= 1
        nodes[node].queued = False
        return node, NONE
    now.clock, node, slot, stamp = heap[0].time, heap[0].node, heap[0].slot, heap[0].stamp
    _pop(search)
    prefetch(nodes, heap[0].node)
    prefetch(search.slots, heap[0].slot)
    return (node if stamp == nodes[node].stamp else NONE), slot


@subroutine
def drop_events(search: Search) -> None:
    """Once no tree is left."""
    now = search.registers[0]
    for place in range(now.due_head, now.due_head + now.due_count):
        search.nodes[search.due[place if place < len(search.due) else place - len(search.due)]].queued = False
    now.clock = now.heap_size = now.due_head = now.due_count = 0


@subroutine
def _push(search: Search, time: int, node: int, slot: int) -> None:
    now, heap = search.registers[0], search.heap
    place = now.heap_size
    now.heap_size += 1
    while place > 0 and heap[(place - 1) >> 2].time > time:
        heap[place] = heap[(place - 1) >> 2]
        place = (place - 1) >> 2
    event = heap[place]
    event.time, event.node, event.slot, event.stamp = time, node, slot, search.nodes[node].stamp


@subroutine
def _pop(search: Search) -> None:
    """The heap is 4-ary. Its last event sinks from the top."""
    now, heap = search.registers[0], search.heap
    now.heap_size -= 1
    last, place = now.heap_size, 0
    while 4 * place + 1 < last:
        a, b = 4 * place + 1, min(4 * place + 3, last)
        a += heap[a + 1].time < heap[a].time
        b += heap[min(b + 1, last)].time < heap[b].time
        child = a + (b - a) * (heap[b].time < heap[a].time)
        if heap[child].time >= heap[last].time:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = heap[last]
