"""Compile a kernel with Numba, or load it. No fault of the cache stops a run."""

import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba.core import event

from mwmcli.support.jit import tuning, waiting
from mwmcli.support.jit.cache import CacheEntry, cache_name
from mwmcli.support.jit.interrupts import interrupts_held, release_interrupt
from mwmcli.support.jit.linking import KERNELS, Linker, prefetch

_COMPILING = threading.RLock()


def dispatcher(kernel: FunctionType) -> Callable[..., Any] | None:
    """What compiles or loads the kernel as it meets new types of arguments. None if Numba is switched off."""
    with _COMPILING:
        return None if numba.config.DISABLE_JIT else _LINKER.link(kernel)


class _NumbaLinker(Linker):
    def constant(self, value: object) -> object:
        return tuning.prefetch if value is prefetch else value

    def finish(self, copy: FunctionType, original: FunctionType) -> Any:
        if original not in KERNELS.values():
            inlined = numba.njit(**tuning.options(inlined=True))(copy)
            tuning.widen_integer_arguments(inlined)
            return inlined
        copy.__qualname__ = cache_name(original)
        entry: CacheEntry | None
        try:
            kernel = numba.njit(cache=True, **tuning.options(inlined=False))(copy)
            entry = CacheEntry(Path(kernel.stats.cache_path), copy.__qualname__)
            with entry.locked():
                entry.discard_if_damaged()
            tuning.load_lightly(kernel)
        except (RuntimeError, OSError):
            kernel, entry = numba.njit(**tuning.options(inlined=False))(copy), None
        kernel.compile = _Guarded(kernel, entry)
        return kernel


class _Guarded:
    """Stands in for a dispatcher's `compile`, which loads from the cache, or compiles and then saves."""

    def __init__(self, kernel: Any, entry: CacheEntry | None) -> None:
        self._kernel, self._compile, self._entry = kernel, kernel.compile, entry

    def __call__(self, signature: Any) -> Any:
        started = waiting.clock()
        with interrupts_held(), _COMPILING, event.install_listener("numba:run_pass", _Passes()) as passes:
            try:
                with self._entry.locked() if self._entry else nullcontext():
                    return self._load_or_compile(signature, passes)
            finally:
                waiting.note_compiled()
                waiting.set_clock_back(started)

    def _load_or_compile(self, signature: Any, passes: "_Passes", healed: bool = False) -> Any:
        known = len(self._kernel.signatures)
        try:
            code = self._compile(signature)
            if passes.begun and self._entry:
                self._entry.seal()
            elif passes.begun:
                waiting.note_unsaved("no cache folder can be written")
        except Exception as error:
            if len(self._kernel.signatures) > known:
                waiting.note_unsaved(getattr(error, "strerror", None) or error)
                return self._compile(signature)
            if passes.begun or healed or not self._entry:
                raise
            with suppress(OSError):
                self._entry.discard()
            return self._load_or_compile(signature, passes, healed=True)
        return code


class _Passes(event.Listener):  # type: ignore[misc]
    """The compiler's passes: they show that it is at work, and between them it is safe to stop it."""

    begun = False

    def on_start(self, _: object) -> None:
        self.begun = True
        waiting.note_compiling()
        release_interrupt()

    def on_end(self, _: object) -> None:
        pass


_LINKER = _NumbaLinker()
