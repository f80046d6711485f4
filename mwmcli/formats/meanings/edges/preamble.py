"""Tell apart what may stand above the edges of a table: titles, a header, a line of sizes."""

import re
from dataclasses import dataclass
from itertools import islice

from mwmcli.formats.grid.cells import Grid
from mwmcli.formats.grid.fields import Record, filled, shape, split, trimmed, with_sizes_split
from mwmcli.formats.grid.headings import WEIGHTS, counts_rows, is_called, named_ends, shared_stem
from mwmcli.formats.grid.numerals import is_blank_number, is_count, is_number, is_word
from mwmcli.formats.options import SPACES
from mwmcli.formats.source.document import Document
from mwmcli.support.wording import shown

_MOST_TITLES = 10
_COUNT = r"(?:(?:number of |num_?)?(?:{0})\W+)?(\d+)(?:\W+(?:{0}))?"
_NODE_COUNT, _EDGE_COUNT = (_COUNT.format(names) for names in ("nodes|vertices|n", "edges|arcs|links|m"))


@dataclass(frozen=True)
class Preamble:
    header: list[str] | None
    sample: list[Record]
    """The first rows below the header. The very first may yet be a line of sizes."""
    line: int
    """Of the header, or of the first row if there is none."""
    sizes: Record | None = None
    """The counts of nodes and edges, if each has a line of its own."""


def read_preamble(grid: Grid) -> Preamble:
    sizes = _sizes_on_two_lines(grid)
    sample = grid.head[2 if sizes else 0 :]
    sample[:1] = map(with_sizes_split, sample[:1])
    rows = [fields for _, fields in sample]
    is_given = grid.has_header is False or (grid.has_header and not grid.options.header)
    titles = 0 if is_given else _is_dated_title(grid, sample) or _count_titles(rows)
    has_header = bool(rows) and (grid.has_header if is_given else _is_header(grid, sample[titles:]))
    for title in sample[:titles]:
        _report_title(grid, title, bool(has_header))
    if has_header:
        header = _with_row_names(grid, sample[titles], rows[titles + 1 :])
        return Preamble(header, sample[titles + 1 :], sample[titles][0], sizes)
    sample = sample[titles:]
    if not sample:
        return Preamble(None, [], 1, sizes)
    line, names = _commented_header(grid, sample) or (sample[0][0], None)
    return Preamble(names, sample, line, sizes)


def _sizes_on_two_lines(grid: Grid) -> Record | None:
    if len(grid.head) < 3 or grid.has_header is False or filled(grid.head[2][1]) < 2:
        return None
    first, second = (grid.text_of(cells).lower() for _, cells in grid.head[:2])
    for nodes, edges in ((first, second), (second, first)):
        n, m = re.fullmatch(_NODE_COUNT, nodes), re.fullmatch(_EDGE_COUNT, edges)
        # `n 4` and `m 3` may be edges, unless the other rows are wider or all numbers.
        is_apart = (
            filled(grid.head[2][1]) > 2 or _has_numeric_ends(grid.head[2][1]) or len(nodes.split()[0]) > 1
        )
        if n and m and is_apart and is_count(n[1]) and is_count(m[1]):
            return grid.head[0][0], [n[1], m[1]]
    return None


def _is_dated_title(grid: Grid, sample: list[Record]) -> bool:
    """Whether a first row such as `Pairing scores 2024`, which has the shape of an edge, is a title."""
    if len(sample) < 3 or grid.delimiter != SPACES:
        return False
    (line, (*words, year)), (next_line, following) = sample[:2]
    below = [row for _, row in sample[1:]]
    if len(words) < 2 or not re.fullmatch(r"(?:19|20)\d\d", year) or not all(map(is_word, words)):
        return False
    if any(word in row[:2] for row in below for word in words) or len(following) != len(words) + 1:
        return False
    if not any(map(is_number, following)):
        return _heads_numbers(following, below[1:])
    if grid.has_header or any(re.fullmatch(r"\d{4,}", row[-1]) for row in below):
        return False
    if next_line == line + 1 and not _has_numeric_ends(following):
        grid.document.warn(line, "this was read as an edge; if it is a title, use --header")
        return False
    return True


