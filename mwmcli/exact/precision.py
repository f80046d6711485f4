"""Choose the grid of rounded weights to suit the objective.

A huge weight is the usual way to forbid an edge. It must not set the grid, or the others would round to 0,
so an edge that cannot be in an optimal matching is given a milder weight that still rules it out.
"""

from dataclasses import replace

import numpy as np

from mwmcli.arrays import Floats, Int64s
from mwmcli.errors import InputError
from mwmcli.graph import Graph
from mwmcli.limits import MAX_WEIGHT
from mwmcli.settings import Settings
from mwmcli.weights import rounded_grid

# The most that (largest weight - smallest weight) * pairs may be when the number of pairs comes first.
_MAX_SPREAD_TIMES_PAIRS = 10**18
_WORTH_SOLVING_AGAIN = 1000  # a grid this many times finer


def fit(graph: Graph, settings: Settings) -> Graph:
    """The graph to solve. Integers too far apart to leave room for the bonus on pairs are refused."""
    if not settings.pairs_first:
        values = graph.weights.unrounded
        if values is None or not 0 < values.max(initial=0) < -values.min(initial=0):
            return graph
        return _regridded(graph, np.maximum(values, -values.max()), MAX_WEIGHT)
    if spread(graph) <= (most := _most_spread(graph)):
        return graph
    if graph.weights.unit == 1 and graph.weights.unrounded is None:
        raise InputError(
            f"the weights span {spread(graph):,}, past the limit of {most:,} for this objective on "
            f"{graph.n:,} nodes; scale them down"
        )
    return _regridded(graph, graph.weights.values().astype(np.float64), most // 2)


def refit(graph: Graph, settings: Settings, matching: Int64s) -> Graph | None:
    """The graph on a much finer grid, if `matching`, which has the most pairs, rules out the worst edges."""
    if graph.weights.unrounded is None or not settings.pairs_first:
        return None
    sign = -1 if settings.minimize else 1
    gain = sign * graph.weights.unrounded
    best = gain.max(initial=-np.inf)
    # An edge this far below the best one loses more by itself than all of `matching` does.
    hopeless = 2 * (best - gain[matching]).sum() + abs(best)
    if not 0 < hopeless < np.inf:
        return None
    most_ticks = min(_most_spread(graph) // 2, MAX_WEIGHT)
    finer = _regridded(graph, sign * np.maximum(gain, best - hopeless), most_ticks)
    return finer if finer.weights.unit * _WORTH_SOLVING_AGAIN <= graph.weights.unit else None


def spread(graph: Graph) -> int:
    return int(graph.w.max()) - int(graph.w.min()) if graph.m else 0


def _most_spread(graph: Graph) -> int:
    return _MAX_SPREAD_TIMES_PAIRS // max(graph.n // 2, 1)


def _regridded(graph: Graph, stand_ins: Floats, most_ticks: int) -> Graph:
    """Solvers see `stand_ins`; users still see their own weights."""
    own = np.asarray(graph.weights.values(), dtype=np.float64)
    return replace(graph, weights=replace(rounded_grid(stand_ins, most_ticks), unrounded=own))
