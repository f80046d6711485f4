"""Write a file whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from mwmcli.errors import MwmError


def check_writable(path: Path) -> None:
    """Refuse a path that `atomic_write` plainly cannot write. It is quick, so call it before the work."""
    if path.is_dir():
        raise MwmError(f"cannot write {path}: it is a folder")
    if path.exists() and not path.is_file():
        return
    folder = next(parent for parent in path.resolve().parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise MwmError(f"cannot write {path}: {folder} is not a folder that you can write in")


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes replace `path` only if the block ends without an error."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()  # write through a link
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".mwm-{uuid.uuid4().hex}.tmp")
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise MwmError(f"cannot write {path}: {error.strerror or error}") from error
