"""Vocabularies as their publishers keep them."""

from registry import formats
from registry.formats.base import ReadOptions
from registry.rdf.namespaces import DCTERMS, SKOS
from registry.rdf.skos import Skos
from tests.registry.formats.tables.sheets import said, values
from tests.support import EX, shared


def read(name):
    return formats.read(shared(f"corpus/tables/{name}"), ReadOptions(base=EX))


def test_full_paths():
    reading = read("uat-levels.csv")
    assert len(Skos(reading.graph).own) == 2275
    assert values(reading, "Millisecond pulsars", SKOS.broader) == {"Pulsars"}


def test_staircase_with_a_level_beyond_its_header():
    reading = read("plos-2020-1.xlsx")
    assert len(Skos(reading.graph).own) == 11_039
    assert values(reading, "Rhesus monkeys", SKOS.broader) == {"Macaque", "Animal models"}


def test_chinese_classification():
    graph = read("clc-chinese.md").graph
    skos, path, found = Skos(graph), [], {}
    for iri in skos.own:
        parents = [graph.values(parent, SKOS.notation)[0].text for parent in skos.parents.get(iri, ())]
        found[graph.values(iri, SKOS.notation)[0].text] = (graph.values(iri, SKOS.prefLabel)[0].text, parents)
    assert len(found) == len(skos.own) == 45_785
    for line in shared("corpus/tables/clc-chinese.md").read_text("utf-8").splitlines():
        notation, text = line.strip().split(" ", 2)[1:]
        del path[line.index("*") // 2 :]
        assert found[notation] == (text.strip(), path[-1:])
        path.append(notation)


def test_voc4cat_matches_its_turtle():
    ours = Skos(read("voc4cat-2025-10-14.xlsx").graph)
    theirs = Skos(formats.read(shared("corpus/real/voc4cat-2025-10-14.ttl")).graph)
    for part in ("own", "parents", "collections", "schemes", "top_concepts"):
        assert getattr(ours, part) == getattr(theirs, part), part
    assert {c: set(ours.labels(c)) for c in ours.own} == {c: set(theirs.labels(c)) for c in theirs.own}
    for predicate in (SKOS.member, SKOS.exactMatch, SKOS.broadMatch):
        assert set(ours.links(predicate)) == set(theirs.links(predicate))


def test_opentheso_collections():
    reading = read("opentheso-sample.csv")
    assert len(Skos(reading.graph).own) == 8
    assert values(reading, "collection2", SKOS.member) == {"topTermA", "conceptA", "topTermB", "conceptB"}
    assert len(values(reading, "Lyon", SKOS.exactMatch)) == 3


def test_working_sheet():
    reading = read("silknow-en.csv")
    assert len(Skos(reading.graph).own) == 666
    assert values(reading, "Cannele", SKOS.prefLabel) == {"Cannele", "Acanalado@es"}
    assert values(reading, "Cannele", DCTERMS.identifier) == {"1"}
    assert "column G" in said(reading)


def test_tagged_latin_1():
    reading = read("natura-tagged-latin1.txt")
    assert values(reading, "músico", SKOS.narrower) == {
        "compositor de música clássica",
        "agrupamento musical",
        "compositor",
        "cantor",
    }
    assert values(reading, "monarca", SKOS.altLabel) == {"rei@pt"}
    assert "Cancioneiro" in values(reading, "arquivo", EX + "property/INST")
