"""Show what a long solve is doing, from the stages that the solvers log."""

import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 2.0
_TERMINAL_PERIOD = 0.5
_LOG_FILE_PERIOD = 10.0


class _LatestStage(logging.Handler):
    stage = "starting"

    def emit(self, record: logging.LogRecord) -> None:
        self.stage = record.getMessage()


@contextmanager
def progress(room: str = "mwmcli") -> Iterator[None]:
    """After a quiet start, report on standard error: in place on a terminal, and otherwise in lines."""
    latest, done = _LatestStage(), threading.Event()
    logger = logging.getLogger(room)
    logger.setLevel(logging.INFO)
    logger.addHandler(latest)
    reporter = threading.Thread(target=_report, args=(latest, done), daemon=True)
    reporter.start()
    try:
        yield
    finally:
        done.set()
        reporter.join()
        logger.removeHandler(latest)


def _report(latest: _LatestStage, done: threading.Event) -> None:
    from mwmcli.support.jit.waiting import is_compiling

    started, terminal = time.monotonic(), sys.stderr.isatty()
    pause, width = _QUIET_SECONDS, 0
    while not done.wait(pause):
        stage = "compiling for this machine, which is needed once" if is_compiling() else latest.stage
        line = f"Working ({time.monotonic() - started:.0f} s): {stage}"
        # The cursor returns to the start, so that any other message overwrites this one.
        print(line.ljust(width), end="\r" if terminal else "\n", file=sys.stderr, flush=True)
        pause, width = (_TERMINAL_PERIOD, len(line)) if terminal else (_LOG_FILE_PERIOD, 0)
    if width:
        print(" " * width, end="\r", file=sys.stderr, flush=True)
