"""From a rounded optimum of the LP to the best matching, by price and repair.

Rounding leaves a few nodes short, and mending them moves the duals little. So only a *core* of edges,
those nearest to breaking even, goes to the blossom solver; every other edge stays as it is. The duals that
come back are priced against all edges. Those that disagree join the core, until none does.
"""

import logging
from dataclasses import replace

import numpy as np

from mwmcli.exact.b_matching.gadget import Gadget, rank_at_node
from mwmcli.model.capacitated import CapacitatedGraph
from mwmcli.model.certificate import Certificate
from mwmcli.support.arrays import Flags, Int64s
from mwmcli.support.random_bits import Stream

log = logging.getLogger(__name__)

_FIRST_QUOTA = 3  # the taken edges, and the others, that each node brings to the core
_HUB_FACTOR = 4  # how many times its quota a node accepts from its neighbours; the gadget is quadratic in it


def repaired(graph: CapacitatedGraph, w: Int64s, taken: Flags, dual_2x: Int64s) -> tuple[Int64s, Certificate]:
    """The heaviest matching and its proof, from a matching and optimal duals of the LP that agree."""
    margin = np.abs(2 * w - dual_2x[graph.u] - dual_2x[graph.v])
    scrambled = np.argsort(Stream("core").fractions(graph.m))
    nearest_first = scrambled[np.argsort(margin[scrambled], kind="stable")]
    quota = _FIRST_QUOTA
    in_core = np.zeros(graph.m, dtype=np.bool_)
    in_core[_within_quota(graph, taken, nearest_first, quota)] = True
    # Only a node with a place in play gets a dual from the core, so only such nodes may have edges there.
    in_play = _free_places(graph, taken, in_core) > 0
    in_core &= in_play[graph.u] & in_play[graph.v]
    while True:
        best, proof = _solve_core(graph, w, taken, dual_2x, in_core)
        slack_2x = proof.slacks_2x(graph.u, graph.v, w)
        disagrees = np.where(best, slack_2x > 0, slack_2x < 0) & ~in_core
        if not disagrees.any():
            return proof.teeth, proof
        quota *= 2
        in_core[_within_quota(graph, taken, nearest_first[disagrees[nearest_first]], quota)] = True
        shut_out = (graph.load(np.flatnonzero(in_core)) > 0) & (_free_places(graph, taken, in_core) == 0)
        in_core[_first_at(graph, nearest_first[taken[nearest_first]], shut_out)] = True


def _within_quota(graph: CapacitatedGraph, taken: Flags, edges: Int64s, quota: int) -> Int64s:
    """Those of `edges` that are early in the list at one end, and not too late at the other."""
    ends = np.column_stack((graph.u[edges], graph.v[edges])).astype(np.int64)
    at_u, at_v = rank_at_node((2 * ends + taken[edges, np.newaxis]).ravel()).reshape(-1, 2).T
    return edges[(np.minimum(at_u, at_v) < quota) & (np.maximum(at_u, at_v) < _HUB_FACTOR * quota)]


def _free_places(graph: CapacitatedGraph, taken: Flags, in_core: Flags) -> Int64s:
    """The capacity that the edges outside the core leave."""
    return graph.places - graph.load(np.flatnonzero(taken & ~in_core))


def _first_at(graph: CapacitatedGraph, edges: Int64s, chosen: Flags) -> Int64s:
    """The first of `edges` at each chosen node."""
    nodes, first_end = np.unique(np.column_stack((graph.u[edges], graph.v[edges])), return_index=True)
    return edges[first_end[chosen[nodes]] // 2]


def _solve_core(
    graph: CapacitatedGraph, w: Int64s, taken: Flags, dual_2x: Int64s, in_core: Flags
) -> tuple[Flags, Certificate]:
    core, best = np.flatnonzero(in_core), taken.copy()
    log.info("capacities, solving a core of %d edges", len(core))
    rest = replace(graph.only(core), capacity=_free_places(graph, taken, in_core))
    best[core], proof = Gadget(rest, w[core]).solve(taken[core], dual_2x)
    return best, replace(proof.renumbered(core), teeth=np.flatnonzero(best))
