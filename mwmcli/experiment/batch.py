"""The work that a worker is sent, and how it does it. Workers get parameters, never graphs."""

import time
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from mwmcli.errors import MwmError
from mwmcli.experiment.records import Case, Fault, Run
from mwmcli.generate import generate


class Task(NamedTuple):
    """One instance, and the cases to run on it."""

    instance: int
    cases: tuple[Case, ...]


class Batch(NamedTuple):
    """Tasks from one point."""

    point: int
    tasks: tuple[Task, ...]
    deaths: int = 0
    """How many workers have died on these tasks."""


class Finished(NamedTuple):
    batch: Batch
    seconds: float


class Lost(NamedTuple):
    """The batch's worker died, perhaps after reporting some of its runs."""

    batch: Batch


Event = Run | Fault | Finished | Lost


class Workers(Protocol):
    """Local processes or a cluster. Each batch submitted ends in one `Finished` or one `Lost`."""

    @property
    def capacity(self) -> int:
        """How many batches may be in flight."""

    def submit(self, batch: Batch) -> None: ...

    def receive(self) -> list[Event]:
        """Wait a short while for events."""


def run_batch(batch: Batch) -> Iterator[Event]:
    started = time.perf_counter()
    for task in batch.tasks:
        yield from _run_task(task)
    yield Finished(batch, time.perf_counter() - started)


def _run_task(task: Task) -> Iterator[Run | Fault]:
    """A run or a fault for each case. An error in one method does not stop the others."""
    waiting = list(task.cases)
    while waiting:
        try:
            for run in _solve(task.instance, tuple(waiting)):
                yield run
                waiting.pop(0)
        except Exception as error:
            reason = str(error) if isinstance(error, MwmError) else f"{type(error).__name__}: {error}"
            yield Fault(waiting.pop(0), task.instance, reason)


def _solve(index: int, cases: tuple[Case, ...]) -> Iterator[Run]:
    from mwmcli.solving import solve_each  # only workers need to load the solvers

    results = solve_each(generate(cases[0].instance(index)), [case.settings() for case in cases])
    for case, result in zip(cases, results, strict=True):
        assert result.optimum is not None
        yield Run(
            case=case,
            instance=index,
            outcome=result.outcome,
            succeeded=result.succeeded,
            weight=int(result.weight),
            optimum=int(result.optimum),
            rounds=result.rounds,
            cycles=len(result.cycles),
            hit_cap=result.hit_cap,
            seconds=result.seconds,
        )
