"""What speaks for and against a grid's being a matrix."""

from dataclasses import replace
from functools import partial

import numpy as np

from mwmcli.formats.grid import headings
from mwmcli.formats.grid.cells import Grid, transposed
from mwmcli.formats.grid.fields import trimmed
from mwmcli.formats.grid.headings import counts_rows, is_called, is_unnamed, letters, named_ends, series_stem
from mwmcli.formats.grid.numerals import are_alike, is_count, is_entry, is_number, rough_value
from mwmcli.formats.meanings.claim import Claim, Fit
from mwmcli.formats.meanings.matrix.outline import Outline, find_outline, with_labels_at_left
from mwmcli.formats.meanings.matrix.table import read_matrix, triangle_step
from mwmcli.formats.options import SPACES
from mwmcli.formats.stated.dense import asymmetry, filled_half

_CORNER = 24  # the rows and columns that are looked at
_BARE_FRAMES = (["0", "1"], ["0", "1", "2"])


def claim(grid: Grid) -> Claim:
    grid = with_labels_at_left(grid)
    if (outline := _framed_by_its_names(grid)) is not None:
        return Claim(Fit.EVIDENT, partial(read_matrix, grid, outline))
    outline = find_outline(grid)
    fit = _fit(grid, outline) if outline else Fit.NONE
    if outline and fit < Fit.SENSIBLE and _is_a_matrix_beside_notes(grid, outline):
        fit = Fit.SENSIBLE  # reading it then names the first note as the fault
    return Claim(fit, partial(read_matrix, grid, outline))


def _is_a_matrix_beside_notes(grid: Grid, outline: Outline) -> bool:
    if outline.header is None or outline.label_columns != 1:
        return False
    line, names = outline.header
    last = len(names) - 1
    has_notes = not all(is_entry(cell) for _, cells in outline.body for cell in cells[last:])
    body = [(line, cells[:last]) for line, cells in outline.body]
    return (
        last > 3
        and has_notes
        and _fit(grid, replace(outline, header=(line, names[:last]), body=body)) >= Fit.LIKELY
    )


def _framed_by_its_names(grid: Grid) -> Outline | None:
    """If the first row and the first column list the same names, that settles it, whatever the cells hold."""
    if len(grid.head) < 4 or grid.has_header is False:
        return None
    header, *body = grid.head
    names, firsts = trimmed(header[1])[1:], [cells[0] for _, cells in body]
    if grid.delimiter == SPACES:  # as R prints distances: no first row, and no last column
        is_framed = [len(cells) for _, cells in body] == list(range(2, len(body) + 2))
        is_framed &= len(names) > 1 and names[: len(body)] == firsts[: len(names)]
    else:
        is_framed = len(names) > 2 and names[: len(body)] == firsts and not any(map(is_entry, names))
    is_framed &= len(set(names)) == len(names)
    return Outline([], None, header, body, 1, grid.height - 1) if is_framed else None


def _fit(grid: Grid, outline: Outline) -> Fit:
    entries = outline.entries
    cells = [cell for row in entries[:_CORNER] for cell in row[:_CORNER]]
    width = max(len(trimmed(row)) for row in entries)
    names = trimmed(outline.header[1]) if outline.header else []
    if 5 * sum(map(is_entry, cells)) < 4 * len(cells) or not width:
        return Fit.NONE
    if grid.has_header and names in _BARE_FRAMES and not any("." in cell for cell in cells):
        return Fit.SENSIBLE  # pandas numbers the columns of a matrix and of a list of edges alike
    first = grid.head[0][1]
    is_like_an_edge = len(first) == 3 == len(grid.head[-1][1]) and is_number(first[2])
    is_like_an_edge &= all(first) or grid.delimiter == SPACES
    if is_like_an_edge and (outline.header or outline.labels[0] == [""]):
        return Fit.STRAINED
    if _has_the_same_names(outline, names, width):
        return Fit.EVIDENT
    if width < 2 or len(entries) < 2:
        return Fit.NONE
    if outline.size:
        return _fit_of_size(outline, outline.size, width)
    lengths = [len(trimmed(row)) for row in entries]
    if len(entries) > 2 and (triangle_step(lengths) or triangle_step([len(row) for row in entries])):
        return Fit.LIKELY if len(entries) > 3 or lengths[0] in (0, 1, 3) else Fit.STRAINED
    labels = [tuple(row) for row in outline.labels if row]
    if len(set(labels)) < len(labels) or named_ends(names[:7]):
        return Fit.NONE
    side = max(width, min(len(row) for row in entries))
    is_square = (
        abs(outline.height - side) <= (0 if len(entries) == outline.height else 3) or outline.height == width
    )
    is_mirrored = is_square and _is_one_group(entries)
    if is_mirrored and (side > 3 or (side == 3 and (labels or names))):
        return Fit.EVIDENT if side > 3 else Fit.LIKELY
    if names:
        return _fit_under(outline, names, width)
    if len({len(row) for row in entries}) > 2 or (outline.label_columns or 0) > 1:
        return Fit.NONE
    columns = transposed(entries, min(width, _CORNER))
    if width > 3 and is_square and are_alike(columns):
        return Fit.LIKELY
    if width > 3 or (labels and width == 3):
        return Fit.SENSIBLE if are_alike(columns) and (width > 5 or outline.height <= 50) else Fit.STRAINED
    is_doubted = is_mirrored or grid.options.bipartite or grid.options.zeros
    return Fit.SENSIBLE if is_square and width == 3 and is_doubted else Fit.STRAINED


