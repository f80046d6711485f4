"""Tell from the first rows where a matrix's numbers start, and what stands above them and at their left."""

from dataclasses import dataclass
from itertools import pairwise

from mwmcli.formats.grid.cells import Grid, labelled, leading_words, transposed
from mwmcli.formats.grid.fields import Record, filled, trimmed, with_sizes_split
from mwmcli.formats.grid.headings import CORNER, NAME, counts_rows, is_called, is_unnamed, series_stem
from mwmcli.formats.grid.numerals import is_count, is_entry, is_fraction, is_number
from mwmcli.formats.options import SPACES

_MOST_ROWS_ABOVE = 12
_MOST_LABEL_COLUMNS = 6


@dataclass(frozen=True)
class Outline:
    titles: list[Record]
    size: tuple[int, int] | None
    """The numbers of rows and columns, if a line declares them."""
    header: Record | None
    body: list[Record]
    """The first rows of numbers."""
    label_columns: int | None
    """None if a label is all the words before a row's first number."""
    height: int
    """About how many rows of numbers there are."""

    @property
    def labels(self) -> list[list[str]]:
        return [labelled(cells, self.label_columns)[0] for _, cells in self.body]

    @property
    def entries(self) -> list[list[str]]:
        return [labelled(cells, self.label_columns)[1] for _, cells in self.body]


def find_outline(grid: Grid) -> Outline:
    rows = grid.head
    if _is_framed_by_its_names(grid):
        return Outline([], None, rows[0], rows[1:], 1, grid.height - 1)
    size, below = _declared_size(grid)
    start = below if size else _first_row_of_numbers(grid)
    if start is None:
        return Outline([], None, None, [], 0, 0)
    header = None
    if size and start + 1 < len(rows) and filled(rows[start][1]) > 1 and not _holds_numbers(rows[start][1]):
        header, start = rows[start], start + 1
    elif not size and grid.has_header is not False:
        start = _with_empty_rows(rows, start)
        if start and _spans(rows[start - 1][1], rows[start:], grid):
            header = rows[start - 1]
        elif start + 1 < len(rows) and (grid.has_header or _is_header_of_numbers(grid, rows[start:])):
            header, start = rows[start], start + 1
    body, height = rows[start:], grid.height - start
    titles = [row for row in rows[: below - 1 if size else start] if row is not header]
    label_columns = _count_label_columns(grid, header[1] if header else None, [c for _, c in body], height)
    return Outline(titles, size, header, body, label_columns, height)


def _is_framed_by_its_names(grid: Grid) -> bool:
    """If the first row and the first column list the same names, that settles it, whatever the cells hold."""
    if len(grid.head) < 4 or grid.has_header is False:
        return False
    (_, *names), *body = (trimmed(cells) for _, cells in grid.head)
    firsts = [cells[0] for cells in body]
    if len(set(names)) < max(len(names), 2) or names[: len(body)] != firsts[: len(names)]:
        return False
    if grid.delimiter == SPACES:  # as R prints distances: no first row, and no last column
        return [*map(len, body)] == list(range(2, len(body) + 2))
    return len(names) >= len(body) and not any(map(is_entry, names))


def _declared_size(grid: Grid) -> tuple[tuple[int, int] | None, int]:
    """A line `n` or `rows columns` as in PHYLIP and OR-Library, and the index of the row below it."""
    for index, row in enumerate(grid.head[: min(3, len(grid.head) - 1)]):
        cells = trimmed(with_sizes_split(row)[1])
        if len(cells) > 2 or not all(map(is_count, cells)):
            if _holds_numbers(cells):
                break
            continue
        height, width = int(cells[0]), int(cells[-1])
        following = trimmed(grid.head[index + 1][1])
        has_label = not is_entry(following[0])
        # The first row of a bare triangle is a number or two as well.
        is_longer = len(following) > len(cells) + 1 or len(following) == width > 2
        if min(height, width) > 1 and (has_label or is_longer):
            return (height, width), index + 1
        if len(cells) == 1 == len(following) and height in (grid.height - index - 1, grid.height - index):
            return (height, width), index + 1
        break
    return None, 0


def _holds_numbers(cells: list[str]) -> bool:
    """Whether most of what follows the labels is entries, and not all of them are blank."""
    given = [cell for cell in cells[max(leading_words(cells), len(cells) > 1) :][:50] if cell]
    if len(given) < 2 and len(cells) > 1 and cells[0] and is_entry(cells[0]):
        given.append(cells[0])
    entries = sum(is_entry(cell) and cell not in ("x", "X") for cell in given)
    return 2 * entries > len(given) or (given in (["x"], ["X"]) and len(cells) > 2)


def _first_row_of_numbers(grid: Grid) -> int | None:
    """The first that is in step with the two below it: as long, or as much shorter or longer."""
    if grid.has_header and grid.head and grid.head[0][0] < 0:
        return 1 if len(grid.head) > 1 else None  # a DataFrame has no titles
    rows = [cells for _, cells in grid.head[: _MOST_ROWS_ABOVE + 2]]
    lengths = [len(cells) - (leading_words(cells) if grid.delimiter == SPACES else 0) for cells in rows]
    candidates = [index for index, cells in enumerate(rows[:_MOST_ROWS_ABOVE]) if _holds_numbers(cells)]
    for index in candidates[:2]:
        steps = {b - a for a, b in pairwise(lengths[index : index + 3])}
        below = rows[index : index + 2][-1]
        is_padded_title = filled(rows[index]) <= 2 < filled(below) and not _holds_numbers(below)
        if steps in ({-1}, {0}, {1}) and not is_padded_title:
            # A row that is out of step is a fault, unless it can be a title or a header.
            first = rows[candidates[0]]
            is_heading = not all(map(is_entry, first[1:])) or len(first) in (1, 2, len(rows[index]) - 1)
            return index if is_heading or not first[0] else candidates[0]
    return candidates[0] if candidates else None


