"""How kernels are compiled and cached.

Kernels allocate nothing: callers pass in every array. That lets Numba drop reference counting, which
would otherwise cost more than the small functions themselves.
"""

import hashlib
import inspect
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import cgutils, event
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_NOTICE_GIVEN = "MWM_COMPILE_NOTICE_GIVEN"  # in the environment, so that workers do not repeat it


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code between runs."""
    # Numba's cache watches only the function's own file, so the name carries a digest of its neighbours.
    function.__qualname__ += "_" + _folder_digest(Path(inspect.getfile(function)).parent)
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # neither the install folder nor the user's cache folder is writable
        return cast(Function, numba.njit(**_OPTIONS)(function))
    _load_lightly(compiled)
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels may call. It is inlined into them, and cached with them."""
    compiled = numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)
    # Left alone, Numba compiles a copy for each mix of int32, int64 and constant arguments.
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda arguments, keywords: resolve(
        tuple(numba.int64 if isinstance(kind, numba.types.Integer) else kind for kind in arguments), keywords
    )
    return cast(Function, compiled)


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(_: object, array: Any, index: Any) -> Any:
    """In a kernel, prefetch(array, index) starts to load an element of a flat array; any index is safe."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        start = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(start, [arguments[1]]), cgutils.voidptr_t)
        read, keep_close, data = map(cgutils.int32_t, (0, 3, 1))
        kind = ir.FunctionType(ir.VoidType(), [address.type, read.type, keep_close.type, data.type])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(hint, [address, read, keep_close, data])

    return numba.void(array, numba.int64), build


def clock() -> float:
    """Seconds on a clock that stands still while Numba compiles or loads a kernel."""
    return time.perf_counter() - _TIMER.seconds


def announce_compiles() -> None:
    """From now on, print one line on standard error if a kernel has to be compiled."""
    _NOTICE.wanted = True


def _load_lightly(compiled: Any) -> None:
    """Skip Numba's import of all that it could compile, which would be a third of a small solve's time.

    Kernels that allocate nothing need none of it to load from the cache.
    """
    store = getattr(compiled, "_cache", None)
    if store is None or not hasattr(store, "_load_overload"):
        return

    def load(signature: object, context: object) -> Any:
        with suppress(PermissionError):  # on Windows, while another process writes the cache
            return store._load_overload(signature, context)

    store.load_overload = load


@cache
def _folder_digest(folder: Path) -> str:
    digest = hashlib.sha256(str(numba.config.BOUNDSCHECK).encode())
    for source in sorted({*folder.glob("*.py"), Path(__file__)}):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:8]


class _CompileNotice(event.Listener):  # type: ignore[misc]
    wanted = False

    def on_start(self, _: object) -> None:
        if self.wanted and _NOTICE_GIVEN not in os.environ:
            os.environ[_NOTICE_GIVEN] = "1"
            print("Compiling for this machine; later runs skip this.", file=sys.stderr)

    def on_end(self, _: object) -> None:
        pass


class _CompileTimer(event.Listener):  # type: ignore[misc]
    seconds = 0.0
    _depth = 0
    _since = 0.0

    def on_start(self, _: object) -> None:
        if self._depth == 0:
            self._since = time.perf_counter()
        self._depth += 1

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self.seconds += time.perf_counter() - self._since


_NOTICE = _CompileNotice()
_TIMER = _CompileTimer()
event.register("numba:compile", _NOTICE)
event.register("numba:compiler_lock", _TIMER)
