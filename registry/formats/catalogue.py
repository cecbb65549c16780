"""The formats that Termhouse writes, and the one way to write them."""

from importlib import import_module
from pathlib import Path
from typing import IO, NamedTuple

from registry.errors import InputError
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.graph import Graph, building


class Format(NamedTuple):
    """`label` is a `gettext_noop` phrase; `extension` has no dot."""

    name: str
    label: str
    extension: str
    media_type: str
    is_rdf: bool


_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
FORMATS = {
    entry.name: entry
    for entry in (
        Format("turtle", "Turtle", "ttl", "text/turtle", True),
        Format("rdfxml", "RDF/XML", "rdf", "application/rdf+xml", True),
        Format("ntriples", "N-Triples", "nt", "application/n-triples", True),
        Format("jsonld", "JSON-LD", "jsonld", "application/ld+json", True),
        Format("json", gettext_noop("Plain JSON"), "json", "application/json", False),
        Format("xml", gettext_noop("Plain XML"), "xml", "application/xml", False),
        Format("csv", "CSV", "csv", "text/csv", False),
        Format("xlsx", "Excel", "xlsx", _XLSX, False),
    )
}
SCHEMAS = {
    "json": Path(__file__).with_name("schemas") / "vocabulary.schema.json",
    "xml": Path(__file__).with_name("schemas") / "vocabulary.xsd",
}


def write(graph: Graph, format: str, stream: IO[bytes], *, language: str = "", base: str = "") -> None:
    """A format that cannot hold the graph raises `InputError` before it writes anything.

    `language` and `base` shape the columns of a table; the other formats always hold every statement.
    """
    if format not in FORMATS:
        message = _("There is no format called “%(name)s”. Choose one of: %(choices)s.")
        raise InputError(message % {"name": format, "choices": ", ".join(FORMATS)})
    with building():
        if format in ("csv", "xlsx"):
            writer = getattr(import_module("registry.formats.tables"), f"write_{format}")
            writer(graph, stream, language=language, base=base)
        else:
            module = format if FORMATS[format].is_rdf else f"plain_{format}"
            import_module(f"registry.formats.writers.{module}").write(graph, stream)
