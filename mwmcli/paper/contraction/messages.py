"""Max-product messages on the contracted graph, kept in place on the edges of the original one.

A node asks a price of each of its edges. The edge's weight, less that price, is its offer to the other end.

    price = min(ceiling, max(the pseudonode's other offers, its exit, this edge's own offer − clip))

Prices include Y, so a contraction changes no message, and only moves the ceiling and the exit. They are
floats, measured from an integer `base` for each node, so that large weights need not cost them digits.
"""

import math
from typing import NamedTuple

import numpy as np

from mwmcli.paper.relaxation import ONE
from mwmcli.support.arrays import Flags, Int8s, Int32s, Records
from mwmcli.support.jit import kernel, prefetch, subroutine

NO_OFFER = -math.inf  # from an edge inside a blossom

_LOOKAHEAD = 8
_CACHED_SLOTS = 100_000

SLOT = np.dtype(
    [
        ("offer", np.float64),
        ("price", np.float64),
        ("weight", np.float64),  # less the base of each end
        ("neighbour", np.int32),
        ("twin", np.int32),  # the same edge's slot at the neighbour
    ],
    align=True,
)
NODE = np.dtype(
    [
        ("least", np.float64),  # a lower offer changes none of the pseudonode's prices
        ("shift", np.float64),  # turns an offer to this node into one to its head
        ("exit", np.float64),  # of a head, as is the ceiling
        ("ceiling", np.float64),
        ("first", np.int32),  # its slots are first:stop
        ("stop", np.int32),
        ("head", np.int32),
        ("next", np.int32),  # from a head on, the members that have outer edges; then -1
    ],
    align=True,
)


class Queue(NamedTuple):
    """The heads of the waiting pseudonodes. Each pass empties one stack into the other, in reverse."""

    is_waiting: Flags
    stacks: Int32s


class Rule(NamedTuple):
    """new = kept × old + (1 − kept) × price, unless the price is within `tolerance` of the old one."""

    kept: float
    clip: float
    tolerance: float


@kernel
def propagate(
    nodes: Records, slots: Records, queue: Queue, waiting: int, rule: Rule, passes: int, work: int
) -> tuple[int, int, int]:
    """Pass to and fro for about `work` updates. Return how many wait, passes left and updates made."""
    side = updates = 0
    while waiting and (side or (passes > 0 and updates < work)):
        woken = 0
        for place in range(waiting - 1, -1, -1):
            if place >= _LOOKAHEAD and len(slots) > _CACHED_SLOTS:
                _fetch_ahead(nodes, slots, queue, side, place)
            woken, made = _update(nodes, slots, queue.stacks[side, place], rule, queue, 1 - side, woken)
            updates += made
        side, waiting, passes = 1 - side, woken, passes - 1
    return waiting, passes, updates


@subroutine
def _fetch_ahead(nodes: Records, slots: Records, queue: Queue, side: int, place: int) -> None:
    """Start to load, each in its turn, a later pseudonode's node, its slots, and its neighbours."""
    prefetch(nodes, queue.stacks[side, place - _LOOKAHEAD])
    node = nodes[queue.stacks[side, place - _LOOKAHEAD // 2]]
    for index in range(node.first, min(node.stop + 1, node.first + 12), 2):
        prefetch(slots, index)
    node = nodes[queue.stacks[side, place - _LOOKAHEAD // 4]]
    for index in range(node.first, node.stop):
        prefetch(slots, slots[index].twin)
        prefetch(nodes, slots[index].neighbour)


@subroutine
def _update(
    nodes: Records, slots: Records, head: int, rule: Rule, queue: Queue, side: int, woken: int
) -> tuple[int, int]:
    """Set a pseudonode's prices, and wake those that they affect. Return the new `woken`, and the updates."""
    queue.is_waiting[head] = False
    best, second = _best_offers(nodes, slots, head)
    second = max(second, best - rule.clip)
    ceiling = nodes[head].ceiling
    member, updates, moved = head, 0, False
    while member >= 0:
        node = nodes[member]
        shift = node.shift
        node.least = second - shift - rule.tolerance
        updates += node.stop - node.first
        for index in range(node.first, node.stop):
            slot = slots[index]
            old, price = slot.price, min(second if slot.offer + shift == best else best, ceiling) - shift
            if abs(price - old) > rule.tolerance and slot.offer != NO_OFFER:
                moved = True
                slot.price = price = price + rule.kept * (old - price)
                slots[slot.twin].offer = slot.weight - price
                other = nodes[slot.neighbour]
                matters = slot.weight - min(old, price) >= other.least
                woken += _wake_if(matters, queue, other.head, side, woken)
        member = node.next
    return woken + _wake_if(moved and rule.kept > 0, queue, head, side, woken), updates


@subroutine
def _wake_if(needed: bool, queue: Queue, head: int, side: int, top: int) -> int:
    """Return 1 if the pseudonode joined the stack. It has no branch, since none could be predicted."""
    was_waiting = queue.is_waiting[head]
    queue.is_waiting[head], queue.stacks[side, top] = was_waiting | needed, head
    return int(needed > was_waiting)


@subroutine
def _best_offers(nodes: Records, slots: Records, head: int) -> tuple[float, float]:
    best = second = nodes[head].exit
    member = head
    while member >= 0:
        node = nodes[member]
        for index in range(node.first, node.stop):
            offer = slots[index].offer + node.shift
            second = max(second, min(best, offer))
            best = max(best, offer)
        member = node.next
    return best, second


@kernel
def read_beliefs(
    nodes: Records, slots: Records, edge_of: Int32s, contenders: Int32s, x_4x: Int8s, torn: Flags
) -> None:
    """Take the edges whose belief, offer − price, is positive, and mark those that both ends are torn over.

    The edges at 1/2 have beliefs of 0, but floats only come near that. They are found as the odd cycles of
    torn edges, which needs no threshold.
    """
    for index in range(len(nodes)):
        node = nodes[index]
        contenders[node.head] += node.head == index and node.exit >= node.least
        for slot in range(node.first, node.stop):
            contenders[node.head] += slots[slot].offer >= node.least
    for index in range(len(nodes)):
        for own in range(nodes[index].first, nodes[index].stop):
            offer, neighbour = slots[own].offer, slots[own].neighbour
            if index < neighbour:
                if offer > slots[own].price:
                    x_4x[edge_of[own]] = ONE
                if _is_torn(nodes, contenders, index, offer):
                    torn[edge_of[own]] = _is_torn(nodes, contenders, neighbour, slots[slots[own].twin].offer)


@subroutine
def _is_torn(nodes: Records, contenders: Int32s, index: int, offer: float) -> bool:
    """Whether an offer is one of the two best to a pseudonode that will not take both."""
    node = nodes[index]
    return bool(node.least <= offer and node.least < node.ceiling and contenders[node.head] == 2)
