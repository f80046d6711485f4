"""Functions that are handed over as objects, as from a notebook. They travel by cloudpickle."""

import io
import linecache
import marshal
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache, partial
from inspect import unwrap
from pathlib import Path
from types import CodeType
from typing import Any

import cloudpickle

from mwmcli.errors import InputError
from mwmcli.support.own_code.code import Code, fingerprint

_unpickled = lru_cache(maxsize=32)(cloudpickle.loads)  # once for a worker, and not for each batch


class Handed(Code):
    """It is pickled only when first sent or asked for its revision, so `solve` takes any callable."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function: Callable[..., Any] | None = function
        core = _core(function)
        self.name = re.sub(r"\W", "", getattr(core, "__name__", type(core).__name__))
        self.texts = _texts([core.__code__] if hasattr(core, "__code__") else [])

    def called(self, name: str) -> "Handed":
        if not re.fullmatch(r"\w[\w.-]{0,99}", name):
            raise InputError(f"{name!r} cannot name a method; use letters, digits, hyphens and dots")
        renamed = Handed(self.function)
        renamed.name = name
        return renamed

    @property
    def function(self) -> Callable[..., Any]:
        if self._function is None:
            with self.blamed():
                self._function = _unpickled(self._packed[0])
        assert self._function is not None
        return self._function

    @property
    def revision(self) -> int:
        return self._packed[1]

    @cached_property
    def _packed(self) -> tuple[bytes, int]:
        """The pickle, and a fingerprint of the code and the values that it holds."""
        home = sys.modules.get(getattr(_core(self.function), "__module__", ""))
        try:
            with _by_value(home) as is_by_value:
                whole, essence = _Whole(self.function), _Essence(self.function)
        except Exception as error:  # an object's own way of being pickled can raise anything
            raise InputError(f"{self.name} cannot be sent to the workers: {error}") from error
        self.texts = {**self.texts, **_texts(whole.seen)}
        by_name = () if is_by_value else (text.encode() for text in self.texts.values())
        return whole.pickled, fingerprint(essence.pickled, *by_name)

    def __getstate__(self) -> dict[str, Any]:
        return {"_packed": self._packed, "name": self.name, "texts": self.texts, "_function": None}


class _Whole(cloudpickle.Pickler):  # type: ignore[misc]
    """A pickle whose code keeps the name of its file or cell, which cloudpickle drops and errors need."""

    def __init__(self, function: object) -> None:
        super().__init__(stream := io.BytesIO())
        self.seen: list[CodeType] = []
        self.dump(function)
        self.pickled = stream.getvalue()

    def reducer_override(self, thing: object) -> Any:
        return self.reduced(thing) if isinstance(thing, CodeType) else super().reducer_override(thing)

    def reduced(self, code: CodeType) -> Any:
        self.seen.append(code)
        return marshal.loads, (marshal.dumps(code),)


class _Essence(_Whole):
    """A pickle to compare, without the files and lines, which differ each time that a kernel starts."""

    def reduced(self, code: CodeType) -> Any:
        names = " ".join((*code.co_names, *code.co_varnames))
        return tuple, ((code.co_code, code.co_exceptiontable, code.co_consts, names),)


def _core(function: Any) -> Any:
    while isinstance(function := unwrap(function), partial):
        function = function.func
    return function


def _texts(codes: list[CodeType]) -> dict[str, str]:
    return {code.co_filename: "".join(linecache.getlines(code.co_filename)) for code in codes}


@contextmanager
def _by_value(module: Any) -> Iterator[bool]:
    """Have a module's functions pickled whole, unless it is installed and the workers can import it."""
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(
        Path(getattr(module, "__file__", None) or "").parts
    )
    if module is None or is_installed or module.__name__.partition(".")[0] in sys.stdlib_module_names:
        yield False
    elif module.__name__ in {"__main__", *cloudpickle.list_registry_pickle_by_value()}:
        yield True
    else:
        cloudpickle.register_pickle_by_value(module)
        try:
            yield True
        finally:
            cloudpickle.unregister_pickle_by_value(module)
