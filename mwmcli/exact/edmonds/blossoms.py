"""Forming blossoms and taking them apart.

A blossom shares its leader with its largest child, so both operations touch only the members of the
smaller children: building or dissolving any nest of n nodes costs O(n log n).

The matching inside a blossom is not stored. The base decides it, and it is written out on dissolving,
so an augmenting path crosses a blossom in O(1).
"""

from mwmcli.exact.edmonds.events import wake, wake_members
from mwmcli.exact.edmonds.state import (
    EVEN,
    NONE,
    ODD,
    OUTSIDE,
    Search,
    blossom_dual,
    join_tree,
    leave_tree,
    set_label,
    shift,
)
from mwmcli.support.arrays import Records
from mwmcli.support.jit import subroutine


@subroutine
def shrink(search: Search, a: int, b: int) -> None:
    """Make one even group of the odd cycle that the tight edge ab closes in the tree."""
    nodes, blossoms = search.nodes, search.blossoms
    ancestor = _common_ancestor(nodes, nodes[a].leader, nodes[b].leader)
    _link(nodes, blossoms, a, b)
    length = 1
    for end in (a, b):  # the cycle runs down from the ancestor to a, and up from b
        leader = nodes[end].leader
        while leader != ancestor:
            inner, outer = _edge_to_parent(nodes, leader)
            if end == a:
                _link(nodes, blossoms, outer, inner)
            else:
                _link(nodes, blossoms, inner, outer)
            leader = nodes[outer].leader
            length += 1

    child = nodes[ancestor].top
    _merge_children(search, ancestor, length)
    for _ in range(length):
        if blossoms[child].was_odd:
            wake_members(search, child)
        child = blossoms[child].sibling


@subroutine
def expand(search: Search, leader: int) -> None:
    """Replace an odd blossom whose dual is 0 by the even-length way round it, from entry to base."""
    nodes, blossoms = search.nodes, search.blossoms
    entry, parent = nodes[leader].entry, nodes[leader].parent
    leave_tree(nodes, leader)
    child, length = dissolve(search, leader)
    entry_place = 0
    for place in range(length):
        if blossoms[child].leader == nodes[entry].leader:
            entry_place = place
        child = blossoms[child].sibling

    # Counting from the base child at 0, children 1 and 2 are matched, 3 and 4, and so on.
    backwards = entry_place % 2 == 0
    for place in range(length):
        row = blossoms[child]
        on_path = place <= entry_place if backwards else place >= entry_place or place == 0
        if on_path:
            is_odd = place == 0 or (place - entry_place) % 2 == 0
            join_tree(search, row.leader, ODD if is_odd else EVEN, nodes[parent].leader)
        # The link to the next child is a tree edge if it is on the path and not matched.
        if place % 2 == 0 and backwards and place < entry_place:
            nodes[row.leader].entry, nodes[row.leader].parent = row.link_from, row.link_to
        elif place % 2 == 0 and not backwards and place > entry_place:
            following = nodes[blossoms[row.sibling].leader]
            following.entry, following.parent = row.link_to, row.link_from
        child = row.sibling
    nodes[nodes[entry].leader].entry, nodes[nodes[entry].leader].parent = entry, parent

    for _ in range(length):
        row = blossoms[child]
        if nodes[row.leader].label != ODD:
            wake_members(search, child)
        elif child >= len(nodes):
            wake(search, row.leader)
        child = row.sibling


