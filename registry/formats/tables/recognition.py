"""Finds a sheet's header and layout, and applies the user's corrections."""

import re
from collections import Counter
from itertools import islice
from typing import Any

from registry.formats.tables import inference, shapes, tags
from registry.formats.tables.asides import is_footnote, is_sentence
from registry.formats.tables.coded_labels import code_first
from registry.formats.tables.entries import Draft
from registry.formats.tables.export import is_marker
from registry.formats.tables.headers import language_of, squeezed, understand, understand_row
from registry.formats.tables.metadata import is_prefix_list, is_scheme_sheet, read_prefixes
from registry.formats.tables.model import Column, Layout, Plan, Role, Row, Sheet
from registry.formats.tables.names import WELL_KNOWN, expand
from registry.formats.tables.notations import looks_like_code
from registry.formats.tables.report import brief
from registry.rdf.namespaces import DCTERMS, SKOS, shorten

Body = list[tuple[int, Row]]
"""The rows that are not empty, each with its number."""

_NAMING = {SKOS.prefLabel, SKOS.notation, DCTERMS.identifier, Role.IRI, Role.LEVEL, Role.PATH, Role.RELATION}
_TOTAL = re.compile(r"(grand )?totals?:?|sum|[合总總共][计計][:：]?", re.IGNORECASE)
_ASIDE = re.compile(
    r"[-–—=]*|[(\[（].*[)\]）]|required|optional|mandatory|必填|选填", re.IGNORECASE | re.DOTALL
)
_PROPERTY = re.compile(r"\w+:[a-z]\w*")
_HEADER_WITHIN = 120


def filled_rows(sheet: Sheet) -> Body:
    return [(number, row) for number, row in enumerate(sheet.rows, 1) if "".join(row).strip()]


def recognise(sheet: Sheet, rows: Body, key: str, draft: Draft) -> tuple[Plan, Body]:
    """The plan, and the rows that hold data."""
    choices = draft.choices.get("sheets", {}).get(key, {})
    if any(is_export(row) for _number, row in rows[:20]):
        # Choices remembered from the submitter's own sheet say nothing of an export's shape.
        choices = {"columns": {name: c for name, c in choices.get("columns", {}).items() if name[:1] != "#"}}
    chosen = Layout(choices["layout"]) if choices.get("layout") else None
    plan = Plan(sheet.name, chosen or Layout.ROWS, chosen=bool(chosen), key=key)
    if chosen in (Layout.SKIP, Layout.OUTLINE, Layout.TAGGED, Layout.SCHEME, Layout.PREFIXES):
        plan.header_row = choices.get("header_row") or 0
        return plan, rows
    if not chosen and (is_prefix_list(rows) or is_scheme_sheet(sheet, rows)):
        plan.layout = Layout.PREFIXES if is_prefix_list(rows) else Layout.SCHEME
        return plan, rows
    read_prefixes(rows[:_HEADER_WITHIN], draft)
    given = choices.get("header_row")
    plan.header_row = _find_header(rows, draft) if given is None else min(given, len(sheet.rows))
    header = _header_cells(sheet, plan.header_row)
    marked = is_export(header)
    if not marked and chosen in (None, Layout.CODES) and (lines := _as_lines(sheet, rows, header, plan)):
        plan.layout = chosen or lines
        return plan, rows
    if given is None and not plan.header_row:
        plan.header_row = shapes.unknown_header(rows)
        header = _header_cells(sheet, plan.header_row)
    body = _body(rows, plan.header_row, header, marked)
    width = max([len(header), *(len(row) for _number, row in body)])
    for _number, row in body:
        if len(row) < width:
            row.extend([""] * (width - len(row)))
    plan.columns = understand_row([*header, *[""] * (width - len(header))], draft.prefixes)
    _name_columns(plan, body, choices.get("columns", {}), draft)
    if marked:
        plan.layout = Layout.TERMHOUSE
    else:
        _name_family(plan, rows, body, draft)
    inference.settle(plan, body, draft)
    return plan, body


def _header_cells(sheet: Sheet, number: int) -> Row:
    """Where a heading is only a language, or is blank, the row above may complete it."""
    if not number:
        return []
    cells = [cell.strip() for cell in sheet.rows[number - 1]]
    above = [cell.strip() for cell in sheet.rows[number - 2]] if number > 1 else []
    group = ""
    if sum(bool(understand(cell).meaning) for cell in above[:100]) > 1:
        for index, cell in enumerate(cells):
            own = above[index] if index < len(above) else ""
            group = own or group
            if not cell:
                cells[index] = own
            elif language_of(cell) and understand(group).meaning:
                cells[index] = f"{group} ({cell})"
    return cells


