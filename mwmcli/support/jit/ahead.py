"""Compile on two cores. Numba compiles one function at a time, so the second core needs a second process.

A kernel can be compiled only for known types of arguments. A rehearsal shows them early: it is a tiny job,
run as Python, that calls the kernels that the real job will call. The second process compiles those into the
cache, the largest first. A poor rehearsal, or a process that fails, costs only time.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from pkgutil import resolve_name
from types import FunctionType

from mwmcli.support.cores import usable_cores
from mwmcli.support.jit import waiting
from mwmcli.support.jit.linking import reachable
from mwmcli.support.jit.locks import CHOOSING, COMPILING
from mwmcli.support.jit.modes import Call, recorded

# Not multiprocessing, which would import the caller's __main__ again, and leave a process of its own behind.
_PROGRAM = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import _serve; _serve(sys.argv[1])"


class _Job:
    current: "_Job | None" = None

    def __init__(self, rehearsal: str) -> None:
        self.rehearsal = rehearsal
        self.ending: ExitStack | None = None
        self.steps: Iterator[None] | None = None


@contextmanager
def compiling_ahead(rehearsal: str) -> Iterator[None]:
    """If a kernel has to be compiled within this, a second process helps, and is gone by the end.

    `rehearsal` names a function without arguments, as `module:name`. One job at a time gets such help.
    """
    job = _Job(rehearsal)
    _Job.current = _Job.current or job
    try:
        yield
    finally:
        if _Job.current is job:
            _Job.current = None
        if job.ending:
            with CHOOSING:  # another thread may be starting the process
                job.ending.close()


def share_the_work(kernel: FunctionType) -> None:
    """Call it before a kernel is compiled. While the other process has that one in hand, we take others."""
    from mwmcli.support.jit.cache import writable_entry

    if not (job := _Job.current) or not (entry := writable_entry(kernel)) or entry.is_sealed():
        return
    if not job.ending:
        job.ending = ExitStack()
        if _Job.current is job and _start(job.rehearsal, entry.folder, job.ending):
            job.steps = _compile_each(job.rehearsal)
    if job.steps and entry.is_busy():
        for _ in job.steps:
            if not entry.is_busy():
                return
        with waiting.for_another_process(), entry.locked():
            pass


def _start(rehearsal: str, folder: Path, ending: ExitStack) -> bool:
    from subprocess import DEVNULL, PIPE, Popen

    from mwmcli.support.jit.cache import CacheEntry

    # In a program that embeds Python, the executable is that program.
    if usable_cores() < 2 or not Path(sys.executable or "").name.lower().startswith("python"):
        return False
    # The workers of a pool already share the kernels out, and must not start a process each.
    if not ending.enter_context(CacheEntry(folder, "ahead").locked(patience=0)):
        return False
    command = [sys.executable, "-c", _PROGRAM, rehearsal, *map(str, sys.path)]
    env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with suppress(OSError):
        process = ending.enter_context(Popen(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, env=env))
        ending.callback(process.kill)
        return True
    return False


def _serve(rehearsal: str) -> None:
    """The second process. Its input closes when the first ends, however that happens."""
    import gc
    import threading

    def end_with_parent() -> None:
        os.read(0, 1)
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    gc.disable()
    steps = _compile_each(rehearsal)
    next(steps)
    sys.modules.setdefault("scipy", None)  # type: ignore[arg-type]  # Numba would import it, for BLAS
    for _ in steps:
        pass
    os._exit(0)


def _compile_each(rehearsal: str) -> Iterator[None]:
    """Compile the rehearsal's kernels that no process has taken, and pause before each."""
    from mwmcli.support.jit.cache import writable_entry
    from mwmcli.support.jit.interrupts import interrupts_held

    with recorded() as calls:
        resolve_name(rehearsal)()
    for kernel, arguments in sorted(dict(calls).items(), key=_size, reverse=True):
        yield
        if entry := writable_entry(kernel):
            with COMPILING, entry.locked(patience=0) as ours, interrupts_held():
                if ours and not entry.is_sealed():
                    from mwmcli.support.jit.compiler import compile_for

                    compile_for(kernel, arguments)


def _size(call: Call) -> int:
    return sum(len(function.__code__.co_code) for function in reachable(call[0]))
