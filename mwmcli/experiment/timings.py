"""The seconds of each run, which a summary leaves to the run log."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from mwmcli.errors import InputError
from mwmcli.experiment.records import Case
from mwmcli.experiment.run_log import RunLog, log_beside
from mwmcli.experiment.summary import Row


def with_seconds(rows: Sequence[Row], summary: Path | None) -> list[Row]:
    """The log may also have other revisions and further instances, and those are left out."""
    if summary is None:
        raise InputError("--y seconds needs a run log, and this table has none; give the summary's file")
    path, way_out = log_beside(summary), "run the sweep again"
    if not path.is_file():
        raise InputError(f"--y seconds needs the run log {path}, which is missing; {way_out}")
    seconds = defaultdict[Case, dict[int, float]](dict)
    for run in RunLog(path, f"or {way_out}").runs():
        seconds[run.case].setdefault(run.instance, run.seconds)
    if any(len(seconds[row.case]) < row.instances for row in rows):
        raise InputError(f"{path} lacks some of the runs that the summary counts; {way_out}")
    return [
        replace(row, seconds=tuple(time for _, time in sorted(seconds[row.case].items())[: row.instances]))
        for row in rows
    ]
