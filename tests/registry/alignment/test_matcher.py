import pytest

from registry.alignment import likeness
from registry.alignment.matcher import match
from registry.alignment.outline import Outline
from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos
from tests.registry.alignment.outlines import outline
from tests.support import EX, turtle


def matches(first, second, *arguments, **options):
    return match(outline(first, "a"), outline(second, "b"), *arguments, **options)


def pairs(*arguments, **options):
    return {(found.source[2:], found.target[2:]) for found in matches(*arguments, **options)}


@pytest.mark.parametrize(
    ("first", "second", "reason"),
    [
        ("Rice", "RICE", "are the same name"),
        ("Water mills", "Watermill", "word form"),
        ("Art, modern", "Modern art", "another order"),
        ("History of science", "Science history", "another order"),
        ("Colour vision", "Color vision", "spelling"),
        ("Paediatrics", "Pediatrics", "spelling"),
        ("Maize; ~Corn", "Corn", "synonym"),
        ("Mercury (planet)", "Mercury", "brackets"),
        ("Forests; Wald@de", "Woods; Wald@de", "“Wald”"),
        ("Radar@fr", "Radar@de", "different languages"),
        ("Cities@", "City@en-GB", "word form"),
        ("Comets@", "Cometas@es; ~Astros con cola@es; Comets; Comètes@fr", "“Comets” and “Comets”"),
        ("農業經濟@zh-Hant", "农业经济@zh", "are the same name"),
        ("农业经济@", "农业经济@zh", "are the same name"),
        ("选集、文集@zh", "文集与选集@zh", "another order"),
    ],
)
def test_names_that_match_in_either_direction(first, second, reason):
    for found in (matches(first, second + "\nUnrelated"), matches(second + "\nUnrelated", first)):
        assert len(found) == 1
        assert reason in found[0].reason


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Microeconomics", "Macroeconomics"),
        ("Animals", "Animation"),
        ("Vitamin A deficiency in young children", "Vitamin D deficiency in young children"),
        ("Ferrous metal ore mining", "Non-ferrous metal ore mining"),
        ("Mercury (planet)", "Mercury (element)"),
        ("Law", "Law libraries"),
        ("金属材料加工@zh", "非金属材料加工@zh"),
    ],
)
def test_names_that_only_look_alike(first, second):
    assert not matches(first, second)


def test_a_longer_name_is_a_narrower_concept_below_the_default_threshold():
    assert [m.relation for m in matches("Public libraries", "Libraries", 0.4)] == [SKOS.broadMatch]
    assert [m.relation for m in matches("Libraries", "Public libraries\nZoos", 0.4)] == [SKOS.narrowMatch]
    assert [m.relation for m in matches("Law libraries", "Law", 0.4)] == [SKOS.relatedMatch]


def test_the_hierarchy_tells_namesakes_apart():
    second = "Birds\n Cranes\nMachines\n Cranes"
    assert pairs("Birds\n Cranes", second) == {("Birds", "Birds"), ("Birds/Cranes", "Birds/Cranes")}


def test_a_name_under_every_heading_is_matched_only_through_its_parents():
    tree = "\n".join(f"Class {number}\n Other\n  Other" for number in range(40))
    found = pairs(tree, tree)
    assert len(found) == 120
    assert all(source == target for source, target in found)


def test_a_broader_concept_supplies_synonyms_and_unsaid_words():
    found = pairs("Cars; ~Automobiles\n Electric cars", "Electric automobiles")
    assert found == {("Cars/Electric cars", "Electric automobiles")}
    assert pairs("Jazz music", "Music\n Jazz") == {("Jazz music", "Music/Jazz")}


def test_other_languages_tell_namesakes_apart():
    found = matches("Bank; Ufer@de", "Bank; Bank@de\nBanks; Ufer@de")
    assert [(m.target, m.relation) for m in found] == [("b:Banks", SKOS.exactMatch)]


def test_a_barred_pair_gives_way_to_the_next_best():
    first, second = "Maize; ~Corn", "Maize\nCorn"
    assert pairs(first, second) == {("Maize", "Maize")}
    assert pairs(first, second, barred={("a:Maize", "b:Maize")}) == {("Maize", "Corn")}


def test_files_with_cycles_xl_labels_and_deprecated_concepts():
    graph = turtle("""
        :a a skos:Concept ; skosxl:prefLabel [ skosxl:literalForm "Rice"@en ] ; skos:broader :b .
        :b a skos:Concept ; skos:prefLabel ""@en ; skos:broader :a, :b .
        :c a skos:Concept ; skos:prefLabel "Wheat"@en ; owl:deprecated true .""")
    found = match(Outline.of(Skos(graph)), outline("Rice\nWheat", "b"))
    assert [(m.source, m.target) for m in found] == [(EX + "a", "b:Rice")]


def test_the_pairs_scored_grow_with_the_concepts_and_not_with_their_square(monkeypatch):
    scored = []
    score = likeness.Scorer.concepts
    monkeypatch.setattr(likeness.Scorer, "concepts", lambda *call: scored.append(1) or score(*call))
    first = "\n".join(f"Common shared words {number}" for number in range(400))
    second = "\n".join(f"Common shared words {number}" for number in range(300, 700))
    assert len(matches(first, second)) == 100
    assert len(scored) <= 5 * 400
