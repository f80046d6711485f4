"""The fast road for large tables of plain numbers.

It never reports a fault. On anything unusual it declines, and the row-by-row reader has the last word.
"""

import csv
import io
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from mwmcli.arrays import Floats, Int64s
from mwmcli.cores import usable_cores
from mwmcli.formats.options import SPACES
from mwmcli.limits import MAX_WEIGHT

SMALLEST_BYTES = 2 << 20
"""Below this, importing pandas takes longer than reading row by row."""
BLOCK_BYTES = 4 << 20
_MOST_THREADS = 4
# Not the signs of an exponent, nor the start of -0.5.
_NEEDLESS_SIGNS = {b"+": re.compile(rb"\+(?<![eE]\+)"), b"-": re.compile(rb"-0(?<![eE]-0)(?!\.)")}


def read_columns(
    data: bytes, start: int, delimiter: str, width: int, ends: tuple[int, int], weight: int | None
) -> tuple[Int64s, Int64s, Int64s | Floats | None] | None:
    """The nodes and weights of the rows in data[start:], which are one to a line."""
    if len(data) - start < SMALLEST_BYTES:
        return None

    def read_block(span: slice) -> list[Any] | None:
        columns = _numeric_columns(data[span], delimiter, width)
        if not columns or any(columns[end].dtype != np.int64 or columns[end].min() < 0 for end in ends):
            return None
        if (
            weight is not None
            and not -MAX_WEIGHT <= columns[weight].min() <= columns[weight].max() <= MAX_WEIGHT
        ):
            return None
        return columns

    blocks = []
    with ThreadPoolExecutor(min(usable_cores(), _MOST_THREADS)) as pool:
        for block in pool.map(read_block, _spans(data, start)):
            if block is None:
                pool.shutdown(cancel_futures=True)
                return None
            blocks.append(block)

    def joined(column: int) -> Any:
        return np.concatenate([block[column] for block in blocks])

    return (joined(ends[0]), joined(ends[1]), None if weight is None else joined(weight)) if blocks else None


def _spans(data: bytes, start: int) -> Iterator[slice]:
    """Cut at line ends, leaving out the blank lines at the end."""
    end = len(data)
    while end > start and data[end - 1] in b" \t\r\n":
        end -= 1
    while start < end:
        stop = data.find(b"\n", start + BLOCK_BYTES, end) + 1 or end
        yield slice(start, stop)
        start = stop


def _numeric_columns(block: bytes, delimiter: str, width: int) -> list[Any]:
    """Every column of a block, or none."""
    if _has_unusual_spelling(block, delimiter):
        return []
    # pandas splits at single spaces in little more than half the time that it needs for runs of them.
    for separator in (" ", r"\s+") if delimiter == SPACES else (delimiter,):
        columns = _parsed(block, separator)
        if len(columns) == width and all(column.dtype.kind in "if" for column in columns):
            return columns
    return []


def _parsed(block: bytes, separator: str) -> list[Any]:
    import pandas as pd

    # Before 3.1, pandas by default misses the nearest float by a digit.
    version = tuple(int(part) for part in pd.__version__.split(".")[:2])
    exact: dict[str, Any] = {"float_precision": "round_trip"} if version < (3, 1) else {}
    try:
        table = pd.read_csv(
            io.BytesIO(block),
            sep=separator,
            header=None,
            quoting=csv.QUOTE_NONE,
            na_filter=False,
            skip_blank_lines=False,
            low_memory=False,
            **exact,
        )
    except (ValueError, OverflowError):
        return []
    return [column.to_numpy() for _, column in table.items()]


def _has_unusual_spelling(block: bytes, delimiter: str) -> bool:
    """Look for 007, +7 and -0, which as names differ from the integers that pandas makes of them."""
    if any(sign in block and pattern.search(block) for sign, pattern in _NEEDLESS_SIGNS.items()):
        return True
    text = np.frombuffer(b"\n" + block, dtype=np.uint8)
    gap = text <= ord(" ")
    if delimiter > " ":
        gap |= text == ord(delimiter)
    before_second_digits = np.flatnonzero(gap[:-2] & (text[1:-1] == ord("0")) & (text[2:] >= ord("0")))
    return bool((text[before_second_digits + 2] <= ord("9")).any())
