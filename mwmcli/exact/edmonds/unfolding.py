"""Read the matching and the duals out of a finished search, which is left as it is."""

import numpy as np

from mwmcli.exact.edmonds.state import NONE, Search, blossom_dual, node_dual
from mwmcli.model.certificate import Certificate
from mwmcli.support.arrays import Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine

# The blossoms as the certificate numbers them: each one's row, and that of the child that holds its base.
_SET = np.dtype([("row", np.int32), ("holder", np.int32)], align=True)


def unfold(search: Search) -> tuple[Int32s, Certificate]:
    """Each node's mate, and the duals."""
    n = len(search.nodes)
    mate, innermost = np.empty(n, dtype=np.int32), np.empty(n, dtype=np.int32)
    dual, set_dual = np.empty(n, dtype=np.int64), np.empty(n // 2, dtype=np.int64)
    sets, parent = np.empty(n // 2, dtype=_SET), np.empty(n // 2, dtype=np.int32)
    count = _list_duals(search.nodes, search.blossoms, sets, dual, innermost, parent, set_dual)
    _list_mates(search.nodes, search.blossoms, sets[:count], innermost, parent, mate)
    return mate, Certificate(dual, innermost, parent[:count], set_dual[:count])


@kernel
def _list_duals(
    nodes: Records,
    blossoms: Records,
    sets: Records,
    dual: Int64s,
    innermost: Int32s,
    parent: Int32s,
    set_dual: Int64s,
) -> int:
    """Number each nest of blossoms from the outside in, and count them."""
    count = done = 0
    for node in range(len(nodes)):
        dual[node] = node_dual(nodes, node, 0)
        if nodes[node].leader != node:
            continue
        innermost[node] = NONE
        if nodes[node].top >= len(nodes):
            sets[count].row, sets[count].holder = nodes[node].top, NONE
            parent[count], set_dual[count] = NONE, blossom_dual(nodes, blossoms, node, 0)
            count += 1
        while done < count:
            child = blossoms[sets[done].row].child
            for _ in range(blossoms[sets[done].row].length):
                if child < len(nodes):
                    innermost[child] = done
                else:
                    sets[count].row, sets[count].holder = child, NONE
                    parent[count], set_dual[count] = done, blossoms[child].dual
                    count += 1
                child = blossoms[child].sibling
            done += 1
    return count


@kernel
def _list_mates(
    nodes: Records, blossoms: Records, sets: Records, innermost: Int32s, parent: Int32s, mate: Int32s
) -> None:
    """Match the top level, and then the children of each blossom in pairs, going round from its base."""
    for node in range(len(nodes)):
        if nodes[node].leader == node:
            mate[nodes[node].base] = nodes[node].mate
            _make_base(sets, innermost, parent, nodes[node].base)
    for each in sets:
        child = blossoms[each.holder].sibling
        while child != each.holder:
            a, b = blossoms[child].link_from, blossoms[child].link_to
            mate[a], mate[b] = b, a
            _make_base(sets, innermost, parent, a)
            _make_base(sets, innermost, parent, b)
            child = blossoms[blossoms[child].sibling].sibling


@subroutine
def _make_base(sets: Records, innermost: Int32s, parent: Int32s, node: int) -> None:
    """Make a node the base of the blossoms round it that have none yet."""
    child, around = node, innermost[node]
    while around != NONE and sets[around].holder == NONE:
        sets[around].holder = child
        child, around = sets[around].row, parent[around]
