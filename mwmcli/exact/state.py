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

from mwmcli.adjacency import Adjacency
from mwmcli.arrays import Int32s, Records
from mwmcli.jit import subroutine

NONE = -1
EVEN, OUTSIDE, ODD = 1, 0, -1  # a group's place in the alternating tree

NODE = np.dtype(
    [
        ("dual", np.int64),  # y, less the group's shift
        ("offset", np.int64),  # leader: the shift at clock 0
        ("leader", np.int32),
        ("mate", np.int32),  # leader: the node that the group is matched to, or NONE
        ("label", np.int8),  # leader: EVEN, OUTSIDE or ODD
        ("listed", np.bool_),  # is in Search.labelled
        ("marked", np.bool_),  # leader: passed on the way to a common ancestor
        ("top", np.int32),  # leader: the group's row in Search.blossoms
        ("base", np.int32),  # leader: the member that is matched to `mate`, or is single
        ("entry", np.int32),  # odd leader: the member at which the tree enters
        ("parent", np.int32),  # odd leader: the even node that it enters from
        ("next_member", np.int32),  # a blossom's members are consecutive along this list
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

# The edge in `slot` of `node` loses its slack at `time`; with no slot, the blossom led by `node` its dual.
EVENT = np.dtype([("time", np.int64), ("node", np.int32), ("slot", np.int32)], align=True)

REGISTERS = np.dtype(
    [
        ("clock", np.int64),
        ("deadline", np.int64),  # the earliest known time at which the search can end,
        ("end_node", np.int64),  # by matching this even node
        ("end_mate", np.int64),  # to this single one, or to NONE as its dual reaches 0
        ("heap_size", np.int64),
        ("due_head", np.int64),
        ("due_tail", np.int64),
        ("overflowed", np.int64),  # an event found no room, so the clock must not advance
        ("wants_room", np.int64),  # that has happened since the queues last grew
        ("labelled_count", np.int64),  # 0 between searches
        ("blossoms_used", np.int64),
        ("unused_blossom", np.int64),  # the head of the list of rows to reuse
        ("next_root", np.int64),
        ("work", np.int64),  # edges scanned and events handled
        ("give_up_at", np.int64),  # the work at which this search is put off
    ],
    align=True,
)


class Search(NamedTuple):
    starts: Int32s
    slots: Records
    nodes: Records
    blossoms: Records
    heap: Records
    """Future events, earliest first."""
    due: Records
    """Events at the present time, first in first out, so that ties are searched breadth first."""
    labelled: Int32s
    """The leaders that this search has labelled: all that it must clean up."""
    registers: Records
    """One row of scalars."""


def new_search(graph: Adjacency, event_capacity: int) -> Search:
    """Reserve the arrays. Pages that a search never touches cost no memory."""
    n = len(graph.starts) - 1
    registers = np.zeros(1, dtype=REGISTERS)
    registers["unused_blossom"] = NONE
    return Search(
        *graph,
        nodes=np.zeros(n, dtype=NODE),
        blossoms=np.empty(n + n // 2, dtype=BLOSSOM),
        heap=np.empty(event_capacity, dtype=EVENT),
        due=np.empty(event_capacity, dtype=EVENT),
        labelled=np.empty(n, dtype=np.int32),
        registers=registers,
    )


def with_more_room(search: Search) -> Search:
    """Double the queues of events. Call it between searches, when they are empty."""
    search.registers["wants_room"] = False
    heap, due = np.empty((2, 2 * len(search.heap)), dtype=EVENT)
    return search._replace(heap=heap, due=due)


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
def members(nodes: Records, blossoms: Records, leader: int) -> tuple[int, int]:
    """The first member of a group, and how many there are."""
    top = nodes[leader].top
    if top < len(nodes):
        return top, 1
    return blossoms[top].first, blossoms[top].size


@subroutine
def set_label(search: Search, leader: int, label: int) -> None:
    """Change the direction in which a group's duals move, keeping their present values."""
    now, group = search.registers[0], search.nodes[leader]
    group.offset += (label - group.label) * now.clock
    group.label = label
    if not group.listed:
        group.listed = True
        search.labelled[now.labelled_count] = leader
        now.labelled_count += 1
