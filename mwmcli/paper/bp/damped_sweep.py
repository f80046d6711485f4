"""Damped max-product sweeps, in place: each price moves most of the way to its update, at once.

Damped messages differ from edge to edge, so unlike in `sweep` every price is stored. A spoke takes over
the row of the cycle edge that it replaced.
"""

from typing import NamedTuple

from mwmcli.paper.bp.cycle_factor import cycle_messages
from mwmcli.paper.bp.sweep import BLOCK, price
from mwmcli.paper.bp.transform import Model
from mwmcli.support.arrays import Int8s, Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine

_KEPT_TENTHS = 3  # new = 0.3 old + 0.7 update


class Prices(NamedTuple):
    asked: Int64s
    """(edges, 2): the price set by an edge's lower-numbered end, and by its higher."""
    second: Int64s
    """(nodes,): each node's second-best offer when it was last visited."""
    stale: Int8s
    """(nodes + ports, padded to whole blocks)"""
    stale_blocks: Int64s
    spoke_rows: Int32s
    to_cycle: Int64s
    from_cycle: Int64s
    prefix: Int64s


@kernel
def average_prices(model: Model, offers: Records, prices: Prices, first: int, stop: int) -> None:
    """Start the prices of some nodes, and of their ports, midway between plain BP's last two sweeps."""
    for node in range(first, stop):
        for index in range(model.starts[node], model.starts[node + 1]):
            other, row = model.slots[index].neighbour, model.slots[index].edge
            if other != node:
                prices.asked[row, int(node > other)] = _mean_price(offers, node, other)
            if other >= len(prices.second):
                prices.asked[row, 1] = _mean_price(offers, other, node)


@subroutine
def _mean_price(offers: Records, node: int, neighbour: int) -> int:
    return (price(offers[0], node, neighbour) + price(offers[1], node, neighbour)) // 2


@kernel
def settle(model: Model, prices: Prices, tolerance: int, sweeps: int) -> bool:
    """Sweep until no price is further than `tolerance` from its update. Return False if `sweeps` run out."""
    n = len(prices.second)
    for _ in range(sweeps):
        moved = False
        for block in range(len(prices.stale_blocks)):
            if prices.stale_blocks[block]:
                for node in range(BLOCK * block, min(BLOCK * (block + 1), n)):
                    if prices.stale[node]:
                        moved |= _update_node(model.starts, model.slots, prices, node, tolerance)
        for cycle in range(len(model.cycle_starts) - 1):
            moved |= _update_cycle(model, prices, cycle, tolerance)
        if not moved:
            return True
    return False


@subroutine
def _update_node(starts: Int32s, slots: Records, prices: Prices, node: int, tolerance: int) -> bool:
    asked = prices.asked
    best, second = 0, 0
    for index in range(starts[node], starts[node + 1]):
        slot = slots[index]
        if slot.neighbour != node:
            offer = slot.weight - asked[slot.edge, int(node < slot.neighbour)]
            second = max(second, min(best, offer))
            best = max(best, offer)
    prices.second[node] = second

    moved = False
    for index in range(starts[node], starts[node + 1]):
        slot = slots[index]
        other, side = slot.neighbour, int(node > slot.neighbour)
        old = asked[slot.edge, side]
        update = second if slot.weight - asked[slot.edge, 1 - side] == best else best
        if other != node and abs(update - old) > tolerance:
            new = asked[slot.edge, side] = _damped(old, update)
            moved = True
            # An offer that is not among the neighbour's best two, before or after, changes nothing there.
            if other >= len(prices.second) or slot.weight - min(old, new) >= prices.second[other]:
                prices.stale[other] = True
    prices.stale[node] = moved
    return moved


@subroutine
def _update_cycle(model: Model, prices: Prices, cycle: int, tolerance: int) -> bool:
    n, first, stop = len(prices.second), model.cycle_starts[cycle], model.cycle_starts[cycle + 1]
    any_stale = 0
    for spoke in range(first, stop):
        any_stale |= prices.stale[n + spoke]
    if not any_stale:
        return False
    for spoke in range(first, stop):
        prices.to_cycle[spoke] = model.spoke_weights[spoke] - prices.asked[prices.spoke_rows[spoke], 0]
    cycle_messages(prices.to_cycle, first, stop, prices.prefix, prices.from_cycle)
    moved = False
    for spoke in range(first, stop):
        old, update = prices.asked[prices.spoke_rows[spoke], 1], -prices.from_cycle[spoke]
        prices.stale[n + spoke] = abs(update - old) > tolerance
        if prices.stale[n + spoke]:
            prices.asked[prices.spoke_rows[spoke], 1] = _damped(old, update)
            prices.stale[model.spoke_nodes[spoke]] = moved = True
    return moved


@subroutine
def _damped(old: int, update: int) -> int:
    return update + (old - update) * _KEPT_TENTHS // 10
