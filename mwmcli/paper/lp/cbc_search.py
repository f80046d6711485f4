"""Find the CBC program. PuLP only brings it, and is not imported."""

import platform
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from mwmcli.errors import SolverError


def cbc_path() -> str:
    """The CBC inside PuLP 3, or else that of PuLP 4's `cbc` extra, or else one on PATH."""
    for candidate in _candidates():
        if path := shutil.which(candidate):
            return str(Path(path).absolute())
    raise SolverError(
        "CBC was not found in PuLP or on PATH; install it with: pip install --upgrade 'pulp[cbc]', "
        "or use --lp-solver highs"
    )


def _candidates() -> Iterator[str]:
    program = "cbc.exe" if sys.platform == "win32" else "cbc"
    if (pulp := find_spec("pulp")) and pulp.origin:
        yield from (str(Path(pulp.origin).parent / "solverdir/cbc" / build / program) for build in _builds())
    with suppress(ImportError, RuntimeError, ValueError):  # the last two: CBCBOX_BUILD names no build
        yield import_module("cbcbox").cbc_bin_path()
    yield program


def _builds() -> list[str]:
    """PuLP 3's folders for this machine, under their later and their earlier names."""
    system = {"win32": "win", "darwin": "osx"}.get(sys.platform, "linux")
    if system == "linux" and platform.machine().lower() in ("aarch64", "arm64"):
        return ["linux/arm64"]
    bits = 64 if sys.maxsize > 2**32 else 32
    return [f"{system}/i{bits}", f"{system}/{bits}"]
