"""A matching with capacities as a plain matching, by Tutte's reduction, and its duals turned back.

A node becomes one *copy* for each of its places. An edge uv becomes two *ends*, joined to each other and
to every copy of their own node, all at the edge's weight:

    copies of u  ===  end at u  ---  end at v  ===  copies of v

Matching the ends to each other earns w and leaves uv out. Matching both to copies earns 2w and takes it.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mwmcli.errors import InputError
from mwmcli.exact.edmonds import Guess, Optimum, optimum
from mwmcli.model.capacitated import CapacitatedGraph
from mwmcli.model.certificate import NO_EDGE, Certificate
from mwmcli.support.arrays import Flags, Int32s, Int64s
from mwmcli.support.laminar import add_outwards

MAX_GADGET_EDGES = 50_000_000
_SPARE = 4  # one spare node for this many


class Solved(NamedTuple):
    """A gadget's optimum, from which that of a larger one can go on. Its search has spare nodes for that."""

    names: Int64s
    """What tells each copy and end from those of any larger gadget, ascending."""
    numbers: Int32s
    """Theirs in the search."""
    found: Optimum


class Gadget:
    """The copies are numbered first, by node. Then come the ends, two for each edge."""

    def __init__(self, graph: CapacitatedGraph, w: Int64s, names: Int64s) -> None:
        """`names` are the edges' numbers, ascending, in a graph of which this is a part."""
        self._n, self._w = graph.n, w
        self._node_of_end = np.column_stack((graph.u, graph.v)).ravel()
        # Two copies that are always single keep a node out of every blossom, as any more would.
        copies = np.minimum(graph.places, graph.load() + 2)
        self._first_copy = np.cumsum(copies) - copies
        self._node_of_copy = np.repeat(np.arange(graph.n), copies)
        rank = np.arange(len(self._node_of_copy)) - self._first_copy[self._node_of_copy]
        ends = (2 * names[:, np.newaxis] + (0, 1)).ravel()
        self._names = np.concatenate((((self._node_of_copy - graph.n) << 32) + rank, ends))
        fan = copies[self._node_of_end]
        if (size := int(fan.sum()) + graph.m) > MAX_GADGET_EDGES:
            raise InputError(
                f"these capacities take a graph of {size:,} edges to solve, past the limit of "
                f"{MAX_GADGET_EDGES:,}; lower the largest of them"
            )
        # The *spokes* join ends to copies, and are the first edges.
        self._first_spoke = np.cumsum(fan) - fan
        self._end_of_spoke = np.repeat(np.arange(len(fan)), fan)
        shift = self._first_copy[self._node_of_end] - self._first_spoke
        self._copy_of_spoke = np.arange(len(self._end_of_spoke)) + np.repeat(shift, fan)

    def solve(
        self, taken: Flags, dual_2x: Int64s, earlier: Solved | None
    ) -> tuple[Flags, Certificate, Solved]:
        """Go on from a smaller gadget, or else from a matching and duals that agree."""
        copies, w, size = len(self._node_of_copy), self._w, len(self._names)
        start: Optimum | Guess
        if earlier and size <= (room := len(earlier.found.duals.node_dual_2x)):
            start, numbers = earlier.found, np.full(size, -1, dtype=np.int32)
            numbers[np.searchsorted(self._names, earlier.names)] = earlier.numbers
            numbers[numbers < 0] = np.arange(len(earlier.names), size)
        else:
            room, numbers = size + size // _SPARE, np.arange(size, dtype=np.int32)
            start = Guess(
                np.pad(self._start_duals(taken, dual_2x), (0, room - size)), self._start_matching(taken)
            )
        first_ends = copies + 2 * np.arange(len(w))
        found = optimum(
            room,
            numbers[np.concatenate((self._copy_of_spoke, first_ends))],
            numbers[np.concatenate((copies + self._end_of_spoke, first_ends + 1))],
            np.concatenate((w[self._end_of_spoke // 2], w)),
            start=start,
        )
        duals = found.duals
        duals = replace(
            duals, node_dual_2x=duals.node_dual_2x[numbers], innermost_set=duals.innermost_set[numbers]
        )
        spokes = found.matching[found.matching < len(self._end_of_spoke)]
        # An edge with one end matched to a copy earns as much as one that is left out, and counts as that.
        taken = np.bincount(self._end_of_spoke[spokes] // 2, minlength=len(w)) == 2
        spokes = spokes[taken[self._end_of_spoke[spokes] // 2]]
        proof = replace(self._node_duals(duals, dual_2x), exception=self._exceptions(duals, taken, spokes))
        return taken, proof, Solved(self._names, numbers, found)

    def _start_matching(self, taken: Flags) -> Int64s:
        ends = np.flatnonzero(np.repeat(taken, 2))
        spokes = self._first_spoke[ends] + rank_at_node(self._node_of_end[ends])
        return np.concatenate((spokes, len(self._end_of_spoke) + np.flatnonzero(~taken)))

    def _start_duals(self, taken: Flags, dual_2x: Int64s) -> Int64s:
        """An end's dual makes its spokes tight if its edge is taken. If not, the ends share the weight."""
        at_u, at_v = np.maximum(2 * self._w - dual_2x[self._node_of_end].reshape(-1, 2).T, 0)
        spare = np.where(taken, 0, 2 * self._w - at_u - at_v)
        ends = np.column_stack((at_u + spare // 2, at_v + spare - spare // 2)).ravel()
        return np.concatenate((dual_2x[self._node_of_copy], ends))

    def _node_duals(self, proof: Certificate, dual_2x: Int64s) -> Certificate:
        """A node's copy of least dual is in every blossom that counts and holds any, so it speaks for all."""
        by_dual = np.lexsort((proof.node_dual_2x[: len(self._node_of_copy)], self._node_of_copy))
        nodes = np.unique(self._node_of_copy)
        speakers = by_dual[self._first_copy[nodes]]
        dual_2x, innermost = dual_2x.copy(), np.full(self._n, -1, dtype=np.int32)
        dual_2x[nodes], innermost[nodes] = proof.node_dual_2x[speakers], proof.innermost_set[speakers]
        return Certificate(dual_2x, innermost, proof.set_parent, proof.set_dual_2x)

    def _exceptions(self, proof: Certificate, taken: Flags, spokes: Int64s) -> Int64s:
        """The edge behind the one matched pair that leaves each blossom.

        Each pair writes its edge's number, from 1, on one of its nodes, and minus that on the other.
        Within a blossom all of these cancel but one.
        """
        copies, ends, left_out = len(self._node_of_copy), self._end_of_spoke[spokes], np.flatnonzero(~taken)
        written = np.zeros(len(proof.innermost_set), dtype=np.int64)
        written[self._copy_of_spoke[spokes]], written[copies + ends] = ends // 2 + 1, -(ends // 2 + 1)
        written[copies + 2 * left_out], written[copies + 2 * left_out + 1] = left_out + 1, -(left_out + 1)
        own = np.zeros(len(proof.set_parent) + 1, dtype=np.int64)
        np.add.at(own, proof.innermost_set + 1, written)
        add_outwards(proof.set_parent, own)
        leaving = np.abs(own[1:]) - 1
        return np.where(proof.set_dual_2x > 0, leaving, NO_EDGE)


def rank_at_node(nodes: Int32s | Int64s) -> Int64s:
    """For each entry, how many earlier ones have the same node."""
    order = np.argsort(nodes.astype(np.int64) * len(nodes) + np.arange(len(nodes)))
    counts = np.bincount(nodes)
    rank = np.empty(len(nodes), dtype=np.int64)
    rank[order] = np.arange(len(nodes)) - np.repeat(np.cumsum(counts) - counts, counts)
    return rank
