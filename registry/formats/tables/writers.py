"""Writes a vocabulary as CSV or as an Excel workbook, to be edited and read back."""

import csv
import io
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import IO, Any

from registry.errors import InputError
from registry.formats.tables.cells import guard
from registry.formats.tables.export import Grid
from registry.i18n import gettext as _
from registry.rdf.graph import Graph

_EXCEL_ROWS, _EXCEL_COLUMNS = 1_048_576, 16_384
_TOO_LONG = -2


def write_csv(graph: Graph, stream: IO[bytes], *, language: str = "", base: str = "") -> None:
    """UTF-8 with a byte-order mark, which Excel needs. Columns in `language` come first."""
    grid = Grid(graph)
    concepts, others = grid.subjects()
    header, rows = grid.table(concepts + others, language)
    buffer = io.StringIO("\ufeff")
    buffer.seek(1)
    writer = csv.writer(buffer)
    writer.writerow(header)
    for row in rows:
        writer.writerow([cell and guard(cell) for cell in row])
        if buffer.tell() > 1 << 20:
            stream.write(buffer.getvalue().encode())
            buffer.seek(0)
            buffer.truncate()
    stream.write(buffer.getvalue().encode())


def write_xlsx(graph: Graph, stream: IO[bytes], *, language: str = "", base: str = "") -> None:
    """Concepts on one sheet; schemes, collections and other resources on a second."""
    grid = Grid(graph)
    concepts, others = grid.subjects()
    buffer = io.BytesIO()
    with new_workbook(buffer) as workbook:
        add_sheet(workbook, "Concepts", *grid.table(concepts, language))
        if others:
            add_sheet(workbook, "Other resources", *grid.table(others, language))
    stream.write(buffer.getbuffer())


def new_workbook(stream: IO[bytes]) -> Any:
    import xlsxwriter

    workbook = xlsxwriter.Workbook(stream, {"constant_memory": True, "use_zip64": True})
    # A fixed date, so that the same vocabulary gives the same file.
    workbook.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
    return workbook


def add_sheet(workbook: Any, name: str, header: list[str], rows: Iterable[list[str]], width: int = 32) -> Any:
    """Every cell is text, and stays text when it is edited."""
    if len(header) > _EXCEL_COLUMNS:
        raise InputError(_("Excel cannot hold this vocabulary: it needs too many columns. Choose CSV."))
    sheet = workbook.add_worksheet(name)
    text = workbook.add_format({"num_format": "@", "valign": "top"})
    heading = workbook.add_format({"num_format": "@", "bold": True, "bg_color": "#E8EEF0", "bottom": 1})
    sheet.set_column(0, len(header) - 1, width, text)
    sheet.freeze_panes(1, 1)
    for index, cell in enumerate(header):
        sheet.write_string(0, index, cell, heading)
    for number, row in enumerate(rows, 1):
        if number >= _EXCEL_ROWS:
            raise InputError(_("Excel cannot hold this vocabulary: it needs too many rows. Choose CSV."))
        for index, cell in enumerate(row):
            if cell.startswith("<r>") and cell.endswith("</r>"):
                # XlsxWriter would take this for its own rich-text markup, unless it comes in pieces.
                sheet.write_rich_string(number, index, cell[:1], cell[1:2], cell[2:], text)
            elif cell and sheet.write_string(number, index, cell, text) == _TOO_LONG:
                raise InputError(
                    _(
                        "Excel cannot hold this vocabulary: %(column)s of %(iri)s is too long for a "
                        "cell. Choose CSV."
                    )
                    % {"column": header[index], "iri": row[0]}
                )
    return sheet
