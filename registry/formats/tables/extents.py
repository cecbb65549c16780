"""Measures a workbook before it is loaded: one far-off cell makes the parser fill all before it."""

import re
import zipfile
from collections.abc import Iterator

from registry.formats.tables.model import column_index

_ANY_CELL = re.compile(rb""" r=["']([A-Za-z]{1,7}\d{1,12})["'][^>]*+(?<!/)>\s*<(?!/)""")
_LETTERS = bytes(range(65, 123))
_ODS_TAG = re.compile(rb"<table:(table-row|table-cell|covered-table-cell|table)(\s[^>]*)?>")
_REPEATED = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,12})""")


def pieces(archive: zipfile.ZipFile, name: str, end: bytes = b"row>") -> Iterator[bytes]:
    """A member in pieces of some megabytes, each of whole rows."""
    with archive.open(name) as stream:
        rest = b""
        while block := stream.read(1 << 22):
            whole, mark, rest = (rest + block).rpartition(end)
            if len(rest) > 1 << 26:
                whole, rest = whole + mark + rest, b""
            yield whole + mark
        yield rest


def xlsx_cells(archive: zipfile.ZipFile) -> int:
    """The cells in the rectangles that reach from A1 to each sheet's last values."""
    total = 0
    for name in archive.namelist():
        if name.endswith(".xml") and not name.endswith("sharedStrings.xml"):
            height, width = 0, 1
            for piece in pieces(archive, name):
                if places := _ANY_CELL.findall(piece):
                    letters = {place.rstrip(b"0123456789") for place in places}
                    width = max(width, *(column_index(found.decode()) + 1 for found in letters))
                    height = max(height, *(int(place.lstrip(_LETTERS)) for place in places))
            total += height * width
    return total


def ods_cells(archive: zipfile.ZipFile) -> int:
    total = row = rows = column = height = width = 0
    for piece in pieces(archive, "content.xml"):
        for tag, attributes in _ODS_TAG.findall(piece):
            count = (
                int(found[1]) if b"repeated" in attributes and (found := _REPEATED.search(attributes)) else 1
            )
            if tag == b"table":
                total, row, rows, height, width = total + height * width, 0, 0, 0, 0
            elif tag == b"table-row":
                row, rows, column = row + rows, count, 0
            else:
                column += count
                if b"value" in attributes or b"formula" in attributes:
                    height, width = row + rows, max(width, column)
    return total + height * width
