"""Places for nodes that need no layout: points where they are, and two groups in two columns."""

import numpy as np

from mwmcli.support.arrays import Flags, Floats, Int64s

_MARGIN = 22.0  # points, as are all lengths here; room for a name beside the outermost dot
_LOWEST_MAP = 60.0
_ROW_HEIGHT = 24.0
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def on_map(positions: Floats, width: float) -> tuple[Floats, Floats]:
    """The places, with both axes on one scale, and the size of the panel that holds them."""
    halved = positions / 2 - positions.min(axis=0) / 2  # halved, so that no difference overflows
    places = halved / (halved.max() or 1) * (width - 2 * _MARGIN)
    size = np.array([width, max(places[:, 1].max() + 2 * _MARGIN, _LOWEST_MAP)])
    return places + (size - places.max(axis=0)) / 2, size


def in_columns(second: Flags, pairs: Int64s, boxes: Floats, width: float) -> tuple[Floats, Floats]:
    """The first group on the left in its own order, and the second on the right, each near its partners."""
    partners = np.bincount(pairs[:, 1], minlength=len(second))
    total = np.bincount(pairs[:, 1], pairs[:, 0], minlength=len(second))
    beside = np.where(partners > 0, total / np.maximum(partners, 1), np.inf)
    left, right = np.flatnonzero(~second), np.flatnonzero(second)
    right = right[np.argsort(beside[right], kind="stable")]
    height = _ROW_HEIGHT * max(len(left), len(right), 2)
    inset = boxes[:, 0].max() + _MARGIN / 2
    places = np.empty((len(second), 2))
    for column, x in ((left, inset), (right, width - inset)):
        places[column, 0] = x
        places[column, 1] = height * (1 - (np.arange(len(column)) + 0.5) / max(len(column), 1))
    return places, np.array([width, height])


def trimmed(places: Floats, boxes: Floats, size: Floats) -> tuple[Floats, Floats]:
    """Cut off the empty space above and below a flat drawing."""
    if not len(places):
        return places, size
    bottom = max((places - boxes)[:, 1].min() - _MARGIN / 2, 0)
    top = min((places + boxes)[:, 1].max() + _MARGIN / 2, size[1])
    return places - (0, bottom), np.array([size[0], top - bottom])


def beside_dots(places: Floats, dots: Floats, tags: Floats, lines: Floats, size: Floats) -> Floats:
    """A spot by each dot for a name of half-size `tags`, if possible off `lines`. NaN means no room."""
    traces = (lines[:, 0] + np.linspace(0, 1, 30)[:, None, None] * (lines[:, 1] - lines[:, 0])).reshape(-1, 2)
    spots, centres, halves = np.full_like(places, np.nan), places, dots
    for node, tag in enumerate(tags):
        options = places[node] + _SIDES * (dots[node] + tag + 0.5)
        hides = (np.abs(options[:, None] - centres) < halves + tag).all(axis=2).any(axis=1)
        free = options[~hides & ((options >= tag) & (options <= size - tag)).all(axis=1)]
        if len(free):
            crossed = (np.abs(free[:, None] - traces) < tag + 1).all(axis=2).sum(axis=1)
            spots[node] = free[np.argmin(crossed)]
            centres, halves = np.vstack((centres, spots[node])), np.vstack((halves, tag))
    return spots
