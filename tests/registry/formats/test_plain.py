"""Plain JSON and plain XML, as someone without RDF tools meets them."""

import json

import pytest

from registry.errors import InputError
from tests.registry.formats.support import read, written
from tests.support import EX, turtle

SAMPLE = """
:b a skos:Concept ; skos:narrower :a .
:a a skos:Concept ; skos:prefLabel "Cats"@en ; skosxl:prefLabel :cats ;
    skos:definition [ rdf:value "Felines" ] ; :legs 4 .
:cats skosxl:literalForm "Cats"@en .
"""


def test_labels_notes_and_parents_are_in_plain_sight_however_they_were_stated():
    concept = json.loads(written(turtle(SAMPLE), "json"))["concepts"][1]
    assert concept["prefLabel"] == [
        {"text": "Cats", "language": "en", "resource": EX + "cats", "alsoPlain": True}
    ]
    assert concept["definition"][0]["text"] == "Felines"
    assert concept["broader"] == [EX + "b"]
    assert [(other["property"], other["text"]) for other in concept["other"]] == [(EX + "legs", "4")]


@pytest.mark.parametrize("format", ["json", "xml"])
def test_an_edit_changes_that_text_and_nothing_else(format):
    edited = written(turtle(SAMPLE), format).replace(b"Cats", b"Kittens", 1)
    assert set(read(edited).graph) == set(turtle(SAMPLE.replace("Cats", "Kittens")))


def test_a_file_written_by_hand_may_be_brief():
    graph = read('{"concepts": [{"iri": "a", "prefLabel": "Cats", "broader": "b"}]}', base=EX).graph
    assert set(graph) == set(turtle(':a a skos:Concept ; skos:prefLabel "Cats" ; skos:broader :b .'))


@pytest.mark.parametrize(
    "content",
    [
        '{"concepts": [\n{"iri": "a:a", "preflabel": []},\n{"iri": "a:b", "broader": [7]}]}',
        '<vocabulary xmlns="urn:termhouse:vocabulary">\n<concept iri="a:a"><preflabel/></concept>\n'
        '<concept iri="a:b"><broader>a:a</broader></concept></vocabulary>',
    ],
)
def test_bad_records_are_reported_together_by_line(content):
    with pytest.raises(InputError) as refusal:
        read(content)
    first, second = refusal.value.problems
    assert first == "Line 2: a:a: “preflabel” is not known. Is it “prefLabel”?"
    assert second.startswith("Line 3: a:b:")
