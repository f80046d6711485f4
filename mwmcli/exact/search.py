"""Edmonds' primal-dual search, one alternating tree at a time.

The duals are feasible and the matched edges tight throughout, so the matching is optimal once no single
node has a positive dual. A search takes one such node as its root and ends when it is matched or its dual
is 0. It never spoils another node, and it touches only its own tree and that tree's edges.
"""

from mwmcli.arrays import Int32s, Int64s
from mwmcli.exact.blossoms import dissolve, expand, match, shrink
from mwmcli.exact.events import next_event, scan_even, watch_odd
from mwmcli.exact.state import EVEN, NONE, ODD, OUTSIDE, Search, blossom_dual, members, node_dual, set_label
from mwmcli.jit import kernel, subroutine

_NEVER = 2**63 - 1


@kernel
def search_from(search: Search, roots: Int32s, patience: int, work_slice: int) -> bool:
    """Search from each root in turn, putting off any whose search takes more work than `patience`.

    Return False, ready to go on, after `work_slice` work, so that Python can notice Ctrl-C.
    """
    now = search.registers[0]
    pause_at = now.work + work_slice
    while now.work < pause_at:
        now.work += 1
        if now.labelled_count == 0:
            if now.next_root == len(roots):
                return True
            root = roots[now.next_root]
            now.next_root += 1
            if _needs_search(search, root):
                now.give_up_at = now.work + patience
                _plant(search, root)
        elif now.clock < now.deadline and (now.overflowed or now.work > now.give_up_at):
            _clear_tree(search)
        else:
            node, slot = next_event(search)
            if node == NONE:
                _augment(search)
                _clear_tree(search)
            elif slot == NONE:
                _on_blossom_event(search, node)
            else:
                _on_edge_event(search, node, slot)
    return False


@kernel
def keep_unfinished(search: Search, roots: Int32s) -> int:
    """Move the roots that still need a search to the front, and count them."""
    count = 0
    for root in roots:
        if _needs_search(search, root):
            roots[count] = root
            count += 1
    return count


@kernel
def unfold(search: Search, innermost: Int32s, parent: Int32s, dual_2x: Int64s) -> int:
    """Dissolve every blossom, which writes out the matching, and record them, outermost first.

    `innermost` starts as NONE and ends as each node's smallest blossom. Return the number of blossoms.
    """
    nodes, blossoms = search.nodes, search.blossoms
    count = 0
    for node in range(len(nodes)):
        while nodes[nodes[node].leader].top >= len(nodes):
            leader = nodes[node].leader
            parent[count] = innermost[leader]
            dual_2x[count] = blossom_dual(nodes, blossoms, leader, search.registers[0].clock)
            child, length = dissolve(search, leader)
            for _ in range(length):
                innermost[blossoms[child].leader] = count
                child = blossoms[child].sibling
            count += 1
    return count


@subroutine
def _needs_search(search: Search, node: int) -> bool:
    group = search.nodes[search.nodes[node].leader]
    return bool(group.mate == NONE and group.base == node and search.nodes[node].dual + group.offset > 0)


@subroutine
def _plant(search: Search, root: int) -> None:
    now = search.registers[0]
    now.clock = now.heap_size = now.due_head = now.due_tail = now.overflowed = 0
    now.deadline = _NEVER
    _make_even(search, search.nodes[root].leader)


@subroutine
def _make_even(search: Search, leader: int) -> None:
    set_label(search, leader, EVEN)
    first, count = members(search.nodes, search.blossoms, leader)
    scan_even(search, first, count)


@subroutine
def _on_edge_event(search: Search, a: int, slot: int) -> None:
    nodes, clock = search.nodes, search.registers[0].clock
    b = search.slots[slot].neighbour
    if nodes[nodes[a].leader].label != EVEN:
        a, b = b, a
    leader = nodes[b].leader
    if leader == nodes[a].leader or nodes[leader].label == ODD:
        return
    if node_dual(nodes, a, clock) + node_dual(nodes, b, clock) != 2 * search.slots[slot].weight:
        return
    if nodes[leader].label == EVEN:
        shrink(search, a, b)
    else:
        set_label(search, leader, ODD)
        nodes[leader].entry, nodes[leader].parent = b, a
        watch_odd(search, leader)
        _make_even(search, nodes[nodes[leader].mate].leader)


@subroutine
def _on_blossom_event(search: Search, leader: int) -> None:
    nodes, group = search.nodes, search.nodes[leader]
    still_odd_blossom = group.leader == leader and group.label == ODD and group.top >= len(nodes)
    if still_odd_blossom and blossom_dual(nodes, search.blossoms, leader, search.registers[0].clock) == 0:
        expand(search, leader)


@subroutine
def _augment(search: Search) -> None:
    """Swap the matched and unmatched edges on the path from the search's end to its root."""
    now, nodes = search.registers[0], search.nodes
    node, mate = now.end_node, now.end_mate
    if mate != NONE:
        match(nodes, mate, node)
    while True:
        old_mate = nodes[nodes[node].leader].mate
        match(nodes, node, mate)
        if old_mate == NONE:
            return
        odd = nodes[nodes[old_mate].leader]
        node, mate = odd.parent, odd.entry
        match(nodes, mate, node)


@subroutine
def _clear_tree(search: Search) -> None:
    """Freeze the duals where the clock left them."""
    now = search.registers[0]
    for index in range(now.labelled_count):
        set_label(search, search.labelled[index], OUTSIDE)
        search.nodes[search.labelled[index]].listed = False
    now.labelled_count = 0
