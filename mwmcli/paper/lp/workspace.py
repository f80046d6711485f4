"""A temporary folder, and a program run in it, neither of which outlives this process."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

# The guard's input ends only when we die, however that happens. "0" is its own process group.
_GUARD = 'read line; trap "" TERM; kill 0; command -p rm -rf -- "$0"; kill -9 0'


class Workspace(NamedTuple):
    folder: Path
    group: int | None
    """The guard's process group, if there is a guard."""

    def run(self, command: Sequence[str]) -> int:
        """Return the exit status. Outside our own group, the program leaves Ctrl-C for us to handle."""
        nothing = subprocess.DEVNULL
        with subprocess.Popen(
            command,
            cwd=self.folder,
            stdin=nothing,
            stdout=nothing,
            stderr=nothing,
            process_group=self.group,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as child:
            try:
                return child.wait()
            finally:
                child.kill()
                child.wait()


@contextmanager
def workspace(prefix: str) -> Iterator[Workspace]:
    with ExitStack() as stack:
        temporary = tempfile.TemporaryDirectory(prefix=prefix, ignore_cleanup_errors=True)
        folder, group = Path(stack.enter_context(temporary)).absolute(), None
        if sys.platform != "win32":
            with suppress(FileNotFoundError):  # a container with no shell
                group = stack.enter_context(_guard(folder))
        yield Workspace(folder, group)
        temporary.cleanup()  # while the guard is still on watch


@contextmanager
def _guard(folder: Path) -> Iterator[int]:
    command = ["/bin/sh", "-c", _GUARD, str(folder)]
    nothing = subprocess.DEVNULL
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=nothing, stderr=nothing, process_group=0
    ) as guard:
        yield guard.pid  # after an exception, closing its input has the guard end whatever had started
        guard.kill()
