"""Go on from a finished search after edges are added.

An edge of negative slack is mended by raising y at one end. That end becomes single, and the
blossoms round it pay with their z. All else stays, so the search has about two roots for each such edge.
"""

from typing import NamedTuple

import numpy as np

from mwmcli.exact.edmonds.blossoms import dissolve, match, raise_dual
from mwmcli.exact.edmonds.search import keep_unfinished
from mwmcli.exact.edmonds.state import NONE, Search, blossom_dual, floor_of, node_dual
from mwmcli.support.arrays import Int32s, Int64s, Records
from mwmcli.support.jit import kernel


class SavedSearch(NamedTuple):
    """What of a search does not depend on the order of its edges."""

    nodes: Records
    blossoms: Records
    registers: Records


def resume(search: Search, earlier: SavedSearch, u: Int32s, v: Int32s, w: Int64s) -> Int32s:
    """Fill in a new search, whose floor is no higher, and mend the edges given. Return the roots."""
    floor = floor_of(search)
    search.registers[:], search.registers["floor"] = earlier.registers, floor
    rows = len(search.nodes) + int(search.registers["blossoms_used"][0])
    # As bytes, since NumPy copies records one field at a time.
    search.nodes.view(np.uint8)[:] = earlier.nodes.view(np.uint8)
    search.blossoms[:rows].view(np.uint8)[:] = earlier.blossoms[:rows].view(np.uint8)
    _mend(search, u, v, w)
    roots = np.arange(len(search.nodes), dtype=np.int32)
    return roots[: keep_unfinished(search, roots)]


@kernel
def _mend(search: Search, u: Int32s, v: Int32s, w: Int64s) -> None:
    nodes = search.nodes
    for edge in range(len(u)):
        a, b = u[edge], v[edge]
        if node_dual(nodes, a, 0) + node_dual(nodes, b, 0) >= 2 * w[edge]:
            continue
        if nodes[nodes[b].leader].mate == NONE and nodes[nodes[a].leader].mate != NONE:
            a, b = b, a
        if nodes[nodes[a].leader].mate != NONE:
            match(nodes, nodes[nodes[a].leader].mate, NONE)
        match(nodes, a, NONE)
        while nodes[a].leader == nodes[b].leader:  # an edge inside gains nothing from their z
            leader = nodes[a].leader
            nodes[leader].offset += blossom_dual(nodes, search.blossoms, leader, 0) >> 1
            dissolve(search, leader)
        raise_dual(search, a, 2 * w[edge] - node_dual(nodes, a, 0) - node_dual(nodes, b, 0))
