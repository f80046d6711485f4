"""Record BP's beliefs at each iteration. A solver that finds a recording goes one iteration at a time.

A belief is the weight of the best configuration with an edge, less that of the best without it.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mwmcli.errors import InputError
from mwmcli.model.cycles import Cycle, flatten
from mwmcli.model.graph import Graph
from mwmcli.support.arrays import Floats

MOST_EDGES = 5_000
MOST_BELIEFS = 5_000_000

_RECORDING: ContextVar["Recording | None"] = ContextVar("recording", default=None)


class Beliefs(NamedTuple):
    """One round's, in the units of the user's weights."""

    ends: list[tuple[str, str]]
    """The names of each edge's ends, and then of each spoke's node and hub."""
    edges: int
    values: Floats
    """A row for each iteration from 1, and a column for each of `ends`. NaN inside a blossom."""


@dataclass
class _Round:
    heaviest: float
    cycles: tuple[Cycle, ...]
    beliefs: list[Floats] = field(default_factory=list)
    offers: list[Floats] = field(default_factory=list)


class Recording:
    def __init__(self) -> None:
        self._rounds: list[_Round] = []
        self._count = 0

    def start_round(self, heaviest: float, cycles: Sequence[Cycle] = (), at_least: int = 0) -> None:
        """`heaviest` is the largest weight in the solver's units, and `cycles` are those with spokes.

        `at_least` is how many beliefs are sure to come.
        """
        self._check(at_least)
        self._rounds.append(_Round(heaviest, tuple(cycles)))

    def add(self, edges: ArrayLike, spokes: ArrayLike = (), offers: ArrayLike = ()) -> None:
        """One iteration's beliefs, and what each spoke offers its hub."""
        beliefs = np.concatenate((edges, spokes), dtype=np.float64)
        self._check(len(beliefs))
        self._count += len(beliefs)
        self._rounds[-1].beliefs.append(beliefs)
        self._rounds[-1].offers.append(np.array(offers, dtype=np.float64))

    def rounds(self, graph: Graph) -> list[Beliefs]:
        return [_finished(each, graph) for each in self._rounds]

    def _check(self, more: int) -> None:
        if self._count + more > MOST_BELIEFS:
            raise InputError(
                f"--beliefs keeps up to {MOST_BELIEFS:,} values, and this run has more; "
                "give fewer --iterations, or make the graph smaller with `mwm shrink`"
            )


@contextmanager
def recorded(edges: int) -> Iterator[Recording]:
    if edges > MOST_EDGES:
        raise InputError(f"--beliefs takes up to {MOST_EDGES:,} edges, and this graph has {edges:,}")
    token = _RECORDING.set(recording := Recording())
    try:
        yield recording
    finally:
        _RECORDING.reset(token)


def current_recording() -> Recording | None:
    return _RECORDING.get()


def cycle_edge_beliefs(offers: Floats) -> Floats:
    """C-GM′ has no variable for a cycle's edge, but the hub's factor has a belief in it.

    That factor chooses a matching of the cycle, in which edge i gains the offers of spokes i and i + 1.
    """
    gains = offers + np.roll(offers, -1, axis=1)

    def best_along(steps: range) -> Floats:
        """For every i at once, the best matching of the path of edges i + step."""
        last_free = best = np.zeros_like(gains)
        for step in steps:
            last_free, best = best, np.maximum(best, last_free + np.roll(gains, -step, axis=1))
        return best

    length = offers.shape[1]
    return np.asarray(gains + best_along(range(2, length - 1)) - best_along(range(1, length)))


def _finished(recorded: _Round, graph: Graph) -> Beliefs:
    starts, nodes, _ = flatten(recorded.cycles)
    iterations = len(recorded.beliefs)
    values = np.reshape(recorded.beliefs, (iterations, graph.m + len(nodes)))
    offers = np.reshape(recorded.offers, (iterations, len(nodes)))
    ends = [(str(u), str(v)) for u, v, _ in graph.rows()]
    for number, cycle in enumerate(recorded.cycles):
        values[:, cycle.edges] = cycle_edge_beliefs(offers[:, starts[number] : starts[number + 1]])
        ends += [(str(graph.labels[node]), f"hub {number + 1}") for node in cycle.nodes.tolist()]
    weights = graph.weights.values()
    heaviest = float(weights.max(initial=0) or graph.weights.unit)
    values *= heaviest / recorded.heaviest
    values[:, : graph.m] += np.minimum(weights + heaviest, 0)  # the solver saw no weight below -heaviest
    return Beliefs(ends, graph.m, values)
