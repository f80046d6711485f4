"""A grid with a point to a row: perhaps a name, and then its coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from mwmcli.errors import InputError
from mwmcli.formats.grid import headings
from mwmcli.formats.grid.cells import BLANK, Columns, Grid, Selection, transposed
from mwmcli.formats.grid.fields import Record, filled, trimmed
from mwmcli.formats.grid.headings import (
    counts_rows,
    find_column,
    is_called,
    is_unnamed,
    named_ends,
    series_stem,
)
from mwmcli.formats.grid.numerals import are_alike, is_count, is_fraction, is_number, is_word, mostly_numbers
from mwmcli.formats.meanings.claim import Claim, Fit
from mwmcli.formats.options import SPACES
from mwmcli.formats.stated.edges import Numerals
from mwmcli.support.wording import column_title, listed, shown, wrong_count

if TYPE_CHECKING:
    from mwmcli.model.points import Points

_MOST_TITLES = 10


@dataclass(frozen=True)
class _Table:
    titles: list[Record]
    header: list[str] | None
    first_line: int
    samples: list[list[str]]
    """The first cells of each column."""

    @property
    def names(self) -> list[str]:
        return self.header or [""] * len(self.samples)

    @property
    def numeric(self) -> list[int]:
        return [
            column
            for column, cells in enumerate(self.samples)
            if mostly_numbers(cells[:20]) or self._is_axis(column)
        ]

    def _is_axis(self, column: int) -> bool:
        return is_called(self.names[column], headings.COORDINATE) and any(
            map(is_number, self.samples[column])
        )

    def called(self, *patterns: str) -> list[int]:
        """The one numeric column that each pattern names, as far as there is one."""
        columns, numeric = [], self.numeric
        for pattern in patterns:
            found = [column for column in numeric[:50] if is_called(self.names[column], pattern)]
            if len(found) != 1:
                break
            columns += found
        return columns if len(columns) > 1 else []

    @property
    def degrees(self) -> list[int]:
        return self.called(headings.LATITUDE, headings.LONGITUDE)

    @property
    def axes(self) -> list[int]:
        return self.called(headings.X, headings.Y, headings.Z)


def claim(grid: Grid) -> Claim:
    table = _find_table(grid)
    return Claim(_fit(table) if table else Fit.NONE, partial(_read, grid, table))


def _find_table(grid: Grid) -> _Table | None:
    rows = grid.head
    if not rows:
        return None
    widths = [len(cells) for _, cells in rows]
    width = max(set(widths), key=lambda width: (widths.count(width), width))
    typical = rows[-1][1]
    for start, (_, cells) in enumerate(rows[: _MOST_TITLES + 1]):
        is_numeric = any(map(is_number, cells))
        if grid.has_header is False or (
            len(cells) == width and (is_numeric or filled(cells) >= min(2, width))
        ):
            break
        is_one_short = len(cells) == width - 1 > 1 and widths[start + 1 : start + 2] == [width]
        if is_one_short and not is_numeric and any(map(is_number, rows[start + 1][1])):
            break  # R gives the column of names no heading
        if is_numeric and not is_word(cells[0]) and len(trimmed(cells)) > 1:
            break
    else:
        return None
    heads_numbers = any(
        is_word(name) and is_number(cell) for name, cell in zip(cells[::-1], typical[::-1], strict=False)
    )
    is_numbering = grid.delimiter != SPACES and cells[0] == "" and counts_rows(cells[1:])
    has_header = (
        (heads_numbers and not is_numeric) or is_numbering if grid.has_header is None else grid.has_header
    )
    body = rows[start + has_header :]
    if not body:
        return None
    header = [""] * (width - len(cells)) + cells if has_header else _commented_names(grid, body[0][0], width)
    samples = transposed([row for _, row in body], max(width, len(header or ())))
    return _Table(rows[:start], header, body[0][0], samples)


def _commented_names(grid: Grid, line: int, width: int) -> list[str] | None:
    """As `numpy.savetxt` writes a header."""
    for _, comment in grid.comments_above(line)[-1:]:
        names = comment.replace(grid.delimiter, SPACES).split()
        if len(names) == width and any(
            is_called(name, headings.COORDINATE, headings.MEASUREMENT) for name in names
        ):
            return names
    return None


def _fit(table: _Table) -> Fit:
    numeric = table.numeric
    if len(numeric) < 2 or named_ends(table.names[:7]):
        is_rated = numeric == [1] and len(table.names) == 2  # as in name,rating
        is_rated = is_rated and is_called(table.names[1], headings.AMOUNT, headings.MEASUREMENT)
        return Fit.SENSIBLE if is_rated else Fit.NONE
    if table.header is None:
        return Fit.SENSIBLE if _is_numbered_list(table) else Fit.STRAINED
    if table.degrees:
        return Fit.EVIDENT
    if axes := table.axes:
        cells = [cell for column in axes[:2] for cell in table.samples[column]]
        is_alphabet = len(numeric) > 3 and series_stem([table.names[column] for column in numeric]) == ""
        if is_alphabet:
            return Fit.STRAINED
        is_negative = any(cell[:1] in ("-", "\u2212") and is_number(cell) for cell in cells)
        return Fit.LIKELY if is_negative or any(map(is_fraction, cells)) else Fit.SENSIBLE
    names = [table.names[column] for column in numeric if column or not _is_id(table, column)]
    if len(table.samples) - len(numeric) < 2 and series_stem(names) in headings.AXES:
        is_decimal = any(is_fraction(cell) for cell in table.samples[numeric[-2]])
        return Fit.SENSIBLE if is_decimal or len(names) > 3 else Fit.STRAINED
    return Fit.SENSIBLE if sum(is_called(name, headings.MEASUREMENT) for name in names) > 1 else Fit.STRAINED


def _is_numbered_list(table: _Table) -> bool:
    """Whether the rows are 1, 2, 3, ..., each with two like numbers that are no row's."""
    ids, *axes = table.samples
    if len(ids) < 4 or len(axes) != 2 or len(table.numeric) != 3 or not counts_rows(ids):
        return False
    return 2 * len(set(ids) & set(axes[0])) < len(ids) and are_alike([*axes, *axes])


