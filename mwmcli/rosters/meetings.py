"""The files of --forbid and --avoid, in which three may have met."""

import json
from collections.abc import Container, Iterator
from itertools import combinations, islice
from pathlib import Path

from mwmcli.formats import ReadOptions, read_pairs
from mwmcli.formats.graphs.json_edges import looks_like_json
from mwmcli.formats.grid.numerals import is_number
from mwmcli.formats.reading import naming
from mwmcli.formats.registry import as_grid
from mwmcli.formats.source.document import Document
from mwmcli.formats.source.loading import load
from mwmcli.support.wording import listed

Pair = tuple[str, str]


def read_meetings(path: str, names: Container[str]) -> list[Pair]:
    pairs = read_pairs(path, names)
    if path == "-" or not Path(path).is_file():  # a pipe cannot be read again
        return pairs
    with naming(path):
        document = load(path, ReadOptions())
        if not document.binary and looks_like_json(document):
            return [*pairs, *_in_trios(document)]
        if document.suffix in (".csv", ".tsv", ".txt", ".xlsx"):
            _refuse_lost_names(document, pairs, names)
    return pairs


def _in_trios(document: Document) -> Iterator[Pair]:
    """Our JSON keeps them apart from its matching."""
    content = json.loads(document.data, parse_int=str)
    trios = content.get("trios") if isinstance(content, dict) else None
    for trio in trios if isinstance(trios, list) else ():
        yield from combinations(map(str, trio if isinstance(trio, list) else ()), 2)


def _refuse_lost_names(document: Document, pairs: list[Pair], names: Container[str]) -> None:
    """A name outside the two columns that were read may be a partner or a host, and is taken for neither."""
    known = {*pairs, *(pair[::-1] for pair in pairs)}
    for line, cells in islice(as_grid(document).rows(), 1, None):  # a matrix has all names in its first
        met = list(dict.fromkeys(cell for cell in cells if cell in names and not is_number(cell)))
        if not all((met[0], other) in known for other in met[1:]):
            advice = "give each pair a row with two names, in the first two columns"
            raise document.fault(line, f"{listed(met)} are in one row; {advice}")
