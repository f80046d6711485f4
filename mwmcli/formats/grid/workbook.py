"""A sheet of a workbook as a grid: .xlsx, .xlsb, .xls or .ods."""

import io
import re
import zipfile
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from mwmcli.errors import InputError
from mwmcli.formats.grid import formulas
from mwmcli.formats.grid.cells import MAX_CELLS, Grid, ListGrid
from mwmcli.formats.grid.fields import Record, filled
from mwmcli.formats.grid.numerals import is_count
from mwmcli.formats.source.document import Document
from mwmcli.support.wording import listed, shown


def sheet_grid(document: Document) -> Grid:
    document.unit = "row"
    try:
        _check_extent(document.data)
        name, rows = _chosen_sheet(CalamineWorkbook.from_filelike(io.BytesIO(document.data)), document)
    except (CalamineError, zipfile.BadZipFile) as error:
        raise InputError(f"the workbook is damaged, locked or no workbook ({error})") from None
    if not rows:
        raise InputError(f"the sheet {shown(name)} is empty")
    document.notes.append(f"The table is on the sheet {shown(name)}.")
    return ListGrid(document, rows)


def _check_extent(data: bytes) -> None:
    """One stray cell far from the table would have the whole rectangle between them allocated."""
    if not data.startswith(b"PK"):
        return
    archive = zipfile.ZipFile(io.BytesIO(data))
    for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist()):
        with archive.open(name) as sheet:
            extent = re.search(rb'<dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,9})"', sheet.read(4096))
        if extent:
            width = sum(26**place * (letter - ord("A") + 1) for place, letter in enumerate(extent[1][::-1]))
            if width * int(extent[2]) > MAX_CELLS:
                corner = (extent[1] + extent[2]).decode()
                raise InputError(f"a sheet reaches to {corner}, past the limit of {MAX_CELLS:,} cells")


def _chosen_sheet(workbook: CalamineWorkbook, document: Document) -> tuple[str, list[Record]]:
    names = workbook.sheet_names
    if document.options.sheet is not None:
        name = _named(names, str(document.options.sheet))
        return name, _rows(workbook, name)
    sheets = {
        sheet.name: _rows(workbook, sheet.name)
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    }
    tables = [name for name, rows in sheets.items() if sum(filled(cells) > 1 for _, cells in rows[:50]) > 1]
    tables = tables or [name for name, rows in sheets.items() if rows]
    if not tables:
        raise InputError("the workbook is empty")
    if len(tables) > 1:
        raise InputError(f"several sheets hold a table: {listed(tables)}; choose one with --sheet")
    return tables[0], sheets[tables[0]]


def _named(names: list[str], wanted: str) -> str:
    """A name comes before a number, since sheets are often called by a year or a week."""
    for spelling in (str, lambda name: name.strip().casefold()):
        if matches := [name for name in names if spelling(name) == spelling(wanted)]:
            return matches[0]
    if is_count(wanted) and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"--sheet {shown(wanted)} is not in the workbook, which has {listed(names)}")


def _rows(workbook: CalamineWorkbook, name: str) -> list[Record]:
    sheet = workbook.get_sheet_by_name(name)
    if sheet.start is None:
        return []
    table = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=True)]
    if table[:1] != [formulas.HEADER]:  # as we write it, the names are exact
        table = [[cell.strip() for cell in row] for row in table]
    return [(number, row) for number, row in enumerate(table, sheet.start[0] + 1) if any(row)]


def _text(value: Any) -> str:
    """A workbook keeps 7 as 7.0."""
    if isinstance(value, float) and value.is_integer() and abs(value) <= 1e15:
        return str(int(value))
    return str(value)
