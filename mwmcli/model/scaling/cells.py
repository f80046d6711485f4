"""The cells of a matrix as integer costs, each worked out as it is read, so that no second matrix is kept.

Every objective becomes the same one: give each row its own column, at the least total cost. A cell that
is forbidden, or no better than leaving its row single, costs what that does, and makes no pair.
"""

import math
import sys
from typing import NamedTuple

import numpy as np

from mwmcli.model.limits import MAX_WEIGHT
from mwmcli.model.most_pairs import most_pairs_multiplier
from mwmcli.model.scaling import FINER_WEIGHTS, ROOM
from mwmcli.model.scaling.survey import ROUNDED, Survey, power_for, surveyed
from mwmcli.support.arrays import Flags, Floats
from mwmcli.support.jit import subroutine

# Adding this to a float within ±2**51 leaves the nearest integer in the low bits of the sum. Unlike a
# conversion, that runs on vectors on every processor.
_BITS = 51
_ROUNDER = 1.5 * 2.0**52
_VANISHING = 2.0 ** -(_BITS + 2)
_ROUNDER_AS_INTEGER = int(np.float64(_ROUNDER).view(np.int64))

Rule = tuple[float, float, int]
"""A factor, negative for a maximum; the largest product that may make a pair; the cost of a single row."""


@subroutine
def cost_of(cell: float, rule: Rule) -> int:
    """The integer nearest to cell × factor, or the cost of a single row. NaN gives that too."""
    factor, top, single = rule
    product = cell * factor
    bits = int(np.float64(product + _ROUNDER).view(np.int64))
    return (bits if product <= top else single + _ROUNDER_AS_INTEGER) - _ROUNDER_AS_INTEGER


class CellScaling(NamedTuple):
    rule: Rule
    spread: int
    """No two costs differ by more."""
    least: float
    most: float
    """Of the costs that may make a pair, before scaling."""
    limit: float
    """What a single row costs, before scaling. Infinity puts the number of pairs first."""
    error: float
    """How far rounding can move the optimum."""
    cramped: bool
    """A single row should cost more than there is room for, so an answer may lack a pair."""
    may_leave_single: bool = True

    def makes_pair(self, cells: Floats) -> Flags:
        """Which cells of an assignment are better than leaving their rows single."""
        costs = cells if self.rule[0] >= 0 else -cells
        return (costs <= self.most) & (costs < self.limit)

    def counting(self) -> "CellScaling":
        """Cells that may make a pair cost next to 0, so that the cheapest assignment has the most pairs."""
        factor, top, _ = self.rule
        return self._replace(rule=(factor * _VANISHING, top * _VANISHING, 1), spread=1, cramped=False)


def cell_scaling(shape: tuple[int, ...], survey: Survey, sign: float, limit: float) -> CellScaling:
    """For the costs sign × cell, in a matrix no taller than wide."""
    height, width = shape
    count, _, least, most, power = survey
    if sign < 0:
        least, most = -most, -least
    if limit > most + (most - least) * (height - 1):  # one more pair cannot cost the others so much
        limit = math.inf
    elif limit <= least:
        return CellScaling((sign, -math.inf, 0), 0, least, -math.inf, limit, 0.0, False)
    most = min(most, limit)
    # With nothing forbidden, every row finds a column and no trail is longer than one cell.
    may_leave_single = count < height * width or limit < math.inf
    trail = height if may_leave_single else 1
    factor = _exact_factor(least, most, power, limit, trail) if power != ROUNDED else ROUNDED
    error = 0.0
    if factor == ROUNDED:
        factor = _rounding_factor(least, most, trail)
        error = height / factor
    low, high = round(least * factor), round(most * factor)
    single = -most_pairs_multiplier(-high, -low, trail) if limit == math.inf else round(limit * factor)
    spread = min(single - low, ROOM)
    rule = sign * factor, most * factor, low + spread
    return CellScaling(rule, spread, least, most, limit, error, low + spread < single, may_leave_single)


def finer_scaling(cells: Floats, scaling: CellScaling, paired: Floats) -> CellScaling | None:
    """A much finer scale, if the cells of an optimum show that the largest of the others are of no use."""
    factor = scaling.rule[0]
    if not scaling.error or (len(paired) < len(cells) and scaling.limit < math.inf):
        return None
    sign = math.copysign(1, factor)
    costs = paired.tolist() if sign > 0 else (-paired).tolist()
    # A cell above this costs more by itself than all of `paired` does, even if the others are the least.
    hopeless = 2 * sum(map(abs, costs)) + len(costs) * max(-2 * scaling.least, 0)
    if not FINER_WEIGHTS * hopeless <= scaling.most:
        return None
    low, high = sorted((-sign * sys.float_info.max, sign * hopeless))
    finer = cell_scaling(cells.shape, surveyed(cells, low, high), sign, scaling.limit)
    return finer if finer.error < scaling.error and not finer.cramped else None


def _exact_factor(least: float, most: float, power: float, limit: float, trail: int) -> float:
    """Integers stay whole even if the cost of a single row is then cramped, which mostly does no harm."""
    if limit < math.inf:
        power = float(power_for(limit, power))
    fits = max(most, -least) * power <= MAX_WEIGHT and ((most - least) * power + 1) * trail < ROOM
    return power if fits or power == 1 else ROUNDED


def _rounding_factor(least: float, most: float, trail: int) -> float:
    """The finest power of two that leaves room for the cost of a single row."""
    bits = min(_BITS, ROOM.bit_length() - 1 - trail.bit_length())
    return math.ldexp(1, min(bits - math.frexp(max(most, -least))[1], sys.float_info.max_exp - 1))
