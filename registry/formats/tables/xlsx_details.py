"""What an xlsx cell shows beyond its value: padded numbers, indents, errors, uncalculated formulas."""

import html
import posixpath
import re
import zipfile
from collections.abc import Iterator

from defusedxml.ElementTree import fromstring

from registry.formats.tables.cells import UNCALCULATED, as_shown, is_padding
from registry.formats.tables.extents import pieces
from registry.formats.tables.formulas import evaluate
from registry.formats.tables.model import Sheet, column_index, column_letter

_CELL = re.compile(rb"<c ([^>]*+)(?<!/)>(.*?)</c>", re.DOTALL)
_ATTRIBUTE = re.compile(rb'(\w+)="([^"]*)"')
_FORMULA = re.compile(rb"<f\b([^>]*?)(?:/>|>([^<]*)</f>)")
_VALUE = re.compile(rb"<v>([^<]+)</v>")
_REFERENCE = re.compile(r'"[^"]*"|(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(])')
_FIXED_FORMATS = {"2": "0.00"}

Address = tuple[str, int, int]


def restore_details(archive: zipfile.ZipFile, sheets: list[Sheet]) -> None:
    """Change the sheets in place. Workbooks that have none of these cost one quick scan."""
    if "xl/workbook.xml" not in archive.namelist():
        return
    patterns, indents = _styles(archive)
    marks = [b"<f", b't="e"', *(b's="%s"' % style for style in {*patterns, *indents})]
    by_name = {sheet.name: sheet for sheet in sheets}
    formulas: dict[Address, str] = {}
    for name, member in _members(archive):
        if name not in by_name:
            continue
        shared: dict[bytes, tuple[str, int, int]] = {}
        for piece in pieces(archive, member):
            if not any(mark in piece for mark in marks):
                continue
            for listed, content in _CELL.findall(piece):
                attributes = dict(_ATTRIBUTE.findall(listed))
                if not (place := re.fullmatch(rb"([A-Z]+)(\d+)", attributes.get(b"r", b""))):
                    continue
                row, column = int(place[2]) - 1, column_index(place[1].decode())
                style, kind = attributes.get(b"s", b""), attributes.get(b"t", b"n")
                value = found[1].decode() if (found := _VALUE.search(content)) else ""
                if kind == b"e":
                    _put(by_name[name], row, column, value or "#VALUE!")
                elif (formula := _FORMULA.search(content)) and (
                    value == "0" or not (value or kind == b"str")
                ):
                    formulas[name, row, column] = _formula_text(formula, row, column, shared)
                elif kind == b"n" and value and style in patterns:
                    _put(by_name[name], row, column, as_shown(float(value), patterns[style]))
                elif style in indents and (text := _get(by_name[name], row, column)):
                    _put(by_name[name], row, column, "  " * indents[style] + text)
    _calculate(formulas, by_name)


def _members(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    targets = {
        link.get("Id"): link.get("Target", "")
        for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        member = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
        if member in archive.namelist():
            yield sheet.get("name", ""), member


def _styles(archive: zipfile.ZipFile) -> tuple[dict[bytes, str], dict[bytes, int]]:
    """By style number: formats such as `000` and `00.00`, and indents."""
    patterns: dict[bytes, str] = {}
    indents: dict[bytes, int] = {}
    if "xl/styles.xml" in archive.namelist():
        styles = fromstring(archive.read("xl/styles.xml"))
        custom = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            pattern = (_FIXED_FORMATS | custom).get(style.get("numFmtId"), "")
            if is_padding(pattern):
                patterns[b"%d" % number] = pattern
            alignment = style.find("{*}alignment")
            if alignment is not None and (indent := min(int(alignment.get("indent", "0")), 250)):
                indents[b"%d" % number] = indent
    return patterns, indents


def _formula_text(
    formula: re.Match[bytes], row: int, column: int, shared: dict[bytes, tuple[str, int, int]]
) -> str:
    """A formula that was filled down is stored once, and shifted for the other cells."""
    text, group = html.unescape((formula[2] or b"").decode()), dict(_ATTRIBUTE.findall(formula[1])).get(b"si")
    if group is None:
        return text
    text, first_row, first_column = shared.setdefault(group, (text, row, column))

    def shift(match: re.Match[str]) -> str:
        if not match[2]:
            return match[0]
        letters = match[2] if match[1] else column_letter(column_index(match[2]) + column - first_column)
        return letters + str(int(match[4]) + (0 if match[3] else row - first_row))

    return _REFERENCE.sub(shift, text)


def _calculate(formulas: dict[Address, str], sheets: dict[str, Sheet]) -> None:
    def value(name: str, row: int, column: int) -> str:
        if (formula := formulas.pop((name, row, column), None)) is not None:
            _put(sheets[name], row, column, UNCALCULATED)
            result = evaluate(formula, row, lambda other, r, c: value(other or name, r, c))
            if result is not None and UNCALCULATED not in result.upper():
                _put(sheets[name], row, column, result)
        return _get(sheets[name], row, column)

    for address in list(formulas):
        if address in formulas:
            value(*address)


def _get(sheet: Sheet, row: int, column: int) -> str:
    return sheet.rows[row][column] if 0 <= row < len(sheet.rows) and column < len(sheet.rows[row]) else ""


def _put(sheet: Sheet, row: int, column: int, text: str) -> None:
    sheet.rows.extend([] for _missing in range(row + 1 - len(sheet.rows)))
    cells = sheet.rows[row]
    cells.extend([""] * (column + 1 - len(cells)))
    cells[column] = text
