"""Running totals of a sweep. All are integers, so the order in which runs arrive cannot matter."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction

from mwmcli.experiment.records import Case, Run
from mwmcli.experiment.summary import Row
from mwmcli.model.result import Outcome

_LOSS_UNITS = 10**24  # a loss of 1 in the heaviest matching allowed still counts


class Moments:
    """The mean and spread of integers, in units of 1 / `scale`."""

    def __init__(self, scale: int = 1) -> None:
        self._scale = scale
        self._count = self._sum = self._sum_of_squares = self._largest = 0

    def add(self, value: int) -> None:
        self._count += 1
        self._sum += value
        self._sum_of_squares += value * value
        self._largest = max(self._largest, value)

    @property
    def mean(self) -> float:
        return self._sum / (self._count * self._scale)

    @property
    def largest(self) -> float:
        return self._largest / self._scale

    @property
    def standard_error(self) -> float:
        """Of the mean; 0 for a single value."""
        n = self._count
        return math.sqrt((n * self._sum_of_squares - self._sum**2) / (n * n * max(n - 1, 1) * self._scale**2))


class Tally:
    """The runs of one case. Memory is two bits an instance: whether it is counted, and whether it failed."""

    def __init__(self, case: Case, wanted: range) -> None:
        self.case = case
        self.wanted = wanted
        self._seen, self._failed = (bytearray(wanted.stop // 8 + 1) for _ in range(2))
        self._outcomes = Counter[Outcome]()
        self._successes = self._cap_hits = 0
        self._rounds, self._cycles, self._loss = Moments(), Moments(), Moments(_LOSS_UNITS)

    def lacks(self, index: int) -> bool:
        return index in self.wanted and not self._seen[index // 8] & 1 << index % 8

    def add(self, run: Run) -> None:
        self._seen[run.instance // 8] |= 1 << run.instance % 8
        self._failed[run.instance // 8] |= (not run.succeeded) << run.instance % 8
        self._outcomes[run.outcome] += 1
        self._successes += run.succeeded
        self._cap_hits += run.hit_cap
        self._rounds.add(run.rounds)
        self._cycles.add(run.cycles)
        self._loss.add(_loss(run))

    @property
    def failed(self) -> int:
        """Bit i is set if instance i failed."""
        return int.from_bytes(self._failed, "little")

    def row(self) -> Row:
        instances = self._outcomes.total()
        return Row(
            case=self.case,
            instances=instances,
            failures=instances - self._successes,
            outcomes={outcome: self._outcomes[outcome] for outcome in Outcome},
            cap_hits=self._cap_hits,
            rounds_mean=self._rounds.mean,
            cycles_mean=self._cycles.mean,
            cycles_se=self._cycles.standard_error,
            weight_lost_mean=self._loss.mean,
            weight_lost_se=self._loss.standard_error,
            weight_lost_max=self._loss.largest,
        )


def _loss(run: Run) -> int:
    """A researcher's method that takes edges of negative weight loses all, and no more."""
    if run.weight >= run.optimum:
        return 0
    return (
        _LOSS_UNITS
        if run.weight <= 0
        else (1 - Fraction(run.weight) / Fraction(run.optimum)) * _LOSS_UNITS // 1
    )


class Ledger:
    """Which of a sweep's runs are done, and what they add up to."""

    def __init__(self, wanted: Mapping[Case, int | range]) -> None:
        """Each case has a number of instances, or a range of them."""
        self._tallies = {
            case: Tally(case, each if isinstance(each, range) else range(each))
            for case, each in wanted.items()
        }
        self.done = 0

    def lacks(self, case: Case, index: int) -> bool:
        return case in self._tallies and self._tallies[case].lacks(index)

    def add(self, run: Run) -> bool:
        """Count the run and return True, unless it is counted already or is not part of the sweep."""
        if not self.lacks(run.case, run.instance):
            return False
        self._tallies[run.case].add(run)
        self.done += 1
        return True

    def failed(self, case: Case) -> int:
        """Bit i is set if instance i failed."""
        return self._tallies[case].failed

    def rows(self) -> Iterator[Row]:
        return (tally.row() for tally in self._tallies.values())
