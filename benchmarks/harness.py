"""What the benchmarks share: timing, running the command, and reporting."""

import csv
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

os.environ.setdefault("MWM_KERNELS", "compiled")  # or warming up on a small graph would compile nothing

RESULTS = Path(__file__).parent / "results"
SEED = 2026  # the solvers' constants were tuned on seed 99
_LEAST_SECONDS, _ENOUGH_SECONDS = 0.2, 3.0


def best_time(work: Callable[[], object], runs: int = 5) -> float:
    """The fastest of some runs, of fewer if they are slow, and of more if they are very quick."""
    times: list[float] = []
    while sum(times) < (_ENOUGH_SECONDS if len(times) < runs else _LEAST_SECONDS):
        times.append(_seconds(work))
    return min(times)


def best_in_turn(rivals: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The fastest run of each. They take turns, so that a slow spell of the machine meets them all."""
    times = [[_seconds(work) for work in rivals] for _ in range(rounds)]
    return [min(runs) for runs in zip(*times, strict=True)]


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


class Usage(NamedTuple):
    seconds: float
    peak_megabytes: float


def run_mwm(*arguments: object, env: Mapping[str, str] | None = None) -> Usage:
    """Run the whole command, from start-up to exit."""
    command = [sys.executable, "-m", "mwmcli", *map(str, arguments)]
    with tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors, env=env)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        if status:
            errors.seek(0)
            sys.exit(errors.read().decode())
    return Usage(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def report(rows: Sequence[Mapping[str, object]], path: Path) -> None:
    """Print the rows as a Markdown table, and save them as CSV."""
    for line in (rows[0].keys(), ["---"] * len(rows[0]), *(row.values() for row in rows)):
        print("|", " | ".join(map(str, line)), "|")
    print()
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
