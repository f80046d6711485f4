"""From a path to a document: read, unpack and decode."""

import os
import sys
from pathlib import Path

from mwmcli.errors import InputError
from mwmcli.formats.options import ReadOptions
from mwmcli.formats.source.decoding import as_utf8, line_at
from mwmcli.formats.source.document import Document
from mwmcli.formats.source.unpacking import MAX_BYTES, drained, unpack
from mwmcli.support.wording import fault


def load(source: str | os.PathLike[str], options: ReadOptions) -> Document:
    document = Document(_bytes_of(source), options)
    suffixes = [suffix.lower() for suffix in Path(source).suffixes]
    document.suffix = next((s for s in reversed(suffixes) if s not in (".gz", ".bz2", ".xz", ".zip")), "")
    unpack(document)
    if document.is_workbook:
        return document
    if options.sheet is not None:
        raise InputError("this is not a workbook; leave out --sheet")
    document.data = as_utf8(document).removesuffix(b"\x1a")  # DOS ends a text file with Ctrl-Z
    if (nul := document.data.find(0)) >= 0:
        cause = "a NUL byte, so this is damaged or not a text file; if it is text, name its --encoding"
        raise fault(line_at(document.data, nul), cause)
    if not document.data or document.data.isspace():
        raise InputError("the file is empty")
    return document


def _bytes_of(source: str | os.PathLike[str]) -> bytes:
    too_large = f"the file is past the limit of {MAX_BYTES >> 30} GiB"
    try:
        if os.fspath(source) == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            return drained(sys.stdin.buffer, MAX_BYTES, too_large)
        path = Path(source)
        if path.is_dir():
            raise InputError("this is a folder, not a file")
        if path.stat().st_size > MAX_BYTES:
            raise InputError(too_large)
        with path.open("rb") as stream:
            return stream.read() if path.is_file() else drained(stream, MAX_BYTES, too_large)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from error
