"""Tell Numba where a kernel's files are. Its own locators pass over a folder that they cannot write to."""

from collections.abc import Iterator
from contextlib import contextmanager
from types import FunctionType
from typing import ClassVar

import numba

from mwmcli.support.jit.cache import CacheEntry

_NUMBAS_OWN = "UserProvidedCacheLocator,InTreeCacheLocator,UserWideCacheLocator"


@contextmanager
def saving_in(entry: CacheEntry, function: FunctionType) -> Iterator[None]:
    """A dispatcher made for `function` within this uses the entry. Other functions are cached as ever."""
    function.__qualname__, Locator.entries[function] = entry.name, entry
    before = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.Locator,{before or _NUMBAS_OWN}"
    try:
        yield
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = before


class Locator:
    """What Numba asks of a class named in NUMBA_CACHE_LOCATOR_CLASSES."""

    entries: ClassVar[dict[FunctionType, CacheEntry]] = {}

    def __init__(self, entry: CacheEntry) -> None:
        self._entry = entry

    @classmethod
    def from_function(cls, function: FunctionType, _: str) -> "Locator | None":
        return cls(cls.entries.pop(function)) if function in cls.entries else None

    def get_cache_path(self) -> str:
        return str(self._entry.folder)

    def ensure_cache_path(self) -> None:
        self._entry.folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        """The name holds a digest of the source. A file's time would not outlast a container's build."""
        return self._entry.name

    def get_disambiguator(self) -> str:
        return "0"
