"""The report for print."""

from typing import IO

from qc.pdf import render_pdf
from qc.reports.document import Document
from qc.reports.html import render

_LISTED = 40


def write(document: Document, stream: IO[bytes]) -> None:
    stream.write(render_pdf(render(document, _LISTED)))
