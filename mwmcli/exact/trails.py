"""Split some edges into trails: walks that may pass a node again, but not an edge.

Edge e has the two ends 2e and 2e + 1.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.support.arrays import Int8s, Int32s
from mwmcli.support.jit import kernel

_NONE = -1


class Trails(NamedTuple):
    trail: Int32s
    """Each edge's trail."""
    step: Int32s
    """How many edges of its trail come before it."""


def split(n: int, u: Int32s, v: Int32s, sign: Int8s) -> Trails:
    """Trails in which each edge follows one of the opposite sign, as long as they can be made.

    The signs are 1 and -1. The trails that end at a node all end there in the same sign.
    """
    node_of = np.column_stack((u, v)).ravel()
    link, below = np.full((2, len(node_of)), _NONE, dtype=np.int32)
    _link_ends(node_of, sign, np.full(n, _NONE, dtype=np.int32), below, link)
    trail, step = np.full((2, len(u)), _NONE, dtype=np.int32)
    _walk(link, trail, step)
    return Trails(trail, step)


@kernel
def _link_ends(node_of: Int32s, sign: Int8s, waiting: Int32s, below: Int32s, link: Int32s) -> None:
    """Each node keeps a stack of the ends that wait for one of the opposite sign."""
    for end in range(len(node_of)):
        node = node_of[end]
        top = waiting[node]
        if top != _NONE and sign[top // 2] == -sign[end // 2]:
            link[end], link[top] = top, end
            waiting[node] = below[top]
        else:
            below[end], waiting[node] = top, end


@kernel
def _walk(link: Int32s, trail: Int32s, step: Int32s) -> None:
    """Follow the open trails from their loose ends, and then the closed ones."""
    count = 0
    for closed in range(2):
        for start in range(len(link)):
            if trail[start // 2] != _NONE or (link[start] != _NONE and not closed):
                continue
            end, steps = start, 0
            while end != _NONE and trail[end // 2] == _NONE:
                trail[end // 2], step[end // 2] = count, steps
                end, steps = link[end ^ 1], steps + 1
            count += 1
