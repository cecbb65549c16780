"""Files that ask too much, or are damaged in any way, get a clear refusal."""

import gzip
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from registry.errors import InputError
from registry.formats import limits
from registry.formats.iris import is_valid
from registry.rdf.terms import is_iri
from tests.registry.formats.support import LOSSLESS, RDF_XML, quick, read, written
from tests.registry.formats.test_untidy_rdf import zipped
from tests.support import PROLOGUE, ROOT, turtle

NOTE = RDF_XML % '<skos:Concept rdf:about="a:a"><skos:note>%s</skos:note></skos:Concept>'
LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
SMALL = PROLOGUE + ":a :b :c, :d, :e ."


def with_entities(declarations, text):
    return f"<!DOCTYPE rdf:RDF [{declarations}]>" + NOTE % text


TOO_MUCH = {
    "laughs": (limits.ENTITY_SIZE, lambda: with_entities(LAUGHS, "&e10;")),
    "one entity often": (
        limits.ENTITY_RATIO,
        lambda: with_entities(f'<!ENTITY e "{"x" * 50_000}">', "&e;" * 50_000),
    ),
    "gzip": (limits.PACKING_RATIO, lambda: gzip.compress(bytes(2**20)) * 4000),
    "workbook": (limits.PACKING_RATIO, lambda: zipped(**{"[Content_Types].xml": bytes(34 * 2**20)})),
    "turtle": (limits.NESTING, lambda: PROLOGUE + ":a :b " + "[ :b (" * 100_000),
    "xml": (limits.NESTING, lambda: RDF_XML % ("<ex:A><ex:b>" * 100_000)),
    "markup": (limits.NESTING, lambda: RDF_XML % ('<ex:A><ex:b rdf:parseType="Literal">' + "<i>" * 100_000)),
    "json": (limits.NESTING, lambda: '{"a:b":' * 100_000),
}


@pytest.mark.parametrize("case", TOO_MUCH)
def test_a_refusal_names_the_limit(case):
    limit, content = TOO_MUCH[case]
    with pytest.raises(InputError, match=limit.variable):
        read(content())


@pytest.mark.parametrize(
    ("limit", "low"),
    [
        (limits.FILE_SIZE, "99"),
        (limits.UNPACKED_SIZE, "99"),
        (limits.STATEMENTS, "2"),
        (limits.ARCHIVE_FILES, "1"),
    ],
)
def test_limits_are_adjustable(monkeypatch, limit, low):
    content = zipped(a=SMALL, b=SMALL)
    monkeypatch.setenv(limit.variable, low)
    with pytest.raises(InputError, match=limit.variable):
        read(content)
    monkeypatch.setenv(limit.variable, "1M")
    assert len(read(content).graph) == 3
    monkeypatch.setenv(limit.variable, "plenty")
    with pytest.raises(InputError, match="must be a number"):
        read(content)


def test_nesting_up_to_the_limit_is_read():
    depth = limits.NESTING.default - 2
    assert len(read('{"a:b":' * depth + "1" + "}" * depth).graph) == depth
    assert len(turtle(":a :b " + "[ :b " * depth + "1" + "]" * depth + ".")) == depth + 1


def test_every_limit_is_documented():
    manual = (ROOT / "docs/formats.md").read_text()
    assert [limit.variable for limit in limits.ALL if limit.variable not in manual] == []


def test_no_external_entity_is_opened(tmp_path):
    os.mkfifo(tmp_path / "pipe")  # opening it would never return
    address = (tmp_path / "pipe").as_uri()
    with pytest.raises(InputError, match="never read"):
        read(with_entities(f'<!ENTITY e SYSTEM "{address}">', "&e;"))
    with pytest.raises(InputError, match="never read"):
        read(with_entities(f'<!ENTITY % p SYSTEM "{address}"> %p;', "&e;"))
    with pytest.raises(InputError, match="never read"):
        read(f'<!DOCTYPE rdf:RDF SYSTEM "{address}">' + RDF_XML % '<ex:A rdf:about="&base;a"/>')
    assert len(read(f'<!DOCTYPE rdf:RDF SYSTEM "{address}">' + NOTE % "&amp;").graph) == 2


SEED = turtle(""":a a skos:Concept ; skos:prefLabel "é"@en-GB ; skos:broader :b ; owl:deprecated true ;
    skosxl:altLabel [ skosxl:literalForm "x"^^xsd:string ] ; :p ( 1 :b ) . :b a skos:Concept .""")
SEEDS = [written(SEED, format) for format in LOSSLESS]
SEEDS += [gzip.compress(SEEDS[0], mtime=0), with_entities('<!ENTITY e "x">', "&e;").encode()]
SPLINTERS = [
    *(bytes([byte]) for byte in b"\"'<>[]{}()@\\#&:_ \n\0\xff"),
    b"",
    b"null",
    b"\\ud800",
    b'"""',
    b"^^",
    b"[]",
]
EDITS = st.lists(
    st.tuples(st.integers(0, 1500), st.integers(0, 12), st.sampled_from(SPLINTERS)), min_size=1, max_size=3
)


@quick(500)
@given(st.sampled_from(SEEDS), EDITS)
def test_a_damaged_file_is_read_soundly_or_refused_clearly(content, edits):
    for place, length, splinter in edits:
        place %= len(content)
        content = content[:place] + splinter + content[place + length :]
    try:
        graph = read(content, "damaged.ttl").graph
    except InputError as error:
        assert str(error)
    else:
        assert all(is_valid(node) for triple in graph for node in triple if is_iri(node))
        assert set(read(written(graph, "ntriples"), "again.nt").graph) == set(graph)
