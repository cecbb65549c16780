"""Sends rows as an Excel or CSV file. Users' text stays text in each."""

import csv
import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import IO, Any

import xlsxwriter
from django.http import FileResponse, Http404, StreamingHttpResponse
from django.utils.http import content_disposition_header

from registry.formats import FORMATS
from registry.formats.tables.cells import guard
from registry.store.sql import batches

_SHEET_ROWS = 1_000_000
Rows = Iterable[Sequence[Any]]


def send(
    name: str, kind: str, headings: Sequence[Any], rows: Rows, **properties: str
) -> StreamingHttpResponse:
    """`properties` are a workbook's, such as its `title`."""
    if kind not in ("xlsx", "csv"):
        raise Http404
    headings, filename = [str(heading) for heading in headings], f"{name}.{kind}"
    if kind == "csv":
        attachment = {"Content-Disposition": content_disposition_header(True, filename)}
        return StreamingHttpResponse(_csv(headings, rows), "text/csv; charset=utf-8", headers=attachment)
    stream = tempfile.TemporaryFile()  # noqa: SIM115  (the response closes it)
    _write_workbook(stream, headings, rows, properties)
    stream.seek(0)
    return FileResponse(stream, as_attachment=True, filename=filename, content_type=FORMATS[kind].media_type)


def _csv(headings: Sequence[str], rows: Rows) -> Iterator[str]:
    yield "\ufeff"
    for batch in batches(chain([headings], rows), 500):
        text = io.StringIO()
        for row in batch:
            csv.writer(text).writerow(guard(str(cell)) for cell in row)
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
