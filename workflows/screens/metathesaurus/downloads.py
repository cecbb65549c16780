"""Sends a table as Excel, CSV or PDF. Users' text stays text in each."""

import csv
import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import IO, Any

import xlsxwriter
from django.http import FileResponse, Http404, StreamingHttpResponse
from django.template.loader import render_to_string

from qc.pdf import render_pdf
from registry.metathesaurus.models import Project
from registry.store.sql import batches

PRINTED_ROWS = 2000
_SHEET_ROWS = 1_000_000

Rows = Iterable[Sequence[Any]]


def table(
    project: Project, name: str, title: str, headings: Sequence[Any], rows: Rows, kind: str, scope: str = ""
) -> StreamingHttpResponse:
    if kind not in ("xlsx", "csv", "pdf"):
        raise Http404
    headings, filename = [str(heading) for heading in headings], f"{project.vocabulary.token}-{name}.{kind}"
    if kind == "csv":
        attachment = {"Content-Disposition": f'attachment; filename="{filename}"'}
        return StreamingHttpResponse(_csv(headings, rows), "text/csv; charset=utf-8", headers=attachment)
    stream = tempfile.TemporaryFile()  # noqa: SIM115  (the response closes it)
    if kind == "pdf":
        shown = list(islice(rows, PRINTED_ROWS + 1))
        context = {
            "project": project,
            "title": title,
            "scope": scope,
            "headings": headings,
            "rows": shown[:PRINTED_ROWS],
        }
        html = render_to_string(
            "workflows/metathesaurus/printed.html", context | {"cut": len(shown) > PRINTED_ROWS}
        )
        stream.write(render_pdf(html))
    else:
        _write_workbook(stream, headings, rows, {"title": f"{project}: {title}", "comments": scope})
    stream.seek(0)
    return FileResponse(stream, as_attachment=True, filename=filename)


def _csv(headings: Sequence[str], rows: Rows) -> Iterator[str]:
    yield "\ufeff"
    for batch in batches(chain([headings], rows), 500):
        text = io.StringIO()
        for row in batch:
            csv.writer(text).writerow(f"'{c}" if str(c).startswith(tuple("=+-@\t\r")) else c for c in row)
        yield text.getvalue()


def _write_workbook(
    stream: IO[bytes], headings: Sequence[str], rows: Rows, properties: dict[str, str]
) -> None:
    with xlsxwriter.Workbook(stream, {"constant_memory": True, "use_zip64": True}) as book:
        book.set_properties(properties)
        bold, wrapped = book.add_format({"bold": True}), book.add_format({"text_wrap": True, "valign": "top"})

        def new_sheet() -> Any:
            sheet = book.add_worksheet()
            sheet.set_column(0, len(headings) - 2, 26, wrapped)
            sheet.set_column(len(headings) - 1, len(headings) - 1, 70, wrapped)
            sheet.write_row(0, 0, headings, bold)
            sheet.freeze_panes(1, 0)
            return sheet

        sheet = new_sheet()
        for number, row in enumerate(rows):
            if number and not number % _SHEET_ROWS:
                sheet = new_sheet()
            for column, cell in enumerate(row):
                if isinstance(cell, int):
                    sheet.write_number(number % _SHEET_ROWS + 1, column, cell)
                elif text := str(cell):
                    # XlsxWriter takes a string between <r> and </r> for its own markup.
                    sheet.write_string(number % _SHEET_ROWS + 1, column, text + " " * text.endswith("</r>"))
