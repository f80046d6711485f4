"""Numba's options, and all that reaches below its documented surface.

Each of these only saves time, and is left out where a version of Numba lacks what it needs.
"""

from contextlib import suppress
from importlib import import_module
from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic


def options(inlined: bool) -> dict[str, object]:
    """For `njit`. `_nrt` is reference counting."""
    wanted = {"_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": inlined, "forceinline": inlined}
    known = None
    with suppress(ImportError, AttributeError):
        known = import_module("numba.core.cpu").CPUTargetOptions
    return {"nogil": True, "error_model": "numpy"} | {o: wanted[o] for o in wanted if hasattr(known, o)}


def widen_integer_arguments(subroutine: Any) -> None:
    """Left alone, Numba compiles a copy for each mix of int32, int64 and constant arguments."""
    if resolve := getattr(subroutine, "get_call_template", None):
        subroutine.get_call_template = lambda kinds, keywords: resolve(
            tuple(numba.int64 if isinstance(kind, numba.types.Integer) else kind for kind in kinds), keywords
        )


def load_lightly(kernel: Any) -> None:
    """Skip Numba's import of all that it could compile. Kernels that allocate nothing load without it."""
    store = getattr(kernel, "_cache", None)
    if store is None or not hasattr(store, "_load_overload") or "_nrt" not in options(inlined=False):
        return
    load_fully = store.load_overload

    def load(*arguments: object) -> Any:
        try:
            return store._load_overload(*arguments)
        except Exception:
            return load_fully(*arguments)

    store.load_overload = load


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(_: object, array: Any, index: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        if not hasattr(context, "make_array"):
            return
        start = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(start, [arguments[1]]), ir.IntType(8).as_pointer())
        read, keep_close, data = map(ir.IntType(32), (0, 3, 1))
        kind = ir.FunctionType(ir.VoidType(), [address.type, read.type, keep_close.type, data.type])
        name = "llvm.prefetch.p0"
        hint = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
        builder.call(hint, [address, read, keep_close, data])

    return numba.void(array, numba.int64), build
