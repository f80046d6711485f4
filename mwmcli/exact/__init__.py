"""The exact method: every objective reduced to one certified maximum weight matching."""

from dataclasses import replace

import numpy as np

from mwmcli.arrays import Int64s
from mwmcli.errors import InputError, NoPerfectMatchingError
from mwmcli.exact.edmonds import certified_matching
from mwmcli.graph import Graph
from mwmcli.settings import Settings
from mwmcli.weights import rounded_grid

# The most that (largest weight - smallest weight) * pairs may be when the number of pairs comes first.
MAX_SPREAD_TIMES_PAIRS = 10**18


def best_matching(graph: Graph, settings: Settings) -> Int64s:
    """The edges of an optimal matching for the objective in `settings`. Call `fit_weights` first."""
    if not (settings.perfect or settings.max_cardinality):
        return certified_matching(graph.n, graph.u, graph.v, graph.w)
    if settings.perfect and (singles := fewest_singles(graph)):
        raise NoPerfectMatchingError(singles, graph.n)
    gain = -graph.w if settings.minimize else graph.w
    gain = gain - (gain.min() if graph.m else 0)
    # With this bonus on every edge, one more pair outweighs any choice among the others.
    bonus = _spread(graph) * max(graph.n // 2 - 1, 0) + 1
    return certified_matching(graph.n, graph.u, graph.v, gain + bonus)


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


def fit_weights(graph: Graph, settings: Settings) -> Graph:
    """Make room for the bonus: round decimals to a coarser grid if need be, and refuse such integers."""
    most = MAX_SPREAD_TIMES_PAIRS // max(graph.n // 2, 1)
    if not (settings.perfect or settings.max_cardinality) or _spread(graph) <= most:
        return graph
    values = graph.weights.values()
    if values.dtype.kind != "f":
        raise InputError(
            f"the weights span {_spread(graph):,}, past the limit of {most:,} for this objective on "
            f"{graph.n:,} nodes; scale them down"
        )
    return replace(graph, weights=rounded_grid(values.astype(np.float64), most // 2))


def _spread(graph: Graph) -> int:
    return int(graph.w.max()) - int(graph.w.min()) if graph.m else 0
