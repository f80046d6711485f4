"""Choose the few edges of a dense graph that are worth searching.

An optimum of some edges is an optimum of all if its duals leave no other a negative slack. Finding those
takes one pass along the edge arrays, which costs far less than sorting all edges by node.
"""

import numpy as np

from mwmcli.exact.edmonds.state import NEVER, NONE
from mwmcli.model.certificate import Certificate
from mwmcli.support.arrays import Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine
from mwmcli.support.laminar import shared_dual

# Ties go by lot, or every node would choose the same few neighbours.
_CHOICE = np.dtype([("slack", np.int64), ("lot", np.int32), ("edge", np.int32)], align=True)
_LAST_LOT = 2**31 - 1


def likely_edges(n: int, u: Int32s, v: Int32s, w: Int64s, floor: int, each: int) -> Int64s:
    """For each node, the edges that fall least short of the heaviest at their two ends."""
    heaviest = np.full(n, floor, dtype=np.int64)
    _find_heaviest(u, v, w, heaviest)
    return _tightest_edges(u, v, w, Certificate.of_nodes(heaviest), each, NEVER)


def violated_edges(u: Int32s, v: Int32s, w: Int64s, duals: Certificate, each: int) -> Int64s:
    """For each node, its edges of most negative slack."""
    return _tightest_edges(u, v, w, duals, each, -1)


def _tightest_edges(
    u: Int32s, v: Int32s, w: Int64s, duals: Certificate, each: int, most_slack: int
) -> Int64s:
    n = len(duals.node_dual_2x)
    chosen, bar = np.empty((n, each), dtype=_CHOICE), np.full(n, most_slack, dtype=np.int64)
    chosen["slack"], chosen["lot"], chosen["edge"] = most_slack, _LAST_LOT, NONE
    _choose(u, v, w, duals.node_dual_2x, duals.innermost_set, duals.family(), chosen, bar)
    edges = np.sort(chosen["edge"], axis=None)
    return edges[np.diff(edges, prepend=NONE) > 0].astype(np.int64)


@kernel
def _find_heaviest(u: Int32s, v: Int32s, w: Int64s, heaviest: Int64s) -> None:
    for edge in range(len(u)):
        a, b = np.uint32(u[edge]), np.uint32(v[edge])  # unsigned indexes need no test for wrapping round
        if w[edge] > min(heaviest[a], heaviest[b]):
            heaviest[a], heaviest[b] = max(heaviest[a], w[edge]), max(heaviest[b], w[edge])


@kernel
def _choose(
    u: Int32s,
    v: Int32s,
    w: Int64s,
    dual: Int64s,
    innermost: Int32s,
    family: Records,
    chosen: Records,
    bar: Int64s,
) -> None:
    """`bar` is the slack of each node's last choice."""
    for edge in range(len(u)):
        a, b = np.uint32(u[edge]), np.uint32(v[edge])
        slack = dual[a] + dual[b] - 2 * w[edge]
        if slack <= max(bar[a], bar[b]):
            slack += shared_dual(family, innermost[a], innermost[b])
            for node in (u[edge], v[edge]):
                if slack <= bar[node]:
                    _insert(chosen[node], slack, edge)
                    bar[node] = chosen[node, -1].slack


@subroutine
def _insert(choices: Records, slack: int, edge: int) -> None:
    lot = edge * 0x2545F491 & _LAST_LOT
    lot = (lot ^ lot >> 15) * 0x2545F491 % _LAST_LOT
    for place in range(len(choices) - 1, -1, -1):
        choice = choices[place]
        if (choice.slack, choice.lot) <= (slack, lot):
            break
        if place + 1 < len(choices):
            choices[place + 1] = choice
        choice.slack, choice.lot, choice.edge = slack, lot, edge
