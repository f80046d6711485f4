"""Whether two methods differ by more than chance. They see the same instances, so the test is paired."""

from collections import defaultdict
from typing import NamedTuple

from mwmcli.experiment.records import Case
from mwmcli.experiment.spec import Sweep
from mwmcli.experiment.tally import Ledger


class Paired(NamedTuple):
    """The instances on which just one of two methods fails."""

    fails_alone: int
    other_fails_alone: int

    @property
    def p_value(self) -> float:
        """McNemar's exact test, two-sided: if the methods were alike, a fair coin would decide each."""
        from scipy.special import bdtr

        return min(1.0, 2 * float(bdtr(min(self), sum(self), 0.5))) if sum(self) else 1.0


def paired(sweep: Sweep, ledger: Ledger, against: str) -> dict[Case, Paired]:
    """For each case of another method. It meets that one at the same iterations, or else at its most.

    Given graphs are the instances of one point, so they share one test, under `Case.pool`.
    """
    totals = defaultdict[Case, Paired](lambda: Paired(0, 0))
    for point in sweep.points:
        others = {case.iterations: case for case in point.cases if case.method == against}
        for case in (case for case in point.cases if case.method != against):
            ours, theirs = (
                ledger.failed(case),
                ledger.failed(others.get(case.iterations, others[max(others)])),
            )
            alone, other_alone = totals[case.pool]
            totals[case.pool] = Paired(
                alone + (ours & ~theirs).bit_count(), other_alone + (theirs & ~ours).bit_count()
            )
    return dict(totals)