def _read(grid: Grid, table: _Table | None) -> "Points":
    from mwmcli.model.points import CoordinateError, Points

    document, options = grid.document, grid.options
    if table is None or not (table.numeric or options.coordinates):
        raise InputError("there are no columns of numbers, as points have; see --delimiter and --format")
    if options.weight or options.columns:
        raise InputError("points have no --weight or --columns; --coordinates chooses their columns")
    axes = _coordinates(grid, table)
    is_global = len(axes) == 2 and sorted(axes) == sorted(table.degrees)
    metric = options.metric or ("haversine" if is_global else "euclidean")
    if is_global and metric == "haversine":
        axes = table.degrees
    name = _name_column(grid, table, axes)
    named = () if name is None else (name,)
    optional = 0 if grid.delimiter == SPACES else len(table.samples) - 1 - max((*axes, *named))
    selection = Selection(len(table.samples), named, tuple(axes), optional, table.header, "coordinate")
    columns = grid.columns(table.first_line, selection)
    _report(grid, table, axes, name, len(columns.lines))
    try:
        return Points(np.column_stack(columns.numbers), metric, _labels(grid, columns))
    except CoordinateError as error:
        cause = f"{column_title(table.names, axes[error.column])} {error.cause}"
        if error.row is None:
            raise InputError(f"{cause}, by naming the others with --coordinates") from None
        raise document.fault(columns.lines[error.row], cause) from None


