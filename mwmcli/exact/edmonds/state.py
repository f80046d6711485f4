"""The arrays of the blossom search, and how duals are read from them.

Duals are doubled, so that they stay integers. They are feasible when, for every edge uv,

    slack = y(u) + y(v) + (z of each blossom that holds both) - 2 w  >=  0,

and matched edges and the edges that form blossoms have no slack.

Every node belongs to one *group*: a top-level blossom, or the node alone. One member, the *leader*,
holds what the group shares. As the search's clock runs, y falls in even groups and rises in odd ones,
and z moves twice as fast the other way. Nothing is written as that happens: a group's `shift` says how
far it has moved.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.support.adjacency import Adjacency
from mwmcli.support.arrays import Int32s, Records
from mwmcli.support.jit import subroutine

NONE = -1
EVEN, OUTSIDE, ODD = 1, 0, -1  # a group's place in the alternating tree

NEVER = 2**63 - 1
PART = 24  # a node with more slots than this scans them in parts, each with an event of its own

# One cache line. A scan reads the first half of each neighbour's.
NODE = np.dtype(
    [
        ("dual", np.int64),  # y, less the group's shift
        ("offset", np.int64),  # leader: the shift at clock 0
        ("leader", np.int32),
        ("tree", np.int32),  # leader: the root of its tree, or NONE
        ("label", np.int8),  # leader: EVEN, OUTSIDE or ODD
        ("on_watch", np.bool_),  # an even node of another tree may rely on it to watch their edge
        ("queued", np.bool_),  # is in Search.due
        ("marked", np.bool_),  # leader: passed on the way to a common ancestor
        ("stamp", np.int32),  # events with another stamp are void
        ("mate", np.int32),  # leader: the node that the group is matched to, or NONE
        ("top", np.int32),  # leader: the group's row in Search.blossoms
        ("base", np.int32),  # leader: the member that is matched to `mate`, or is single
        ("entry", np.int32),  # odd leader: the member at which the tree enters
        ("parent", np.int32),  # odd leader: the even node that it enters from
        ("next_member", np.int32),  # a blossom's members are consecutive along this list
        ("next_in_tree", np.int32),  # leader: a tree's leaders form a ring
        ("previous_in_tree", np.int32),
    ],
    align=True,
)

# Row v < n stands for the node v, and is filled in only while v is a child of a blossom.
BLOSSOM = np.dtype(
    [
        ("dual", np.int64),  # z, plus twice the group's shift while at the top level
        ("size", np.int32),
        ("first", np.int32),  # the ends of its run of members
        ("last", np.int32),
        ("leader", np.int32),  # who leads it when it is at the top level
        ("sibling", np.int32),  # the next child round the parent's cycle; in an unused row, the next unused
        ("link_from", np.int32),  # the cycle's edge to that sibling: the end in this child,
        ("link_to", np.int32),  # and the end in the sibling
        ("child", np.int32),  # any one of its children
        ("length", np.int32),  # how many children it has
        ("was_odd", np.bool_),  # its label when its parent was formed
    ],
    align=True,
)

# At `time`, `node` must look again at the part of its slots that begins with `slot`.
EVENT = np.dtype(
    [("time", np.int64), ("node", np.int32), ("slot", np.int32), ("stamp", np.int32)], align=True
)

REGISTERS = np.dtype(
    [
        ("floor", np.int64),  # the least that y may be, and what it must be at a node that stays single
        ("clock", np.int64),
        ("trees", np.int64),
        ("heap_size", np.int64),
        ("due_head", np.int64),
        ("due_count", np.int64),
        ("blossoms_used", np.int64),
        ("unused_blossom", np.int64),  # the head of the list of rows to reuse
        ("next_root", np.int64),
        ("work", np.int64),  # edges scanned and events handled
        ("give_up_at", np.int64),  # the work at which a lone search is put off
    ],
    align=True,
)


class Search(NamedTuple):
    starts: Int32s
    slots: Records
    nodes: Records
    blossoms: Records
    heap: Records
    """Events, earliest first."""
    due: Int32s
    """A circular queue of nodes to scan at the present time, so that ties are searched breadth first."""
    registers: Records
    """One row of scalars."""


def new_search(graph: Adjacency, floor: int = 0) -> Search:
    """Reserve the arrays. Pages that a search never touches cost no memory."""
    n = len(graph.starts) - 1
    most_events = n + len(graph.slots) // PART + 1
    registers = np.zeros(1, dtype=REGISTERS)
    registers["floor"], registers["unused_blossom"] = floor, NONE
    return Search(
        *graph,
        np.zeros(n, dtype=NODE),
        np.empty(n + n // 2, dtype=BLOSSOM),
        np.empty(2 * most_events, dtype=EVENT),
        np.empty(n, dtype=np.int32),
        registers,
    )


def floor_of(search: Search) -> int:
    return int(search.registers["floor"][0])


@subroutine
def shift(nodes: Records, leader: int, clock: int) -> int:
    moved: int = nodes[leader].offset - nodes[leader].label * clock
    return moved


@subroutine
def node_dual(nodes: Records, node: int, clock: int) -> int:
    dual: int = nodes[node].dual + shift(nodes, nodes[node].leader, clock)
    return dual


@subroutine
def blossom_dual(nodes: Records, blossoms: Records, leader: int, clock: int) -> int:
    dual: int = blossoms[nodes[leader].top].dual - 2 * shift(nodes, leader, clock)
    return dual


@subroutine
def members(nodes: Records, blossoms: Records, top: int) -> tuple[int, int]:
    """The first member of a row of Search.blossoms, and how many there are."""
    if top < len(nodes):
        return top, 1
    return blossoms[top].first, blossoms[top].size


@subroutine
def set_label(search: Search, leader: int, label: int) -> None:
    """Change the direction in which a group's duals move, keeping their present values."""
    group = search.nodes[leader]
    group.offset += (label - group.label) * search.registers[0].clock
    group.label = label


@subroutine
def join_tree(search: Search, leader: int, label: int, beside: int) -> None:
    """Add a group to the tree of the leader `beside`."""
    nodes, group = search.nodes, search.nodes[leader]
    set_label(search, leader, label)
    group.tree, group.previous_in_tree = nodes[beside].tree, beside
    group.next_in_tree = nodes[beside].next_in_tree
    nodes[group.next_in_tree].previous_in_tree = nodes[beside].next_in_tree = leader


@subroutine
def leave_tree(nodes: Records, leader: int) -> None:
    group = nodes[leader]
    nodes[group.next_in_tree].previous_in_tree = group.previous_in_tree
    nodes[group.previous_in_tree].next_in_tree = group.next_in_tree
    group.tree = NONE
