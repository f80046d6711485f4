"""Feasible duals and a matching of tight edges, close to the optimum.

At a fixed point of max-product BP, the mean of a node's best and second-best offers is an optimal dual of
the bare LP. A few in-place sweeps come near it; the duals are then repaired, and tight edges matched
greedily. Any start is correct, since the search makes up the difference.
"""

import numpy as np

from mwmcli.exact.edmonds.state import NONE, Search, floor_of
from mwmcli.support.arrays import Flags, Int32s, Int64s, Records
from mwmcli.support.jit import kernel, prefetch

_OFFERS = np.dtype([("best", np.int64), ("second", np.int64), ("bidder", np.int32)], align=True)
_LOOK_AHEAD = 32  # slots


def start(search: Search, sweeps: int) -> Int32s:
    """Fill in the nodes, and return those that need a search. With no sweeps, the start is greedy."""
    starts, slots, n, floor = search.starts, search.slots, len(search.nodes), floor_of(search)
    dual = np.empty(n, dtype=np.int64)
    _halve_heaviest_edges(starts, slots, floor, dual)
    if sweeps:
        offers, stale = np.zeros(n, dtype=_OFFERS), np.ones(n, dtype=np.bool_)
        offers["best"] = offers["second"] = dual >> 1
        for _ in range(sweeps):
            if not _sweep_in_place(starts, slots, floor >> 1, offers, stale):
                break
        dual = offers["best"] + offers["second"]
        _raise_to_feasible(starts, slots, floor, dual)
    return _filled_in(search, dual, np.full(n, NONE, dtype=np.int32))


def start_from_guess(search: Search, dual: Int64s, u: Int32s, v: Int32s, w: Int64s) -> Int32s:
    """Like `start`, from any duals and any edges. Those that are tight and share no node are kept."""
    dual, mate = dual.astype(np.int64), np.full(len(dual), NONE, dtype=np.int32)
    _raise_to_feasible(search.starts, search.slots, floor_of(search), dual)
    _match_tight(u, v, w, dual, mate)
    return _filled_in(search, dual, mate)


def _filled_in(search: Search, dual: Int64s, mate: Int32s) -> Int32s:
    roots = np.empty(len(dual), dtype=np.int32)
    return roots[: _lower_and_match(search, dual, mate, roots)]


@kernel
def _sweep_in_place(starts: Int32s, slots: Records, floor: int, offers: Records, stale: Flags) -> bool:
    """Recompute the offers of the nodes whose inputs changed, and say whether any offer did."""
    changed = False
    for node in range(len(offers)):
        if not stale[node]:
            continue
        stale[node] = False
        best, second, bidder = floor, floor, NONE
        for slot in range(starts[node], starts[node + 1]):
            prefetch(offers, slots[min(slot + _LOOK_AHEAD, len(slots) - 1)].neighbour)
            other = offers[slots[slot].neighbour]
            asked, asked_of_bidder = other.best, other.second
            offer = slots[slot].weight - (asked_of_bidder if other.bidder == node else asked)
            second = max(second, min(best, offer))
            bidder = slots[slot].neighbour if offer > best else bidder
            best = max(best, offer)
        own = offers[node]
        if own.best != best or own.bidder != bidder:
            for slot in range(starts[node], starts[node + 1]):
                stale[slots[slot].neighbour] = True
            changed = True
        elif own.second != second and bidder != NONE:
            stale[bidder] = changed = True
        own.best, own.second, own.bidder = best, second, bidder
    return changed


@kernel
def _halve_heaviest_edges(starts: Int32s, slots: Records, floor: int, dual: Int64s) -> None:
    for node in range(len(dual)):
        heaviest = floor
        for slot in range(starts[node], starts[node + 1]):
            heaviest = max(heaviest, slots[slot].weight)
        dual[node] = heaviest


@kernel
def _raise_to_feasible(starts: Int32s, slots: Records, floor: int, dual: Int64s) -> None:
    for node in range(len(dual)):
        need = max(dual[node], floor)
        for slot in range(starts[node], starts[node + 1]):
            need = max(need, 2 * slots[slot].weight - dual[slots[slot].neighbour])
        dual[node] = need


@kernel
def _match_tight(u: Int32s, v: Int32s, w: Int64s, dual: Int64s, mate: Int32s) -> None:
    for edge in range(len(u)):
        a, b = u[edge], v[edge]
        if mate[a] == NONE and mate[b] == NONE and dual[a] + dual[b] == 2 * w[edge]:
            mate[a], mate[b] = b, a


@kernel
def _lower_and_match(search: Search, dual: Int64s, mate: Int32s, roots: Int32s) -> int:
    """Lower each single node's dual until an edge is tight, and take such an edge. Count the roots."""
    starts, slots, floor = search.starts, search.slots, search.registers[0].floor
    for node in range(len(dual)):
        if mate[node] != NONE:
            continue
        need, partner = 2 * floor + 1, NONE
        for slot in range(starts[node], starts[node + 1]):
            other = slots[slot].neighbour
            # The lowest bit breaks ties in favour of a single neighbour.
            uncovered = 2 * (2 * slots[slot].weight - dual[other]) + (mate[other] == NONE)
            partner = other if uncovered > need else partner
            need = max(need, uncovered)
        dual[node] = need >> 1
        if partner != NONE and need & 1:
            mate[node], mate[partner] = partner, node
    count = 0
    for node in range(len(dual)):
        row = search.nodes[node]
        row.dual, row.mate, row.tree = dual[node], mate[node], NONE
        row.leader = row.top = row.base = roots[count] = node
        count += (mate[node] == NONE) & (dual[node] > floor)
    return count
