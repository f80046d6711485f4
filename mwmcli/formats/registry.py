"""Tell a file's format from its content."""

import re

from mwmcli.errors import InputError
from mwmcli.formats.deciding import EDGES, read_grid
from mwmcli.formats.graphs import lgl, networkx_list, tsplib_parts
from mwmcli.formats.grid.brackets import bracket_grid, looks_like_brackets
from mwmcli.formats.grid.cells import Grid
from mwmcli.formats.grid.text import text_grid
from mwmcli.formats.known import FORMATS, Format
from mwmcli.formats.meanings.claim import Content
from mwmcli.formats.source.document import Document

_NOT_READ = {
    rb'\s*(?:strict\s+)?(?:di)?graph(?:\s+\w+|\s+"[^"]*")?\s*\{(?![\'}])': "a Graphviz file; export GraphML",
    rb"version https://git-lfs\S+\s+oid ": "a Git LFS pointer; fetch the file itself with `git lfs pull`",
    rb"(?i)nodedef>": "a GDF file; export GraphML or an edge list",
    rb"(?i)dl[\s,]+n\s*=": "a UCINET file; export Pajek or an edge list",
    rb"(?:\s*+\w++:(?:[ \t][^\r\n]*+)?(?![^\r\n]))++\s*\Z": "a list of neighbours; write one edge to a line",
}


def as_grid(document: Document) -> Grid:
    if document.binary == "workbook":
        from mwmcli.formats.grid.workbook import sheet_grid

        return sheet_grid(document)
    if document.binary:
        from mwmcli.formats.grid.stored import stored_grid

        return stored_grid(document)
    return bracket_grid(document) if looks_like_brackets(document) else text_grid(document)


def read_table(document: Document) -> Content:
    return read_grid(as_grid(document))[1]


def read_document(document: Document) -> tuple[str, Content]:
    """What a file was taken for, and its content."""
    if form := _declared_format(document):
        return form.title, form.read(document)
    title, content = read_grid(as_grid(document))
    if (
        title == EDGES.title
        and not (document.binary or document.options.format)
        and lgl.could_be_lgl(document)
    ):
        document.warnings.append("the lines with # were skipped; if they name nodes, use --format lgl")
    return title, content


def _declared_format(document: Document) -> Format | None:
    """The format that the user names, or that the file's own syntax shows. None for a table."""
    options = document.options
    if document.binary:
        if options.format and FORMATS[options.format].recognizes:
            kind = "workbook" if document.binary == "workbook" else f"{document.binary} file"
            raise InputError(f"this is a {kind}, and not --format {options.format}")
        return None
    if options.format == "edgelist" and not looks_like_brackets(document):
        return FORMATS["networkx"] if networkx_list.looks_like_networkx(document) else None
    if options.format:
        return FORMATS[options.format] if FORMATS[options.format].recognizes else None
    if options.asks_for_points:
        return FORMATS["tsplib"] if tsplib_parts.looks_like_tsplib(document) else None
    if looks_like_brackets(document):
        return None
    form = next((form for form in FORMATS.values() if form.recognizes and form.recognizes(document)), None)
    for signature, kind in _NOT_READ.items():
        if form is not FORMATS["tsplib"] and re.match(signature, document.data):
            raise InputError(f"this is {kind}")
    return form
