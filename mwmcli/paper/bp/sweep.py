"""Synchronous max-product sweeps, in exact integers.

Messages are log-ratios. An edge *offers* a node its weight less the price at its other end, and the
*price* that a node sets for an edge is the best of 0 and the other edges' offers. So a node's best and
second-best offers stand for all of its messages.

Sweep t reads row (t − 1) % 2 of the state and overwrites the values of sweep t − 2 in the other row. A node
whose inputs are as they were two sweeps ago would write what is already there, so only *stale* nodes are
visited, and a sweep that changes nothing fixes every later one.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.paper.bp.cycle_factor import cycle_messages
from mwmcli.paper.bp.transform import Model
from mwmcli.support.arrays import Int8s, Int32s, Int64s, Records
from mwmcli.support.jit import kernel, prefetch, subroutine

OFFERS = np.dtype([("best", np.int64), ("second", np.int64), ("bidder", np.int32)], align=True)
BLOCK = 8  # stale flags are skipped a 64-bit word at a time
_FITS_IN_CACHE = 50_000  # nodes
_LOOK_AHEAD = 8


class Messages(NamedTuple):
    offers: Records
    """(2, nodes + ports). A port keeps minus the cycle factor's message as both best and second."""
    stale: Int8s
    """(2, nodes + ports, padded to whole blocks)"""
    stale_blocks: Int64s
    """The same memory, a block to an element."""
    queue: Int32s
    """The nodes to visit in this sweep. Each thread uses the stretch that its blocks span."""
    to_cycle: Int64s
    from_cycle: Int64s
    prefix: Int64s


def zero_messages(model: Model) -> Messages:
    spokes = len(model.spoke_nodes)
    size = len(model.starts) - 1 + spokes
    stale = np.ones((2, size + -size % BLOCK), dtype=np.int8)
    scratch = (np.empty(shape, dtype=np.int64) for shape in (spokes, spokes, (spokes, 4)))
    queue = np.empty(size, dtype=np.int32)
    return Messages(np.zeros((2, size), dtype=OFFERS), stale, stale.view(np.int64), queue, *scratch)


@subroutine
def price(offers: Records, node: int, neighbour: int) -> int:
    """Minus the message from `node` to its edge with `neighbour`."""
    own = offers[np.uint32(node)]
    best, second = own.best, own.second
    amount: int = second if own.bidder == neighbour else best
    return amount


@kernel
def run_sweeps(model: Model, messages: Messages, first: int, stop: int) -> int:
    """Run sweeps first..stop-1, and return how many nodes the last changed: at 0, the run is over."""
    changed = 0
    for t in range(first, stop):
        changed = sweep_nodes(model, messages, t % 2, 0, messages.stale_blocks.shape[1])
        changed += sweep_cycles(model, messages, t % 2)
        if changed == 0 and t > 1:
            break
    return changed


@kernel
def sweep_nodes(model: Model, messages: Messages, row: int, first_block: int, stop_block: int) -> int:
    """Update the stale nodes of some blocks. Threads can take different blocks of the same sweep."""
    starts, slots, queue = model.starts, model.slots, messages.queue
    first = stop = BLOCK * first_block
    for block in range(first_block, stop_block):
        if messages.stale_blocks[row, block]:
            for node in range(BLOCK * block, min(BLOCK * (block + 1), len(starts) - 1)):
                queue[stop] = node
                stop += messages.stale[row, node]
                messages.stale[row, node] = False

    last, new, stale_next = messages.offers[1 - row], messages.offers[row], messages.stale[1 - row]
    changed = 0
    for place in range(first, stop):
        # A large graph's time goes in waiting for memory, so ask early for what the next nodes will read.
        if len(queue) > _FITS_IN_CACHE and place + 2 * _LOOK_AHEAD < stop:
            later, soon = queue[place + 2 * _LOOK_AHEAD], queue[place + _LOOK_AHEAD]
            prefetch(new, later)
            prefetch(slots, starts[later])
            prefetch(slots, starts[later + 1] - 1)
            for index in range(starts[soon], starts[soon + 1]):
                prefetch(last, slots[index].neighbour)
        changed += _update_node(starts, slots, last, new, stale_next, queue[place])
    return changed


@subroutine
def _update_node(
    starts: Int32s, slots: Records, last: Records, new: Records, stale: Int8s, node: int
) -> bool:
    own_slots = slots[starts[node] : starts[node + 1]]
    best, second, bidder = 0, 0, 0
    for slot in own_slots:
        offer = slot.weight - price(last, slot.neighbour, node)
        second = max(second, min(best, offer))
        bidder = slot.neighbour if offer > best else bidder
        best = max(best, offer)

    own = new[node]
    if own.best != best or own.bidder != bidder:
        cheapest, first_port = min(own.best, best), len(starts) - 1
        for slot in own_slots:
            neighbour = np.uint32(slot.neighbour)  # unsigned, to spare the check for a negative index
            # An offer that is not among the neighbour's best two, before or after, changes nothing there.
            if (slot.weight - cheapest >= last[neighbour].second) | (neighbour >= first_port):
                stale[neighbour] = True
        stale[bidder] = stale[own.bidder] = True
    elif own.second != second:
        stale[bidder] = True
    else:
        return False
    own.best, own.second, own.bidder = best, second, bidder
    return True


@kernel
def sweep_cycles(model: Model, messages: Messages, row: int) -> int:
    """Update every cycle factor that has a stale port."""
    n, changed = len(model.starts) - 1, 0
    for cycle in range(len(model.cycle_starts) - 1):
        first, stop = model.cycle_starts[cycle], model.cycle_starts[cycle + 1]
        any_stale = 0
        for spoke in range(first, stop):
            any_stale |= messages.stale[row, n + spoke]
            messages.stale[row, n + spoke] = False
        if not any_stale:
            continue
        for spoke in range(first, stop):
            asked = price(messages.offers[1 - row], model.spoke_nodes[spoke], n + spoke)
            messages.to_cycle[spoke] = model.spoke_weights[spoke] - asked
        cycle_messages(messages.to_cycle, first, stop, messages.prefix, messages.from_cycle)
        for spoke in range(first, stop):
            port = messages.offers[row, n + spoke]
            if port.best != -messages.from_cycle[spoke]:
                port.best = port.second = -messages.from_cycle[spoke]
                messages.stale[1 - row, model.spoke_nodes[spoke]] = True
                changed += 1
    return changed


@kernel
def decide(u: Int32s, v: Int32s, w: Int64s, offers: Records, y_2x: Int8s) -> None:
    """The paper's rule: y is 1 or 0 if the last two beliefs both strictly say so, and otherwise 1/2."""
    for edge in range(len(u)):
        a, b = u[edge], v[edge]
        even = w[edge] - price(offers[0], a, b) - price(offers[0], b, a)
        odd = w[edge] - price(offers[1], a, b) - price(offers[1], b, a)
        y_2x[edge] = 1 + (min(even, odd) > 0) - (max(even, odd) < 0)
