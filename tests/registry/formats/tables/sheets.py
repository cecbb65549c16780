"""Makes small files, and describes what was read from them in a form that is easy to compare."""

import tempfile
from pathlib import Path

import xlsxwriter

from registry.formats.base import ReadOptions
from registry.formats.tables import read_tables
from registry.formats.unpacking import Member
from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal
from tests.support import EX


def read(content, name="sheet.csv", current=None, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "upload")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_tables([Member(path, name)], ReadOptions(**{"base": EX, **options}), current)


def workbook(sheets, finish=None):
    """An xlsx file from rows by sheet name. `finish` may change the workbook before it is closed."""
    with tempfile.TemporaryFile() as stream:
        with xlsxwriter.Workbook(stream, {"in_memory": True, "strings_to_urls": False}) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
            if finish:
                finish(book)
        stream.seek(0)
        return stream.read()


def label(graph, iri):
    texts = graph.values(iri, SKOS.prefLabel)
    return texts[0].text if texts else iri


def tree(reading):
    """`{"Animals", "Animals>Cats"}`: each top concept, and each link from parent to child."""
    graph, skos = reading.graph, Skos(reading.graph)
    return {
        ">".join(label(graph, iri) for iri in (parent, concept) if iri)
        for concept in skos.own
        for parent in skos.parents.get(concept, [""])
    }


def iri_of(reading, text):
    (iri,) = {s for s, p, o in reading.graph if p == SKOS.prefLabel and o.text == text}
    return iri


def values(reading, text, predicate):
    """A concept's values, as `text@language`; other concepts by their label."""
    return {
        o.text + (o.lang and f"@{o.lang}") if isinstance(o, Literal) else label(reading.graph, o)
        for o in reading.graph.values(iri_of(reading, text), predicate)
    }


def said(reading):
    return "\n".join(map(str, reading.notices))
