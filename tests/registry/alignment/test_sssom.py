import io
from dataclasses import replace
from datetime import date

import pytest

from registry.alignment import records, sssom
from registry.alignment.records import Record
from registry.errors import InputError
from registry.rdf.namespaces import SKOS
from tests.support import EX, turtle

TABLE = f"""# curie_map:
#   NO: {EX}
# mapping_date: 2024-05-01
subject_id\tpredicate_id\tobject_id\tpredicate_modifier\tconfidence\tsubject_label
NO:a\tskos:broadMatch\thttp://other.example/b\t\t0.5\t稻
NO:a\tskos:exactMatch\tNO:c\tNot
NO:d\tskos:exactMatch\tsssom:NoTermFound
"""


def written(mappings):
    stream = io.BytesIO()
    sssom.write(mappings, stream, "A: title\nof two lines")
    return stream.getvalue()


def test_what_is_written_is_read_back():
    mappings = [
        Record(EX + "a", SKOS.exactMatch, "urn:x:1", '稻 "rice"', "Rice", "LexicalMatching", "Li", score=0.9),
        Record(EX + "dir/", SKOS.narrowMatch, "http://other.example/?id=1#x", made=date(2025, 1, 2)),
    ]
    found, denials = sssom.read(written(mappings))
    assert ([replace(record, place=0) for record in found], denials) == (mappings, 0)


def test_a_label_stays_one_cell_of_text():
    content = written([Record(EX + "a", SKOS.exactMatch, EX + "b", "=1+1\tnext\nline")])
    assert content.decode().splitlines()[-1].split("\t")[:2] == ["ns1:a", "'=1+1 next line"]


@pytest.mark.parametrize(
    "content",
    [
        TABLE.encode(),
        TABLE.encode("utf-8-sig"),
        TABLE.replace("\n", "\t\t\r\n").encode("utf-16"),
        TABLE.replace("\n", "\r").encode(),
        TABLE.replace("\t", ";").replace("0.5", "0,5").encode() + b";;;\n\n",
    ],
)
def test_files_as_spreadsheets_save_them(content):
    assert sssom.is_sssom(content, "mappings.txt")
    expected = Record(EX + "a", SKOS.broadMatch, "http://other.example/b", "稻")
    assert sssom.read(content) == ([replace(expected, made=date(2024, 5, 1), score=0.5, place=5)], 2)


def test_every_bad_row_is_named():
    rows = "XX:a\tskos:exactMatch\tNO:b\nNO:a\trdfs:seeAlso\tNO:b\nNO:a\tskos:exactMatch\n"
    with pytest.raises(InputError) as raised:
        sssom.read((TABLE + rows + "NO:a\tskos:exactMatch\tNO:b\t\tnan\n").encode())
    assert raised.value.problems == [
        "Line 8: the prefix of “XX:a” is not in the header's curie_map.",
        "Line 9: “rdfs:seeAlso” is not a SKOS mapping relation.",
        "Line 10: object_id is empty.",
        "Line 11: the confidence “nan” is not a number from 0 to 1.",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "lacks the column subject_id"),
        (b"#curie_map: [a\nsubject_id", "not valid YAML"),
        (b"#curie_map: text\nsubject_id", "an address for each prefix"),
        (b"subject_id\ncaf\xe9", "Line 2: the text is not UTF-8"),
    ],
)
def test_unusable_files(content, message):
    with pytest.raises(InputError, match=message):
        sssom.read(content)


def test_skos_mapping_statements():
    graph = turtle("""
        :near rdfs:subPropertyOf skos:closeMatch .
        :a :near :b ; owl:sameAs :c ; skos:broader :d ; skos:exactMatch "text" .""")
    assert set(records.to_graph(records.from_graph(graph))) == {
        (EX + "a", SKOS.closeMatch, EX + "b"),
        (EX + "a", SKOS.exactMatch, EX + "c"),
    }
