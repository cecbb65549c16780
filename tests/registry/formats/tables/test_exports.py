"""Download, edit, upload again."""

import csv
import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from registry.errors import InputError
from registry.formats.tables import left_out, write_csv, write_xlsx
from registry.rdf.graph import Graph
from registry.rdf.namespaces import DCTERMS, RDF, SKOS, SKOSXL, XSD
from registry.rdf.terms import Literal
from tests.registry.formats.tables.sheets import iri_of, read, said
from tests.support import EX, turtle

STORED = """
:s a skos:ConceptScheme ; skos:hasTopConcept :animals , :plants .
:animals a skos:Concept ; skos:prefLabel "Animals"@en ; skos:narrower :cats ; skos:topConceptOf :s .
:plants a skos:Concept ; skos:prefLabel "Plants"@en ; skos:topConceptOf :s .
:cats a skos:Concept ; skosxl:prefLabel :cats-en ; skos:broader :animals ; skos:notation "007" ;
    dcterms:created "2024-01-31"^^xsd:date ; skos:definition [ rdf:value "Purrs"@en ] , "Small"@en .
:cats-en a skosxl:Label ; skosxl:literalForm "Cats"@en ; dcterms:source "A book" .
"""


def exported(graph, write=write_csv):
    stream = io.BytesIO()
    write(graph, stream)
    return stream.getvalue()


def edited(change):
    """The statements removed and added, and the reading, after `change` has edited the rows by local name."""
    stored = turtle(STORED)
    rows = {
        row["Termhouse IRI"].removeprefix(EX): row
        for row in csv.DictReader(io.StringIO(exported(stored).decode("utf-8-sig")))
    }
    change(rows)
    writer = csv.DictWriter(
        text := io.StringIO(), list(rows["animals"]), delimiter=";", extrasaction="ignore"
    )
    writer.writeheader()
    writer.writerows(rows.values())
    reading = read(text.getvalue(), current=stored)
    assert set(stored) == set(turtle(STORED))
    return set(stored) - set(reading.graph), set(reading.graph) - set(stored), reading


awkward = st.sampled_from(
    [*"=+-@'\"|\\;, \n\r\t\0猫", "007", "_x000D_", "#N/A", "<r>", "</r>", "e\u0301", "http://a", "\ufeff"]
)
texts = st.lists(awkward | st.text(max_size=3), max_size=4).map("".join)
iris = st.sampled_from(
    [*(EX + name for name in ("a", "b", "c,d", "e;f", "猫")), "urn:x:1", "skos:odd", "x-y:z"]
)
literals = st.one_of(
    st.builds(Literal, texts, st.sampled_from(["", "en", "zh-hans", "en-GB"]), st.just("")),
    st.builds(Literal, texts, st.just(""), st.sampled_from([XSD.integer, XSD.string, EX + "kind"])),
)
predicates = st.sampled_from(
    [
        RDF.type,
        SKOS.prefLabel,
        SKOS.altLabel,
        SKOS.broader,
        SKOS.narrower,
        SKOS.member,
        SKOS.notation,
        SKOS.definition,
    ]
    + [SKOS.preflabel, SKOSXL.prefLabel, DCTERMS.identifier, DCTERMS.created, EX + "p(1)", "urn:x:p"]
)


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(triples=st.lists(st.tuples(iris, predicates, iris | literals), min_size=1, max_size=12))
def test_any_statements_about_iris_come_back(write, triples):
    graph = Graph(triples)
    content = exported(graph, write)
    assert set(read(content, language="fr").graph) == set(graph)
    assert set(read(content, current=graph).graph) == set(graph)


def test_labels_never_become_formulas():
    labels = ["=1+1", "+1", "-ism", "@home", "'=quoted"]
    graph = Graph((f"{EX}{n}", SKOS.prefLabel, Literal(text, "en")) for n, text in enumerate(labels))
    rows = list(csv.reader(io.StringIO(exported(graph).decode("utf-8-sig"))))
    assert [row[1] for row in rows[1:]] == [f"'{text}" for text in labels]
    book = openpyxl.load_workbook(io.BytesIO(exported(graph, write_xlsx)))
    assert [(cell.value, cell.data_type) for cell in book.worksheets[-1]["B"][1:]] == [
        (text, "s") for text in labels
    ]


def test_an_unedited_sheet_changes_nothing():
    assert edited(lambda rows: None)[:2] == (set(), set())
    assert left_out(turtle(STORED)) == 6


