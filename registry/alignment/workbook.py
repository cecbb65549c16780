"""Writes a comparison as an Excel workbook: the levels with a chart, then a sheet for each kind of row."""

from collections.abc import Iterable, Sequence
from typing import Any, BinaryIO

import xlsxwriter

from registry.alignment.comparison import ONLY_FIRST, ONLY_SECOND, SAME, SIMILAR, Category, Result
from registry.alignment.matcher import explain
from registry.i18n import gettext as _
from registry.text import pick_label

_TEXT_STAYS_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "constant_memory": True}
_LONGEST_CELL = 32_767


def write(
    result: Result,
    titles: tuple[str, str],
    stream: BinaryIO,
    language: str = "",
    settings: Sequence[tuple[str, Any]] = (),
) -> None:
    """`settings` are the choices behind the comparison, as label and value."""

    def cells(category: Category | None) -> list[Any]:
        if category is None:
            return []
        name, parent = pick_label(category.labels, language), pick_label(category.parent, language)
        return [category.code, name, category.level, parent, category.iri]

    def headings(title: str) -> list[str]:
        return [_("Code"), title, _("Level"), _("Broader concept"), _("IRI")]

    with xlsxwriter.Workbook(stream, _TEXT_STAYS_TEXT) as book:
        _levels(book, result, titles)
        for kind, name in ((SAME, _("Same")), (SIMILAR, _("Similar"))):
            pairs = (
                [*cells(row.first), *cells(row.second), row.score, explain(row.clauses, row.params or {})]
                for row in result.rows
                if row.kind == kind
            )
            _sheet(book, name, [*headings(titles[0]), *headings(titles[1]), _("Score"), _("Reason")], pairs)
        for kind, name, title in (
            (ONLY_FIRST, _("Only in the first"), titles[0]),
            (ONLY_SECOND, _("Only in the second"), titles[1]),
        ):
            alone = ([*cells(r.first or r.second), r.branch or None] for r in result.rows if r.kind == kind)
            _sheet(book, name, [*headings(title), _("Size of the branch, where all of it is lacking")], alone)
        about = [(_("First vocabulary"), titles[0]), (_("Second vocabulary"), titles[1]), *settings]
        _sheet(book, _("Settings"), [_("Setting"), _("Value")], about)


def _levels(book: Any, result: Result, titles: tuple[str, str]) -> None:
    parts = (_("Same"), _("Similar"), _("Only here"))
    headings = [_("Level"), *(heading for title in titles for heading in (title, *parts))]
    rows = ([level, *first, *second] for level, first, second in result.levels)
    sheet = _sheet(book, _("Levels"), headings, rows)
    if last := len(result.levels):
        chart = book.add_chart({"type": "column"})
        for column in (1, 5):
            chart.add_series(
                {
                    "name": [sheet.name, 0, column],
                    "categories": [sheet.name, 1, 0, last, 0],
                    "values": [sheet.name, 1, column, last, column],
                }
            )
        chart.set_x_axis({"name": _("Level")})
        sheet.insert_chart(last + 2, 0, chart)


def _sheet(book: Any, name: str, headings: list[str], rows: Iterable[Sequence[Any]]) -> Any:
    sheet = book.add_worksheet(name[:31])
    # Without this, text between `{=` and `}` would still become a formula.
    sheet.add_write_handler(str, _write_text)
    sheet.set_column(0, len(headings) - 1, 24)
    sheet.freeze_panes(1, 0)
    sheet.write_row(0, 0, headings, book.add_format({"bold": True, "bottom": 1}))
    number = 0
    for number, row in enumerate(rows, 1):
        sheet.write_row(number, 0, row)
    sheet.autofilter(0, 0, number, len(headings) - 1)
    return sheet


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> int:
    # XlsxWriter would take `<r>…</r>` for its own rich-text markup.
    text = text[: _LONGEST_CELL - 1]
    return sheet.write_string(row, column, text + " " * text.endswith("</r>"), style)
