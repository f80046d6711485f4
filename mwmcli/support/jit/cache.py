"""Find a kernel's files in Numba's cache, and tell whether they are whole, without importing Numba.

Numba runs whatever its files hold. So each kernel's files get a seal, a checksum written once they are
saved, and files that do not match theirs are thrown away.
"""

import hashlib
import os
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from types import FunctionType

from mwmcli.support.jit.interrupts import release_interrupt
from mwmcli.support.jit.linking import reachable

_USER_CACHES = ("~/.cache/numba", "~/Library/Caches/numba", "~/AppData/Local/numba/Cache")
_LONGEST_WAIT = 60  # seconds; the other process may be suspended


@cache
def cache_name(kernel: FunctionType) -> str:
    """Numba watches only the kernel's own file. This name changes with the folders of all that it calls."""
    setting = kernel.__code__.co_filename, sys.implementation.cache_tag, os.environ.get("NUMBA_BOUNDSCHECK")
    digest = hashlib.sha256(repr(setting).encode() + Path(__file__).with_name("tuning.py").read_bytes())
    for folder in sorted({_folder(function) for function in reachable(kernel)}):
        digest.update(_folder_digest(folder))
    return f"{kernel.__name__}_{digest.hexdigest()[:8]}"


@cache
def seems_cached(kernel: FunctionType) -> bool:
    """Whether one of the places that Numba uses has a seal. A wrong guess costs only time."""
    seal = f"{cache_name(kernel)}.seal"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return _holds(chosen, f"*/{seal}")
    shared = [*map(os.path.expanduser, _USER_CACHES), os.path.expandvars("$XDG_CACHE_HOME/numba")]
    return _holds(_folder(kernel), f"__pycache__/{seal}") or any(_holds(at, f"*/{seal}") for at in shared)


class CacheEntry:
    """One kernel's files. What changes them may raise OSError."""

    def __init__(self, folder: Path, name: str) -> None:
        self._folder, self._name, self._seal = folder, name, folder / f"{name}.seal"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Wait for another process that is compiling the same kernel. Without locks, both just compile."""
        with ExitStack() as held:
            with suppress(ImportError, OSError):
                import fcntl

                lock = held.enter_context(self._seal.with_suffix(".lock").open("ab"))
                give_up = time.monotonic() + _LONGEST_WAIT
                while time.monotonic() < give_up:
                    with suppress(BlockingIOError):
                        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        break
                    release_interrupt()
                    time.sleep(0.02)
            yield

    def seal(self) -> None:
        self._seal.write_bytes(self._checksum())

    def discard_if_damaged(self) -> None:
        try:
            whole = self._seal.read_bytes() == self._checksum()
        except OSError:
            whole = False
        if not whole:
            self.discard()

    def discard(self) -> None:
        for path in (self._seal, *self._files()):
            path.unlink(missing_ok=True)

    def _files(self) -> list[Path]:
        return sorted(self._folder.glob(f"*.{self._name}-*.nb[ic]"))

    def _checksum(self) -> bytes:
        return b" ".join(b"%x" % zlib.crc32(path.read_bytes()) for path in self._files())


def _holds(folder: str | Path, pattern: str) -> bool:
    try:
        return any(Path(folder).glob(pattern))
    except OSError:
        return False


def _folder(function: FunctionType) -> Path:
    return Path(function.__code__.co_filename).parent


@cache
def _folder_digest(folder: Path) -> bytes:
    return hashlib.sha256(b"".join(source.read_bytes() for source in sorted(folder.glob("*.py")))).digest()
