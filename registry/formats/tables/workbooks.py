"""Opens xlsx, xls and ods workbooks as sheets of text, within the limits."""

import io
import re
import zipfile
from pathlib import Path
from typing import IO

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from registry.errors import InputError
from registry.formats import limits
from registry.formats.tables import extents
from registry.formats.tables.cells import as_text
from registry.formats.tables.model import Sheet, fill_merged
from registry.formats.tables.xls import xls_sheets
from registry.formats.tables.xlsx_details import restore_details
from registry.i18n import gettext as _

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PADDED = re.compile(
    rb"(<table:table-cell [^>]*+>)(\s*<text:p>(0[0-9]+(?:\.[0-9]+)?|[0-9]+\.[0-9]*0)</text:p>)"
)
_HARMLESS_SIZE = 32 * 2**20


def is_workbook(start: bytes) -> bool:
    return start.startswith((_ZIP, _COMPOUND))


def open_workbook(path: Path) -> tuple[str, list[Sheet]]:
    """The kind of workbook, told from its content, and its sheets."""
    try:
        with path.open("rb") as stream:
            if stream.read(4) == _COMPOUND:
                return "xls", xls_sheets(path)
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            limits.UNPACKED_SIZE.check(size)
            if size > _HARMLESS_SIZE:
                limits.PACKING_RATIO.check(size / path.stat().st_size)
            if "content.xml" in archive.namelist():
                limits.CELLS.check(extents.ods_cells(archive))
                return "ods", _sheets(_padded_as_text(archive))
            limits.CELLS.check(extents.xlsx_cells(archive))
            with path.open("rb") as stream:
                sheets = _sheets(stream)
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


def _sheets(stream: IO[bytes]) -> list[Sheet]:
    sheets = []
    workbook = CalamineWorkbook.from_filelike(stream)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        source = workbook.get_sheet_by_name(about.name)
        if source.end:
            limits.CELLS.check((source.end[0] + 1) * (source.end[1] + 1))
        values = source.to_python(skip_empty_area=False) if source.end else []
        rows = [[cell if type(cell) is str else as_text(cell) for cell in row] for row in values]
        merged = source.merged_cell_ranges or ()
        fill_merged(rows, [(top, left, bottom) for (top, left), (bottom, _right) in merged])
        sheets.append(Sheet(about.name, rows, hidden=about.visible != SheetVisibleEnum.Visible))
    return sheets


def _padded_as_text(archive: zipfile.ZipFile) -> IO[bytes]:
    """A copy of an ods file in which a number that is shown as 007 or 01.10 is that text."""

    def as_string(match: re.Match[bytes]) -> bytes:
        value = re.search(rb'office:value="([-0-9.]+)"', match[1])
        if not value or float(value[1]) != float(match[3]):
            return match[0]
        attributes = match[1].replace(value[0], b"").replace(b'value-type="float"', b'value-type="string"')
        return attributes + match[2]

    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in {"mimetype", "META-INF/manifest.xml"}.intersection(archive.namelist()):
            target.writestr(name, archive.read(name))
        with target.open("content.xml", "w", force_zip64=True) as content:
            for piece in extents.pieces(archive, "content.xml"):
                content.write(_PADDED.sub(as_string, piece))
    copy.seek(0)
    return copy
