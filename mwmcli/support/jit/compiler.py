"""Compile a kernel with Numba, or load it. No fault of the cache stops a run."""

from contextlib import nullcontext, suppress
from types import FunctionType
from typing import Any

import numba
from numba.core import event

from mwmcli.support.jit import tuning, waiting
from mwmcli.support.jit.cache import CacheEntry, usable_entry
from mwmcli.support.jit.interrupts import interrupts_held, release_interrupt
from mwmcli.support.jit.linking import KERNELS, PASTED, Linker, prefetch
from mwmcli.support.jit.locator import saving_in
from mwmcli.support.jit.locks import COMPILING


def dispatcher(kernel: FunctionType) -> Any:
    """What compiles or loads the kernel as it meets new types of arguments. None if Numba is switched off."""
    with COMPILING:
        return None if numba.config.DISABLE_JIT else _LINKER.link(kernel)


def compile_for(kernel: FunctionType, arguments: tuple[Any, ...]) -> None:
    if found := dispatcher(kernel):
        found.compile(tuple(map(numba.typeof, arguments)))


def loaded(kernel: FunctionType, arguments: tuple[Any, ...]) -> Any:
    """The dispatcher, if the cache has code for such arguments on this machine. Nothing is compiled."""
    found = dispatcher(kernel)
    with COMPILING, suppress(_NotCachedError), event.install_listener("numba:compile", _Refusal(found)):
        compile_for(kernel, arguments)
        return found
    return None


class _NumbaLinker(Linker):
    def constant(self, value: object) -> object:
        return tuning.prefetch if value is prefetch else value

    def finish(self, copy: FunctionType, original: FunctionType) -> Any:
        if original not in KERNELS.values():
            inline = "always" if original in PASTED else "never"
            inlined = numba.njit(inline=inline, **tuning.options(inlined=True))(copy)
            tuning.widen_integer_arguments(inlined)
            return inlined
        if entry := usable_entry(original):
            with saving_in(entry, copy):
                kernel = numba.njit(cache=True, **tuning.options(inlined=False))(copy)
            tuning.load_lightly(kernel)
        else:
            kernel = numba.njit(**tuning.options(inlined=False))(copy)
        kernel.compile = _Guarded(kernel, entry)
        return kernel


class _Guarded:
    """Stands in for a dispatcher's `compile`, which loads from the cache, or compiles and then saves."""

    def __init__(self, kernel: Any, entry: CacheEntry | None) -> None:
        self._kernel, self._compile, self._entry = kernel, kernel.compile, entry

    def __call__(self, signature: Any) -> Any:
        started = waiting.clock()
        with interrupts_held(), COMPILING, event.install_listener("numba:run_pass", _Passes()) as passes:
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
        except _NotCachedError:
            raise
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


class _NotCachedError(Exception):
    pass


class _Refusal(event.Listener):  # type: ignore[misc]
    """Stops one kernel from being compiled. Listeners hear of every function, in every thread."""

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel

    def on_start(self, compiling: Any) -> None:
        if compiling.data["dispatcher"] is self._kernel:
            raise _NotCachedError

    def on_end(self, _: object) -> None:
        pass


_LINKER = _NumbaLinker()
