"""A report as a file. Each format is a module with a `write(document, stream)`. Imports no Django."""

from importlib import import_module
from typing import IO, NamedTuple

from qc.reports.document import Document
from registry.i18n import gettext_noop


class Format(NamedTuple):
    label: str
    extension: str
    media_type: str


FORMATS = {
    "text": Format(gettext_noop("Plain text"), "txt", "text/plain; charset=utf-8"),
    "json": Format("JSON", "json", "application/json"),
    "html": Format(gettext_noop("Web page"), "html", "text/html; charset=utf-8"),
    "xlsx": Format("Excel", "xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "pdf": Format("PDF", "pdf", "application/pdf"),
    "shacl": Format(gettext_noop("SHACL report"), "ttl", "text/turtle; charset=utf-8"),
}


def write(document: Document, format: str, stream: IO[bytes]) -> None:
    import_module(f"qc.reports.{format}").write(document, stream)
