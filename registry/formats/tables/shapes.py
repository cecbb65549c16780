"""What the shape of a table shows, where none of its headings is known."""

import re
from collections import Counter

from registry.formats.tables import tags
from registry.formats.tables.headers import understand
from registry.formats.tables.model import Row
from registry.formats.tables.notations import looks_like_code, mostly_codes
from registry.rdf.namespaces import SKOS

_SAMPLE = 5000


def _width(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _flush_left(rows: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
    """The first rows, without the empty columns to their left."""
    rows = rows[:_SAMPLE]
    left = min((row.index(next(filter(str.strip, row))) for _number, row in rows), default=0)
    return [(number, row[left:]) for number, row in rows] if left else rows


def title_rows(rows: list[tuple[int, Row]]) -> int:
    """How many rows at the top of a table without known headings are a title or other remarks."""
    rows = _flush_left(rows)
    for index in range(min(6, len(rows) - 2), 0, -1):
        gap = rows[index][0] > rows[index - 1][0] + 1
        above = [_width(row) for _number, row in rows[:index]]
        below = [_width(row) for _number, row in rows[index : index + 200]]
        recurs = rows[0][1][:1] == rows[index][1][:1] or any(
            looks_like_code(row[0].strip()) for _n, row in rows[:index]
        )
        if not recurs and (
            max(above) < min(below)
            or (
                gap and max(above) == 1 and index < 4 and all(row[0].strip() for _n, row in rows[: index + 1])
            )
        ):
            return index
    return 0


def unknown_header(rows: list[tuple[int, Row]]) -> int:
    """The number of a first row that is unlike the rest, although none of its words is known."""
    rows = _flush_left(rows[title_rows(rows) :])
    if len(rows) < 3:
        return 0
    (number, first), rest = rows[0], [row for _number, row in rows[1:]]
    cells = [cell.strip() for cell in first]
    columns = [[row[i].strip() for row in rest if i < len(row) and row[i].strip()] for i in range(len(cells))]
    if _width(first) < 2 or any(
        cell in values or re.search(r"://|^\d", cell) for cell, values in zip(cells, columns, strict=True)
    ):
        return 0
    for cell, values in zip(cells, columns, strict=True):
        if cell and values and (mostly_codes(values, 0.95) or all("://" in value for value in values)):
            alike = any(
                value.startswith(cell) or re.fullmatch(f"[A-Z]{{{len(cell)}}}", value) for value in values
            )
            return 0 if looks_like_code(cell) and (len(cell) < 3 or not cell.isalpha() or alike) else number
    if (at := relation_column(rest)) is not None:
        return 0 if at < len(cells) and tags.tag_meaning(cells[at]) else number
    full = all(cell for cell, values in zip(cells, columns, strict=True) if values)
    tops = Counter(columns[0])
    stepped = sum(_width(row) == 1 for row in rest) > 0.8 * len(rest)
    return number if full and rest[0][0].strip() and (stepped or (tops and min(tops.values()) > 1)) else 0


def relation_column(rows: list[Row]) -> int | None:
    """The column that holds BT, NT and their like, between or beside two columns of terms."""
    rows = [row for row in rows[:500] if _width(row) > 1]
    if len(rows) == 1 and sum(bool(understand(cell).meaning) for cell in rows[0][:50]) > 1:
        return None
    if sum(_width(row) >= 3 for row in rows) < max(1, len(rows) / 8):
        return None
    for index in range(min(max(map(len, rows)), 8)):
        values = [row[index].strip() for row in rows if index < len(row) and row[index].strip()]
        if len(values) < 0.7 * len(rows) or len(set(values)) > 60:
            continue
        meanings = [tags.tag_meaning(value) for value in values]
        known = [meaning for meaning in meanings if meaning not in ("", SKOS.prefLabel)]
        grades = index != 1 and all(len(value) == 1 and value.isascii() for value in values[1:] or values)
        if set(known).intersection(tags.LINKING) and len(known) >= 0.6 * len(values) and not grades:
            return index
    return None
