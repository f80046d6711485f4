"""Feasible duals and a matching of tight edges, close to the optimum.

At a fixed point of max-product BP, the mean of a node's best and second-best offers is an optimal dual of
the bare LP. A few in-place sweeps come near it; the duals are then repaired, and tight edges matched
greedily. Any start is correct, since the search makes up the difference.
"""

import numpy as np

from mwmcli.arrays import Flags, Int32s, Int64s, Records
from mwmcli.exact.state import NONE, Search
from mwmcli.jit import kernel, prefetch

_OFFERS = np.dtype([("best", np.int64), ("second", np.int64), ("bidder", np.int32)], align=True)
_LOOK_AHEAD = 32  # slots


def start(search: Search, sweeps: int) -> Int32s:
    """Fill in the nodes, and return those that need a search. With no sweeps, the start is greedy."""
    n = len(search.nodes)
    offers, stale = np.zeros(n, dtype=_OFFERS), np.ones(n, dtype=np.bool_)
    for _ in range(sweeps):
        if not _sweep_in_place(search.starts, search.slots, offers, stale):
            break
    dual = offers["best"] + offers["second"]
    if sweeps:
        _raise_to_feasible(search.starts, search.slots, dual)
    else:
        _halve_heaviest_edges(search.starts, search.slots, dual)
    mate = np.full(n, NONE, dtype=np.int32)
    _lower_and_match(search.starts, search.slots, offers, dual, mate)
    _load(search.nodes, dual, mate)
    return np.flatnonzero((mate == NONE) & (dual > 0)).astype(np.int32)


@kernel
def _sweep_in_place(starts: Int32s, slots: Records, offers: Records, stale: Flags) -> bool:
    """Recompute the offers of the nodes whose inputs changed, and say whether any offer did."""
    changed = False
    for node in range(len(offers)):
        if not stale[node]:
            continue
        stale[node] = False
        best, second, bidder = 0, 0, NONE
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
        elif own.second != second:
            stale[bidder] = changed = True
        own.best, own.second, own.bidder = best, second, bidder
    return changed


@kernel
def _halve_heaviest_edges(starts: Int32s, slots: Records, dual: Int64s) -> None:
    for node in range(len(dual)):
        for slot in range(starts[node], starts[node + 1]):
            dual[node] = max(dual[node], slots[slot].weight)


@kernel
def _raise_to_feasible(starts: Int32s, slots: Records, dual: Int64s) -> None:
    for node in range(len(dual)):
        need = dual[node]
        for slot in range(starts[node], starts[node + 1]):
            need = max(need, 2 * slots[slot].weight - dual[slots[slot].neighbour])
        dual[node] = need


@kernel
def _lower_and_match(starts: Int32s, slots: Records, offers: Records, dual: Int64s, mate: Int32s) -> None:
    """Lower each single node's dual until an edge is tight, and take such an edge, BP's choice first."""
    for node in range(len(dual)):
        if mate[node] != NONE:
            continue
        need, partner = 0, NONE
        for slot in range(starts[node], starts[node + 1]):
            other = slots[slot].neighbour
            uncovered = 2 * slots[slot].weight - dual[other]
            if uncovered > need:
                need, partner = uncovered, NONE
            available = uncovered == need and need > 0 and mate[other] == NONE
            if available and (partner == NONE or other == offers[node].bidder):
                partner = other
        dual[node] = need
        if partner != NONE:
            mate[node], mate[partner] = partner, node


@kernel
def _load(nodes: Records, dual: Int64s, mate: Int32s) -> None:
    for node in range(len(nodes)):
        row = nodes[node]
        row.dual, row.mate = dual[node], mate[node]
        row.leader = row.top = row.base = node
