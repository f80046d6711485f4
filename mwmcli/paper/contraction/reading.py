"""Read x from the messages, whether or not they have settled.

An edge is taken if both its ends want it. The edges at 1/2 have beliefs of 0, which floats only come near,
and slowly. They show much sooner, and with no threshold, as an odd cycle of pseudonodes that each have their
two best offers from their neighbours on it.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.paper.contraction.messages import EXIT
from mwmcli.paper.contraction.relaxation import Answer, OddCycles
from mwmcli.paper.relaxation import HALF, ONE
from mwmcli.support.arrays import Floats, Int8s, Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine


class _Notes(NamedTuple):
    """Room to follow cycles in."""

    visitor: Int32s
    """For each head, 1 + the head whose walk came to it, or 0."""
    walk: Int32s
    """The slots by which the present walk left its pseudonodes."""
    dual: Floats
    """For each head on a cycle, the price that makes the cycle tight."""


def read(nodes: Records, slots: Records, edge_of: Int32s, heads: Int64s, m: int, margin: float) -> Answer:
    """What the pseudonodes agree on. Prices that are within `margin` count as equal."""
    x_4x = np.zeros(m, dtype=np.int8)
    walk, overfull, starts, *steps = np.empty((6, len(heads) + 1), dtype=np.int32)
    notes = _Notes(np.zeros(len(nodes), dtype=np.int32), walk, np.empty(len(nodes)))
    starts[0] = 0
    undecided, cycles, blossoms = _read(
        nodes, slots, edge_of, heads, margin, notes, x_4x, OddCycles(starts, *steps), overfull
    )
    found = OddCycles(starts[: cycles + 1], *(row[: starts[cycles]] for row in steps))
    return Answer(x_4x, found, overfull[:blossoms], complete=not undecided)


@kernel
def _read(
    nodes: Records,
    slots: Records,
    edge_of: Int32s,
    heads: Int64s,
    margin: float,
    notes: _Notes,
    x_4x: Int8s,
    found: OddCycles,
    overfull: Int32s,
) -> tuple[int, int, int]:
    """Count the undecided pseudonodes, the odd cycles and the overfull blossoms."""
    undecided = cycles = blossoms = 0
    for head in heads:
        node = nodes[head]
        if node.favourite == EXIT:
            continue
        if node.least > node.ceiling:
            taken, refused = _take_all_wanted(nodes, slots, edge_of, head, margin, x_4x)
            undecided += refused > 0
            overfull[blossoms] = head
            blossoms += taken > 1
        elif _is_returned(nodes, slots, node.favourite, margin):
            x_4x[edge_of[node.favourite]] = x_4x[edge_of[node.favourite]] or ONE  # it may be on a cycle
        else:
            undecided += 1
            length = _walk_round(nodes, slots, head, notes)
            if length % 2 == 0 or not _is_sound(nodes, slots, notes, length, margin):
                continue
            for step in range(length):
                slot, place = slots[notes.walk[step]], found.starts[cycles] + step
                found.edges[place] = edge_of[notes.walk[step]]
                found.leaving[place], found.entering[place] = slots[slot.twin].neighbour, slot.neighbour
                x_4x[found.edges[place]] = HALF
                favourite = nodes[nodes[slot.neighbour].head].favourite
                undecided -= not _is_returned(nodes, slots, favourite, margin)
            cycles += 1
            found.starts[cycles] = found.starts[cycles - 1] + length
    return undecided, cycles, blossoms


@subroutine
def _wants(nodes: Records, slots: Records, member: int, slot: int, margin: float) -> bool:
    """A pseudonode wants its best offer, and a blossom also every offer above its ceiling."""
    head = nodes[nodes[member].head]
    return bool(
        head.favourite == slot
        or (head.least > head.ceiling and slots[slot].offer > nodes[member].ceiling + margin)
    )


@subroutine
def _is_returned(nodes: Records, slots: Records, slot: int, margin: float) -> bool:
    """Whether the other end wants this edge."""
    return _wants(nodes, slots, slots[slot].neighbour, slots[slot].twin, margin)


@subroutine
def _take_all_wanted(
    nodes: Records, slots: Records, edge_of: Int32s, head: int, margin: float, x_4x: Int8s
) -> tuple[int, int]:
    """Count the edges that a blossom gets, and those that it wants in vain."""
    member, taken, refused = head, 0, 0
    while member >= 0:
        for slot in range(nodes[member].first, nodes[member].stop):
            if _wants(nodes, slots, member, slot, margin):
                if _is_returned(nodes, slots, slot, margin):
                    x_4x[edge_of[slot]] = ONE
                    taken += 1
                else:
                    refused += 1
        member = nodes[member].next
    return taken, refused


@subroutine
def _walk_round(nodes: Records, slots: Records, start: int, notes: _Notes) -> int:
    """Come to each pseudonode by one of its two best offers, and leave by the other.

    Return the length of the cycle, or 0 if the walk breaks off.
    """
    head, leaving, length = start, nodes[start].favourite, 0
    while leaving != EXIT and not notes.visitor[head]:
        notes.visitor[head], notes.walk[length] = start + 1, leaving
        length += 1
        head, arriving = nodes[slots[leaving].neighbour].head, slots[leaving].twin
        node = nodes[head]
        if node.least > node.ceiling or (arriving != node.favourite and arriving != node.runner_up):
            return 0
        if head == start:
            return length
        leaving = node.runner_up if arriving == node.favourite else node.favourite
    return 0


@subroutine
def _is_sound(nodes: Records, slots: Records, notes: _Notes, length: int, margin: float) -> bool:
    """Whether the duals that make a cycle tight keep within exits and ceilings, and cover its chords.

    Messages that have settled show no other kind. Any cycle of this kind is safe to contract.
    """
    dual = 0.0
    for step in range(length):
        dual = _weight_between_heads(nodes, slots, notes.walk[step]) - dual
    dual /= 2
    for step in range(length):
        dual = _weight_between_heads(nodes, slots, notes.walk[step]) - dual
        head = nodes[slots[notes.walk[step]].neighbour].head
        notes.dual[head] = dual
        if not nodes[head].exit - margin <= dual <= nodes[head].ceiling + margin:
            return False
    for step in range(length - 1):
        member = head = nodes[slots[notes.walk[step]].neighbour].head
        while member >= 0:
            for slot in range(nodes[member].first, nodes[member].stop):
                other = nodes[slots[slot].neighbour].head
                if notes.visitor[other] == notes.visitor[head] and (
                    _weight_between_heads(nodes, slots, slot) > notes.dual[head] + notes.dual[other] + margin
                ):
                    return False
            member = nodes[member].next
    return True


@subroutine
def _weight_between_heads(nodes: Records, slots: Records, index: int) -> float:
    slot = slots[index]
    weight: float = slot.weight + nodes[slot.neighbour].shift + nodes[slots[slot.twin].neighbour].shift
    return weight