def _has_the_same_names(outline: Outline, names: list[str], width: int) -> bool:
    """Whether most rows have a column of their name. Small whole numbers may be so by chance."""
    is_whole_row = len(names) == (outline.label_columns or 0) + width
    known = {letters(name) for name in (names[-width:] if is_whole_row else names)} - {""}
    joined = [" ".join(row) for row in outline.labels]
    for labels in (joined, *transposed(outline.labels, outline.label_columns or 0)):
        shared = {letters(label) for label in labels} & known
        if len(shared) > 1 and 2 * len(shared) > len(labels) and named_ends(names[:3]) is None:
            return not all(map(is_count, shared)) or len(names) > 4 or _is_one_group(outline.entries)
    return False


def _is_one_group(entries: list[list[str]]) -> bool:
    """Whether the top left corner is symmetric, or a triangle with a constant diagonal."""
    n = min(len(entries), _CORNER)
    values = np.array([[*map(rough_value, row[:n]), *[np.nan] * (n - len(row))] for row in entries[:n]])
    is_even = len(np.unique(values.diagonal())) == 1
    return (is_even or n > 3) and (
        not asymmetry(values).any() or (is_even and filled_half(values) is not None)
    )


def _fit_of_size(outline: Outline, size: tuple[int, int], width: int) -> Fit:
    """A count of nodes or edges above an edge list looks much the same."""
    entries = outline.entries
    if triangle_step([len(row) for row in entries]) and len(entries) > 2:
        return Fit.LIKELY
    if width == size[1] and (
        width > 3 or (outline.label_columns and outline.height == size[0] and width > 2)
    ):
        return Fit.LIKELY if outline.height == size[0] or width > 4 else Fit.STRAINED
    is_wrapped = 4 < width < size[1] and outline.height * width >= size[0] * (size[1] - 1) // 2
    if is_wrapped and (len({len(row) for row in entries}) > 1 or outline.height * width == size[0] * size[1]):
        return Fit.LIKELY
    return Fit.SENSIBLE if size == (3, 3) == (outline.height, width) else Fit.NONE


def _fit_under(outline: Outline, header: list[str], width: int) -> Fit:
    """For rows and columns with different names."""
    names = [name for name in header[-width:] if not is_called(name, headings.TOTAL)]
    labels = transposed(outline.labels, outline.label_columns or 1) if outline.label_columns != 0 else []
    worded = [column for column in labels if not all(map(is_count, column))]
    if len(worded) > 1 and (set(worded[0]) & set(worded[1])) - {""}:
        return Fit.NONE  # two columns of nodes
    stem = series_stem(names)
    if stem in headings.AXES or any(
        is_called(name, headings.MEASUREMENT, headings.COORDINATE) for name in names
    ):
        is_alphabet = len(names) > 3 and stem == ""
        is_textbook = stem == "" and worded and outline.height == len(names) == 3  # A, B, C against X, Y, Z
        if not is_alphabet and not is_textbook:
            return Fit.SENSIBLE if len(names) > 2 or is_unnamed(header[0]) else Fit.STRAINED
    described = (*headings.WEIGHTS, headings.AMOUNT, headings.OCCASION, headings.CALENDAR, headings.NAME)
    if stem is None and any(is_called(name, *described) for name in names):
        return Fit.STRAINED
    is_series = stem is not None or all(map(is_count, names))
    if len(header) == 3 and series_stem(header) is not None:
        return Fit.SENSIBLE  # V1,V2,V3 says nothing of a corner
    if len(worded) > 1:
        is_one_name = is_unnamed(header[0]) or all(is_called(name, headings.NAME) for name in header[:2])
        return Fit.LIKELY if is_one_name or (len(names) > 2 and is_series) or len(names) > 4 else Fit.SENSIBLE
    if worded:
        return Fit.LIKELY if len(names) > 2 or is_series or is_unnamed(header[0]) else Fit.SENSIBLE
    is_default = stem == "v" or counts_rows(names) or not labels  # as R and pandas call any columns
    if len(names) > 3 or (len(names) == 3 and is_series and not is_default):
        is_clear = is_series or is_unnamed(header[0]) or outline.height == len(names)
        return (
            Fit.LIKELY
            if is_clear and are_alike(transposed(outline.entries, min(width, _CORNER))) | bool(labels)
            else Fit.SENSIBLE
        )
    return Fit.SENSIBLE if len(names) == 3 and (outline.height == 3 or not is_default) else Fit.STRAINED
