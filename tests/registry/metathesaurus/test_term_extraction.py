"""Selecting, mapping and extracting, and the completeness of the outcome."""

import pytest

from registry.metathesaurus.completeness import Item, compare
from registry.metathesaurus.extraction import extract
from registry.metathesaurus.properties import CATEGORY, LEFT_OUT, NAME, UNMAPPED, propose
from registry.metathesaurus.records import Link, Note, form_of
from registry.metathesaurus.selection import Selection
from registry.rdf.namespaces import RDF, SKOS, SKOSXL
from registry.rdf.skos import Skos
from tests.support import EX, turtle

SOURCE = """
:s a skos:ConceptScheme ; skos:hasTopConcept :soil . :gloss rdfs:subPropertyOf skos:definition .
:soil a skos:Concept ; skos:prefLabel "Soil"@en, "土壤"@zh-Hans ; rdfs:label "Soil"@en, "Earth"@en ;
    skos:narrower :clay ; :gloss [ rdf:value "The top of the ground."@en ] ; :colour "brown" .
:clay a skos:Concept ; skosxl:prefLabel [ skosxl:literalForm "Clay"@en ] ; :hasSynonym "Argil"@en ;
    skos:related :water ; :parentMaterial "shale" .
:water a skos:Concept ; skos:inScheme :t ; skos:prefLabel "Water"@en .
:old a skos:Concept ; rdfs:label "Dirt"@en ; owl:deprecated true .
:fine a skos:Collection ; skos:member :clay .
"""


@pytest.fixture(scope="module")
def skos():
    return Skos(turtle(SOURCE))


def mapping(skos):
    return {each.property: each.target for each in propose(skos, skos.own)}


@pytest.mark.parametrize(
    "one, other, lang",
    [
        ("Café  Tables", "cafe table", "en"),
        ("Waste water", "wastewater", "en"),
        ("Non-governmental bodies", "nongovernmental body", "en-GB"),
        ("電腦 網絡", "电脑网络", "zh"),
    ],
)
def test_duplicates_have_one_form(one, other, lang):
    assert form_of(one, lang) == form_of(other, "")


def test_forms_keep_languages_and_numbers_apart():
    assert form_of("Gift", "en") != form_of("Gift", "de")
    assert form_of("Type 1 2", "en") != form_of("Type 12", "en")


@pytest.mark.parametrize(
    "selection, names",
    [
        (Selection(), "clay old soil water"),
        (Selection(deprecated=False), "clay soil water"),
        (Selection(schemes=[EX + "s"]), "clay soil"),
        (Selection(branches=[EX + "clay", EX + "water"]), "clay water"),
        (Selection(schemes=[EX + "t"], branches=[EX + "soil"]), ""),
    ],
)
def test_selection(skos, selection, names):
    assert sorted(selection.concepts(skos)) == [EX + name for name in names.split()]


def test_the_likely_mapping(skos):
    assert mapping(skos).items() >= {
        (SKOSXL.prefLabel, SKOS.prefLabel),
        (NAME, NAME),
        (EX + "gloss", SKOS.definition),
        (EX + "hasSynonym", SKOS.altLabel),
        (SKOS.member, CATEGORY),
        (RDF.type, LEFT_OUT),
        (EX + "colour", UNMAPPED),
        (EX + "parentMaterial", UNMAPPED),
    }


def test_terms_keep_their_role_and_surroundings(skos):
    clay, old, soil, _water = extract(skos, Selection(), mapping(skos), 3)
    assert [term[:3] for term in soil.terms] == [
        ("Soil", "en", "preferred"),
        ("土壤", "zh-hans", "preferred"),
        ("Earth", "en", "entry"),
    ]
    assert soil.notes == (Note(SKOS.definition, "The top of the ground.", "en"),)
    assert set(clay.links) == {
        Link(SKOS.broader, EX + "soil"),
        Link(SKOS.related, EX + "water"),
        Link(CATEGORY, EX + "fine"),
    }
    assert (old.source, old.deprecated, old.label()) == (3, True, "Dirt")


def test_a_language_takes_its_variants(skos):
    found = extract(skos, Selection(languages=["zh"]), mapping(skos))
    assert [term.text for concept in found for term in concept.terms] == ["土壤"]


def test_completeness_names_what_did_not_arrive(skos):
    wrong = mapping(skos) | {EX + "parentMaterial": SKOS.broader}
    *arrived, _water = extract(skos, Selection(), wrong)
    found = compare(skos, Selection(), wrong, arrived)
    assert found.missing == [
        Item(EX + "clay", "hierarchy", "shale", ""),
        Item(EX + "water", "term", "Water", "en"),
    ]
    assert (found.selected["term"], found.arrived["term"]) == (7, 6)


def test_a_note_that_is_only_an_address_arrives_as_that_address():
    skos = Skos(turtle(':clay a skos:Concept ; skos:prefLabel "Clay"@en ; skos:scopeNote :leaflet .'))
    (clay,) = extract(skos, Selection(), mapping(skos))
    assert clay.notes == (Note(SKOS.scopeNote, EX + "leaflet", ""),)
    assert not compare(skos, Selection(), mapping(skos), [clay]).missing
