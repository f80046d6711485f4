"""Two groups on one axis that overlap poorly, under rules that make pairs cross.

Where rows crowd, their partners all lie to one side, and exchanging two costs nothing. Each shortest path
then explores the whole crowd. But the optimum is close to the one without those rules, so price and repair
from there is quick.
"""

from copy import copy

import numpy as np

from mwmcli.exact.geometric.places import Places
from mwmcli.exact.geometric.transport.line import along_a_line, in_line
from mwmcli.model.scaling.distances import LONGEST
from mwmcli.support.arrays import Int64s

_CROWDED = 200  # distinct positions from a row to its partner, on average
_REACH = 6  # columns to either side of that partner


def pairs_for_a_crowd(places: Places) -> tuple[Int64s, Int64s] | None:
    """Likely pairs, if these places are such a crowd."""
    if len(axes := places.space.tree.axes) > 1 or in_line(places) is not None:
        return None
    order = np.lexsort((axes[0], places.strata))
    position = np.empty_like(order)
    position[order] = np.cumsum(np.diff(axes[0, order], prepend=np.nan) != 0)
    if position.max() <= _CROWDED:
        return None
    rows, partners, _ = along_a_line(_loosened(places, order), order, LONGEST)
    if np.abs(position[rows] - position[partners]).sum() <= _CROWDED * len(rows):
        return None
    columns, rank = order[~places.is_first[order]], np.empty_like(order)
    rank[columns] = np.arange(len(columns))
    steps = np.arange(-_REACH, _REACH + 1)
    return rows.repeat(len(steps)), columns.take(rank[partners, None] + steps, mode="clip").ravel()


def _loosened(places: Places, order: Int64s) -> Places:
    """With only the rules under which a row's partners are a run in this order."""
    loose, gates = copy(places), places.space.gates
    falls = (np.diff(gates.tree.axes[:, order]) < 0) & (np.diff(places.strata[order]) == 0)
    most = np.where(falls.any(axis=1), np.inf, gates.most)
    gates = gates._replace(least=np.zeros_like(most), most=most, avoided=gates.avoided[:0])
    loose.space = places.space._replace(gates=gates)
    return loose