def _report_title(grid: Grid, title: Record, has_header: bool) -> None:
    (line, fields), document = title, grid.document
    text = grid.text_of(fields)
    is_dated = grid.delimiter == SPACES and re.search(r" (?:19|20)\d\d$", text)
    could_be_an_edge = any(shape(fields)) and (grid.delimiter != SPACES or len(fields) == 3) and not is_dated
    if has_header and could_be_an_edge:
        document.warn(line, f"{shown(text)} stands above the header, and was skipped as a title")
    elif has_header or (filled(fields) == 1 and not re.search(r"[\s,;]\S*\d$", text)):
        document.skip(line, text, "a title")
    else:
        advice = "; if it is an edge, use --no-header" if is_dated and len(fields) == 3 else ""
        document.warn(
            line, f"{shown(text)} is not like the rows below it, and was skipped as a title{advice}"
        )


def _has_numeric_ends(fields: list[str]) -> bool:
    return len(fields) >= 2 and is_number(fields[0]) and is_number(fields[1])


def _has_known_names(fields: list[str]) -> bool:
    if any(map(is_number, fields)):
        return False
    return named_ends(fields) is not None or (
        len(fields) > 2 and any(is_called(name, *WEIGHTS) for name in fields[2:100])
    )


def _heads_numbers(fields: list[str], below: list[list[str]]) -> bool:
    """Whether a word stands above a column of numbers, after the first two columns."""
    columns = [column for column, cell in enumerate(fields) if column >= 2 and is_word(cell)]
    return any(column < len(row) and is_number(row[column]) for row in below[:5] for column in columns)


def _count_titles(rows: list[list[str]]) -> int:
    titles = 0
    while titles < min(_MOST_TITLES, len(rows) - 1) and _is_title(rows[titles], rows[titles + 1 :]):
        titles += 1
    return titles


def _is_title(fields: list[str], below: list[list[str]]) -> bool:
    """Err towards no: an edge that is skipped is a misread, and a title that is kept is only an error."""
    if filled(fields) == 1:
        return len(fields) == 1 or not is_number("".join(fields))
    typical = max(reversed(below[-3:]), key=len)
    if _has_numeric_ends(fields) or (shape(fields) == shape(typical) and not _has_numeric_ends(typical)):
        return False
    for row in below[:_MOST_TITLES]:
        if len(row) == len(typical) and (_has_known_names(row) or _heads_numbers(row, [typical])):
            return shape(fields) != shape(typical) or not any(map(is_number, fields))
        if shape(row) == shape(typical):
            break
    heads_named_rows = len(fields) + 1 == len(typical) and counts_rows([row[0] for row in below])
    if len(fields) == len(typical) or named_ends(fields) or heads_named_rows:
        return False
    if all(map(_has_numeric_ends, below[-3:])):
        return not is_number(fields[0])
    return len(fields) > len(typical) > 2 and is_number(typical[2]) and all(map(is_word, fields))


def _is_header(grid: Grid, sample: list[Record]) -> bool:
    document, delimiter = grid.document, grid.delimiter
    (line, fields), below = sample[0], [row for _, row in sample[1:]]
    if document.options.header is not None:
        # With --header, a header in a comment must not cost the first edge.
        is_data = is_size_line(fields) or (any(shape(fields)) and _commented_header(grid, sample[:1]))
        return document.options.header and not is_data
    if _is_pandas_numbering(fields, below, delimiter):
        return True
    if _has_numeric_ends(fields) or len(fields) < 2:
        return False
    if not any(map(is_number, fields)) and (document.options.weight in fields or _heads_an_index(fields)):
        return True
    names = {cell for row in below if row != fields for cell in row[:2]}
    recurs = fields[0] in names or fields[1] in names
    if any(map(is_number, fields[2:])) or (len(fields) == 3 and fields[2] and is_blank_number(fields[2])):
        if named_ends(fields) and len(fields[0]) > 1 and delimiter != SPACES:
            document.warn(line, "this was read as an edge; if it is a header, use --header")
        return False
    if len(fields) > 2 and _has_known_names(fields):
        return True
    if _heads_numbers(fields, below):
        return not recurs
    if recurs:
        return False
    if is_number(fields[0]) or is_number(fields[1]):
        if names and all(map(is_number, names)):
            document.warn(line, "this was read as an edge, unlike the others; if it is a title, use --header")
        return False
    if len(fields) > 2 and below and all(is_number(row[0]) for row in below):
        return True
    if (names and all(map(is_number, names))) or _is_pair_of_ends(fields, names):
        return True
    if below and (delimiter != SPACES or len(below) > 10):
        document.warn(
            line, "this was read as an edge, though its names never return; if it is a header, use --header"
        )
    return False


