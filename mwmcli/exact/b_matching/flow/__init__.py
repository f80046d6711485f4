"""The heaviest matching with capacities between two groups, which is a minimum cost flow."""

import logging
import math

import numpy as np

from mwmcli.exact.b_matching.flow.auction import auction, balance
from mwmcli.exact.b_matching.flow.greedy import take_greedily
from mwmcli.exact.b_matching.flow.network import (
    FAR,
    Residual,
    agree,
    new_residual,
    take_where_room,
    taken_edges,
)
from mwmcli.exact.b_matching.flow.paths import mend, new_frontier
from mwmcli.model.capacitated import CapacitatedGraph
from mwmcli.support.arrays import Flags, Int32s, Int64s
from mwmcli.support.random_bits import Stream

log = logging.getLogger(__name__)

# Work is counted in edges scanned.
_WORK_SLICE = 2_000_000  # between chances to notice Ctrl-C
_AUCTION_AFTER_PASSES = 20  # work worth this many passes over the graph shows that the start was poor
_FIRST_PATIENCE, _PATIENCE_GROWTH = 500, 8
_SWEEPS = 2


def heaviest_flow(
    graph: CapacitatedGraph,
    first_group: int,
    w: Int64s,
    dual: Int64s | None = None,
    taken: Flags | None = None,
) -> tuple[Flags, Int64s]:
    """Which edges to take, and the duals that prove it. Every u is below `first_group`, and no v is.

    `dual` and `taken` say where to start, if an optimum of most of the edges is known.
    """
    residual = new_residual(graph, first_group, w)
    if dual is None or taken is None:
        balance(residual, _SWEEPS)
    else:
        residual.nodes["dual"] = dual
        take_where_room(residual, graph.u, np.flatnonzero(taken))
    if not _finish(residual, graph, w, _AUCTION_AFTER_PASSES * (graph.n + graph.m)):
        duals = residual.nodes["dual"]
        typical_slack = int(np.median(np.abs(duals[graph.u] + duals[graph.v] - w)))
        auction(residual, max(typical_slack, 1), int(w.max()), _WORK_SLICE)
        balance(residual, _SWEEPS)
        _finish(residual, graph, w, math.inf)
    return taken_edges(residual, graph.u), residual.nodes["dual"].copy()


def _finish(residual: Residual, graph: CapacitatedGraph, w: Int64s, budget: float) -> bool:
    """From any duals to the optimum. Return False if that would take more work than `budget`."""
    agree(residual, 0)
    dual = residual.nodes["dual"].copy()
    tied = np.flatnonzero(w == dual[graph.u] + dual[graph.v])
    # Taken in the order of a table, tied edges would leave a block of nodes that only long paths can fill.
    take_greedily(residual, graph, tied[np.argsort(Stream("flow").fractions(len(tied)))])
    return _mend_all(residual, budget)


def _mend_all(residual: Residual, budget: float) -> bool:
    """The easy roots go first, each by itself. The rest go together for as long as that is cheaper."""
    frontier, patience = new_frontier(len(residual.nodes)), _FIRST_PATIENCE
    for first_falls in (True, False):
        while len(roots := _roots(residual, first_falls)):
            log.info("capacities, %d nodes left to search from", len(roots))
            while len(roots):
                done, _, work = mend(residual, frontier, roots, first_falls, 1, patience, _WORK_SLICE)
                roots, budget = roots[done:], budget - work
                if budget < 0:
                    return False
            patience *= _PATIENCE_GROWTH
            while len(roots := _roots(residual, first_falls)) > 1:
                _, paths, work = mend(residual, frontier, roots, first_falls, len(roots), FAR, 1)
                if work + len(residual.nodes) > paths * patience:
                    break
        patience = _FIRST_PATIENCE
    return True


def _roots(residual: Residual, first_falls: bool) -> Int32s:
    """The falling nodes that are short, and the rising ones that are over."""
    nodes = residual.nodes
    falls = (np.arange(len(nodes)) < residual.first_group) == first_falls
    room = nodes["capacity"] - nodes["load"]
    return np.flatnonzero(np.where(falls, (room > 0) & (nodes["dual"] > 0), room < 0)).astype(np.int32)
