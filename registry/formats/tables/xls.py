"""Opens the Excel 97-2003 format, with numbers, indents and errors as its cells show them."""

import io
from pathlib import Path
from typing import Any

import xlrd

from registry.formats import limits
from registry.formats.tables.cells import as_shown, as_text
from registry.formats.tables.model import Sheet, fill_merged


def xls_sheets(path: Path) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=path.read_bytes(), logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    sheets = []
    for source in book.sheets():
        limits.CELLS.check(source.nrows * source.ncols)
        rows = [[_text(cell, book) for cell in source.row(index)] for index in range(source.nrows)]
        fill_merged(rows, [(top, left, end - 1) for top, end, left, _right in source.merged_cells])
        sheets.append(Sheet(source.name, rows, hidden=bool(source.visibility)))
    return sheets


def _text(cell: Any, book: Any) -> str:
    style = book.xf_list[cell.xf_index]
    if cell.ctype == xlrd.XL_CELL_NUMBER and style.format_key in book.format_map:
        return as_shown(cell.value, book.format_map[style.format_key].format_str or "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return as_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return as_text(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    text = as_text(cell.value)
    return text and "  " * style.alignment.indent_level + text
