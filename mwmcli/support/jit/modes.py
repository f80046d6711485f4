"""Overrule the choice between running kernels compiled and uncompiled."""

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

AUTO, COMPILED, UNCOMPILED = MODES = "auto", "compiled", "uncompiled"

_NUMBA_IS_OFF = os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")
MODE = ContextVar("mode", default=UNCOMPILED if _NUMBA_IS_OFF else os.environ.get("MWM_KERNELS") or AUTO)


def compiled() -> AbstractContextManager[None]:
    """Within this, the thread's kernels run compiled, however little they have to do."""
    return _forced(COMPILED)


def uncompiled() -> AbstractContextManager[None]:
    """Within this, the thread's kernels run as Python, so `object` arrays can hold integers of any size."""
    return _forced(UNCOMPILED)


@contextmanager
def _forced(mode: str) -> Iterator[None]:
    token = MODE.set(mode)
    try:
        yield
    finally:
        MODE.reset(token)