def _heads_an_index(fields: list[str]) -> bool:
    return len(fields) > 2 and not fields[0] and all(fields[1:3])


def _is_pair_of_ends(fields: list[str], names: set[str]) -> bool:
    """Node1,Node2 is a header above Ann,Bob, and an edge above Node3,Node4."""
    stem = shared_stem(fields[0], fields[1])
    if len(fields[0]) == 1:
        return named_ends(fields) is not None and bool(names) and all(len(name) > 1 for name in names)
    if stem and any(name.lower().startswith(stem) for name in names):
        return False
    return named_ends(fields) is not None or (stem is not None and bool(names))


def _is_pandas_numbering(fields: list[str], below: list[list[str]], delimiter: str) -> bool:
    """pandas calls unnamed columns 0, 1, 2, which could also be an edge."""
    if delimiter == SPACES or not below:
        return False
    if not fields[0]:
        return fields[1:] == [str(column) for column in range(len(fields) - 1)]
    numbered = fields == [str(column) for column in range(len(fields))]
    return numbered and not any(is_number(cell) for row in below for cell in row[:2])


def is_size_line(fields: list[str]) -> bool:
    """Whether a row has the form `n m` or `n n m`."""
    cells = trimmed(fields)
    return all(map(is_count, cells)) and (len(cells) == 2 or (len(cells) == 3 and cells[0] == cells[1]))


def _with_row_names(grid: Grid, header: Record, below: list[list[str]]) -> list[str]:
    """R and pandas may number the rows and give that column no heading."""
    line, names = header
    if grid.delimiter and below and len(below[0]) == len(names) + 1 and is_count(below[0][0]):
        (_, heading), (_, row) = islice(grid.document.lines(line), 2)
        if row.startswith('"') or (heading.startswith(" ") and counts_rows([row[0] for row in below])):
            return ["", *names]
    return names


def _commented_header(grid: Grid, sample: list[Record]) -> Record | None:
    """The last comment that names as many columns as there are, as in `# source target weight`."""
    document, options, delimiter = grid.document, grid.options, grid.delimiter[-1:]
    if options.header is False:
        return None
    (first_line, _), (_, typical) = sample[0], sample[-1]
    unproven = None
    for line, comment in reversed(grid.comments_above(first_line)):
        for mark in (delimiter, "\t", ",", SPACES):
            names = [name.strip('"') for name in split(comment.removeprefix("Columns:"), mark)]
            if len(names) != len(typical) or any(map(is_number, names)):
                continue
            if _is_prose(names) and not options.header and options.weight not in names:
                continue
            if _names_columns(document, names):
                return line, names
            # With three columns, such names would change nothing.
            if line == first_line - 1 and (len(names) > 3 or not names[0] or options.header):
                if mark == delimiter != SPACES or options.header:
                    return line, names
                unproven = line
    if unproven and options.weight is None and not options.unweighted:
        document.warn(unproven, "this was read as a comment; if it names the columns, use --header")
    return None


def _is_prose(names: list[str]) -> bool:
    """A sentence with as many commas as the table has columns is still not a header."""
    return named_ends(names) is None and all(" " in name for name in names) and names[-1].endswith(".")


def _names_columns(document: Document, names: list[str]) -> bool:
    if len(names) < 2:
        return False
    return _has_known_names(names) or shared_stem(*names[:2]) is not None or document.options.weight in names
