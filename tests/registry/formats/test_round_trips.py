"""What is written in any format comes back the same, here and in other people's parsers."""

import gzip
import io
import json
from collections import Counter
from urllib.parse import unquote

import jsonschema
import pyoxigraph as ox
import pytest
import rdflib
from hypothesis import given
from lxml import etree

from registry import formats
from registry.errors import InputError
from registry.formats.base import ReadOptions
from registry.rdf.graph import Graph, comparable
from registry.rdf.namespaces import RDF, SKOS
from registry.rdf.terms import Literal
from tests.registry.formats.support import LOSSLESS, named, quick, read, statements, written
from tests.support import EX, SHARED, shared, turtle

JSON_SCHEMA = jsonschema.Draft202012Validator(json.loads(formats.SCHEMAS["json"].read_text()))
XML_SCHEMA = etree.XMLSchema(file=str(formats.SCHEMAS["xml"]))
SYNTAXES = {
    "turtle": ox.RdfFormat.TURTLE,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "rdfxml": ox.RdfFormat.RDF_XML,
    "jsonld": ox.RdfFormat.JSON_LD,
}
BASE = EX + "base/"
CORPUS = sorted(
    str(path.relative_to(SHARED))
    for folder in ("paper", "real")
    for path in (SHARED / "corpus" / folder).glob("*")
    if path.name not in ("gtaa.ttl.gz", "rda-context.json")
)


def as_others_read(content, format):
    return read(
        ox.serialize(ox.parse(content, SYNTAXES[format]), format=ox.RdfFormat.N_TRIPLES), "x.nt"
    ).graph


def meaning(graph):
    return {(s, p, comparable(o)) for s, p, o in graph}


def from_oxigraph(term):
    if isinstance(term, ox.Literal):
        return term.value, (term.language or "").lower(), "" if term.language else term.datatype.value
    return f"_:{term.value}" if isinstance(term, ox.BlankNode) else term.value


def tally(triples):
    """Blank nodes have other names in each parser, and repaired IRIs other escapes."""

    def plain(term):
        if isinstance(term, tuple):
            return term
        return "_:" if term.startswith("_:") else unquote(term.strip()).removeprefix(BASE)

    return Counter(tuple(map(plain, triple)) for triple in set(triples))


@quick(100)
@given(statements)
def test_random_vocabularies_come_back_from_every_format(triples):
    graph = named({(s, p, comparable(o)): (s, p, o) for s, p, o in triples}.values())
    for format in LOSSLESS:
        content = written(graph, format)
        assert set(read(content).graph) == set(graph), format
        if format in SYNTAXES:
            assert meaning(as_others_read(content, format)) == meaning(graph), format
    JSON_SCHEMA.validate(json.loads(written(graph, "json")))
    XML_SCHEMA.assertValid(etree.fromstring(written(graph, "xml")))


@pytest.mark.slow
@pytest.mark.parametrize("name", CORPUS)
def test_real_vocabularies_come_back_from_every_format(name):
    context = json.loads(shared("corpus/real/rda-context.json").read_text())
    graph = formats.read(shared(name), ReadOptions(contexts={"*": context})).graph
    for format in LOSSLESS:
        try:
            content = written(graph, format)
        except InputError as error:
            assert "XML cannot hold" in str(error)
        else:
            assert set(read(content).graph) == set(graph), format


@pytest.mark.slow
@pytest.mark.parametrize("name", CORPUS)
def test_ntriples_hold_every_statement_that_another_parser_finds(name):
    context = json.loads(shared("corpus/real/rda-context.json").read_text())
    path = shared(name)
    reading = formats.read(path, ReadOptions(base=BASE, contexts={"*": context}))
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    if name.endswith("rda-content-type.jsonld"):
        content = json.dumps(json.loads(content) | context).encode()
    if "latin1" in name:
        content = rdflib.Graph().parse(path, format="xml").serialize(format="xml", encoding="utf-8")
    if reading.format == "rdfxml":
        content = content.replace(b"\r\n", b"\n")
    quads = ox.parse(
        content, {**SYNTAXES, "trig": ox.RdfFormat.TRIG}[reading.format], base_iri=BASE, lenient=True
    )
    # A lenient parser lets through the JSON-LD keys that no context defines, which are no statements.
    found = (tuple(map(from_oxigraph, quad.triple)) for quad in quads if ":" in quad.predicate.value)
    ours = ox.parse(written(reading.graph, "ntriples"), ox.RdfFormat.N_TRIPLES, lenient=True)
    assert tally(tuple(map(from_oxigraph, quad.triple)) for quad in ours) == tally(found)


@pytest.mark.parametrize("name", ["real/efo-gwas-entities.rdf", "paper/geonames.rdf"])
def test_rdfxml_is_read_as_pyoxigraph_reads_it(name):
    path = shared(f"corpus/{name}")
    content = path.read_bytes().replace(b"\r\n", b"\n")
    assert meaning(formats.read(path).graph) == meaning(as_others_read(content, "rdfxml"))


def test_legacy_rdfxml_is_read_as_rdflib_reads_it():
    path = shared("corpus/real/ulan-schema-latin1.rdf")
    theirs = rdflib.Graph().parse(path, format="xml").serialize(format="nt")
    assert set(formats.read(path).graph) == set(read(theirs).graph)


def test_turtle_is_laid_out_for_people():
    graph = turtle(
        ':a skos:note [ rdf:value "n" ] ; a skos:Concept ; skos:altLabel "x"@en-GB, "y" ; :list (:b 1) .'
    )
    assert written(graph, "turtle").decode().split("\n\n")[1].splitlines() == [
        ":a",
        "    a skos:Concept ;",
        "    skos:note [",
        '        rdf:value "n"',
        "    ] ;",
        '    skos:altLabel "x"@en-GB,',
        '        "y" ;',
        "    :list (",
        "        :b",
        '        "1"^^xsd:integer',
        "    ) .",
    ]


@pytest.mark.parametrize("format", LOSSLESS)
def test_a_long_list_and_a_long_chain_need_no_recursion(format):
    chain = " ".join(f"_:c{n} :next _:c{n + 1} ." for n in range(1200))
    graph = turtle(f":a skos:memberList ({' :m' * 1200}) ; :next _:c0 . {chain}")
    assert set(read(written(graph, format)).graph) == set(graph)


@pytest.mark.parametrize(
    ("triple", "unable", "cause"),
    [
        ((EX + "a", EX + "123", Literal("x")), ["rdfxml"], EX + "123"),
        ((EX + "a", RDF.li, Literal("x")), ["rdfxml"], RDF.li),
        ((EX + "a", SKOS.prefLabel, Literal("x\x0by\x00")), ["rdfxml", "xml"], "U\\+000B"),
    ],
)
def test_a_format_that_cannot_hold_a_statement_says_why_and_writes_nothing(triple, unable, cause):
    for format in LOSSLESS:
        if format in unable:
            stream = io.BytesIO()
            with pytest.raises(InputError, match=cause):
                formats.write(Graph([triple]), format, stream)
            assert not stream.getvalue()
        else:
            assert list(read(written(Graph([triple]), format)).graph) == [triple]


@pytest.mark.parametrize("format", SYNTAXES)
def test_an_iri_or_tag_cannot_break_out_of_its_place(format):
    graph = Graph([(EX + 'a> <b> "c', SKOS.prefLabel, Literal("x", 'en" . <'))])
    expected = (EX + "a%3E%20%3Cb%3E%20%22c", SKOS.prefLabel, Literal("x", "en"))
    assert list(as_others_read(written(graph, format), format)) == [expected]