def _find_header(rows: Body, draft: Draft) -> int:
    """The row with the most known headings, unless the rows above it already look like data."""
    top = rows[:_HEADER_WITHIN]
    widths = [sum(bool(cell.strip()) for cell in row) for _number, row in top]
    usual = Counter(widths[len(widths) // 2 :]).most_common(1)[0][0] if widths else 0
    relations = shapes.relation_column([row for _number, row in top])
    best, best_score, data_above = 0, 0.0, 0
    for index, ((number, row), width) in enumerate(zip(top, widths, strict=True)):
        cells = [cell.strip() for cell in row[:400]]
        if is_export(cells):
            return number
        if relations is not None and relations < len(cells) and tags.tag_meaning(cells[relations]):
            break
        if best and data_above > 8 and best_score > 1:
            break
        known, score = _score(cells, draft)
        sure = any(column.certainty > 1 for column in known)
        naming = any(column.meaning in _NAMING or column.certainty == 3 for column in known)
        after_gap = 0 < index < 8 and top[index - 1][0] < number - 1
        if width == 1:
            fits = sure and naming and (index == 0 or after_gap) and _heads_one_column(row, top[index + 1 :])
        elif score >= 3 or (score >= 1 and any(column.certainty == 3 for column in known)):
            fits = True
        else:
            first = not data_above or (score >= 2 and (data_above == 1 or after_gap))
            fits = first and score > 0.5 and (sure or len(known) > 1 or _coded_below(top[index:]))
        better = score > best_score or (score == best_score >= 3 and number <= best + 2)
        languages = sum(bool(language_of(cell)) for cell in cells)
        if (fits and better) or (0 < best == number - 1 and languages > max(1, width / 2)):
            best, best_score, data_above = number, max(score, best_score), 0
        data_above += width >= usual and (width > 1 or index > 3)
    return best


def is_export(header: Row) -> bool:
    return any(map(is_marker, header))


def _score(cells: Row, draft: Draft) -> tuple[list[Column], float]:
    """Known headings count for a row, and codes and addresses against it. An IRI may be either."""
    known, score = [], 0.0
    names = {cell.lower() for cell in cells if cell}
    for column in understand_row(cells, draft.prefixes):
        if column.meaning == SKOS.broader and column.header.lower().partition(" ")[2] in names:
            column.certainty = max(column.certainty, 2)  # "Broader subject" beside "Subject"
        if column.certainty == 3 and not _PROPERTY.fullmatch(shorten(column.meaning, WELL_KNOWN)):
            continue
        if column.meaning and (column.certainty == 3 or ":" not in column.header.rstrip(":")):
            known.append(column)
            score += 1 if column.certainty > 1 else 0.6
        elif looks_like_code(column.header) and not column.header.isalpha():
            score -= 1 if column.header[0].isdigit() and len(column.header) != 4 else 0.3
    return known, score


def _coded_below(top: Body) -> bool:
    """Whether the second row has a code and the first has none."""
    coded = [any(looks_like_code(cell.strip()) for cell in row) for _number, row in top[:2]]
    return coded == [False, True]


def _heads_one_column(row: Row, following: Body) -> bool:
    """A lone "Terms" with everything indented below it is a top concept, not a heading."""
    index = next(index for index, cell in enumerate(row) if cell.strip())
    if not following:
        return True
    below = following[0][1]
    return (
        index < len(below)
        and bool(below[index].strip())
        and not below[index].startswith(("  ", "\t", "\u3000"))
    )


def _as_lines(sheet: Sheet, rows: Body, header: Row, plan: Plan) -> Layout | None:
    """Whether the sheet is better read line by line than column by column."""
    if sum(map(bool, header)) > 1 and (sum(bool(understand(cell).meaning) for cell in header) > 1):
        return None
    if any(understand(cell).meaning in (Role.PATH, Role.IRI) for cell in header):
        return None
    sample = [row for number, row in rows[:3000] if number > plan.header_row]
    if shapes.relation_column(sample) is not None:
        return None
    if not plan.chosen and tags.is_tagged(lines_of(sheet)[:3000]):
        plan.header_row = 0
        return Layout.TAGGED
    if sum(map(bool, header)) > 1:
        return None
    filled = [[index for index, cell in enumerate(row) if cell.strip()] for row in sample]
    if all(len(indexes) == 1 for indexes in filled):
        return Layout.OUTLINE
    coded = sum(
        len(at) == 2 and looks_like_code(row[at[0]].strip()) for at, row in zip(filled, sample, strict=True)
    )
    stepped = len({indexes[0] for indexes in filled if len(indexes) == 2}) > 1
    return Layout.OUTLINE if stepped and coded >= 0.8 * len(sample) and max(map(len, filled)) == 2 else None


def lines_of(sheet: Sheet, *, cells: bool = False) -> list[str]:
    """Each row as a line, with tabs between cells. Tagged text keeps its own lines, but for `cells`."""
    if sheet.lines is not None and not (
        sheet.delimited and (cells or not tags.is_tagged(sheet.lines[:3000]))
    ):
        return sheet.lines
    return ["\t".join(row).rstrip() for row in sheet.rows]


def _body(rows: Body, header_row: int, header: Row, marked: bool) -> Body:
    """Without titles above, help and units under the header, the header again, and a total or note below."""
    body = [(number, row) for number, row in rows if number > header_row]
    if not header_row:
        body = body[shapes.title_rows(body) :]
        while len(body) > 2 and _is_footnote(body[-1][1], ["1", "2"], body[0][1]):
            del body[-1]
        return body
    if marked:
        return [(number, row) for number, row in body if not _is_total(row) and not _is_aside(row)]
    while body and _explains(body[0][1], header):
        del body[0]
    while len(body) > 1 and (_is_total(body[-1][1]) or _is_footnote(body[-1][1], header, body[0][1])):
        del body[-1]
    # Markdown headings between tables.
    body = [(n, row) for n, row in body if len(row) > 1 or len(header) < 2 or not re.match("#+ ", row[0])]
    start = header[:2] if sum(map(bool, header[:2])) == 2 else None
    return [
        (n, row) for n, row in body if row[:2] != start or [c.strip() for c in row[: len(header)]] != header
    ]


def _is_total(row: Row) -> bool:
    if not _TOTAL.fullmatch(next(filter(str.strip, row)).strip()):
        return False
    rest = [cell.strip() for cell in row if cell.strip()][1:]
    return bool(rest) and all(re.fullmatch(r"[\d.,]+|#FORMULA!", cell) for cell in rest)


def _is_footnote(row: Row, header: Row, first: Row) -> bool:
    """A remark alone in a row. `first` is the first row of data, which shows what a term looks like."""
    cells = [cell.strip() for cell in row if cell.strip()]
    if len(cells) > 1 or sum(map(bool, header)) < 2 or "".join(row[2:]).strip():
        return False
    usual = first[0 if row[0].strip() else 1 :][:1]
    if any(is_footnote(cell) or is_sentence(cell) for cell in usual):
        return False
    return is_footnote(cells[0]) or (
        bool(row[0].strip()) and is_sentence(cells[0]) and not code_first(cells[0])
    )


def _is_aside(row: Row) -> bool:
    """Rules, units and remarks in brackets."""
    if not all(_ASIDE.fullmatch(cell.strip()) for cell in row):
        return False
    cells = [cell.strip() for cell in row if cell.strip()]
    return len(cells) > 1 or not cells[0].strip("-–—=")


def _explains(row: Row, header: Row) -> bool:
    if _is_aside(row):
        return True
    pairs = [(understand(a), understand(b)) for a, b in zip(header, row, strict=False) if b.strip()]
    repeated = sum(bool(a.meaning) and a.meaning == b.meaning for a, b in pairs)
    help_text = any(
        a.meaning == Role.IRI and len(b.header.split()) > 3 and not re.match(r"\S+:\S", b.header)
        for a, b in pairs
    )
    return help_text or (repeated > 1 and repeated >= len(pairs) / 2)


def _name_columns(plan: Plan, body: Body, corrections: dict[str, Any], draft: Draft) -> None:
    """Give each column its key and samples, drop those with nothing at all, and apply corrections."""
    counts = Counter(squeezed(column.header) for column in plan.columns)
    for column in plan.columns:
        name = squeezed(column.header)
        column.key = name if name and counts[name] == 1 else f"#{column.letter}"
        values = (row[column.index] for _number, row in body if row[column.index].strip())
        column.samples = [brief(value, 60) for value in dict.fromkeys(islice(values, 30))][:3]
    plan.columns = [column for column in plan.columns if column.header or column.samples]
    wanted = {
        key if key.startswith("#") and key[1:] else squeezed(key): value for key, value in corrections.items()
    }
    for column in plan.columns:
        if correction := wanted.get(column.key):
            _correct(column, correction, draft)


def _correct(column: Column, correction: dict[str, str], draft: Draft) -> None:
    if meaning := correction.get("meaning"):
        meaning = expand(meaning, draft.prefixes) or meaning
        if meaning != column.meaning:
            column.level, column.inverse, column.refers_by, column.links = 0, False, "", None
        column.meaning, column.certainty = meaning, 4
    column.language = correction.get("language") or column.language
    column.separator = correction.get("separator") or column.separator


def _name_family(plan: Plan, rows: Body, body: Body, draft: Draft) -> None:
    """VocExcel and SKOS Play sheets are rows of concepts, with habits of their own."""
    headings = {squeezed(column.header) for column in plan.columns}
    above = [row for number, row in rows[:_HEADER_WITHIN] if number < plan.header_row]
    if (
        not plan.chosen
        and any(re.search(r"^@?prefix$|scheme|^(graph)?[ui]ri$", squeezed(row[0])) for row in above)
        and any(c.certainty == 3 for c in plan.columns)
    ):
        plan.layout = Layout.SKOSPLAY
    elif (
        not plan.chosen
        and headings & {"conceptiri", "concepturi", "collectioniri", "collectionuri"}
        and (above or plan.key)
    ):
        plan.layout = Layout.VOCEXCEL
    first = plan.columns[0] if plan.columns else None
    named = first and body and first.certainty < 3 and any(column.certainty == 3 for column in plan.columns)
    if first and named and not plan.having(Role.IRI) and draft.iri(body[0][1][first.index].strip()):
        first.meaning, first.certainty = Role.IRI, 2