def _with_empty_rows(rows: list[Record], start: int) -> int:
    """Move the start up over labels with no numbers: a triangle's first row, or a node with no partner."""
    top = start
    while top and filled(rows[top - 1][1]) == 1 and rows[top - 1][1][0]:
        top -= 1
    if top and filled(rows[top - 1][1]) > 1 and len(rows[top - 1][1]) >= len(rows[top][1]) - 1:
        is_index_name = len(rows[top][1]) == 1 and rows[top][1][0] not in rows[top - 1][1]
        return start if is_index_name else top
    first, *others = (trimmed(cells) for _, cells in rows[start : start + 3])
    is_triangle = 0 < leading_words(first) == len(first) - 1 and others and len(others[0]) > 2
    has_diagonal = len({cells[-1] for cells in (first, *others)}) == 1
    return start - 1 if top < start and is_triangle and not has_diagonal else start


def _spans(cells: list[str], below: list[Record], grid: Grid) -> bool:
    """Whether a row has a name for each column of numbers."""
    if grid.has_header:
        return filled(cells) > 1 or len(cells) > 1
    rows = [trimmed(row) for _, row in below]
    width = max(len(row) - max(leading_words(row), 1) for row in rows)
    names = trimmed(cells)
    if filled(cells) < max(2, width) and not (len(names) > width and 2 * filled(cells) > width > 2):
        return False
    # A sentence is as many words by chance, so with spaces there must be few to spare.
    firsts = {row[0] for row in rows}
    return grid.delimiter != SPACES or len(names) <= width + 2 or len(firsts & set(names)) > 1


def _is_header_of_numbers(grid: Grid, rows: list[Record]) -> bool:
    (corner, *names), below = trimmed(rows[0][1]), [cells for _, cells in rows[1:]]
    firsts = [cells[0] for cells in below]
    if len(names) < 2 or not all(names) or len(set(names)) < len(names):
        return False
    if not all(map(is_entry, names)):
        return not corner or not is_entry(corner) or not is_entry(firsts[0])
    if not corner:  # unless it is the start of a blank diagonal
        if any(map(is_fraction, names)) and is_entry(firsts[0]):
            return names[: len(firsts)] == firsts[: len(names)] and any(below[0][1:2])
        are_ids = all(map(is_count, names)) and names == sorted(names, key=int)
        return all(firsts) and (are_ids or not is_entry(firsts[0]) or any(below[0][1:2]))
    if not is_entry(corner):
        return all(map(is_number, firsts)) or is_called(corner, CORNER, NAME) or bool({*corner} & {*"/\\"})
    is_square_below = grid.height - grid.head.index(rows[0]) == len(names) + 2
    is_framed = firsts[: len(names)] == names[: len(firsts)]
    is_from_pandas = corner == "0" and grid.delimiter != SPACES and not is_framed
    return counts_rows([corner, *names]) and len(names) > 2 and (is_square_below or is_from_pandas)


def _count_label_columns(
    grid: Grid, header: list[str] | None, body: list[list[str]], height: int
) -> int | None:
    if grid.delimiter == SPACES and len({leading_words(cells) for cells in body} - {0}) > 1:
        return None
    columns = transposed(body, min(max(map(len, body)), _MOST_LABEL_COLUMNS))
    words = [sum(not is_entry(cell) for cell in cells) for cells in columns]
    worded = [2 * words[place] >= max(filled(cells), 1) + (place > 0) for place, cells in enumerate(columns)]
    count = max((place + 1 for place, is_worded in enumerate(worded) if is_worded), default=0)
    if header is None:
        is_numbered = counts_rows(columns[0]) and 2 < height != len(body[0]) > 2 and not counts_rows(body[0])
        return count or int(not is_entry(columns[0][0]) or (is_numbered and grid.has_header is None))
    count = count or int(_first_column_is_labels(header, body, height))
    if len(header) == len(body[-1]):
        while 0 < count < len(header) - 2 and is_called(header[count], NAME):
            count += 1
    return count


def _first_column_is_labels(header: list[str], body: list[list[str]], height: int) -> bool:
    """For a column of numbers."""
    firsts, width = [cells[0] for cells in body], max(map(len, body))
    if is_unnamed(header[0]) or len(trimmed(header)) + 1 == max(len(trimmed(cells)) for cells in body):
        return True
    if len(set(firsts)) < len(firsts) or not all(map(is_count, firsts)):
        return False
    if set(firsts) <= set(header[1:]) and (height == width - 1 or not is_number(header[0])):
        return True
    if is_number(header[0]) or series_stem(header) is not None:
        return False
    is_apart = series_stem(header[1:]) is not None or is_called(header[0], CORNER, NAME)
    return is_apart or counts_rows(firsts) or (height != width and firsts == sorted(firsts, key=int))
