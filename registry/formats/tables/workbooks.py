"""Opens xlsx, xls and ods workbooks as sheets of text, within the limits."""

import re
import zipfile
from datetime import date, datetime, time
from pathlib import Path

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from registry.errors import InputError
from registry.formats import limits
from registry.formats.tables import extents
from registry.formats.tables.model import Sheet
from registry.formats.tables.xlsx_details import restore_details
from registry.i18n import gettext as _

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ESCAPE = re.compile("_x000D_\n?")
_HARMLESS_SIZE = 32 * 2**20


def is_workbook(start: bytes) -> bool:
    return start.startswith((_ZIP, _COMPOUND))


def open_workbook(path: Path) -> tuple[str, list[Sheet]]:
    """The kind of workbook, told from its content, and its sheets."""
    try:
        with path.open("rb") as stream:
            if stream.read(4) == _COMPOUND:
                return "xls", _sheets(path)
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            limits.UNPACKED_SIZE.check(size)
            if size > _HARMLESS_SIZE:
                limits.PACKING_RATIO.check(size / path.stat().st_size)
            if "content.xml" in archive.namelist():
                limits.CELLS.check(extents.ods_cells(archive))
                return "ods", _sheets(path)
            limits.CELLS.check(extents.xlsx_cells(archive))
            sheets = _sheets(path)
            restore_details(archive, sheets)
            return "xlsx", sheets
    except (InputError, KeyboardInterrupt, SystemExit, FileNotFoundError):
        raise
    except BaseException as error:
        # A panic in the Rust parser is no `Exception`.
        raise _unreadable(error) from error


def _unreadable(error: BaseException) -> InputError:
    message = _(
        "The workbook cannot be opened (%(reason)s). It may be damaged or have a password: "
        "open it in your spreadsheet program and save it again."
    )
    return InputError(message % {"reason": str(error)[:200] or type(error).__name__})


def _sheets(path: Path) -> list[Sheet]:
    sheets = []
    with path.open("rb") as stream:
        workbook = CalamineWorkbook.from_filelike(stream)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        source = workbook.get_sheet_by_name(about.name)
        if source.end:
            limits.CELLS.check((source.end[0] + 1) * (source.end[1] + 1))
        values = source.to_python(skip_empty_area=False) if source.end else []
        rows = [
            [cell if type(cell) is str and "_x0" not in cell else _text(cell) for cell in row]
            for row in values
        ]
        # A cell that is merged down over several rows speaks for each of them.
        for (top, left), (bottom, _right) in source.merged_cell_ranges or ():
            if top < len(rows) and left < len(rows[top]):
                for row in rows[top + 1 : bottom + 1]:
                    if any(row):
                        row[left] = row[left] or rows[top][left]
        sheets.append(Sheet(about.name, rows, hidden=about.visible != SheetVisibleEnum.Visible))
    return sheets


def _text(value: object) -> str:
    if isinstance(value, str):
        return _ESCAPE.sub("\n", value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return value.isoformat() if isinstance(value, date | time) else str(value)
