"""The exact method. docs/exact.md explains its parts.

assignment/   a dense matrix between two groups
geometric/    the nearest pairs of points, by price and repair
shuffle       a random one of the optima
cardinality   a given number of pairs, or the most
heaviest      the heaviest matching of any size, by
b_matching/   flows and Tutte's reduction if there are capacities, and otherwise by
edmonds/      the blossom algorithm
"""

from dataclasses import replace

import numpy as np

from mwmcli.errors import UnmetLoadsError
from mwmcli.exact.cardinality import exactly, fullest
from mwmcli.exact.edmonds import certified_matching
from mwmcli.exact.heaviest import heaviest
from mwmcli.model.capacitated import capacitated
from mwmcli.model.graph import Graph
from mwmcli.model.parameters import Parameters
from mwmcli.model.problem import AnyProblem
from mwmcli.model.result import Ending
from mwmcli.support.arrays import Int64s
from mwmcli.support.lazy import lazy_names

__getattr__ = lazy_names(__name__, {".edmonds.wide": "best_matching_of_integers"})
__all__ = [
    "best_matching",
    "best_matching_of_integers",
    "certified_matching",
    "could_pair_more",
    "fewest_singles",
    "run",
]


def run(problem: AnyProblem, parameters: Parameters) -> Ending:
    if problem.scaling:
        from mwmcli.exact.assignment import matrix_matching

        return matrix_matching(problem.graph, problem.scaling)
    if not isinstance(problem.graph, Graph):
        from mwmcli.exact.geometric import geometric_matching

        return geometric_matching(problem, parameters)
    objective = problem.objective
    graph, edges = capacitated(problem.graph, problem.capacity, problem.least)
    w = -problem.graph.w[edges] if objective.minimize else problem.graph.w[edges]
    if problem.avoided and len(w):  # one such pair loses more than any choice of the others can gain
        w = w - problem.avoided.among(graph.u, graph.v) * (int(np.ptp(w)) * graph.pairs_bound() + 1)
    if graph.capacity is not None and not parameters.shuffle:
        graph, w = replace(graph, needs_tight_duals=False), w // max(np.gcd.reduce(w), 1)
    try:
        if objective.pairs is not None:
            best = exactly(graph, w, objective.pairs)
        else:
            best = fullest(graph, w) if objective.pairs_first else heaviest(graph, w)
    except UnmetLoadsError as error:
        names = [problem.graph.labels[node] for node in error.nodes]
        raise UnmetLoadsError(names, error.needed, error.possible) from None
    matching = best.matching
    if parameters.shuffle:
        from mwmcli.exact.shuffle import shuffled

        matching = shuffled(graph, w, best, parameters.seed, keep_size=not objective.plain_maximum)
    return Ending.proved(matching if isinstance(edges, slice) else edges[matching])


def fewest_singles(graph: Graph) -> int:
    """How many nodes every matching leaves single."""
    ones = np.ones(graph.m, dtype=np.int64)
    return graph.n - 2 * len(certified_matching(graph.n, graph.u, graph.v, ones))


def could_pair_more(graph: Graph, matching: Int64s) -> bool:
    """Whether some matching has more pairs than this one."""
    single = np.ones(graph.n, dtype=np.bool_)
    a, b = graph.u[matching], graph.v[matching]
    single[a] = single[b] = False
    # An augmenting path of three edges nearly always settles it, at a fraction of a search's cost.
    single_neighbour = np.full(graph.n, -1, dtype=np.int32)
    for ends, others in ((graph.u, graph.v), (graph.v, graph.u)):
        edges = np.flatnonzero(single[others])
        single_neighbour[ends[edges]] = others[edges]
    before, after = single_neighbour[a], single_neighbour[b]
    if ((before >= 0) & (after >= 0) & (before != after)).any():
        return True
    singles = int(single.sum())
    return singles > 1 and fewest_singles(graph) < singles
