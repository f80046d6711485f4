"""The record of a run: its rounds, and the blossoms that they name."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from mwmcli.model.result import Round
from mwmcli.paper.contraction.blossom import Blossom
from mwmcli.paper.contraction.forest import Forest
from mwmcli.paper.contraction.relaxation import Answer
from mwmcli.support.arrays import Int8s


@dataclass(frozen=True, eq=False)
class Abandoned(Round):
    """The last round of an attempt that another follows. It removes every blossom that still stands."""


class History:
    """It spans all attempts, so that a run's rounds count all its work."""

    def __init__(self, n: int, m: int) -> None:
        self.rounds: list[Round] = []
        self.x_4x = np.zeros(m, dtype=np.int8)
        """The last round's x, with the blossoms unfolded."""
        self.complete = True
        """Whether every pseudonode had made up its mind by then."""
        self._forest = Forest(n)
        self._blossoms: list[Blossom] = []

    def start_afresh(self) -> Forest:
        """The forest for a new attempt, with no blossom standing."""
        if self.rounds:
            standing = self._forest.standing().tolist()
            self._forest.expand(standing)
            self.amend((), standing)
            self.rounds[-1] = Abandoned(**vars(self.rounds[-1]))
        return self._forest

    def record(self, answer: Answer, x_4x: Int8s) -> None:
        changed = np.flatnonzero(x_4x != self.x_4x)
        self.rounds.append(Round(changed, x_4x[changed], (), answer.hit_cap, updates=answer.updates))
        self.x_4x, self.complete = x_4x, answer.complete

    def amend(self, contracted: Iterable[int], expanded: Iterable[int]) -> None:
        """Add to the last round the blossoms that it led to contract, and to expand."""
        last, known = self.rounds[-1], len(self._blossoms)
        for _ in contracted:
            self._blossoms.append(Blossom(self._forest, self._blossoms))
        removed = (self._blossoms[pseudonode - self._forest.n] for pseudonode in expanded)
        self.rounds[-1] = replace(
            last, added=(*last.added, *self._blossoms[known:]), removed=(*last.removed, *removed)
        )
