"""Read the rows of a table whose layout is known."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from mwmcli.errors import InputError
from mwmcli.formats import bulk
from mwmcli.formats.document import COMMENT_MARKS, Document
from mwmcli.formats.edges import Edges, with_integer_names
from mwmcli.formats.fields import EMPTY_NAME, Record, records
from mwmcli.formats.numerals import is_count, parse_weights
from mwmcli.formats.options import SPACES
from mwmcli.formats.wording import counted, fault


@dataclass(frozen=True)
class Layout:
    """Which field of a row is what. Columns count from 0."""

    width: int
    weight: int | None
    weight_source: str = ""
    ends: tuple[int, int] = (0, 1)
    delimiter: str = SPACES
    optional: int = 0
    """How many of the last columns a row may leave out."""


def read_table(document: Document, first_line: int, layout: Layout) -> Edges:
    """Read everything from `first_line` on."""
    quick = None
    if document.options.decimal != ",":
        quick = read_plain_table(document.data, document.offset(first_line), first_line, layout)
    return quick or read_records(document, records(document, layout.delimiter, first_line), layout)


def read_plain_table(data: bytes, start: int, first_line: int, layout: Layout) -> Edges | None:
    """The same edges as `read_records` gives, or None unless the table is large and plainly numeric."""
    columns = bulk.read_columns(data, start, layout.delimiter, layout.width, layout.ends, layout.weight)
    if columns is None:
        return None
    u, v, w = columns
    return Edges(u, v, w, range(first_line, first_line + len(u)), None, layout.weight_source)


def read_records(document: Document, rows: Iterable[Record], layout: Layout) -> Edges:
    node_of: dict[str, int] = {}
    ends, lines = array("q"), array("q")
    cells = []
    (source, target), width, weight = layout.ends, layout.width, layout.weight
    for line, fields in rows:
        if len(fields) != width:
            _check_odd_row(line, fields, layout)
        for name in (fields[source], fields[target]):
            if not name and name is not EMPTY_NAME:
                raise fault(line, "a node's name is missing")
            ends.append(node_of.setdefault(name, len(node_of)))
        lines.append(line)
        if weight is not None:
            cells.append(fields[weight])
    pairs = np.array(ends, dtype=np.int64)
    w = None if weight is None else parse_weights(document, cells, lines)
    labels = [name or "" for name in node_of]
    return with_integer_names(Edges(pairs[0::2], pairs[1::2], w, lines, labels, layout.weight_source))


def _check_odd_row(line: int, fields: list[str], layout: Layout) -> None:
    """Let a row differ in width only by empty cells, optional cells or a comment."""
    extra = fields[layout.width :]
    if len(fields) >= layout.width - layout.optional and (
        not any(extra) or (layout.delimiter == SPACES and extra[0].startswith(COMMENT_MARKS))
    ):
        return
    widths = f"{counted(len(fields), 'field')} where {layout.width} are expected"
    if len(fields) == layout.weight and len(fields) > max(layout.ends):
        raise fault(line, f"the weight is missing ({widths}); fill it in, or use --unweighted")
    if not extra:
        raise fault(line, f"{widths}; is the row or the file cut short?")
    if layout.delimiter == SPACES and all(map(is_count, fields)):
        raise fault(line, f"{widths}; if these are METIS adjacency lists, use --format metis")
    raise fault(
        line, f"{widths}; put quotes around a name or number that holds the delimiter, or set --delimiter"
    )


def numbered_layout(document: Document, width: int, first_column: int = 0) -> Layout:
    """For rows of two nodes and perhaps a weight, which start at `first_column`."""
    options, ends = document.options, (first_column, first_column + 1)
    plain_width = first_column + 2
    weight = plain_width if width > plain_width and not options.unweighted else None
    if options.weight is not None and is_count(options.weight):
        weight = int(options.weight) - 1
        if not plain_width <= weight < width:
            raise InputError(
                f"--weight {options.weight} is not a column of weights; the rows have {width} columns"
            )
    else:
        check_only_weight(document, width > plain_width)
    if weight is None:
        return Layout(max(width, plain_width), None, ends=ends, optional=max(width - plain_width, 0))
    return Layout(width, weight, f"column {weight + 1}", ends)


def check_only_weight(document: Document, weighted: bool) -> None:
    """In a format that does not name its weights, `--weight` has nothing to choose from."""
    wanted = document.options.weight
    if wanted is not None and not (weighted and wanted.lower() in ("weight", "value", "3")):
        has = "one weight to an edge, with no name" if weighted else "no weights"
        raise InputError(f"the file has {has}; leave out --weight")
