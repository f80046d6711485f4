"""Take up what earlier sweeps left under the same name, and refuse to mix with it or to lose it."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

from mwmcli.errors import InputError
from mwmcli.experiment.options import Request
from mwmcli.experiment.records import SHARED_PARAMETERS, Case
from mwmcli.experiment.run_log import WAY_OUT, RunLog
from mwmcli.experiment.spec import Sweep
from mwmcli.experiment.summary import Row
from mwmcli.experiment.summary_reader import read_summary
from mwmcli.experiment.tally import Ledger
from mwmcli.solving.methods import METHODS


def resume(request: Request, log: RunLog, ledger: Ledger, say: Callable[[str], None]) -> None:
    """Add the logged runs to the ledger. Changes no file."""
    logged = Counter[Case]()
    for run in log.runs():
        if run.case not in logged:
            _check_same_parameters(request.sweep, run.case, log.path)
        logged[run.case] += 1
        ledger.add(run)
    dropped = _rows_to_be_dropped(request)
    if any(logged[row.case] < row.instances for row in dropped):
        raise InputError(
            f"{request.output} has results that this sweep leaves out and no run log holds; {WAY_OUT}"
        )
    if logged:
        say(f"Reusing {ledger.done:,} of {request.sweep.runs:,} runs from {log.path}.")
    if outdated := sum(count for case, count in logged.items() if _is_outdated(case)):
        say(f"Not reusing {outdated:,} runs from another revision of their method.")
    if dropped:
        say(f"Note: {request.output} will be replaced by a different selection; {log.path} keeps every run.")


def start_over(request: Request) -> None:
    """Remove a summary that would stop this sweep from being resumed. Any other stays until replaced."""
    try:
        in_the_way = bool(_rows_to_be_dropped(request))
    except InputError:
        in_the_way = True
    if in_the_way:
        request.output.unlink()


def _rows_to_be_dropped(request: Request) -> list[Row]:
    """The rows of the present summary that the new one will lack, or will have with fewer instances."""
    if not request.output.exists() or request.output.stat().st_size == 0:
        return []
    try:
        rows = read_summary(request.output)
    except InputError as error:
        raise InputError(f"{error}; {WAY_OUT}") from None
    _check_same_parameters(request.sweep, rows[0].case, request.output)
    wanted = {case._replace(revision=0): count for case, count in request.sweep.counts.items()}
    return [row for row in rows if wanted.get(row.case._replace(revision=0), 0) < row.instances]


def _check_same_parameters(sweep: Sweep, case: Case, path: Path) -> None:
    for name in SHARED_PARAMETERS:
        theirs, ours = getattr(case, name), getattr(sweep, name)
        if theirs != ours:
            raise InputError(f"{path} is from a sweep with {name} {theirs}, not {ours}; {WAY_OUT}")


def _is_outdated(case: Case) -> bool:
    return case.method in METHODS and case.revision != METHODS[case.method].revision
