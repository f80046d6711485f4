"""Suit the scaling of rounded weights to what is asked.

A huge weight is the usual way to forbid an edge. It must not set the scale, or the others would round to 0,
so an edge that cannot be in an optimal matching is given a milder weight that still rules it out.
"""

from dataclasses import replace

import numpy as np

from mwmcli.model.graph import Graph
from mwmcli.model.limits import MAX_WEIGHT
from mwmcli.model.matrix import MatrixGraph
from mwmcli.model.problem import AnyProblem, Problem
from mwmcli.model.result import Ending
from mwmcli.model.scaling import FINER_WEIGHTS, ROOM
from mwmcli.model.scaling.cells import cell_scaling, finer_scaling
from mwmcli.model.scaling.weights import rounded_weights
from mwmcli.support.arrays import Floats, Int64s

_FINER_DISTANCES = 4  # how many times finer a scaling must be, to be worth another solve
_FINE_ENOUGH = 2e-11  # of the total distance


def scaled(problem: AnyProblem) -> AnyProblem:
    """The problem as a solver should see it. Integers stay whole: the bonus that they need mostly fits."""
    graph = problem.graph
    if isinstance(graph, MatrixGraph):
        sign = 1.0 if problem.objective.minimize else -1.0
        limit = 0.0 if problem.objective.plain_maximum else np.inf
        return replace(problem, scaling=cell_scaling(graph.wide.shape, graph.survey, sign, limit))
    if not isinstance(graph, Graph) or not graph.m or graph.weights.are_integers:
        return problem
    values = graph.weights.unrounded
    if problem.objective.plain_maximum and not problem.least:
        if values is not None and 0 < values.max() < -values.min():
            return _rounded(problem, np.maximum(values, -values.max()), MAX_WEIGHT)
    elif int(graph.w.max()) - int(graph.w.min()) > (widest := _widest_spread(problem)):
        return _rounded(problem, np.asarray(graph.weights.values(), dtype=np.float64), widest // 2)
    return problem


def rescaled(problem: AnyProblem, ending: Ending) -> AnyProblem | None:
    """The problem on a much finer scale, if this optimum shows that one would do."""
    if problem.scaling:
        paired = problem.graph.weights_of(ending.matching).values().tolist()
        scaling = finer_scaling(problem.graph.wide, problem.scaling, len(paired), sum(map(abs, paired)))
        return None if scaling is problem.scaling else replace(problem, scaling=scaling)
    if ending.graph is None:
        return _without_hopeless_weights(problem, ending.matching)
    from mwmcli.model.scaling.costs import scaling_to_suit
    from mwmcli.model.scaling.distances import rounding_error

    points, total, pairs = problem.graph, ending.graph.weights.total(ending.matching), len(ending.matching)
    if ending.error_bound <= _FINE_ENOUGH * total:
        return None
    known = np.stack((ending.graph.u, ending.graph.v))[:, ending.matching]
    finer = rounding_error(points, scaling_to_suit(problem, known)[0], total, pairs)
    return replace(problem, incumbent=known) if _FINER_DISTANCES * finer <= ending.error_bound else None


def error_bound(problem: AnyProblem, ending: Ending) -> float:
    """How far rounding can have moved the optimum: by a unit for each pair, and by the weights' own error."""
    if problem.scaling:
        return problem.scaling.error + 2 * len(ending.matching) * problem.weight_error
    if ending.graph is not None:
        return float(ending.error_bound + 2 * len(ending.matching) * problem.graph.distance_error)
    unit = 0 if problem.graph.weights.unrounded is None else problem.graph.weights.unit
    return (
        float(problem.pairs_bound * (unit + 2 * problem.weight_error))
        if unit or problem.weight_error
        else 0.0
    )


def _without_hopeless_weights(problem: Problem[Graph], matching: Int64s) -> Problem[Graph] | None:
    weights = problem.graph.weights
    if weights.unrounded is None or (problem.objective.plain_maximum and not problem.least):
        return None
    sign = -1 if problem.objective.minimize else 1
    gain = sign * weights.unrounded
    best, pairs = gain.max(initial=-np.inf), len(matching)
    if problem.objective.plain_maximum:  # the other edges of a matching may be many, or none
        best, pairs = max(best, 0), problem.pairs_bound
    # An edge this far below the best one loses more by itself than all of `matching` does.
    hopeless = 2 * ((best - gain[matching]).sum() + best * (pairs - len(matching))) + abs(best)
    if not 0 < hopeless < np.inf:
        return None
    largest = min(_widest_spread(problem) // 2, MAX_WEIGHT)
    finer = _rounded(problem, sign * np.maximum(gain, best - hopeless), largest)
    return finer if finer.graph.weights.unit * FINER_WEIGHTS <= weights.unit else None


def _widest_spread(problem: Problem[Graph]) -> int:
    """Of scaled weights that leave room for `most_pairs_multiplier`. No trail need drop over n edges."""
    room = ROOM // 8 if problem.least else ROOM  # each end of an edge may get a bonus for its least load too
    return (room - 1) // max(min(problem.pairs_bound, problem.graph.n + 1), 1)


def _rounded(problem: Problem[Graph], stand_ins: Floats, largest: int) -> Problem[Graph]:
    """Solvers see `stand_ins`; users still see their own weights."""
    own = np.asarray(problem.graph.weights.values(), dtype=np.float64)
    weights = replace(rounded_weights(stand_ins, largest), unrounded=own)
    return replace(problem, graph=replace(problem.graph, weights=weights))