def _coordinates(grid: Grid, table: _Table) -> list[int]:
    options = grid.options
    if options.coordinates:
        axes = [find_column(table.names, part, "--coordinates") for part in options.coordinates.split(",")]
        if len(set(axes)) < len(axes):
            raise InputError("--coordinates names the same column twice")
        return axes
    named = table.degrees or table.axes
    is_alphabet = series_stem([table.names[column] for column in table.numeric]) == ""
    if named and not is_alphabet and options.metric != "mahalanobis":
        return named
    axes = [column for column in table.numeric if not _is_id(table, column)] or table.numeric
    first = table.samples[0]
    if axes[0] == 0 and len(axes) > 2 and _may_be_id(table) and first == sorted(set(first), key=int):
        doubt = "column 1 was taken as a coordinate; if it is an id, list the others with --coordinates"
        grid.document.warn(table.first_line, doubt)
    return axes


def _may_be_id(table: _Table) -> bool:
    """Whether the first column has whole numbers, and no heading of a coordinate."""
    is_axis = is_called(table.names[0], headings.MEASUREMENT, headings.COORDINATE)
    return not is_axis and all(map(is_count, table.samples[0]))


def _is_id(table: _Table, column: int) -> bool:
    """For a column of numbers."""
    name, cells = table.names[column], table.samples[column]
    if table.header and (
        is_called(name, headings.NAME, headings.CORNER) or (column == 0 and is_unnamed(name))
    ):
        return True
    is_axis = is_called(name, headings.MEASUREMENT, headings.COORDINATE)
    return column == 0 and not is_axis and len(table.samples) > 2 and len(cells) > 2 and counts_rows(cells)


def _name_column(grid: Grid, table: _Table, axes: list[int]) -> int | None:
    """Of the columns that are words or ids, the first that tells the points apart. An index comes last."""
    numeric = table.numeric
    candidates = [
        column
        for column, cells in enumerate(table.samples)
        if column not in axes and any(cells)
        if column not in numeric or _is_id(table, column) or (column == 0 and _may_be_id(table))
    ]
    distinct = [
        column for column in candidates if len(set(table.samples[column])) == len(table.samples[column])
    ]
    distinct.sort(key=lambda column: is_unnamed(table.names[column]) and counts_rows(table.samples[column]))
    return next(iter(distinct or [column for column in candidates if column == 0]), None)


def _labels(grid: Grid, columns: Columns) -> Sequence[Any]:
    n = len(columns.lines)
    if columns.names:
        codes = columns.names[0]
        _, firsts = np.unique(codes, return_index=True)
        if len(firsts) == n and codes.min() != BLANK:
            return Numerals(codes) if columns.labels is None else columns.labels
        is_first = np.zeros(n, dtype=np.bool_)
        is_first[firsts] = True
        row = int(np.argmax(~is_first | (codes == BLANK)))
        name = str(codes[row]) if columns.labels is None else columns.labels[codes[row]]
        cause = "the name is missing" if codes[row] == BLANK else f"the name {shown(name)} returns"
        grid.document.warn(columns.lines[row], f"{cause}, so all points go by their row numbers")
    return grid.row_names or Numerals(range(1, n + 1))


def _report(grid: Grid, table: _Table, axes: list[int], name: int | None, n: int) -> None:
    document = grid.document
    for line, cells in table.titles:
        if len(trimmed(cells)) == 1 and is_count(cells[0]) and int(cells[0]) > n:
            document.warn(line, wrong_count(int(cells[0]), n, "point"))
        document.skip(line, grid.text_of(cells), "a title")
    names = [name or f"column {column + 1}" for column, name in enumerate(table.names)]
    document.notes.append(f"The coordinates are {listed([names[column] for column in axes])}.")
    if name is not None:
        document.notes.append(f"The names are in {column_title(table.names, name)}.")
    if unused := [names[c] for c, cells in enumerate(table.samples) if c not in (*axes, name) and any(cells)]:
        document.notes.append(f"Not used: {listed(unused)}; --coordinates chooses the columns.")
