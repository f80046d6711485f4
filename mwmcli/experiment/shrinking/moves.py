"""The ways to make a graph smaller. Each takes a draft and a place in it, and gives the drafts to try."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mwmcli.support.arrays import Int32s

_LARGEST_WHOLE = 10**12  # the finest scale at which decimals are tried as whole numbers


class Draft(NamedTuple):
    """Edges between the nodes of the first graph, with weights in the user's terms."""

    u: Int32s
    v: Int32s
    w: NDArray[Any]

    def only(self, edges: Any) -> "Draft":
        return Draft(self.u[edges], self.v[edges], self.w[edges])

    def at(self, node: int) -> NDArray[np.bool_]:
        return np.asarray((self.u == node) | (self.v == node))

    @property
    def nodes(self) -> Int32s:
        return np.union1d(self.u, self.v)

    @property
    def is_whole(self) -> bool:
        return self.w.dtype.kind == "i"


class Move(NamedTuple):
    places: Callable[[Draft], int]
    drafts: Callable[[Draft, int], Iterator[Draft]]


def deleting(count: int) -> Move:
    """Delete a run of edges."""

    def drafts(draft: Draft, place: int) -> Iterator[Draft]:
        yield draft.only(np.arange(len(draft.w)) // count != place)

    return Move(lambda draft: -(-len(draft.w) // count), drafts)


def _fold(draft: Draft, place: int) -> Iterator[Draft]:
    """Take out a node with one or two edges, and charge its neighbours what it could have given them.

    Two neighbours become one node, so a path or a cycle gets shorter by two edges and keeps its parity.
    """
    own = draft.at(node := draft.nodes[place])
    if own.sum() > 2:
        return
    neighbours, gains = (draft.u + draft.v - node)[own], draft.w[own]
    spares = gains[::-1] if len(gains) == 2 else [0]  # what the node gets if that neighbour pairs elsewhere
    w = draft.w.copy()
    for neighbour, spare in zip(neighbours, spares, strict=True):
        w[draft.at(neighbour)] -= gains.max() - spare
    u, v = (np.where(ends == neighbours[-1], neighbours[0], ends) for ends in (draft.u, draft.v))
    merged = Draft(u, v, w).only(~own & (u != v) & (w > 0))
    heaviest_first = np.argsort(-merged.w, kind="stable")
    pairs = np.sort(np.column_stack(merged[:2]))[heaviest_first]
    yield merged.only(np.sort(heaviest_first[np.unique(pairs, axis=0, return_index=True)[1]]))


def _rescale(draft: Draft, _: int) -> Iterator[Draft]:
    """Round all weights to a coarser scale, the coarsest first."""
    largest, top = np.abs(draft.w).max(), 1
    while largest and top < (largest if draft.is_whole else _LARGEST_WHOLE):
        sizes = np.maximum(np.rint(np.abs(draft.w) / largest * top), 1)
        yield draft._replace(w=(np.sign(draft.w) * sizes).astype(np.int64))
        top += max(1, top // 3)


def _lowered(draft: Draft, edges: Any) -> Iterator[Draft]:
    """Take the same amount off some weights: all that they can spare, then half of that, and so on."""
    amount = int(np.abs(draft.w[edges]).min()) - 1 if draft.is_whole else 0
    while amount > 0:
        w = draft.w.copy()
        w[edges] -= np.sign(w[edges]) * amount
        yield draft._replace(w=w)
        amount //= 2


FOLDING = Move(lambda draft: len(draft.nodes), _fold)
LOWERING = (
    Move(lambda _: 1, _rescale),
    Move(lambda _: 1, lambda draft, _: _lowered(draft, slice(None))),
    # A matching that covers a node has just one of its edges, so the near ties survive.
    Move(lambda draft: len(draft.nodes), lambda draft, place: _lowered(draft, draft.at(draft.nodes[place]))),
    Move(lambda draft: len(draft.w), lambda draft, place: _lowered(draft, [place])),
)
