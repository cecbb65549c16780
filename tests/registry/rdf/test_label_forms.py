"""Downloads with plain labels, XL labels or both."""

from registry.rdf.label_forms import with_labels
from registry.rdf.namespaces import LABELS, SKOS, SKOSXL
from registry.rdf.skos import Skos
from tests.support import EX, turtle

MIXED = """
:a a skos:Concept ; skos:prefLabel "UN"@en ; skos:hiddenLabel "UNN"@en ;
    skosxl:prefLabel :un ; skosxl:altLabel :full .
:un skosxl:literalForm "UN"@en ; th:abbreviationOf :full ; dcterms:source [ rdfs:label "Charter" ] .
:full skosxl:literalForm "United Nations"@en .
"""


def labels(graph):
    return {label[:3] for label in Skos(graph).labels(EX + "a")}


def test_plain_has_every_label_and_no_label_resource():
    expected = """:a a skos:Concept ; skos:prefLabel "UN"@en ; skos:hiddenLabel "UNN"@en ;
        skos:altLabel "United Nations"@en ."""
    assert set(with_labels(turtle(MIXED), "plain")) == set(turtle(expected))


def test_xl_keeps_given_labels_and_mints_the_rest_stably():
    graph = turtle(MIXED)
    xl = with_labels(graph, "xl")
    assert not [p for _s, p, _o in xl if p in LABELS]
    assert labels(xl) == labels(graph)
    assert xl.values(EX + "a", SKOSXL.prefLabel) == [EX + "un"]
    alone = with_labels(turtle(':a skos:hiddenLabel "UNN"@en .'), "xl")
    assert xl.values(EX + "a", SKOSXL.hiddenLabel) == alone.values(EX + "a", SKOSXL.hiddenLabel)


def test_both_is_the_two_together_and_leaves_the_graph_alone():
    graph = turtle(MIXED)
    both = with_labels(graph, "both")
    assert set(both) == {*with_labels(graph, "plain"), *with_labels(graph, "xl")}
    assert set(with_labels(both, "both")) == set(both)
    assert not graph.values(EX + "a", SKOS.altLabel)
