"""Try each move at each place, keep what still fails, and stop when nothing does."""

import hashlib
import logging
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from mwmcli.experiment.shrinking.moves import FOLDING, LOWERING, Draft, Move, deleting
from mwmcli.model.graph import Graph
from mwmcli.model.scaling.weights import scaled_weights
from mwmcli.support.random_bits import Stream

log = logging.getLogger(__name__)

_REORDERINGS = 50
_NUMERAL = re.compile(r"0|[1-9][0-9]{0,17}")


def smallest(graph: Graph, fails: Callable[[Graph], bool]) -> Graph:
    """`fails` holds for the graph and for the result, but not for the result less any one edge."""
    search = _Search(graph, fails)
    while True:
        before = search.draft
        count = len(before.w)
        while (count := (count + 1) // 2) > 1:
            search.exhaust(deleting(count))
        for move in (deleting(1), FOLDING, *LOWERING):
            search.exhaust(move)
        if search.draft is before:
            return search.graph(before)


class _Search:
    """A method's path depends on how the nodes are numbered.

    So each draft is numbered as its edge list would be on reading, and the file that is written fails too.
    Where that spoils the failure in every order of the edges that is tried, all nodes keep their numbers.
    """

    def __init__(self, graph: Graph, fails: Callable[[Graph], bool]) -> None:
        self._fails, self._first = fails, graph
        self._passed: set[bytes] = set()
        self._labels: Sequence[Any] = list(graph.labels)
        if len(set(map(str, self._labels))) < graph.n:  # two groups with the same names
            self._labels = range(graph.n)
        self.draft = whole = Draft(graph.u, graph.v, graph.weights.values())
        self._renumbers = True
        shuffles = (np.argsort(Stream(f"shrink {i}").fractions(graph.m)) for i in range(_REORDERINGS))
        if not self._adopts([whole]) and not self._adopts(map(whole.only, shuffles)):
            self._renumbers = False
            self._passed.clear()

    def exhaust(self, move: Move) -> None:
        place = 0
        while len(self.draft.w) and place < move.places(self.draft):
            place += not self._adopts(move.drafts(self.draft, place))

    def graph(self, draft: Draft) -> Graph:
        nodes = np.arange(self._first.n)
        if self._renumbers:
            met = list(dict.fromkeys(np.column_stack(draft[:2]).ravel().tolist()))
            if all(_NUMERAL.fullmatch(str(self._labels[node])) for node in met):
                met.sort(key=lambda node: int(self._labels[node]))
            nodes = np.array(met, dtype=np.int64)
        number = np.zeros(self._first.n, dtype=np.int32)
        number[nodes] = np.arange(len(nodes))
        labels = [self._labels[node] for node in nodes.tolist()]
        return Graph(len(nodes), number[draft.u], number[draft.v], scaled_weights(draft.w), labels)

    def _adopts(self, drafts: Iterable[Draft]) -> bool:
        """Take the first that fails."""
        for draft in drafts:
            if (key := hashlib.sha256(b"".join(part.tobytes() for part in draft)).digest()) in self._passed:
                continue
            if self._fails(self.graph(draft)):
                self.draft = draft
                log.info("shrinking, at %d edges", len(draft.w))
                return True
            self._passed.add(key)
        return False
