"""The rules that bar pairs, each under the words that asked for it."""

from collections.abc import Iterable

import numpy as np

from mwmcli.model.restrictions import Gap, Restrictions
from mwmcli.rosters.distance import Distance
from mwmcli.rosters.options import PairOptions
from mwmcli.rosters.roster import Roster
from mwmcli.support.arrays import Floats
from mwmcli.support.wording import printable

_WIDEST_MARGIN = 1e-5  # of a limit


def restrictions_of(roster: Roster, distance: Distance, options: PairOptions) -> dict[str, Restrictions]:
    gaps = {f"--same {column.name}": Gap.same(column.values) for column in roster.same}
    gaps |= {f"--different {column.name}": Gap.different(column.values) for column in roster.different}
    for column, (_, limit) in zip(roster.within, options.within, strict=True):
        most = _inclusive(limit, column.values[None])
        gaps[f"--within {column.name}={limit:.15g}"] = Gap(column.values, 0, most)
    named = {printable(words): Restrictions((gap,)) for words, gap in gaps.items()}
    if options.max_distance is not None:
        most = _inclusive(options.max_distance * distance.scale, distance.points.axes)
        named[f"--max-distance {options.max_distance:.15g}"] = Restrictions(max_distance=most)
    return named


def together(parts: Iterable[Restrictions]) -> Restrictions:
    whole = Restrictions()
    for part in parts:
        whole = Restrictions(whole.gaps + part.gaps, min(whole.max_distance, part.max_distance))
    return whole


def _inclusive(limit: float, axes: Floats) -> float:
    """The limit, with a margin for what floats lose: 0.61 - 0.59 comes to a little over 0.02."""
    margin = 2 * len(axes) * (np.spacing(np.abs(axes).max()) + np.spacing(limit))
    return limit + min(float(margin), _WIDEST_MARGIN * limit)
