"""A graph between two groups that is kept as its matrix, at 8 bytes a cell."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from mwmcli.model.graph import Graph
from mwmcli.model.limits import MAX_WEIGHT
from mwmcli.model.scaling.survey import ROUNDED, Survey, surveyed
from mwmcli.model.scaling.weights import Weights, rounded_weights
from mwmcli.support.arrays import Floats, Int32s, Int64s


def layout(height: int, width: int) -> Any:
    """NumPy's name for the order in which a matrix is kept: the longer side runs along memory."""
    return "C" if height <= width else "F"


class MatrixGraph(Graph):
    """Its edges are the cells that are not NaN, row by row. They are listed only when someone asks for all.

    Build one with `of`.
    """

    cells: Floats
    survey: Survey

    def __new__(cls, *fields: Any, **named: Any) -> Any:
        """Whoever gives the edges, as `dataclasses.replace` does, gets a plain graph."""
        return Graph(*fields, **named) if fields or named else super().__new__(cls)

    @classmethod
    def of(cls, cells: Floats, labels: Sequence[Any]) -> "MatrixGraph":
        """`labels` names the rows and then the columns. A cell that is not finite is no edge.

        The graph may keep `cells` and change them. The caller has seen that they are within the limits.
        """
        height, width = cells.shape
        cells = np.require(cells, np.float64, [layout(height, width), "ALIGNED", "WRITEABLE"])
        graph = super().__new__(cls)
        vars(graph).update(n=height + width, labels=labels, first_group=height, cells=cells)
        vars(graph).update(survey=surveyed(graph.wide))
        if graph.m < cells.size:
            np.putmask(graph.wide, np.isinf(graph.wide), np.nan)
        return graph

    @property
    def wide(self) -> Floats:
        """The cells, turned if they are taller than wide, and so contiguous."""
        return self.cells.T if self._is_tall else self.cells

    @property
    def m(self) -> int:
        return self.survey.cells

    @cached_property
    def u(self) -> Int32s:
        return np.repeat(np.arange(len(self.cells), dtype=np.int32), np.diff(self._first_edges))

    @cached_property
    def v(self) -> Int32s:
        columns = np.arange(len(self.cells), self.n, dtype=np.int32)
        return np.broadcast_to(columns, self.cells.shape)[np.isfinite(self.cells)]

    @cached_property
    def weights(self) -> Weights:
        return self._weights(self.cells[np.isfinite(self.cells)])

    def ends(self, edges: Any) -> tuple[Int32s, Int32s]:
        if not self._are_few(edges):
            return super().ends(edges)
        rows = np.searchsorted(self._first_edges, edges, side="right") - 1
        columns = edges - self._first_edges[rows]
        for each in self._in_rows_with_gaps(rows):
            columns[each] = np.flatnonzero(np.isfinite(self.cells[rows[each]]))[columns[each]]
        return rows.astype(np.int32), (len(self.cells) + columns).astype(np.int32)

    def weights_of(self, edges: Any) -> Weights:
        if not self._are_few(edges):
            return super().weights_of(edges)
        u, v = self.ends(edges)
        return self._weights(self.cells[u, v - len(self.cells)])

    def edges_at(self, rows: Int64s, columns: Int64s) -> Int64s:
        """The ascending edge numbers of some cells of `wide`."""
        if self._is_tall:
            rows, columns = columns, rows
        edges = self._first_edges[rows] + columns
        for each in self._in_rows_with_gaps(rows):
            edges[each] -= np.count_nonzero(np.isnan(self.cells[rows[each], : columns[each]]))
        return np.sort(edges)

    def relabelled(self, labels: Sequence[Any]) -> "MatrixGraph":
        return self.of(self.cells, labels)

    def without(self, u: Int32s, v: Int32s) -> "MatrixGraph":
        """Less any edges between these nodes, where u < v."""
        height = len(self.cells)
        cells, across = self.cells.copy("K"), (u < height) & (v >= height)
        cells[u[across], v[across] - height] = np.nan
        return self.of(cells, self.labels)

    def listed(self) -> Graph:
        return Graph(self.n, self.u, self.v, self.weights, self.labels, self.first_group)

    @property
    def _is_tall(self) -> bool:
        return len(self.cells) > len(self.cells.T)

    @cached_property
    def _first_edges(self) -> Int64s:
        """The number of each row's first edge, and then of all edges."""
        counts = np.full(len(self.cells), self.cells.shape[1])
        if self.m < self.cells.size:
            counts = np.count_nonzero(np.isfinite(self.cells), axis=1)
        return np.append(0, np.cumsum(counts))

    def _in_rows_with_gaps(self, rows: Int64s) -> list[int]:
        found: list[int] = np.flatnonzero(np.diff(self._first_edges)[rows] < self.cells.shape[1]).tolist()
        return found

    def _are_few(self, edges: Any) -> bool:
        """Whether these are edge numbers, and no more than a matching has."""
        if not isinstance(edges, np.ndarray) or edges.dtype != np.int64 or edges.ndim != 1:
            return False
        return len(edges) <= len(self.wide) and bool(((edges >= 0) & (edges < self.m)).all())

    def _weights(self, values: Floats) -> Weights:
        """Whether they are exact is a matter of all the cells."""
        if (power := self.survey.power) == ROUNDED:
            return rounded_weights(values, MAX_WEIGHT)
        return Weights(np.rint(values * power).astype(np.int64), Fraction(1, int(power)))
