"""Refuse before the work what could not be saved after it, or would destroy something."""

import os
import stat
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from mwmcli.errors import InputError
from mwmcli.support.files import check_writable


def check_destinations(inputs: Mapping[str, str], outputs: Sequence[Path], printing: bool) -> None:
    """`inputs` maps each file that is read, or - for standard input, to what it is."""
    read = {_identity(sys.stdin if name == "-" else name): role for name, role in inputs.items()}
    read.pop(None, None)
    if printing and (role := read.get(_identity(sys.stdout))):
        raise InputError(f"standard output is {role}; send it to another file")
    seen = set()
    for path in outputs:
        check_writable(path)
        if role := read.get(_identity(path)):
            raise InputError(f"{path} is {role}; choose another name for the output")
        if path.resolve() in seen:
            raise InputError(f"{path} is named as an output twice")
        seen.add(path.resolve())


def _identity(file: str | Path | IO[Any] | None) -> tuple[int, int] | None:
    """What tells one ordinary file from all others, whatever its name; None for anything else."""
    with suppress(OSError, ValueError):
        if file is not None:
            status = Path(file).stat() if isinstance(file, str | Path) else os.fstat(file.fileno())
            return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
    return None
