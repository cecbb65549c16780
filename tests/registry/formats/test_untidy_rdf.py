"""An ordinary file gives the same result as a clean one, or a message that names the cause."""

import bz2
import gzip
import io
import json
import lzma
import tarfile
import zipfile

import pytest

from registry import formats
from registry.errors import Cancelled, InputError
from registry.formats import iris
from registry.formats.base import MissingContext
from registry.formats.readers import turtle_source
from registry.rdf.namespaces import RDF, SKOS, XSD
from registry.rdf.notes import note_texts
from registry.rdf.terms import Literal
from tests.registry.formats.support import LOSSLESS, RDF_XML, read, written
from tests.support import EX, PROLOGUE, turtle

SAMPLE = ':a a skos:Concept ; skos:prefLabel "café"@fr-CA, "咖啡"@zh ; skos:notation 007 .'
CONCEPT = '<skos:Concept rdf:about="%s">%s</skos:Concept>'


def zipped(**files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(content):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:gz") as archive:
        entry = tarfile.TarInfo("../../vocabulary")
        entry.size = len(content)
        archive.addfile(entry, io.BytesIO(content))
    return stream.getvalue()


def values(reading, predicate=SKOS.prefLabel):
    return [o for _s, p, o in reading.graph if p == predicate]


def told(reading):
    return "\n".join(map(str, reading.notices))


SAVINGS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "tar": tarred,
    "zip": lambda content: zipped(**{"v": content, "README.txt": "Hello", "__MACOSX/._v": "\0"}),
    "crlf": lambda content: b"\r\n\r\n" + content.replace(b"\n", b"\r\n"),
    "cr": lambda content: content.replace(b"\n", b"\r"),
    **{
        name: lambda content, name=name: content.decode().encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_packing_encoding_and_a_wrong_name_change_nothing(saving):
    graph = turtle(SAMPLE)
    for format in LOSSLESS:
        reading = read(SAVINGS[saving](written(graph, format)), "wrong.csv")
        assert (set(reading.graph), reading.format) == (set(graph), format)


@pytest.mark.parametrize(
    ("content", "name", "expected"),
    [
        ("# A list\n- Animals\n  - Cats\n", "", "table"),
        ("[1] Animals\n[2] Plants\n", "a.txt", "table"),
        ("<materials by form>\n  wood\n", "a.txt", "table"),
        ("Base metals\n  Lead\n", "a.txt", "table"),
        ("prefLabel,broader\nCats,Animals\n", "a.ttl", "table"),
        ("nonsense here\n", "a.ttl", "turtle"),
        ("# about\nPREFIX : <a:>\n", "a.txt", "turtle"),
        ("<a:a> <a:b> <a:c> <a:g> .\n", "", "nquads"),
    ],
)
def test_recognition(tmp_path, content, name, expected):
    (tmp_path / "file").write_text(content)
    assert formats.recognise(tmp_path / "file", name) == expected


@pytest.mark.parametrize(
    "content",
    [
        "<a:a> <a:b> <a:c> .\n<a:a> <a:b> <a:c> <a:g> .\n<a:a> <a:b> <a:d> <a:g> .",
        "<a:a> <a:b> <a:c> .\n<a:g> { <a:a> <a:b> <a:c>, <a:d> }",
        '{"@id": "a:g", "@graph": [{"@id": "a:a", "a:b": [{"@id": "a:c"}, {"@id": "a:d"}]}]}',
    ],
)
def test_named_graphs_are_merged_with_a_notice(content):
    reading = read(content)
    assert list(reading.graph) == [("a:a", "a:b", "a:c"), ("a:a", "a:b", "a:d")]
    assert "a:g" in told(reading)


def test_the_files_of_an_archive_make_one_vocabulary_and_keep_their_own_blank_nodes():
    one, two = (PROLOGUE + f':{name} skos:note _:x . _:x rdf:value "{name}" .' for name in "ab")
    reading = read(zipped(**{"one.ttl": one, "two.ttl": two, "guide.pdf": "%PDF-1.4"}))
    assert set(reading.graph) == set(turtle(':a skos:note [rdf:value "a"]. :b skos:note [rdf:value "b"].'))
    assert "guide.pdf was left out" in told(reading)
    with pytest.raises(InputError, match=r"two\.ttl: Syntax error on line 2"):
        read(zipped(**{"one.ttl": one, "two.ttl": two + "\n:a :b ."}))


@pytest.mark.parametrize(
    ("declared", "real", "text"),
    [
        ("ISO-8859-1", "cp1252", "œuvre é"),
        ("GB2312", "gb18030", "咖啡镕"),
        ("Big5", "big5", "圖書"),
        ("latin1", "utf-8", "é"),
    ],
)
def test_declared_encodings(declared, real, text):
    body = RDF_XML % (CONCEPT % (EX, f"<skos:prefLabel>{text}</skos:prefLabel>"))
    assert values(read(f'<?xml version="1.0" encoding="{declared}"?>{body}'.encode(real))) == [Literal(text)]


def test_an_unmarked_encoding_is_asked_for():
    content = f'{PROLOGUE}\n:a skos:prefLabel "咖啡" .'.encode("gb18030")
    with pytest.raises(InputError, match=r"line 2 is not valid UTF-8.*--encoding"):
        read(content)
    assert values(read(content, encoding="gbk")) == [Literal("咖啡")]


@pytest.mark.parametrize(
    ("given", "repaired"),
    [
        (EX + "a b", EX + "a%20b"),
        (EX + "a\\b", EX + "a%5Cb"),
        (" " + EX + "a", EX + "a"),
        (EX + "a\u00a0b ", EX + "a\u00a0b"),
        (EX + "5%[x]#a#b", EX + "5%25%5Bx%5D#a%23b"),
        ("http://a:b/c", "http://a%3Ab/c"),
    ],
)
def test_iris_are_repaired_and_reported_alike_in_every_syntax(given, repaired):
    for content in (
        f"{PROLOGUE}<{given}> a skos:Concept .",
        f"<{given}> <{RDF.type}> <{SKOS.Concept}> .",
        RDF_XML % (CONCEPT % (given, "")),
        json.dumps({"@id": given, "@type": SKOS.Concept}),
    ):
        reading = read(content, base=EX)
        assert list(reading.graph) == [(repaired, RDF.type, SKOS.Concept)]
        assert reading.repaired_iris == {repaired: given}
        assert repaired in told(reading)


def test_tags_are_repaired_and_reported_alike_in_every_syntax():
    for content in (
        PROLOGUE + ':a skos:prefLabel "x\\"@en_US"@en_US .',
        RDF_XML % (CONCEPT % (EX, '<skos:prefLabel xml:lang="en_US">x"@en_US</skos:prefLabel>')),
        json.dumps({"@id": EX, SKOS.prefLabel: {"@value": 'x"@en_US', "@language": "en_US"}}),
    ):
        reading = read(content)
        assert values(reading) == [Literal('x"@en_US', "en-US")]
        assert reading.repaired_tags == {"en_US": "en-US"}


def test_a_tag_with_no_sure_repair_is_kept_and_reported():
    reading = read(PROLOGUE + ':a skos:prefLabel "x"@es-a .')
    assert values(reading) == [Literal("x", "es-a")]
    assert "es-a" in told(reading)


def test_literals_come_back_as_written_even_across_blocks(monkeypatch):
    monkeypatch.setattr(turtle_source, "_BLOCK", 8)
    graph = turtle(':a :p 007, 1.50, "s"^^xsd:string, """one "@EN\n<a b\n\n# \'two"""@zh-Hant . # it\'s <\n')
    assert graph.values(EX + "a", EX + "p") == [
        Literal("007", "", XSD.integer),
        Literal("1.50", "", XSD.decimal),
        Literal("s", "", XSD.string),
        Literal("one \"@EN\n<a b\n\n# 'two", "zh-Hant"),
    ]


def test_relative_iris_take_the_base_else_the_files_namespace_and_never_a_path():
    for content in (
        f"{PROLOGUE}<c1> a skos:Concept .",
        RDF_XML % (CONCEPT % ("c1", "")),
        json.dumps({"@id": "c1", "@type": SKOS.Concept}),
    ):
        assert list(read(content, base=EX + "v/").graph.subjects) == [EX + "v/c1"]
        assert list(read(content).graph.subjects) == ["https://example.org/vocabulary/c1"]
        assert "--base" in told(read(content))
    assert EX in read(PROLOGUE + "<> a owl:Ontology . :a a skos:Concept . :b a skos:Concept .").graph.subjects


@pytest.mark.parametrize(
    ("reference", "whole"),
    [
        ("../../../g", "x://a/g"),
        ("#", "x://a/b/c?q#"),
        ("", "x://a/b/c?q"),
        ("./g/..", "x://a/b/"),
        ("//h", "x://h"),
    ],
)
def test_resolving(reference, whole):
    assert iris.resolve(reference, "x://a/b/c?q#f") == whole


@pytest.mark.parametrize(
    "content",
    [
        PROLOGUE + '\n:a :b "c"@en-GB .\n:a :b :c :d .\n:a :b "open',
        PROLOGUE + '\n\n:a :b "open .\n:a :b shut" .',
        PROLOGUE + '\n\n:a :b """open .\n:a :b :c .',
        PROLOGUE + "\n\n:a :b <http://open .\n:a :b <http://shut> .",
        PROLOGUE + "\n\n:a unknown:b :c .",
        PROLOGUE + "\n\n:a :b :c",
        PROLOGUE + "\n\n<< :a :b :c >> :d :e .",
        "<a:a> <a:b> <a:c> <a:g> .\n<a:a> <a:b> <a:c> <a:g> .\n<a:a> <a:b> .\n",
        RDF_XML % (CONCEPT % (EX, "\n<skos:note>a</skos:nota>")),
        RDF_XML % (CONCEPT % (EX, "\n<skos:note>a <b>c</b></skos:note>")),
        RDF_XML % (CONCEPT % (EX, '\n<skos:note rdf:resource="a:a">lost</skos:note>')),
        (RDF_XML % (CONCEPT % (EX, ""))).removesuffix("</rdf:RDF>\n"),
        '{\n"@id": "a:a",\n"a:b" 1}',
        '{"@graph": [\n{"@id": "a:a"},\n{"@id": "a:b", "a:p": {"@value": []}}]}',
        '{\n"@id": "a:a",\n"a:b": "\\ud800"}',
    ],
)
def test_a_syntax_error_names_its_line(content):
    with pytest.raises(InputError, match="on line 3:"):
        read(content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<!DOCTYPE html><html></html>", "web page"),
        ('<?xml version="1.0"?><collection xmlns="urn:marc"/>', "not RDF/XML"),
        ('{"name": "x"}', "not JSON-LD"),
        ('{"urn:a:b": {"urn:a:p": [{"type": "literal", "value": "x"}]}}', "not JSON-LD"),
        (f'<RDF xmlns="{RDF.base}">&nbsp;</RDF>', "is not declared"),
        (f'<RDF xmlns="{RDF.base}">R & D</RDF>', "write & as &amp;"),
        (gzip.compress(PROLOGUE.encode())[:-20], "damaged or incomplete"),
        (zipped(**{"README": "x", "a.png": "y"}), "no vocabulary"),
    ],
)
def test_what_is_no_vocabulary_is_called_by_its_name(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_remote_context_is_named_and_can_be_supplied():
    address, context = "https://contexts.invalid/c.jsonld", {"@context": {"name": SKOS.prefLabel}}
    document = json.dumps({"@context": [address], "@id": EX, "name": "x", "colour": "red"})
    with pytest.raises(MissingContext, match=address):
        read(document)
    for reading in (
        read(document, contexts={address: context}),
        read(document, contexts={"*": context}),
        read(zipped(**{"v.jsonld": document, "c.jsonld": json.dumps(context)})),
    ):
        assert list(reading.graph) == [(EX, SKOS.prefLabel, Literal("x"))]
        assert "left out: colour" in told(reading)
    with pytest.raises(MissingContext, match=address):
        read(json.dumps({"@id": EX, "a:b": {"@context": {"@import": address}}}))


def test_a_repeated_json_key_loses_no_value():
    assert values(read('{"@id": "a:a", "a:b": "x", "a:b": "y"}'), "a:b") == [Literal("x"), Literal("y")]


def test_the_whole_grammar_of_rdfxml():
    body = """
    <skos:Concept rdf:ID="a" xml:base="http://example.org/v" xml:lang="en" skos:prefLabel="A">
      <skos:note rdf:parseType="Resource"><rdf:value xml:lang="">n</rdf:value></skos:note>
      <skos:example rdf:value="e"/>
      <skos:altLabel rdf:ID="said">&name;</skos:altLabel>
      <skos:memberList rdf:parseType="Collection"><rdf:Description rdf:about="b"/></skos:memberList>
      <ex:bag><rdf:Bag><rdf:li rdf:nodeID="x"/><rdf:li/></rdf:Bag></ex:bag>
      <skos:definition rdf:parseType="Literal">x &amp; <b xmlns="urn:h" z="1">y<br/>z</b></skos:definition>
    </skos:Concept>"""
    graph = read('<!DOCTYPE rdf:RDF [<!ENTITY n "N"><!ENTITY name "&n;&n;">]>' + RDF_XML % body).graph
    assert set(graph) == set(
        turtle("""@base <http://example.org/v> .
        <#a> a skos:Concept ; skos:prefLabel "A"@en ; skos:note [ rdf:value "n" ] ; skos:altLabel "NN"@en ;
            skos:example [ rdf:value "e"@en ] ; skos:memberList (:b) ;
            :bag [ a rdf:Bag ; rdf:_1 [] ; rdf:_2 ""@en ] ;
            skos:definition 'x &amp; <b xmlns="urn:h" z="1">y<br></br>z</b>'^^rdf:XMLLiteral .
        <#said> a rdf:Statement ; rdf:subject <#a> ; rdf:predicate skos:altLabel ; rdf:object "NN"@en .""")
    )
    notes = [note for kind in (SKOS.note, SKOS.definition) for note in graph.values(EX + "v#a", kind)]
    assert [note_texts(graph, note) for note in notes] == [[Literal("n")], [Literal("x & y z")]]


@pytest.mark.parametrize("format", LOSSLESS)
def test_reading_can_be_cancelled(tmp_path, format):
    def cancel(step, done):
        raise Cancelled

    (tmp_path / "file").write_bytes(written(turtle(SAMPLE), format))
    with pytest.raises(Cancelled):
        formats.read(tmp_path / "file", progress=cancel)
