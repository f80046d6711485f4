"""The heaviest matching with capacities between two groups, which is a minimum cost flow."""

import logging
import math

import numpy as np

from mwmcli.exact.b_matching.flow.auction import auction, balance
from mwmcli.exact.b_matching.flow.network import Residual, agree, new_residual, take_where_room
from mwmcli.exact.b_matching.flow.paths import mend_from, new_frontier
from mwmcli.model.capacitated import CapacitatedGraph
from mwmcli.support.arrays import Flags, Int64s
from mwmcli.support.random_bits import Stream

log = logging.getLogger(__name__)

# Work is counted in edges scanned.
_WORK_SLICE = 20_000_000  # between chances to notice Ctrl-C
_AUCTION_AFTER_PASSES = 20  # work worth this many passes over the graph shows that the start was poor
_SWEEPS = 2


def heaviest_flow(graph: CapacitatedGraph, first_group: int, w: Int64s) -> tuple[Flags, Int64s]:
    """Which edges to take, and the duals that prove it. Every u is below `first_group`, and no v is."""
    residual = new_residual(graph, first_group, w)
    if not _finish(residual, graph, w, _AUCTION_AFTER_PASSES * (graph.n + graph.m)):
        auction(residual, int(w.max()), _WORK_SLICE)
        _finish(residual, graph, w, math.inf)
    first_untaken = residual.starts[:-1] + residual.nodes["load"]
    return residual.slot_of[::2] < first_untaken[graph.u], residual.nodes["dual"].copy()


def _finish(residual: Residual, graph: CapacitatedGraph, w: Int64s, budget: float) -> bool:
    """From any duals to the optimum. Return False if that would take more work than `budget`."""
    balance(residual, _SWEEPS)
    agree(residual, 0)
    dual = residual.nodes["dual"].copy()
    tied = np.flatnonzero(w == dual[graph.u] + dual[graph.v])
    # Taken in the order of a table, tied edges would leave a block of nodes that only long paths can fill.
    take_where_room(residual, graph.u, tied[np.argsort(Stream("flow").fractions(len(tied)))])
    frontier, root = new_frontier(graph.n), 0
    while root < graph.n:
        if budget <= 0:
            return False
        log.info("capacities, at most %d nodes left to search from", graph.n - root)
        root = mend_from(residual, frontier, root, int(min(budget, _WORK_SLICE)))
        budget -= _WORK_SLICE
    return True
