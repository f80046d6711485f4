"""The cells of a column, as numbers or as categories."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from mwmcli.errors import InputError
from mwmcli.formats.grid.cells import parse_column
from mwmcli.formats.grid.numerals import (
    FAULTY,
    doubt_decimal_points,
    is_blank_number,
    is_number,
    mostly_numbers,
)
from mwmcli.formats.reading import naming
from mwmcli.rosters.tables import Table
from mwmcli.support.arrays import Floats, Int64s
from mwmcli.support.wording import shown

Part = tuple[Table, int]
"""A column of one table. With two tables, a column has a part in each."""

MISSING = frozenset(("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", ".", "?", r"\N"))
_SHEET_ERRORS = (FAULTY, "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"\d{{4}}([-./])\d\d?\1\d|\d\d?([-./])\d\d?\2\d\d|\d\d?[-. ]*{_MONTH}[-, ]*\d\d|{_MONTH} \d\d?\w*,? \d\d"
    r"|\d\d?:\d\d|-?\d+ days ",
    re.IGNORECASE,
)
# Starts as a number does, and is no rank such as 2nd, or band such as 20-29.
_QUANTITY = re.compile(
    r"[-+<>~=\u2264\u2265 ]*(?:\d{4}-[01]\d$|\d[\d.,]*+(?!st|nd|rd|th|\+| ?[-\u2013]| to ))"
)
_SAMPLE = 1000


class Column(NamedTuple):
    name: str
    values: Floats
    """Numbers, or places in `levels`. A missing one is NaN."""
    levels: list[str] | None = None

    def take(self, rows: Int64s) -> "Column":
        """These rows, with only the levels that they have."""
        values = self.values[rows]
        if self.levels is None:
            return Column(self.name, values)
        present = np.flatnonzero(np.bincount(values[values >= 0].astype(np.int64), minlength=1))
        codes = np.where(values >= 0, np.searchsorted(present, values), np.nan)
        return Column(self.name, codes, [self.levels[level] for level in present.tolist()])

    def indicators(self) -> Floats:
        """A row of 0s and 1s for each level."""
        return np.array(self.values == np.arange(len(self.levels or ()))[:, None], dtype=np.float64)


def as_covariate(parts: Sequence[Part]) -> Column:
    """Numbers if most cells are, so that a slip among them is refused. Otherwise categories."""
    if any(_holds_numbers(*part) for part in parts):
        return as_numbers(parts)
    column = as_categories(parts)
    (table, place), levels = parts[0], column.levels or []
    if len(levels) > 2 and not table.is_categorical(place):
        with naming(table.name):
            _refuse_dates(column.name, levels)
        if example := _typical(_QUANTITY, levels):
            table.document.warnings.append(
                f"values of {shown(column.name)} such as {shown(example)} were read as categories, none "
                "nearer than another; if they are amounts, write them as plain numbers"
                + (", with no value labels" if table.codes(place) else "")
            )
    return column


def as_numbers(parts: Sequence[Part]) -> Column:
    return Column(_name(parts), np.concatenate([_numbers(*part) for part in parts]))


def as_categories(parts: Sequence[Part]) -> Column:
    levels: dict[str, int] = {}

    def code(spelling: str) -> float:
        is_missing = spelling.strip() in MISSING or spelling.startswith(_SHEET_ERRORS)
        return np.nan if is_missing else levels.setdefault(level_of(spelling), len(levels))

    values = []
    for table, column in parts:
        if isinstance(cells := table.cells(column), list):
            codes = {cell: code(cell) for cell in dict.fromkeys(cells)}
            values.append(np.fromiter(map(codes.__getitem__, cells), np.float64, len(cells)))
        else:
            distinct, which = np.unique(cells + 0.0, return_inverse=True)
            values.append(np.array([code(str(value)) for value in distinct.tolist()], np.float64)[which])
    name, warnings = _name(parts), parts[0][0].document.warnings
    if twins := lookalikes(levels):
        warnings.append(f"{shown(name)} has both {' and '.join(map(shown, twins))}, which count as different")
    if blank := next((level for level in levels if len(level) < 5 and is_blank_number(level)), None):
        warnings.append(
            f"{shown(blank)} counts as a value of {shown(name)}; if it is missing, leave it blank"
        )
    return Column(name, np.concatenate(values), list(levels))


def lookalikes(levels: Iterable[str]) -> tuple[str, str] | None:
    first: dict[str, str] = {}
    for level in levels:
        if (twin := first.setdefault(looks_of(level), level)) != level:
            return twin, level
    return None


def looks_of(text: str) -> str:
    """What is left without letter case, spaces, a full stop, and the zeros that pad a number."""
    text = "".join(unicodedata.normalize("NFKC", text).casefold().split()).rstrip(".")
    number = re.fullmatch(r"0*(\d+)(?:[.,](\d*?)0*)?", text)
    return f"{number[1]}.{number[2] or ''}" if number else text


def level_of(spelling: str) -> str:
    """1 and 1.0 are one level, as are two spellings that look the same. Sections 1.1 and 1.10 are two.

    >>> [level_of(cell) for cell in ("1.0", "1.10", "10", "007", " F")]
    ['1', '1.10', '10', '007', 'F']
    """
    spelling = " ".join(unicodedata.normalize("NFC", spelling).split())
    whole = re.fullmatch(r"(-?\d+)(?:\.0+|,00?)", spelling)
    return whole[1] if whole else spelling


def _typical(kind: re.Pattern[str], cells: Sequence[str]) -> str | None:
    """The first cell of a kind, if most are."""
    found = [cell for cell in cells[:_SAMPLE] if kind.match(cell)]
    return found[0] if 2 * len(found) > len(cells[:_SAMPLE]) else None


def _refuse_dates(name: str, cells: Sequence[str]) -> None:
    if (date := _typical(_DATE, cells)) and not is_number(date):
        raise InputError(
            f"{shown(name)} holds dates or times, such as {shown(date)}; give them as days, years or the like"
        )


def _name(parts: Sequence[Part]) -> str:
    table, column = parts[0]
    return table.title(column)


def _holds_numbers(table: Table, column: int) -> bool:
    if table.is_categorical(column) or table.codes(column):
        return False
    cells = table.cells(column)
    if not isinstance(cells, list):
        return True
    sample = list(islice((cell for cell in cells if cell not in MISSING), _SAMPLE))
    return mostly_numbers(sample) and any(map(is_number, sample))


def _numbers(table: Table, column: int) -> Floats:
    cells, document, title = table.cells(column), table.document, shown(table.title(column))
    with naming(table.name):
        if isinstance(cells, list):
            _refuse_dates(table.title(column), cells)
            if table.delimiter == ";":
                doubt_decimal_points(document, table.lines[0], cells[:_SAMPLE])
            texts = ["nan" if cell in MISSING else cell for cell in cells]
            cells = parse_column(document, texts, table.lines, f"{title} value")
        if np.isinf(cells).any():
            raise document.fault(table.lines[int(np.isinf(cells).argmax())], f"{title} is infinite")
    return cells