def test_an_edited_xl_label_keeps_its_node():
    removed, added, _ = edited(lambda rows: rows["cats"].update({"skos:prefLabel@en": "Felines"}))
    assert (removed, added) == tuple(
        {(EX + "cats-en", SKOSXL.literalForm, Literal(t, "en"))} for t in ("Cats", "Felines")
    )


def test_a_move_changes_both_ends_of_the_link():
    removed, added, _ = edited(lambda rows: rows["cats"].update({"skos:broader": "Plants"}))
    assert removed == set(turtle(":cats skos:broader :animals . :animals skos:narrower :cats ."))
    assert added == set(turtle(":cats skos:broader :plants . :plants skos:narrower :cats ."))


def test_an_emptied_cell_removes_its_values_and_a_deleted_column_nothing():
    removed, added, _ = edited(lambda rows: rows["cats"].update({"skos:definition@en": ""}))
    assert (removed, added) == ({(EX + "cats", SKOS.definition, Literal("Small", "en"))}, set())
    assert edited(lambda rows: rows["animals"].pop("skos:definition@en"))[:2] == (set(), set())


def test_a_deleted_row_takes_its_parts_and_links():
    _, added, reading = edited(lambda rows: rows.pop("cats"))
    assert not added
    assert set(reading.graph.subjects) == {EX + "s", EX + "animals", EX + "plants"}
    assert not reading.graph.values(EX + "animals", SKOS.narrower)
    assert "were removed" in said(reading)


def test_an_added_row_is_a_concept_in_the_scheme():
    removed, added, reading = edited(
        lambda rows: rows.update(new={"skos:prefLabel@en": "Dogs", "skos:broader": "Animals"})
    )
    dogs = iri_of(reading, "Dogs")
    assert not removed
    assert added == set(
        turtle(
            f'<{dogs}> a skos:Concept ; skos:prefLabel "Dogs"@en ; skos:broader :animals ; skos:inScheme '
            f":s . :animals skos:narrower <{dogs}> ."
        )
    )


def test_what_excel_respells_in_a_csv_is_no_edit():
    removed, added, reading = edited(
        lambda rows: rows["cats"].update({"skos:notation": "7", "dcterms:created^^xsd:date": "1/31/2024"})
    )
    assert (removed, added) == (set(), set())
    assert "spelling of “007”" in said(reading)


def test_many_values_spill_into_further_rows_and_one_huge_value_is_refused():
    graph = Graph((EX + "a", SKOS.narrower, f"{EX}child/{number}") for number in range(2500))
    assert set(read(exported(graph, write_xlsx), current=graph).graph) == set(graph)
    with pytest.raises(InputError, match="skos:note of http://example.org/a is too long"):
        exported(Graph([(EX + "a", SKOS.note, Literal("x" * 40_000))]), write_xlsx)


def test_long_lists_of_links_do_not_pass_for_the_columns():
    graph = Graph((EX + parent, SKOS.narrower, f"{EX}{parent}{n}") for parent in "abc" for n in range(30))
    assert set(read(exported(graph)).graph) == set(graph)


def test_links_show_labels_and_outlast_a_renaming():
    assert f"Animals <{EX}animals>" in exported(turtle(STORED)).decode()
    removed, added, reading = edited(lambda rows: rows["animals"].update({"skos:prefLabel@en": "Fauna"}))
    assert (removed, added) == tuple(
        {(EX + "animals", SKOS.prefLabel, Literal(text, "en"))} for text in ("Animals", "Fauna")
    )
    assert not reading.notices


@pytest.mark.parametrize("more", [" | Plants", "; Plants", f", Plants <{EX}plants>"])
def test_a_parent_is_added_by_its_label(more):
    cell = f"Animals <{EX}animals>{more}"
    removed, added, _ = edited(lambda rows: rows["cats"].update({"skos:broader": cell}))
    assert not removed
    assert added == set(turtle(":cats skos:broader :plants . :plants skos:narrower :cats ."))


def test_a_label_typed_over_beside_its_iri_is_not_passed_over():
    with pytest.raises(InputError) as refusal:
        edited(lambda rows: rows["cats"].update({"skos:broader": f"Plants <{EX}animals>"}))
    assert "“Plants” is not the label of" in refusal.value.problems[0]
    removed, added, reading = edited(
        lambda rows: rows["cats"].update({"skos:broader": f"Pets <{EX}animals>"})
    )
    assert (removed, added) == (set(), set())
    assert "The link was kept" in said(reading)
