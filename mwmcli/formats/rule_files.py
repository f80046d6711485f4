"""The files that go with a job: forbidden pairs, and capacities."""

import json
import re
from dataclasses import replace

from mwmcli.errors import InputError
from mwmcli.formats.grid import formulas
from mwmcli.formats.grid.cells import Grid, transposed
from mwmcli.formats.grid.fields import Record, filled, records, trimmed
from mwmcli.formats.grid.footers import without_footers
from mwmcli.formats.grid.headings import CAPACITY, is_called, is_unnamed
from mwmcli.formats.grid.numerals import is_count, is_number, is_word, mostly_numbers
from mwmcli.formats.options import SPACES, ReadOptions
from mwmcli.formats.reading import Source, naming
from mwmcli.formats.registry import as_grid, read_document
from mwmcli.formats.source.document import Document
from mwmcli.formats.source.loading import load
from mwmcli.formats.stated.edges import Edges, without_gaps
from mwmcli.support.wording import listed, shown

_NAME = rb'(?:"(?:[^"]|"")*+"|[^\s",;|#%*{\[(<][^\s",;|{]*+)'
_PRINTED_PAIRS = re.compile(rb"(?:%s %s [-+.e\d]++\r?\n)++" % (_NAME, _NAME))


def read_pairs(source: Source) -> list[tuple[str, str]]:
    """The pairs of names in a file of any format, whatever their weights. In a matrix, 0 is no pair."""
    with naming(source):
        document = load(source, ReadOptions(unweighted=True, duplicates="max", zeros="absent"))
        if _PRINTED_PAIRS.fullmatch(document.data):  # as `mwm solve` prints them, so nothing is guessed
            return [(str(cells[0]), str(cells[1])) for _, cells in records(document)]
        document.options = replace(document.options, header=False if _starts_with_numbers(document) else None)
        _, edges = read_document(document)
        if not isinstance(edges, Edges):
            raise InputError("these are points, and not pairs of names")
    edges = without_gaps(edges) if edges.labels is None else edges
    labels = edges.labels or ()
    return [(labels[u], labels[v]) for u, v in zip(edges.u.tolist(), edges.v.tolist(), strict=True)]


def _starts_with_numbers(document: Document) -> bool:
    """In a list of pairs, a first row `4 2` is a pair and not a count of them."""
    head = [] if document.binary else document.head()
    return bool(head) and all(re.fullmatch(r"\d+[\s,;]+\d+", line) for line in head)


def read_capacities(source: Source) -> dict[str, int]:
    """A table of names and whole numbers, with or without a header, or a JSON object of them."""
    with naming(source):
        document = load(source, ReadOptions())
        if not document.binary and document.data.lstrip().startswith(b"{"):
            document.unit = "entry"
            return _checked(document, _json_rows(document))
        grid = without_footers(as_grid(document))
        return _checked(document, _table_rows(grid))


def _json_rows(document: Document) -> list[Record]:
    try:
        pairs = json.loads(document.data, object_pairs_hook=list, parse_int=str, parse_float=str)
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"the JSON is damaged or cut short: {error}") from None
    return [(number, [name, str(count)]) for number, (name, count) in enumerate(pairs, 1)]


def _table_rows(grid: Grid) -> list[Record]:
    """Each row as a name and a count."""
    rows = [(line, trimmed(cells)) for line, cells in grid.rows()]
    while len(rows) > 1 and filled(rows[0][1]) == 1 and not any(map(is_number, rows[1][1])):
        del rows[0]  # a title above the header
    header: list[str] = []
    if (
        rows
        and len(rows[0][1]) > 1
        and ((is_word(rows[0][1][-1]) and not any(map(is_number, rows[0][1]))) or not rows[0][1][0])
    ):
        header = rows.pop(0)[1]
    if grid.delimiter == SPACES and len(header) < 3:  # a name of several words
        return [
            (line, [" ".join(cells[:-1]), cells[-1]] if cells[1:] else [cells[0], ""]) for line, cells in rows
        ]
    width = max(len(header), 2)
    if wide := [(line, cells) for line, cells in rows if len(cells) > width]:
        raise grid.document.fault(wide[0][0], f"expected a name and a capacity, not {listed(wide[0][1])}")
    columns = transposed([cells for _, cells in rows], width)
    name = int(width > 2 and is_unnamed(header[0]))
    counts = [column for column, title in enumerate(header) if is_called(title, CAPACITY)]
    counts = counts or [c for c in range(name + 1, width) if width == 2 or mostly_numbers(columns[c])]
    if len(counts) != 1:
        raise InputError(
            f"cannot tell which of {listed(header)} holds the capacities; call that one capacity"
        )
    name += counts[0] == name
    names = formulas.unguarded(columns[name])
    return [(line, [*cells]) for (line, _), *cells in zip(rows, names, columns[counts[0]], strict=True)]


def _in_plain_digits(cell: str) -> str:
    """Programs write a whole number as 3.0, 3,00 or 3.000000e+00 too."""
    if re.fullmatch(r"\d+(\.\d+)?[eE]\+?\d{1,2}", cell, re.ASCII) and float(cell).is_integer():
        return f"{float(cell):.0f}"
    return re.sub(r"(?<=\d)[.,]0{1,2}$", "", cell)


def _checked(document: Document, rows: list[Record]) -> dict[str, int]:
    capacities: dict[str, int] = {}
    for line, (name, cell) in rows:
        if not name:
            raise document.fault(line, "the name is missing")
        if not is_count(count := _in_plain_digits(cell)):
            found = shown(cell) if cell else "missing"
            raise document.fault(
                line, f"the capacity of {shown(name)} is {found}; it must be a whole number from 0 up"
            )
        if capacities.setdefault(name, int(count)) != int(count):
            raise document.fault(
                line, f"{shown(name)} is given two capacities, {capacities[name]} and {count}"
            )
    if not capacities:
        raise InputError("there are no capacities; each row needs a name and a whole number")
    return capacities
