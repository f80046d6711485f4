"""Tell a row whose first name starts with # or % from a comment, where the user has not said."""

import re
from itertools import islice

from mwmcli.formats.grid.fields import Record, records, shape, split, without_quotes
from mwmcli.formats.grid.headings import named_ends
from mwmcli.formats.grid.numerals import is_number
from mwmcli.formats.options import SPACES
from mwmcli.formats.source.document import SAMPLE_ROWS, Document
from mwmcli.support.wording import counted

_MARKED_NAME = r"[#%]\w"
_AS_ROWS = "if such lines are data, use --comments none"


def find_marked_rows(document: Document, delimiter: str) -> frozenset[int]:
    """The lines such as `#cats,#dogs,5` that are data. Warn if the file does not settle it."""
    marked = _marked_lines(document, delimiter) if document.options.comments is None else []
    if not marked:
        return frozenset()
    sample = list(islice(records(document, delimiter), SAMPLE_ROWS))
    plain = [fields for _, fields in sample]
    typical = marked[-1][1]
    may_be_header = len(plain) == 1 and (named_ends(plain[0]) or any(shape(typical)) > any(shape(plain[0])))
    if plain and not may_be_header:
        typical = plain[-1]
    marked = [(line, fields) for line, fields in marked if shape(fields) == shape(typical)]
    seconds = [cell for fields in plain + [row for _, row in marked] for cell in fields[1:2]]
    tight = [(line, fields) for line, fields in marked if re.match(_MARKED_NAME, fields[0])]
    rows = tight if any(re.match(_MARKED_NAME, cell) for cell in seconds) else []
    if not any(shape(typical)):  # two words above unweighted rows are an ordinary comment
        marked = [(line, fields) for line, fields in marked if sample and line > sample[0][0]]
    names = {cell for fields in plain for cell in fields[:2]}
    switched_off = any(is_number(fields[0][1:]) or fields[0][1:] in names for _, fields in tight)
    if not rows and delimiter != SPACES and not switched_off:
        rows = [row for row in marked if re.match(_MARKED_NAME, row[1][0])]
        if rows:
            document.warn(rows[0][0], f"read {_described(rows)} as data; --comments '#%' skips such lines")
    lines = frozenset(line for line, _ in rows)
    if skipped := [row for row in marked if row[0] not in lines]:
        document.warn(skipped[0][0], f"skipped {_described(skipped)} as comments; {_AS_ROWS}")
    return lines


def _described(rows: list[Record]) -> str:
    return f"{counted(len(rows), 'row')} starting with {rows[0][1][0][0]}"


def _marked_lines(document: Document, delimiter: str) -> list[Record]:
    """The lines that start with a mark and could be split like a row, other than a header."""
    data = document.data
    starts = [end + mark for mark in (b"#", b"%") if mark in data for end in (b"\n", b"\r")]
    left = max((data.rfind(start) + 1 for start in starts), default=-1)
    marked = []
    for number, line in document.lines():
        if left < 0:
            break
        left -= len(line)
        if re.match(_MARKED_NAME, line) or (delimiter != SPACES and line.startswith(("#", "%"))):
            fields = split(without_quotes(line), delimiter)
            if len(fields) > 1 and not (named_ends(fields) and not any(shape(fields))):
                marked.append((number, fields))
    return marked
