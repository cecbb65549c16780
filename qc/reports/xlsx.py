"""The report as a workbook: a summary, and a sheet for each check that found something."""

from itertools import islice
from typing import IO, Any

import xlsxwriter

from qc.catalogue import declared
from qc.findings import SEVERITIES, Result
from qc.reports.document import Document, gravest
from registry.i18n import gettext as _

_ROWS_IN_A_SHEET = 1_000_000
_OTHERS_LISTED = 50
_PROSE_WIDTH, _LINE_HEIGHT = 60, 15
_COLOURS = {"error": "#b3261e", "warning": "#8a5a00", "note": "#46627f"}


def write(document: Document, stream: IO[bytes]) -> None:
    # Users' text stays text: it is never read as a formula or a link.
    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(stream, options) as book:
        if sum(document.report.counts().values()) > 2 * _ROWS_IN_A_SHEET:
            book.use_zip64()
        styles = {
            "title": book.add_format({"bold": True, "font_size": 14}),
            "head": book.add_format({"bold": True, "bg_color": "#e8ecf0", "bottom": 1}),
            "wrap": book.add_format({"text_wrap": True, "valign": "top"}),
            "top": book.add_format({"valign": "top"}),
            "count": book.add_format({"num_format": "#,##0", "valign": "top", "align": "right", "indent": 2}),
            "link": book.add_format({"font_color": "#0b57a4", "underline": 1, "valign": "top"}),
            **{
                s: book.add_format({"font_color": c, "bold": True, "valign": "top"})
                for s, c in _COLOURS.items()
            },
        }
        _summary(book.add_worksheet(_("Summary")), document, styles)
        for result in document.found():
            _findings(book, document, result, styles)


def _summary(sheet: Any, document: Document, styles: dict[str, Any]) -> None:
    for column, width in enumerate((36, 14, 11, _PROSE_WIDTH, _PROSE_WIDTH)):
        sheet.set_column(column, column, width, styles["wrap"])
    sheet.write_string(0, 0, _as_text(document.title), styles["title"])
    sheet.write_string(1, 0, document.subtitle, styles["top"])
    figures = [*((title, count) for _severity, title, count in document.totals()), *document.statistics()]
    for row, (title, count) in enumerate(figures, 3):
        sheet.write_string(row, 0, title)
        sheet.write_number(row, 1, count, styles["count"])
    start = len(figures) + 4
    headings = [_("Check"), _("Findings"), _("Severity"), _("What it finds"), _("How to mend it")]
    sheet.write_row(start, 0, headings, styles["head"])
    passed = [result for result in document.report.results.values() if not result.findings]
    for row, result in enumerate([*document.found(), *passed], start + 1):
        check, severity = declared(result.check), gravest(result)
        prose = [_(check.finds), _(check.mend)]
        # Not every program fits a row to its wrapped text. In GB 18030, a wide character takes two bytes.
        longest = max(len(text.encode("gb18030")) for text in prose)
        sheet.set_row(row, _LINE_HEIGHT * (longest // _PROSE_WIDTH + 1))
        if result.findings:
            sheet.write_url(row, 0, f"internal:'{check.name}'!A1", styles["link"], _(check.title))
        else:
            sheet.write_string(row, 0, _(check.title))
        sheet.write_number(row, 1, len(result.findings), styles["count"])
        sheet.write_string(row, 2, _(SEVERITIES[severity]), styles[severity if result.findings else "top"])
        sheet.write_row(row, 3, prose)


def _findings(book: Any, document: Document, result: Result, styles: dict[str, Any]) -> None:
    columns = {_("Severity"): 11, _("Label"): 32, "IRI": 48, _("Finding"): 80, _("Also involves"): 48}
    if document.waivers:
        columns[_("Waiver")] = 40
    rows, total = document.rows(result), len(document.listed(result))
    for part, start in enumerate(range(0, total, _ROWS_IN_A_SHEET), 1):
        sheet = book.add_worksheet(result.check if part == 1 else f"{result.check} {part}")
        for column, width in enumerate(columns.values()):
            sheet.set_column(column, column, width, styles["wrap" if column in (1, 3, 5) else "top"])
        sheet.write_row(0, 0, list(columns), styles["head"])
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, min(total - start, _ROWS_IN_A_SHEET), len(columns) - 1)
        for number, row in enumerate(islice(rows, _ROWS_IN_A_SHEET), 1):
            others = row.finding.resources[1:]
            named = (f"{document.label(iri)} <{iri}>".lstrip() for iri in others[:_OTHERS_LISTED])
            listed = "; ".join(named) + (" …" if len(others) > _OTHERS_LISTED else "")
            sheet.write_string(number, 0, _(SEVERITIES[row.severity]), styles[row.severity])
            for column, text in enumerate((row.label, row.iri, row.message, listed, row.waiver), 1):
                if text:
                    sheet.write_string(number, column, _as_text(text))


def _as_text(text: str) -> str:
    """XlsxWriter takes a string between <r> and </r> for its own markup, and would not escape it."""
    return text + " " if text.startswith("<r>") and text.endswith("</r>") else text
