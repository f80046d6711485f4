"""A laminar family: sets of which any two are disjoint or nested, each with a dual.

Each set is numbered after the one that holds it, and WHOLE holds them all. Set s is row s + 1 of the family.
The rows form chains, each through the subsets with the most sets in them. A step off a chain at least doubles
that number, so the smallest common set is found in O(log n) steps.
"""

import numpy as np

from mwmcli.support.arrays import Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine

WHOLE = -1
TOO_LARGE = 2**61
"""Sums of duals stop here. Four smaller numbers add up within 64 bits."""

_SET = np.dtype(
    [("dual_sum", np.int64), ("chain", np.int32), ("above_chain", np.int32), ("subsets", np.int32)],
    align=True,
)


def laminar_family(parent: Int32s, dual: Int64s) -> Records:
    family = np.zeros(len(parent) + 1, dtype=_SET)
    _cut_into_chains(parent, dual, family)
    return family


@kernel
def _cut_into_chains(parent: Int32s, dual: Int64s, family: Records) -> None:
    for inner in range(len(parent) - 1, -1, -1):
        family[parent[inner] + 1].subsets += family[inner + 1].subsets + 1
    family[0].chain = WHOLE
    for inner in range(len(parent)):
        own, above = family[inner + 1], family[parent[inner] + 1]
        own.dual_sum = min(above.dual_sum + min(dual[inner], TOO_LARGE), TOO_LARGE)
        if 2 * (own.subsets + 1) > above.subsets:
            own.chain, own.above_chain = above.chain, above.above_chain
        else:
            own.chain, own.above_chain = inner, parent[inner]


@subroutine
def smallest_common(family: Records, a: int, b: int) -> int:
    """The smallest set that holds two others. The chain that starts later is not above the other."""
    while family[a + 1].chain != family[b + 1].chain:
        if family[a + 1].chain > family[b + 1].chain:
            a = family[a + 1].above_chain
        else:
            b = family[b + 1].above_chain
    return min(a, b)


@subroutine
def shared_dual(family: Records, a: int, b: int) -> int:
    """The sum of the duals of the sets that hold both a and b."""
    total: int = family[smallest_common(family, a, b) + 1].dual_sum
    return total


@kernel
def add_outwards(parent: Int32s, totals: Int64s) -> None:
    """Add to each row of `totals` those of the sets inside it."""
    for inner in range(len(parent) - 1, -1, -1):
        totals[parent[inner] + 1] += totals[inner + 1]
