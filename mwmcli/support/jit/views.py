"""Arrays as an uncompiled kernel sees them: the same memory, read as Python numbers.

Numba widens a narrow integer to 64 bits before it computes. NumPy's scalars stay narrow and overflow, and
its booleans do not add. Python's numbers act like Numba's, and are quicker too. Only uint64 stays a NumPy
scalar, since hashes want it to wrap round.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

_READS_PER_LOOK = 10_000


class Meter:
    """Calls `look` after every so many reads, which is how a long kernel can be stopped."""

    __slots__ = ("left", "look")

    def __init__(self, look: Callable[[], None] = lambda: None) -> None:
        self.left, self.look = _READS_PER_LOOK, look

    def run_out(self) -> None:
        self.left = _READS_PER_LOOK
        self.look()


def viewed(value: Any, meter: Meter) -> Any:
    """An argument or a constant, as a kernel should see it."""
    if isinstance(value, np.ndarray):
        if not value.dtype.names:
            return _Numbers(value, meter)
        return _Records(value, _Rows(value, meter), range(len(value)), meter)
    if isinstance(value, tuple):
        return _like(value, [viewed(part, meter) for part in value])
    if isinstance(value, np.void):
        return viewed(np.asarray(value)[np.newaxis], meter)[0]
    return value.item() if isinstance(value, np.generic) and not isinstance(value, np.uint64) else value


def unviewed(value: Any) -> Any:
    if isinstance(value, _View | _Row):
        return value.__array__()
    return _like(value, [unviewed(part) for part in value]) if isinstance(value, tuple) else value


def _like(model: tuple[Any, ...], parts: list[Any]) -> tuple[Any, ...]:
    return tuple.__new__(type(model), parts)


def _cells(array: NDArray[Any]) -> Any:
    """The quickest thing that gives the array's elements as the kernel should see them."""
    if array.dtype.kind == "O" or array.dtype == np.uint64:
        return array
    return array.data if array.flags.aligned and array.dtype.byteorder in "=|" else _Items(array)


class _Items:
    """For the layouts that a memoryview cannot read, such as the fields of packed records."""

    def __init__(self, array: NDArray[Any]) -> None:
        self._array = array

    def __getitem__(self, index: Any) -> Any:
        return self._array.item(index)

    def __setitem__(self, index: Any, value: Any) -> None:
        self._array[index] = value


class _View:
    __slots__ = ("_meter",)
    _meter: Meter

    def __array__(self, dtype: None = None, copy: None = None) -> NDArray[Any]:
        raise NotImplementedError

    def __getattr__(self, name: str) -> Any:
        """`shape`, `fill` and the like are the array's own."""
        array = self.__array__()
        found = array[name] if name in (array.dtype.names or ()) else getattr(array, name)
        return on_views(found, self._meter) if callable(found) else viewed(found, self._meter)


def on_views(function: Callable[..., Any], meter: Meter) -> Callable[..., Any]:
    """A function of NumPy's, for a kernel to call."""
    return lambda *arguments: viewed(function(*unviewed(arguments)), meter)


class _Numbers(_View):
    __slots__ = ("_array", "_cells", "_element")

    def __init__(self, array: NDArray[Any], meter: Meter) -> None:
        self._array, self._cells, self._meter = array, _cells(array), meter
        self._element = int if array.ndim == 1 else tuple  # the type of an index that names one

    def __array__(self, dtype: None = None, copy: None = None) -> NDArray[Any]:
        return self._array

    def __len__(self) -> int:
        return len(self._array)

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self._array)))

    def __getitem__(self, index: Any) -> Any:
        meter = self._meter
        meter.left -= 1
        if meter.left < 0:
            meter.run_out()
        if type(index) is self._element:
            try:
                cell = self._cells[index]
            except (NotImplementedError, TypeError, ValueError):  # it names a part of the array
                pass
            else:
                if type(cell) is not np.ndarray:
                    return cell
        return viewed(self._array[index], meter)

    def __setitem__(self, index: Any, value: Any) -> None:
        self._array[index] = value


class _Row:
    """A record. Its class has a property for each field."""

    __slots__ = ("_at", "_columns")

    def __init__(self, columns: "_Columns", at: int) -> None:
        self._columns, self._at = columns, at

    def __array__(self, dtype: None = None, copy: None = None) -> Any:
        return self._columns.array[self._at]

    def __getitem__(self, field: str) -> Any:
        return getattr(self, field)

    def __setitem__(self, field: str, value: Any) -> None:
        setattr(self, field, value)


@cache
def _row_class(fields: tuple[str, ...]) -> type[_Row]:
    return type("Row", (_Row,), {"__slots__": (), **{field: _field(field) for field in fields}})


def _field(name: str) -> property:
    def read(row: _Row) -> Any:
        return row._columns[name][row._at]

    def write(row: _Row, value: Any) -> None:
        try:
            row._columns[name][row._at] = value
        except TypeError:  # such as a float into an integer field, which NumPy casts as Numba does
            row._columns.array[name][row._at] = value

    return property(read, write)


class _Columns(dict[str, Any]):
    """The fields of a flat array of records, each found on first use."""

    def __init__(self, array: NDArray[Any], meter: Meter) -> None:
        self.array, self.meter = array, meter

    def __missing__(self, field: str) -> Any:
        column = self.array[field]
        flat = column.ndim == 1 and not column.dtype.names
        self[field] = _cells(column) if flat else viewed(column, self.meter)
        return self[field]


class _Rows(dict[int, Any]):
    """What lies along the first axis of an array of records, each made on first use."""

    def __init__(self, array: NDArray[Any], meter: Meter) -> None:
        self._columns, self._row = _Columns(array, meter), _row_class(array.dtype.names)

    def __missing__(self, at: int) -> Any:
        array, meter = self._columns.array, self._columns.meter
        row = self[at] = self._row(self._columns, at) if array.ndim == 1 else viewed(array[at], meter)
        return row


class _Records(_View):
    """The rows `span` of an array. Slices share their rows with the whole, and so cost little."""

    __slots__ = ("_rows", "_span", "_whole")

    def __init__(self, whole: NDArray[Any], rows: _Rows, span: range, meter: Meter) -> None:
        self._whole, self._rows, self._span, self._meter = whole, rows, span, meter

    def __array__(self, dtype: None = None, copy: None = None) -> NDArray[Any]:
        return self._whole[max(self._span.start, 0) :: self._span.step][: len(self._span)]

    def __len__(self) -> int:
        return len(self._span)

    def __iter__(self) -> Iterator[Any]:
        self._meter.left -= len(self._span)
        if self._meter.left < 0:
            self._meter.run_out()
        return map(self._rows.__getitem__, self._span)

    def __getitem__(self, index: Any) -> Any:
        meter = self._meter
        meter.left -= 1
        if meter.left < 0:
            meter.run_out()
        if type(index) is int:
            return self._rows[self._span[index]]
        if type(index) is slice:
            return _Records(self._whole, self._rows, self._span[index], meter)
        if isinstance(index, np.integer):
            return self[int(index)]
        if type(index) is tuple and len(index) == 2 and type(index[0]) is int:
            return self[index[0]][index[1]]
        return viewed(self.__array__()[index], meter)

    def __setitem__(self, index: Any, value: Any) -> None:
        if type(index) is int:
            self._whole[self._span[index]] = value.__array__()
        else:
            self.__array__()[index] = unviewed(value)
