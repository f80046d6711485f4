"""A k-d tree in flat arrays.

Box 1 holds all points, box b has the halves 2b and 2b + 1, and each leaf holds the next `leaf_size` points
in the tree's order, so the last boxes may be empty. Bounds are taken from the points that a box really
holds: a poor order costs time, and nothing else.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.support.arrays import Floats, Int64s

MOSTLY = 0.8
"""If more than this share of some points differ, the repeats are not worth a thought."""
_SMALLEST_SPLIT = 4  # below the leaves, so that points 2i and 2i + 1 are near each other


class Tree(NamedTuple):
    axes: Floats
    """(axes, points), in the tree's order."""
    low: Floats
    """(boxes, axes). The leaves are the second half of the boxes."""
    high: Floats
    leaf_size: int


def kd_order(axes: Floats) -> Int64s:
    """An order of the columns that keeps near ones together, and equal ones side by side if many are."""
    shadow = np.zeros(axes.shape[1])  # equal points cast the same one, and few others do
    for axis in axes:
        shadow = shadow * (1 / np.e) + (axis - axis[:1])
    if np.count_nonzero(np.diff(np.sort(shadow))) + 1 > MOSTLY * len(shadow):
        return _split_order(axes)
    _, first, place = np.unique(shadow, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(_split_order(axes[:, first]))[place], kind="stable")


def _split_order(axes: Floats) -> Int64s:
    """Each aligned run of 2^k is split in half across its widest axis."""
    count, n = axes.shape
    order, size = np.arange(n), 1 << (n - 1).bit_length()
    while size >= _SMALLEST_SPLIT:
        starts, whole = np.arange(0, n, size), n - n % size
        extents = np.maximum.reduceat(axes, starts, axis=1) - np.minimum.reduceat(axes, starts, axis=1)
        widest, moves = extents.argmax(axis=0), np.arange(n)
        runs = axes[:, :whole].reshape(count, -1, size)[widest[: whole // size], np.arange(whole // size)]
        moves[:whole] = (np.argpartition(runs, size // 2, axis=1) + starts[: len(runs), None]).ravel()
        if n - whole > size // 2:
            moves[whole:] = whole + np.argpartition(axes[widest[-1], whole:], size // 2)
        order, axes, size = order[moves], axes.take(moves, axis=1), size // 2
    return order


def leaf_size_for(dimensions: int) -> int:
    """With more dimensions, boxes rule out less, and it pays to measure longer runs of points at once."""
    return 16 if dimensions < 4 else 64 if dimensions < 16 else 256


def tree_of(axes: Floats, leaf_size: int = 0) -> Tree:
    """The boxes round some points, of which there is at least one."""
    dimensions, n = axes.shape
    leaf_size = leaf_size or leaf_size_for(dimensions)
    starts = np.arange(0, n, leaf_size)
    leaves = 1 << (len(starts) - 1).bit_length()
    bounds = []
    for extreme, empty in ((np.minimum, np.inf), (np.maximum, -np.inf)):
        bound = np.full((2 * leaves, dimensions), empty)
        bound[leaves : leaves + len(starts)] = extreme.reduceat(axes, starts, axis=1).T
        level = leaves
        while level > 1:
            bound[level // 2 : level] = extreme(
                bound[level : 2 * level : 2], bound[level + 1 : 2 * level : 2]
            )
            level //= 2
        bounds.append(bound)
    low, high = bounds
    return Tree(np.ascontiguousarray(axes), low, high, leaf_size)
