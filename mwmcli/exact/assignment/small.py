"""A small assignment in one call of a kernel, since Python would take longer than the steps themselves."""

from typing import Any

import numpy as np

from mwmcli.certificates.assignment import SOUND, first_fault
from mwmcli.exact.assignment.paths import FIELDS, OWNER, PRICE, assign_rows
from mwmcli.exact.assignment.spare import FREE
from mwmcli.model.scaling.cells import cell_scaling, finer_scaling, makes_pair
from mwmcli.model.scaling.survey import LARGEST_FLOAT, surveyed
from mwmcli.support.arrays import Floats, Int64s
from mwmcli.support.jit import kernel

MOST_CELLS = 10_000
"""So few that no auction would pay, one slice will do, and the cost of a single row has room."""
_FAILED = -1


def small_pairs(cells: Floats, sign: float, limit: float) -> tuple[Int64s, Int64s] | None:
    """The rows and columns of a checked optimum. None for NaN or minus infinity, or if the check fails."""
    height, width = cells.shape
    rows, columns = np.empty(height, np.int64), np.empty(height, np.int64)
    pairs = _solve(cells, sign, limit, np.empty((FIELDS + 1, width), np.int64), rows, columns)
    if pairs == height:
        return rows, columns
    return None if pairs == _FAILED else (rows[:pairs], columns[:pairs])


@kernel
def _solve(cells: Floats, sign: float, limit: float, work: Int64s, rows: Int64s, columns: Int64s) -> int:
    """Survey, scale, solve and check, and again on any finer scale. Return the number of pairs."""
    height, width = cells.shape
    survey = surveyed(cells, -LARGEST_FLOAT, LARGEST_FLOAT)
    for row in range(height if survey.cells < height * width else 0):
        for column in range(width):
            if not sign * cells[row, column] > -np.inf:
                return _FAILED
    scaling = cell_scaling(cells.shape, survey, sign, limit)
    first: Any = np.int64(0)  # for a plain constant, Numba would compile a copy of the search
    scans = height * height
    while True:
        for column in range(width):
            work[PRICE, column], work[OWNER, column], work[FIELDS, column] = 0, FREE, 0
        assign_rows(cells, scaling.rule, work, columns, first, scans)
        if first_fault(cells, scaling.rule, columns, work[PRICE], work[FIELDS])[0] != SOUND:
            return _FAILED
        pairs, magnitude = 0, 0.0
        for row in range(height):
            cell = cells[row, columns[row]]
            if makes_pair(cell, scaling):
                rows[pairs], columns[pairs] = row, columns[row]
                pairs, magnitude = pairs + 1, magnitude + abs(cell)
        finer = finer_scaling(cells, scaling, pairs, magnitude)
        if finer.error == scaling.error:
            return pairs
        scaling = finer
