"""A restricted problem as a plain matching of *places*, numbered in the order of a k-d tree.

Each point has one place, and under a ratio each of the first group has more.
"""

import math

import numpy as np

from mwmcli.certificates.all_pairs.search import Space
from mwmcli.exact.geometric.candidates import pair_keys
from mwmcli.model.forbidden import Forbidden
from mwmcli.model.graph import Graph
from mwmcli.model.limits import check_size
from mwmcli.model.metrics import ARC
from mwmcli.model.points import Points
from mwmcli.model.points.geometry import on_unit_sphere
from mwmcli.model.problem import Problem
from mwmcli.model.restrictions import Gap
from mwmcli.model.scaling.costs import Gates, norm_of
from mwmcli.model.scaling.distances import LONGEST, Scaling, grid_of
from mwmcli.support.arrays import Flags, Floats, Int32s, Int64s
from mwmcli.support.kd_tree import kd_order, tree_of
from mwmcli.support.random_bits import Stream

_MOST_TIES = 200  # points to a value


class Places:
    """Between two groups, the places of the one with more are *columns* and come first. Then come *rows*."""

    def __init__(self, problem: Problem[Points], scaling: Scaling, penalty: int, seed: int | None = None):
        self._points = points = problem.graph
        n, first = points.n, points.first_group or 0
        extra = max(min(problem.ratio, n - first), 1) - 1
        check_size(n + first * extra)
        point = np.concatenate((np.arange(n), np.tile(np.arange(first), extra)))

        axes = on_unit_sphere(points.axes) if points.rule.shape == ARC else points.axes
        gaps, farthest = problem.restrictions
        gaps = tuple(_as_agreement(gap, first) for gap in gaps) if first else gaps
        strata, gaps = _strata(n, gaps), tuple(gap for gap in gaps if gap.most)
        sort_key = _sort_key(axes, [gap.values for gap in gaps if not gap.least], strata)
        if strata.any():
            gaps += (Gap.same(strata),)
        if grid := grid_of(points, scaling):
            if farthest < math.inf:  # which pairs are allowed must not depend on the grid
                gaps, farthest = (*gaps, Gap(axes[0], 0, farthest)), math.inf
            axes = np.rint(axes / grid) * grid
        is_row = np.zeros(n, dtype=np.bool_)
        self.columns: int | None = None
        """How many there are, between two groups."""
        if points.first_group is not None:
            is_row = (np.arange(n) < first) == (first * (extra + 1) <= n - first)
            gaps += (Gap.different(is_row.astype(np.float64)),)
            sort_key += is_row * (sort_key.max() + 1)
            self.columns = int(np.count_nonzero(~is_row[point]))
        else:
            for is_in in _majorities(axes, gaps):
                sort_key += is_in * (sort_key.max() + 1)

        # Rows come sorted by team or by date. Scrambled, equal points have allowed partners close by.
        order = np.argsort(Stream(f"points {seed}").fractions(len(point)))
        order = order[kd_order(sort_key.take(point[order], axis=1))]
        order = order[np.argsort(is_row[point[order]], kind="stable")]
        self.point: Int64s = point[order]
        self.sort_key, self.strata = sort_key.take(self.point, axis=1), strata[self.point]
        self.is_first = self.point < first
        self.surcharge = np.where(order < n, 0, LONGEST // 2)
        """What a pair pays for using a place that is not its point's first."""
        number = np.empty_like(order)
        number[order] = np.arange(len(order))
        self._own, self._later = number[:n], number[n:].reshape(extra, first)

        tree = tree_of(axes.take(self.point, axis=1))
        values = np.array([gap.values[self.point] for gap in gaps] or [self.strata])
        least, most = (np.array([gap[end] for gap in gaps], dtype=np.float64) for end in (1, 2))
        limit, avoided = norm_of(points.rule, farthest), self._keys(problem.avoided)
        gates = Gates(tree_of(values, tree.leaf_size), least, most, limit, avoided, penalty)
        self.space = Space(scaling, tree, self._keys(problem.forbidden), gates)

    @property
    def tolls(self) -> Int64s:
        """The surcharges, tilted so that the search for pairs starts from the rows. A pair pays the same."""
        if self.columns is None:
            return self.surcharge
        tilt: Int64s = np.where(np.arange(len(self.point)) < self.columns, 1, -1) * (LONGEST // 2)
        return self.surcharge + tilt

    def of_matching(self, matching: Int32s) -> tuple[Int64s, Int64s]:
        """The places that two rows of points take up."""
        u, v = matching[:, np.argsort(matching[0])]
        earlier = np.arange(len(u)) - np.searchsorted(u, u)
        places = self._own[u]
        places[earlier > 0] = self._later[earlier[earlier > 0] - 1, u[earlier > 0]]
        return places, self._own[v]

    def graph(self, u: Int32s, v: Int32s) -> Graph:
        """The points, joined where these places are."""
        n = self._points.n
        keys = pair_keys(n, self.point[u], self.point[v])
        return self._points.graph(*(ends.astype(np.int32) for ends in np.divmod(keys, n)))

    def _keys(self, pairs: Forbidden | None) -> Int64s:
        if not pairs:
            return np.empty(0, dtype=np.int64)
        u = np.vstack((self._own[pairs.u], *(later[pairs.u] for later in self._later)))
        return pair_keys(len(self.point), u.ravel(), np.tile(self._own[pairs.v], len(u)))


def _as_agreement(gap: Gap, first: int) -> Gap:
    """To differ in a column of two values is to agree, once the first group has them exchanged."""
    if not gap.least or len(np.unique(gap.values)) != 2:
        return gap
    is_exchanged = np.arange(len(gap.values)) < first
    return Gap.same(((gap.values == gap.values[0]) ^ is_exchanged).astype(np.float64))


def _strata(n: int, gaps: tuple[Gap, ...]) -> Floats:
    """A number from 0 up, which points share if they agree in every column in which partners must."""
    strata = np.zeros(n, dtype=np.int64)
    for gap in gaps:
        if not gap.most:
            strata = np.unique(
                strata * n + np.unique(gap.values, return_inverse=True)[1], return_inverse=True
            )[1]
    return strata.astype(np.float64)


def _majorities(axes: Floats, gaps: tuple[Gap, ...]) -> list[Flags]:
    """Each team of over half the points, if partners must be of different teams.

    Some of it stay single and would take anyone, so the search must be able to pass over it by the box.
    Among many ties that does not pay, since all of it would then find the same few partners.
    """
    teams = [gap.values == np.median(gap.values) for gap in gaps if gap.least]
    teams = [team for team in teams if team.mean() > 0.5]
    distinct = max(len(np.unique(axis)) for axis in axes) if teams else 0
    return teams if (distinct - 1) * _MOST_TIES > axes.shape[1] else []


def _sort_key(axes: Floats, calipers: list[Floats], strata: Floats) -> Floats:
    """What the tree is to split. Each stratum has a unit cube of its own, along the diagonal."""
    parts = [part - part.min(axis=1, keepdims=True) for part in (axes, *(row[None] for row in calipers))]
    key: Floats = np.vstack([part / (part.max() or 1) for part in parts]) + 2 * strata
    return key
