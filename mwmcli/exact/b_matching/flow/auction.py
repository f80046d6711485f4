"""Two ways to bring the duals near their optimum. Any duals are correct: the paths make up the difference.

An edge's *offer* to one of its ends is its weight less the dual of the other.
"""

import logging
import math

import numpy as np

from mwmcli.exact.b_matching.flow.network import FAR, Residual, agree, flip, needs_mending, slots_to_flip
from mwmcli.support.arrays import Int32s, Records
from mwmcli.support.jit import kernel, subroutine

log = logging.getLogger(__name__)

_OFFER = np.dtype([("value", np.int64), ("edge", np.int64)])
_NO_EDGE = -1
_STEP_SHRINK, _STEP_GROWTH = 6, 36
_PASSES_BEFORE_LARGER_STEPS = 10


def balance(residual: Residual, sweeps: int) -> None:
    """Coordinate descent on the dual bound, a group at a time. It is cheap, and enough for random weights."""
    capacity, best = residual.nodes["capacity"], _room_for_offers(residual)
    groups = [(0, residual.first_group), (residual.first_group, len(capacity))]
    # The group with places to spare ends with duals of 0, so the other one takes up the weights.
    groups.sort(key=lambda group: int(capacity[slice(*group)].sum()))
    for first, end in groups * sweeps:
        _balance(residual, best, first, end)


def auction(residual: Residual, step: int, heaviest: int, work_slice: int) -> None:
    """Bertsekas' auction, in both directions and with ever smaller steps.

    Large steps undo what the duals have learnt, so the first is `step`, and grows only if bidding drags on.
    """
    patience = _PASSES_BEFORE_LARGER_STEPS * len(residual.slots)
    while step < heaviest and not _round(residual, step, patience, work_slice):
        step *= _STEP_GROWTH
    step = min(step, heaviest)
    while step > 1:
        step = max(step // _STEP_SHRINK, 1)
        _round(residual, step, math.inf, work_slice)


def _round(residual: Residual, step: int, budget: float, work_slice: int) -> bool:
    """Bid until no node is short or over, and the matching agrees with the duals to within a step."""
    log.info("capacities, bidding in steps of %d", step)
    best, queue = _room_for_offers(residual), np.empty(len(residual.nodes), dtype=np.int32)
    agree(residual, step)
    for first_falls in (True, False):
        while not _bid_all(residual, best, queue, first_falls, step, int(min(budget, work_slice))):
            if (budget := budget - work_slice) <= 0:
                return False
    return True


def _room_for_offers(residual: Residual) -> Records:
    return np.empty(np.diff(residual.starts).max(initial=0) + 1, dtype=_OFFER)


@kernel
def _balance(residual: Residual, best: Records, first: int, end: int) -> None:
    """Set each dual halfway between the node's last offer that has a place and the first that has none."""
    for node in range(first, end):
        row, first_slot, last_slot = residual.nodes[node], residual.starts[node], residual.starts[node + 1]
        if 0 < row.capacity <= last_slot - first_slot:
            _best_offers(residual, first_slot, last_slot, 1, best, row.capacity + 1)
            row.dual = (best[0].value + min(best[1].value, best[min(2, row.capacity)].value)) // 2


@kernel
def _bid_all(
    residual: Residual, best: Records, queue: Int32s, first_falls: bool, step: int, work_left: int
) -> bool:
    """Let nodes bid, first come first served, until none needs to. Return False if the work runs out."""
    nodes, head, waiting = residual.nodes, 0, 0
    for node in range(len(nodes)):
        if needs_mending(nodes, node, (node < residual.first_group) == first_falls):
            queue[waiting] = node
            waiting += 1
    while waiting and work_left > 0:
        node = queue[head]
        head, waiting = (head + 1) % len(queue), waiting - 1
        row, falls = nodes[node], (node < residual.first_group) == first_falls
        first, last = slots_to_flip(residual, node, falls)
        wanted = min(abs(row.capacity - row.load), last - first)
        work_left -= last - first + 1
        # The node flips the edges that it likes best, and moves its dual a step past the runner-up.
        _best_offers(residual, first, last, 1 if falls else -1, best, wanted + 1)
        row.dual = max(best[0].value - step, 0) if falls else step - best[0].value
        for place in range(1, wanted + 1):
            if best[place].edge == _NO_EDGE:
                continue
            slot = residual.slot_of[2 * best[place].edge + (node >= residual.first_group)]
            neighbour = residual.slots[slot].neighbour
            was_waiting = needs_mending(nodes, neighbour, not falls)
            flip(residual, node, slot)
            if not was_waiting and needs_mending(nodes, neighbour, not falls):
                queue[(head + waiting) % len(queue)] = neighbour
                waiting += 1
    return not waiting


@subroutine
def _best_offers(residual: Residual, first: int, last: int, sign: int, best: Records, size: int) -> None:
    """Make `best` a heap of the `size` highest of sign * offer in some slots, with the least on top.

    If the sign is 1, an empty place is always on offer, for 0.
    """
    for place in range(size):
        best[place].value, best[place].edge = 0 if sign > 0 else -FAR, _NO_EDGE
    for slot in range(first, last):
        edge = residual.slots[slot]
        value = sign * (edge.weight - residual.nodes[edge.neighbour].dual)
        if value <= best[0].value:
            continue
        place = 0
        while 2 * place + 1 < size:
            child = 2 * place + 1
            if child + 1 < size and best[child + 1].value < best[child].value:
                child += 1
            if best[child].value >= value:
                break
            best[place].value, best[place].edge = best[child].value, best[child].edge
            place = child
        best[place].value, best[place].edge = value, edge.edge
