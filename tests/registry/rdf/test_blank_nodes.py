"""Blank-node names follow from content, and descriptions cover every statement."""

from hypothesis import given
from hypothesis import strategies as st

from registry.rdf.blank_nodes import name_description
from registry.rdf.descriptions import decode, encode, fingerprint, split
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, is_blank
from tests.registry.formats.support import named, quick, statements
from tests.support import EX, turtle

SHARING = """
:a a skos:Concept ; skos:changeNote [ rdf:value "%s" ; :by _:editor ], [ rdf:value "same" ] .
:b a skos:Concept ; skos:changeNote [ rdf:value "made" ; :by _:editor ], [ rdf:value "same" ] .
_:editor :address [ :town "Wuhan" ] .
"""
_blanks = st.sampled_from([f"_:n{number}" for number in range(6)])
tangles = st.lists(
    st.tuples(_blanks | st.sampled_from(["a:a", "a:b"]), st.sampled_from(["a:p", "a:q"]), _blanks), max_size=9
)


def descriptions(graph):
    return dict(split(Skos(graph)))


@quick(300)
@given(statements | tangles, st.randoms(use_true_random=False))
def test_names_and_order_never_count_and_no_node_is_merged(triples, random):
    order = random.sample(range(6), 6)
    names = {f"_:n{number}": f"_:m{other}" for number, other in enumerate(order)}
    shuffled = [
        tuple(names.get(node, node) for node in triple) for triple in random.sample(triples, len(triples))
    ]
    assert set(named(shuffled)) == set(named(triples))
    assert len(named(triples)) == len(set(triples))


def test_twins_stay_distinct():
    graph = turtle(':a skos:note [ rdf:value "x" ], [ rdf:value "x" ] . [] :p 1 . [] :p 1 .')
    assert sum(map(is_blank, graph.subjects)) == 4


def test_a_change_to_one_concept_renames_nothing_of_another():
    before, after = (descriptions(turtle(SHARING % text)) for text in ("made", "mended"))
    assert before[EX + "b"] == after[EX + "b"]
    assert fingerprint(before[EX + "a"]) != fingerprint(after[EX + "a"])


def test_an_edited_description_gets_the_names_that_an_upload_would():
    before, after = (descriptions(turtle(SHARING % text))[EX + "a"] for text in ("made", "mended"))
    edited = [(s, p, Literal("mended") if o == Literal("made") else o) for s, p, o in before]
    assert name_description(before) == before
    assert name_description(edited) == after


@quick(150)
@given(statements | tangles)
def test_split_covers_every_statement_and_stores_it(triples):
    graph = named(triples)
    stored = {iri: encode(iri, found) for iri, found in split(Skos(graph))}
    assert {triple for iri, content in stored.items() for triple in decode(iri, content)} == set(graph)


def test_a_fingerprint_ignores_only_what_rdf_holds_equal():
    one, same, other = (
        turtle(f":a :p {values} .")
        for values in ('"x"@en-GB, "y", 7', '7, "y"^^xsd:string, "x"@en-gb', '"x"@en-GB, "y", 07')
    )
    assert fingerprint(one) == fingerprint(same) != fingerprint(other)


def test_a_large_shared_blank_node_is_stored_once():
    graph = turtle("".join(f":c{n} a skos:Concept ; :in _:all . _:all :has :c{n} ." for n in range(300)))
    assert sum(map(len, descriptions(graph).values())) == len(graph)
