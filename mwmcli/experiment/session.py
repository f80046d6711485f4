"""Run a sweep from start to finish: lock, resume, compute what is missing, write the summary."""

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from tqdm import tqdm

from mwmcli.errors import MwmError
from mwmcli.experiment.batch import Workers
from mwmcli.experiment.cluster import cluster_workers
from mwmcli.experiment.dispatch import dispatch
from mwmcli.experiment.earlier import resume, start_over
from mwmcli.experiment.local import local_workers
from mwmcli.experiment.lock import sole_writer
from mwmcli.experiment.options import Request
from mwmcli.experiment.records import Fault
from mwmcli.experiment.run_log import Appender, RunLog
from mwmcli.experiment.spec import Sweep
from mwmcli.experiment.summary import Row, write_summary
from mwmcli.experiment.tally import Ledger

_MAX_FAULTS = 10  # more than this points to a broken set-up, not to odd instances


def run_sweep(request: Request) -> list[Row]:
    """Write both files and return the summary's rows. Progress and notes go to standard error."""
    ledger, log = Ledger(request.sweep.counts), RunLog(request.log)
    with (
        _workers(request) as workers,
        sole_writer(request.log.resolve().with_suffix(".lock"), request.output),
    ):
        if request.fresh:
            start_over(request)
        else:
            resume(request, log, ledger, _say)
        with _explaining_how_to_resume(request, ledger), log.appending() as appender:
            _compute(request.sweep, ledger, workers, appender)
            rows = list(ledger.rows())
            write_summary(request.output, rows)
    return rows


def _compute(sweep: Sweep, ledger: Ledger, workers: Workers, appender: Appender) -> None:
    faults = 0
    with tqdm(total=sweep.runs, initial=ledger.done, unit="run", disable=None, leave=False) as bar:
        for result in dispatch(sweep.points, ledger, workers):
            if isinstance(result, Fault):
                _say(f"A run ended in an error: {result.reason}")
                _say(f"  To replay it: {result.case.replay(result.instance)}")
                if (faults := faults + 1) == _MAX_FAULTS:
                    break
            elif ledger.lacks(result.case, result.instance):
                appender.add(result)
                ledger.add(result)
                bar.update()
    if faults:
        raise MwmError(f"{faults} of the runs ended in an error, so the summary was not written")


def _workers(request: Request) -> AbstractContextManager[Workers]:
    if request.scheduler is not None:
        return cluster_workers(request.scheduler, _say)
    if request.sweep.needs_lp_solver:
        from mwmcli.paper.lp import require_solver

        require_solver(request.sweep.lp_solver)
    return local_workers(request.jobs)


@contextmanager
def _explaining_how_to_resume(request: Request, ledger: Ledger) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, MwmError):
        again = "again, with --resume added" if request.fresh else "again"
        _say(
            f"{ledger.done:,} of {request.sweep.runs:,} runs are saved in {request.log}. "
            f"To resume, run the same command {again}."
        )
        raise


def _say(line: str) -> None:
    tqdm.write(line, file=sys.stderr)
