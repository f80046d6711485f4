"""Distances as integers: the one definition, which the edges and the proof share.

The gaps along the axes make a *norm*, and the norm makes an integer. Each step is monotonic, in floats too.
So a box is never further than a point inside it, and the search needs no margin for error.
"""

import math
from typing import NamedTuple

import numpy as np

from mwmcli.model.metrics import (
    ARC,
    CHESSBOARD,
    CITY_BLOCK,
    NEAREST,
    NEXT_ABOVE,
    STRAIGHT,
    UNROUNDED,
    UP,
    Metric,
)
from mwmcli.model.points import Points
from mwmcli.model.scaling import ROOM
from mwmcli.support.arrays import Floats, Int64s
from mwmcli.support.jit import subroutine
from mwmcli.support.kd_tree import Tree

LONGEST = (ROOM + 1) // 8
"""Longer distances count as this. The rest of the room is for the multiplier on a number of pairs."""
_SHORTEST_LENGTH = 2.0**-900  # so that the factor is a float
_SHORTEST_SQUARED = 2.0**-500  # and no digit lost
_SPHERE_ERROR = 2e-11  # km: what floats can lose between two places on the unit sphere, twice over


class Scaling(NamedTuple):
    shape: int
    rounding: int
    radius: float
    divisor: float
    length: float
    """The distance that is scaled to LONGEST: a power of two."""
    factor: float


def scaling_for(metric: Metric, total: float, pairs: int = 0) -> Scaling:
    """The finest scaling under which `pairs` distances that add up to `total` come to under LONGEST / 2."""
    _, exponent = math.frexp(max(total + _SPHERE_ERROR * pairs * (metric.shape == ARC), _SHORTEST_LENGTH))
    length = math.ldexp(2.0, exponent)
    return Scaling(metric.shape, metric.rounding, metric.radius, metric.divisor, length, LONGEST / length)


def rounding_error(points: Points, scaling: Scaling, total: float, pairs: int) -> float:
    """How much shorter the true optimum may be than one under `scaling`, which is `total` long."""
    rule, axes = points.rule, points.axes
    whole = rule.rounding != UNROUNDED or (rule.shape == CITY_BLOCK and (axes == np.rint(axes)).all())
    step = max(1 / scaling.factor, grid := grid_of(points, scaling))
    if whole and step <= 1:
        return 0.0
    return min(pairs * (step + grid + _SPHERE_ERROR * (rule.shape == ARC)), total)


def grid_of(points: Points, scaling: Scaling) -> float:
    """Two groups on a line are moved to multiples of this, so that their scaled distances add up exactly."""
    if points.first_group is None or len(points.axes) > 1:
        return 0.0
    return _finest_grid(scaling, points.axes)


def _finest_grid(scaling: Scaling, axes: Floats) -> float:
    """Across 0 a difference can be larger than any value, and then has a digit less."""
    return max(1 / scaling.factor, float(np.spacing(max(np.abs(axes).max(), np.ptp(axes)))))


def exact_positions(scaling: Scaling, axes: Floats) -> Int64s:
    """Integers whose differences are the scaled distances, if these points have any such. Otherwise none."""
    is_line = (
        len(axes) == 1 and scaling.shape != ARC and scaling.rounding == UNROUNDED and scaling.divisor == 1
    )
    if is_line and axes.size and np.ptp(axes) <= scaling.length:
        grid = _finest_grid(scaling, axes)
        if grid > _SHORTEST_SQUARED and (np.rint(axes / grid) * grid == axes).all():
            return np.array((axes[0] - axes.min()) * scaling.factor, dtype=np.int64)
    return np.empty(0, dtype=np.int64)


@subroutine
def norm_between(scaling: Scaling, axes: Floats, a: int, b: int) -> float:
    norm = 0.0
    for axis in range(len(axes)):
        norm = _with_gap(scaling, norm, abs(axes[axis, a] - axes[axis, b]))
    return norm


@subroutine
def measure_run(scaling: Scaling, axes: Floats, point: int, first: int, norms: Floats) -> None:
    """The norms from a point to those from `first` on. The inner loop becomes vector instructions."""
    for place in range(len(norms)):
        norms[place] = 0.0
    for axis in range(len(axes)):
        at, run = axes[axis, point], axes[axis, first:]
        for place in range(len(norms)):
            norms[place] = _with_gap(scaling, norms[place], abs(at - run[place]))


@subroutine
def norm_to_box(scaling: Scaling, tree: Tree, point: int, box: int) -> float:
    norm = 0.0
    for axis in range(len(tree.axes)):
        at = tree.axes[axis, point]
        norm = _with_gap(scaling, norm, max(tree.low[box, axis] - at, at - tree.high[box, axis], 0.0))
    return norm


@subroutine
def norm_beyond(scaling: Scaling, scaled: int) -> float:
    """A norm from which on all make more than `scaled`. It is a guess, which is checked by measuring it."""
    norm = (max(scaled, 0) + 2) / scaling.factor * (1 + 1e-9) + (scaling.rounding != UNROUNDED)
    if scaling.shape == STRAIGHT:
        norm = norm * norm * scaling.divisor
    elif scaling.shape == ARC:
        norm = (norm / scaling.radius) * (norm / scaling.radius)  # no chord is longer than its arc
    return norm if scaled_distance(scaling, norm) > scaled else math.inf


@subroutine
def _with_gap(scaling: Scaling, norm: float, gap: float) -> float:
    if scaling.shape == CHESSBOARD:
        return max(norm, gap)
    return norm + (gap if scaling.shape == CITY_BLOCK else gap * gap)


@subroutine
def scaled_distance(scaling: Scaling, norm: float) -> int:
    distance = norm
    if scaling.shape == STRAIGHT:
        distance = math.sqrt(norm if scaling.divisor == 1 else norm / scaling.divisor)
    elif scaling.shape == ARC:
        distance = 2 * scaling.radius * math.asin(min(math.sqrt(norm) / 2, 1.0))
    if scaling.rounding == UP:
        distance = np.ceil(distance)
    elif scaling.rounding in (NEAREST, NEXT_ABOVE):
        distance = np.floor(distance + (0.5 if scaling.rounding == NEAREST else 1.0))
    return int(min(distance, scaling.length) * scaling.factor)