@subroutine
def dissolve(search: Search, leader: int) -> tuple[int, int]:
    """Turn a blossom's children into matched groups outside the tree.

    Return the child that holds the base, and the number of children.
    """
    now, nodes, blossoms = search.registers[0], search.nodes, search.blossoms
    top, base, mate = nodes[leader].top, nodes[leader].base, nodes[leader].mate
    moved = shift(nodes, leader, now.clock)
    child, length = blossoms[top].child, blossoms[top].length
    for _ in range(length):
        row = blossoms[child]
        group = nodes[row.leader]
        group.top, group.label, group.tree, group.offset = child, OUTSIDE, NONE, 0
        if row.leader == leader:
            group.offset = moved
            row.dual += 2 * moved
        else:
            _move_members(nodes, row.first, row.size, row.leader, moved)
        child = row.sibling
    blossoms[top].sibling = now.unused_blossom
    now.unused_blossom = top

    holder = nodes[nodes[base].leader]
    holder.base, holder.mate = base, mate
    child = blossoms[holder.top].sibling
    for _ in range(length // 2):
        match(nodes, blossoms[child].link_from, blossoms[child].link_to)
        match(nodes, blossoms[child].link_to, blossoms[child].link_from)
        child = blossoms[blossoms[child].sibling].sibling
    return holder.top, length


@subroutine
def raise_dual(search: Search, node: int, amount: int) -> None:
    """Raise y at the base of a single group, at the cost of the z of the blossoms round it.

    No edge loses slack, and those that form the remaining blossoms gain none.
    """
    nodes = search.nodes
    while amount > 0:
        leader, step = nodes[node].leader, amount
        if nodes[leader].top >= len(nodes):
            step = min(amount, blossom_dual(nodes, search.blossoms, leader, 0) >> 1)
        nodes[leader].offset += step
        amount -= step
        if amount > 0:
            dissolve(search, leader)


@subroutine
def match(nodes: Records, node: int, mate: int) -> None:
    """Record one end of a matched edge: `node` becomes its group's base."""
    group = nodes[nodes[node].leader]
    group.base, group.mate = node, mate


@subroutine
def _edge_to_parent(nodes: Records, leader: int) -> tuple[int, int]:
    """The tree edge above a group: the end inside it, and the end outside, which is NONE at the root."""
    group = nodes[leader]
    return (group.entry, group.parent) if group.label == ODD else (group.base, group.mate)


@subroutine
def _common_ancestor(nodes: Records, a: int, b: int) -> int:
    """Climb from two groups in turn, so that the cost is in proportion to the cycle, not the tree."""
    climber, waiter = a, b
    while climber == NONE or not nodes[climber].marked:
        if climber != NONE:
            nodes[climber].marked = True
            climber = _parent_group(nodes, climber)
        climber, waiter = waiter, climber
    for leader in (a, b):
        while leader != NONE and nodes[leader].marked:
            nodes[leader].marked = False
            leader = _parent_group(nodes, leader)
    return climber


@subroutine
def _parent_group(nodes: Records, leader: int) -> int:
    _, outer = _edge_to_parent(nodes, leader)
    parent: int = NONE if outer == NONE else nodes[outer].leader
    return parent


@subroutine
def _link(nodes: Records, blossoms: Records, node: int, following: int) -> None:
    """Make the group of `node` a child of the blossom being formed, just before that of `following`."""
    top = nodes[nodes[node].leader].top
    row = blossoms[top]
    if top < len(nodes):
        row.dual, row.size, row.first, row.last, row.leader = 0, 1, top, top, top
    row.sibling, row.link_from, row.link_to = nodes[nodes[following].leader].top, node, following


@subroutine
def _merge_children(search: Search, ancestor: int, length: int) -> None:
    """Give the linked children a parent with dual 0, which takes the ancestor's place in the tree."""
    now, nodes, blossoms = search.registers[0], search.nodes, search.blossoms
    top = now.unused_blossom
    if top == NONE:
        top = len(nodes) + now.blossoms_used
        now.blossoms_used += 1
    else:
        now.unused_blossom = blossoms[top].sibling
    parent = blossoms[top]
    parent.child = largest = child = nodes[ancestor].top
    parent.length, parent.size, parent.first = length, 0, blossoms[child].first
    for _ in range(length):
        row = blossoms[child]
        row.dual = blossom_dual(nodes, blossoms, row.leader, now.clock)
        row.was_odd = nodes[row.leader].label == ODD
        nodes[row.last].next_member = blossoms[row.sibling].first
        parent.size += row.size
        parent.last = row.last
        if row.size > blossoms[largest].size:
            largest = child
        child = row.sibling

    leader = parent.leader = blossoms[largest].leader
    set_label(search, leader, EVEN)
    moved = shift(nodes, leader, now.clock)
    parent.dual = 2 * moved
    nodes[leader].top, nodes[leader].base, nodes[leader].mate = (
        top,
        nodes[ancestor].base,
        nodes[ancestor].mate,
    )
    row = blossoms[largest]
    for _ in range(length - 1):
        row = blossoms[row.sibling]
        leave_tree(nodes, row.leader)
        _move_members(nodes, row.first, row.size, leader, shift(nodes, row.leader, now.clock) - moved)


@subroutine
def _move_members(nodes: Records, node: int, count: int, leader: int, correction: int) -> None:
    """Put members under another leader; `correction` is their old shift less their new one."""
    for _ in range(count):
        nodes[node].leader = leader
        nodes[node].dual += correction
        node = nodes[node].next_member
