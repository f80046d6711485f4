"""A feasible start close to the optimum."""

import numpy as np

from mwmcli.arrays import Int32s, Int64s, Records, Flags
from mwmcli.exact.state import NONE, Search
from mwmcli.jit import kernel

OFFERS = np.dtype([("best", np.int64), ("second", np.int64), ("bidder", np.int32)], align=True)


def start(search: Search, sweeps: int) -> Int32s:
    n = len(search.nodes)
    offers = np.zeros(n, dtype=OFFERS)
    stale = np.ones(n, dtype=np.bool_)
    if sweeps == 0:
        _sweep0(search.starts, search.slots, offers)
    for _ in range(sweeps):
        if not _sweep(search.starts, search.slots, offers, stale):
            break
    dual = offers["best"] + offers["second"]
    mate = np.full(n, NONE, dtype=np.int32)
    _tighten(search.starts, search.slots, offers, dual, mate)
    _load(search.nodes, dual, mate)
    return np.flatnonzero((mate == NONE) & (dual > 0)).astype(np.int32)


@kernel
def _sweep0(starts, slots, offers):
    for node in range(len(offers)):
        best = 0
        for slot in range(starts[node], starts[node + 1]):
            best = max(best, slots[slot].weight)
        offers[node].best = best
        offers[node].bidder = NONE


@kernel
def _sweep(starts: Int32s, slots: Records, offers: Records, stale: Flags) -> int:
    changed = 0
    for node in range(len(offers)):
        if not stale[node]:
            continue
        stale[node] = False
        best, second, bidder = 0, 0, NONE
        for slot in range(starts[node], starts[node + 1]):
            other = offers[slots[slot].neighbour]
            offer = slots[slot].weight - (other.second if other.bidder == node else other.best)
            second = max(second, min(best, offer))
            bidder = slots[slot].neighbour if offer > best else bidder
            best = max(best, offer)
        own = offers[node]
        if own.best != best or own.bidder != bidder:
            for slot in range(starts[node], starts[node + 1]):
                stale[slots[slot].neighbour] = True
            changed += 1
        elif own.second != second:
            stale[bidder] = True
            changed += 1
        own.best, own.second, own.bidder = best, second, bidder
    return changed


@kernel
def _tighten(starts: Int32s, slots: Records, offers: Records, dual: Int64s, mate: Int32s) -> None:
    # feasible
    for node in range(len(dual)):
        need = dual[node]
        for slot in range(starts[node], starts[node + 1]):
            need = max(need, 2 * slots[slot].weight - dual[slots[slot].neighbour])
        dual[node] = need
    for node in range(len(dual)):
        if mate[node] != NONE:
            continue
        need, partner = 0, NONE
        for slot in range(starts[node], starts[node + 1]):
            other = slots[slot].neighbour
            value = 2 * slots[slot].weight - dual[other]
            if value > need:
                need, partner = value, NONE
            if value == need and value > 0 and mate[other] == NONE and (partner == NONE or other == offers[node].bidder):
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
