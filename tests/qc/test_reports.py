"""A report in each format, with text that must stay text."""

import builtins
import io
import json

import openpyxl
import pytest
import rdflib
from lxml import html
from rdflib.namespace import SH

from qc import engine, reports
from qc.pdf import render_pdf
from registry.errors import Unavailable
from tests.qc.support import survey_of
from tests.support import EX

LABELS = ["=1+1", "<script>alert(1)</script>", "<r>&</r>", "能源", "bell\\u0007"]
TEXT = "".join(f':c{n} a skos:Concept ; skos:prefLabel "{label}"@en . ' for n, label in enumerate(LABELS))
TEXT += ":loop a skos:Concept ; skos:related :loop ."


def written(format, **choices):
    survey = survey_of(TEXT)
    report = engine.run(survey, ["orphan-concept", "reflexive-relation", "class-clash"])
    stream = io.BytesIO()
    reports.write(reports.Document("词表", report, survey.label, **choices), format, stream)
    return stream.getvalue()


def test_json_lists_every_check_that_ran():
    found = json.loads(written("json", waivers={"reflexive-relation": "Meant."}))
    assert found["statistics"] == {
        "triples": 12,
        "concepts": 6,
        "own_concepts": 6,
        "labels": 5,
        "schemes": 0,
        "collections": 0,
        "clusters": 1,
    }
    assert found["checks"]["class-clash"] == {"severity": "error", "count": 0, "findings": []}
    assert found["checks"]["reflexive-relation"]["findings"] == [
        {
            "resources": [EX + "loop"],
            "message": "It is linked to itself by skos:related.",
            "fixable": True,
            "waiver": "Meant.",
        }
    ]


def test_text_puts_errors_first_and_says_where_it_cuts():
    text = written("text", limit=2).decode()
    assert text.index("[reflexive-relation]") < text.index("[orphan-concept] (5)") < text.index("and 3 more")
    assert "\x07" not in written("text").decode()


def test_the_workbook_has_a_sheet_for_each_check_with_findings_and_no_formula():
    book = openpyxl.load_workbook(io.BytesIO(written("xlsx")))
    assert book.sheetnames == ["Summary", "reflexive-relation", "orphan-concept"]
    cells = [row[1] for row in book["orphan-concept"].iter_rows(min_row=2)]
    assert [cell.value.strip() for cell in cells[:4]] == LABELS[:4]
    assert {cell.data_type for cell in cells} == {"s"}


def test_the_page_keeps_labels_as_text_and_says_where_it_cuts():
    page = html.fromstring(written("html", limit=2))
    assert not page.xpath("//script")
    assert LABELS[1] in page.text_content()
    assert "it shows 2 of 5 findings" in page.text_content()


def test_the_shacl_report_is_a_standard_one():
    graph = rdflib.Graph().parse(data=written("shacl"), format="turtle")
    (report,) = graph.subjects(rdflib.RDF.type, SH.ValidationReport)
    assert graph.value(report, SH.conforms).toPython() is False
    results = [
        (str(graph.value(r, SH.focusNode)), graph.value(r, SH.resultSeverity))
        for r in graph.objects(report, SH.result)
    ]
    assert sorted(results) == [*((f"{EX}c{n}", SH.Warning) for n in range(5)), (EX + "loop", SH.Violation)]


def test_a_pdf_is_made_and_opens_nothing(server, tmp_path):
    assert written("pdf").startswith(b"%PDF")
    (tmp_path / "private.txt").write_text("private")
    page = f'<img src="{server.url}/ok"><link rel="attachment" href="{(tmp_path / "private.txt").as_uri()}">'
    assert abs(len(render_pdf(page)) - len(render_pdf("<img>"))) < 50
    assert server.requests == []


def test_without_pango_the_message_says_what_to_install(monkeypatch):
    real = builtins.__import__

    def without(name, *arguments):
        if name == "weasyprint":
            raise OSError("cannot load library")
        return real(name, *arguments)

    monkeypatch.setattr(builtins, "__import__", without)
    with pytest.raises(Unavailable, match="libpango"):
        render_pdf("<p>")
