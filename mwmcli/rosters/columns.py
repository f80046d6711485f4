"""The cells of a column, as numbers or as categories."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from mwmcli.formats.grid.cells import parse_column
from mwmcli.formats.grid.numerals import doubt_decimal_points, is_number, mostly_numbers
from mwmcli.formats.reading import naming
from mwmcli.rosters.tables import Table
from mwmcli.support.arrays import Floats, Int64s
from mwmcli.support.wording import shown

Part = tuple[Table, int]
"""A column of one table. With two tables, a column has a part in each."""

_MISSING = frozenset(("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", ".", "?", r"\N"))
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d\d|\d\d?:\d\d|-?\d+ days ")
_QUANTITY = re.compile(r"[-+]?\d[\d.,]* ?(?!st|nd|rd|th)[a-z]+")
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
    (table, _), sample = parts[0], (column.levels or [])[:_SAMPLE]
    if len(sample) > 2 and all(map(_DATE.match, sample)):
        with naming(table.name):
            cause = f"{shown(column.name)} holds dates or times; give them as numbers, such as days or years"
            raise table.document.fault(table.lines[0], cause)
    if len(sample) > 2 and all(map(_QUANTITY.fullmatch, sample)):
        table.document.warnings.append(
            f"values of {shown(column.name)} such as {shown(sample[0])} were read as categories; if they are "
            "numbers, take the unit off"
        )
    return column


def as_numbers(parts: Sequence[Part]) -> Column:
    return Column(_name(parts), np.concatenate([_numbers(*part) for part in parts]))


def as_categories(parts: Sequence[Part]) -> Column:
    levels: dict[str, int] = {}

    def code(spelling: str) -> float:
        return np.nan if spelling.strip() in _MISSING else levels.setdefault(level_of(spelling), len(levels))

    values = []
    for table, column in parts:
        if isinstance(cells := table.cells(column), list):
            codes = {cell: code(cell) for cell in dict.fromkeys(cells)}
            values.append(np.fromiter(map(codes.__getitem__, cells), np.float64, len(cells)))
        else:
            distinct, which = np.unique(cells + 0.0, return_inverse=True)
            values.append(np.array([code(str(value)) for value in distinct.tolist()], np.float64)[which])
    folded: dict[str, str] = {}
    for level in levels:
        if (twin := folded.setdefault(level.casefold(), level)) != level:
            doubt = (
                f"{shown(_name(parts))} has both {shown(twin)} and {shown(level)}, which count as different"
            )
            parts[0][0].document.warnings.append(doubt)
            break
    return Column(_name(parts), np.concatenate(values), list(levels))


def level_of(spelling: str) -> str:
    """1 and 1.0 are one level, as are 0.5 and 0.50, and two spellings that look the same.

    >>> [level_of(cell) for cell in ("1.0", "0,50", "10", "007", " F")]
    ['1', '0,5', '10', '007', 'F']
    """
    spelling = " ".join(unicodedata.normalize("NFC", spelling).split())
    if re.fullmatch(r"-?\d+\.\d+|-?\d+,\d\d?", spelling):
        return spelling.rstrip("0").rstrip(".,")
    return spelling


def _name(parts: Sequence[Part]) -> str:
    table, column = parts[0]
    return table.title(column)


def _holds_numbers(table: Table, column: int) -> bool:
    if table.is_categorical(column):
        return False
    cells = table.cells(column)
    if not isinstance(cells, list):
        return True
    sample = list(islice((cell for cell in cells if cell not in _MISSING), _SAMPLE))
    return mostly_numbers(sample) and any(map(is_number, sample))


def _numbers(table: Table, column: int) -> Floats:
    cells, document, title = table.cells(column), table.document, shown(table.title(column))
    with naming(table.name):
        if isinstance(cells, list):
            if table.delimiter == ";":
                doubt_decimal_points(document, table.lines[0], cells[:_SAMPLE])
            texts = ["nan" if cell in _MISSING else cell for cell in cells]
            cells = parse_column(document, texts, table.lines, f"{title} value")
        if np.isinf(cells).any():
            raise document.fault(table.lines[int(np.isinf(cells).argmax())], f"{title} is infinite")
    return cells
