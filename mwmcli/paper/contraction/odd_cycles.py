"""Find the odd cycles of pseudonodes among some edges."""

from typing import NamedTuple

import numpy as np

from mwmcli.paper.contraction.relaxation import Perturbed
from mwmcli.support.arrays import Int32s, Int64s
from mwmcli.support.jit import kernel


class OddCycles(NamedTuple):
    """Cycle r is the stretch starts[r]:starts[r + 1] of each array.

    Its edges are in order. Each runs from the node `leaving` one pseudonode to the node `entering` the next.
    """

    starts: Int32s
    edges: Int32s
    leaving: Int32s
    entering: Int32s


def odd_components(perturbed: Perturbed, head: Int32s, edges: Int64s) -> OddCycles:
    """The components of `edges` that are odd cycles, once each node stands for its pseudonode."""
    # End 2k is u of the kth edge, and end 2k + 1 is its v.
    ends = np.column_stack((perturbed.u[edges], perturbed.v[edges])).ravel()
    pseudonodes = head[ends]
    order = np.argsort(pseudonodes, kind="stable")
    shared = np.concatenate(([False], np.diff(pseudonodes[order]) == 0, [False, False]))
    twos = np.flatnonzero(shared[1:-1] & ~shared[:-2] & ~shared[2:])
    partner = np.full(len(ends), -1)
    partner[order[twos]], partner[order[twos + 1]] = order[twos + 1], order[twos]

    walk, starts = np.empty(len(edges), dtype=np.int64), np.zeros(len(edges) // 3 + 1, dtype=np.int32)
    count = _walk_cycles(partner, walk, starts)
    walk = walk[: starts[count]]
    return OddCycles(starts[: count + 1], edges[walk // 2].astype(np.int32), ends[walk], ends[walk ^ 1])


@kernel
def _walk_cycles(partner: Int64s, walk: Int64s, starts: Int32s) -> int:
    """Cross an edge, go on by the one other end at that pseudonode, and keep the walks that close oddly."""
    count = 0
    for first in range(0, len(partner), 2):
        end, stop = first, starts[count]
        while end >= 0 and partner[end ^ 1] >= 0:
            walk[stop] = end
            stop += 1
            onward = partner[end ^ 1]
            partner[end ^ 1] = partner[onward] = -1
            end = onward
            if end == first and (stop - starts[count]) % 2:
                count += 1
                starts[count] = stop
    return count
