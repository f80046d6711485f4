"""NAME.csv: a row for each point and method."""

import math
import statistics
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mwmcli.experiment.records import CASE_COLUMNS, Case, cell, csv_line
from mwmcli.model.result import Outcome
from mwmcli.support.files import atomic_write

Z_95 = 1.959963984540054
OUTCOME_COLUMNS = {outcome: outcome.replace("-", "_") for outcome in Outcome}
MEAN_COLUMNS = (
    "rounds_mean",
    "cycles_mean",
    "cycles_se",
    "weight_lost_mean",
    "weight_lost_se",
    "weight_lost_max",
)
_TOTALS = (
    *("instances", "failures", "failure_rate", "ci_low", "ci_high"),
    *OUTCOME_COLUMNS.values(),
    *("suboptimal", "cap_hits"),
    *MEAN_COLUMNS,
)
COLUMNS = {
    version: (*case[:4], *_TOTALS, *case[4:], "format_version") for version, case in CASE_COLUMNS.items()
}


@dataclass(frozen=True)
class Row:
    """docs/sweeps.md defines each column."""

    case: Case
    instances: int
    failures: int
    outcomes: Mapping[Outcome, int]
    cap_hits: int
    rounds_mean: float
    cycles_mean: float
    cycles_se: float
    weight_lost_mean: float
    weight_lost_se: float
    weight_lost_max: float
    seconds: tuple[float, ...] = ()
    """Of each run. The summary has none, and a plot takes them from the log."""

    @property
    def failure_rate(self) -> float:
        return self.failures / self.instances

    @property
    def interval(self) -> tuple[float, float]:
        return wilson_interval(self.failures, self.instances)

    @property
    def suboptimal(self) -> int:
        """Runs that ended on a matching, but not on a heaviest one."""
        return self.outcomes[Outcome.INTEGRAL] - (self.instances - self.failures)


def wilson_interval(hits: int, trials: int) -> tuple[float, float]:
    """The 95% score interval of a proportion. Its operations round alike on every platform."""
    z_squared = Z_95 * Z_95
    centre = hits + z_squared / 2
    reach = Z_95 * math.sqrt(hits * (trials - hits) / trials + z_squared / 4)
    low, high = (centre - reach) / (trials + z_squared), (centre + reach) / (trials + z_squared)
    return 0.0 if hits == 0 else low, 1.0 if hits == trials else high


def swept_parameters(rows: Sequence[Row]) -> list[str]:
    """Those that vary within a method. Two methods with different default iterations are not a sweep."""
    methods = {row.case.method for row in rows}
    return [
        name
        for name in ("nodes", "degree", "iterations")
        if len({(row.case.method, getattr(row.case, name)) for row in rows}) > len(methods)
    ]


def pooled(rows: Sequence[Row], by: str | None = None) -> list[Row]:
    """Take given graphs as the instances of one point, or of one for each value of `nodes` or `degree`."""
    groups = defaultdict(list)
    for row in rows:
        kept: dict[str, Any] = {by: getattr(row.case, by)} if by else {}
        groups[row.case.pool._replace(**kept)].append(row)
    return [_pool(case, group) for case, group in groups.items()]


def _pool(case: Case, rows: Sequence[Row]) -> Row:
    """Each row is one run."""
    cycles, lost = [row.cycles_mean for row in rows], [row.weight_lost_mean for row in rows]
    return Row(
        case=case,
        instances=len(rows),
        failures=sum(row.failures for row in rows),
        outcomes={outcome: sum(row.outcomes[outcome] for row in rows) for outcome in Outcome},
        cap_hits=sum(row.cap_hits for row in rows),
        rounds_mean=statistics.fmean(row.rounds_mean for row in rows),
        cycles_mean=statistics.fmean(cycles),
        cycles_se=_standard_error(cycles),
        weight_lost_mean=statistics.fmean(lost),
        weight_lost_se=_standard_error(lost),
        weight_lost_max=max(lost),
        seconds=tuple(each for row in rows for each in row.seconds),
    )


def _standard_error(values: Sequence[float]) -> float:
    return statistics.stdev(values) / math.sqrt(len(values)) if len(values) > 1 else 0.0


def write_summary(path: Path, rows: Sequence[Row]) -> None:
    lines = [COLUMNS[rows[0].case.format_version], *map(_cells, rows)]
    with atomic_write(path) as stream:
        stream.write("".join(map(csv_line, lines)).encode())


def _cells(row: Row) -> list[str]:
    low, high = row.interval
    reals = {"failure_rate": row.failure_rate, "ci_low": low, "ci_high": high}
    reals |= {column: getattr(row, column) for column in MEAN_COLUMNS}
    values = {
        **row.case._asdict(),
        **{name: getattr(row, name) for name in ("instances", "failures", "suboptimal", "cap_hits")},
        **{column: row.outcomes[outcome] for outcome, column in OUTCOME_COLUMNS.items()},
        **{column: f"{value:.6g}" for column, value in reals.items()},
        "format_version": row.case.format_version,
    }
    return [cell(values[column]) for column in COLUMNS[row.case.format_version]]
