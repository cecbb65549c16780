"""The concept editor, through its form."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from qc.models import CheckSettings
from registry.actions import bin as recycling
from registry.actions import concepts
from registry.editor.links import Description
from registry.editor.properties import IN_COLLECTION
from registry.errors import Refused
from registry.models import Assignment
from registry.rdf.namespaces import DCTERMS, RDF, SKOS, SKOSXL, TH, XSD
from registry.rdf.terms import Literal
from registry.store.snapshot import Snapshot
from tests.support import EX
from tests.workflows.editor.forms import Editor, incomplete, statements
from tests.world import ANIMALS

CAT = EX + "cat"
UNTIDY = r"""
:cat :weight "007"^^xsd:integer ; :history [ :event [ :year 1758 ] ] ; :rivals ( :dog :bird ) ; a :Pet ;
    skos:altLabel " puss  "@EN-gb, "two\nlines", "" ; skos:scopeNote "\nFirst\r\nsecond <b>"@en ;
    skos:example [ rdf:value "Tom"@en ; dcterms:source "A film" ; :checked true ] ;
    skos:notation "1.2"^^:code ; skos:broader "not a link" ;
    skosxl:altLabel :felis, [ skosxl:literalForm "kitty"@en ] .
:felis a skosxl:Label ; skosxl:literalForm "Felis"@la ; dcterms:created "1758" .
"""
BOTH_ENDS = ANIMALS + ":mammal skos:narrower :cat, :fox . :fox a skos:Concept ; skos:prefLabel 'fox'@en ."


def test_saving_changes_only_what_was_typed(world):
    vocabulary = world.draft(ANIMALS + UNTIDY)
    before = statements(vocabulary)
    assert Editor(world, vocabulary, "cat").save()
    assert Snapshot.working(vocabulary).revision == 1

    form = Editor(world, vocabulary, "cat")
    form.set("house cat", value="domestic cat")
    assert form.save()
    assert statements(vocabulary) ^ before == {
        (CAT, SKOS.altLabel, Literal(text, "en")) for text in ("house cat", "domestic cat")
    }


def test_a_part_keeps_its_other_statements_and_goes_with_its_row(world):
    vocabulary = world.draft(ANIMALS + UNTIDY)
    form = Editor(world, vocabulary, "cat")
    form.set("Felis", value="Felis catus", source="https://example.com/linnaeus")
    form.set("Tom", value="Felix")
    form.set("1.2", value="1.3")
    form.remove("kitty")
    assert form.save()
    graph = world.record(vocabulary, "cat").graph
    assert set(graph.about(EX + "felis")) == {
        (RDF.type, SKOSXL.Label),
        (SKOSXL.literalForm, Literal("Felis catus", "la")),
        (DCTERMS.created, Literal("1758")),
        (DCTERMS.source, "https://example.com/linnaeus"),
    }
    (example,) = graph.values(CAT, SKOS.example)
    assert {value.text for _p, value in graph.about(example)} == {"Felix", "A film", "true"}
    assert graph.values(CAT, SKOS.notation) == [Literal("1.3", "", EX + "code")]
    assert Literal("kitty", "en") not in {value for _s, _p, value in graph}


@pytest.mark.parametrize(
    ("name", "removed", "touched"),
    [
        ("cat", "mammal", {"cat", "mammal"}),
        ("fox", "mammal", {"mammal"}),
        ("mammal", "dog", {"dog"}),
        ("cat", "dog", {"dog"}),
    ],
)
def test_a_link_is_removed_wherever_it_stands(world, name, removed, touched):
    vocabulary = world.draft(BOTH_ENDS)
    vocabulary.records.update(state="qualified")
    form = Editor(world, vocabulary, name)
    form.remove(removed)
    assert form.save()
    assert not [t for t in statements(vocabulary) if {t[0], t[2]} == {EX + name, EX + removed}]
    assert incomplete(vocabulary) == touched


def test_adding_links_sends_no_other_concept_back_to_review(world):
    vocabulary = world.published(BOTH_ENDS)
    form = Editor(world, vocabulary, "bird")
    form.add(SKOS.related, CAT)
    form.add(SKOS.narrower, EX + "fox")
    form.add(SKOS.exactMatch, "https://example.com/aves")
    assert form.save(then="submit")
    assert incomplete(vocabulary) == {"bird"}
    assert vocabulary.submissions.latest("pk").iris == [EX + "bird"]
    assert Snapshot.working(vocabulary).parents([EX + "fox"])[EX + "fox"] == {EX + "bird", EX + "mammal"}


ERRORS = [
    ("animal", SKOS.broader, CAT, "", "this concept → “cat” → “mammal” → this concept"),
    ("cat", SKOS.narrower, EX + "animal", "", "loop"),
    ("cat", SKOS.broader, CAT, "", "itself"),
    ("cat", SKOS.related, EX + "animal", "", "above or below"),
    ("animal", SKOS.related, CAT, "", "above or below"),
    ("cat", SKOS.broader, EX + "dog", "", "this concept below “dog”"),
    ("mammal", SKOS.broader, EX + "bird", "", "“cat” below “bird”"),
    ("cat", SKOS.broader, EX + "scheme", "", "does not belong here"),
    ("cat", SKOS.broader, "mamm", "", "Choose from the list"),
    ("cat", SKOS.broadMatch, "urn:x:felid", "", "exact match cannot"),
    ("cat", SKOS.prefLabel, "puss", "EN", "already the preferred label"),
    ("cat", SKOS.hiddenLabel, "cat", "en", "another kind of label"),
    ("cat", SKOS.altLabel, "puss", "en_GB", "language tag"),
    ("cat", SKOS.altLabel, "pu\0ss", "en", "U+0000"),
    ("cat", DCTERMS.created, "2024-02-30", "", "year-month-day"),
    ("cat", DCTERMS.identifier, "c9", "", "Choose a property"),
]


def test_errors_are_shown_beside_their_fields_and_stop_a_save(world):
    vocabulary = world.draft(ANIMALS + ":cat skos:related :bird ; skos:exactMatch <urn:x:felid> .")
    forms = {name: Editor(world, vocabulary, name) for name in ("animal", "mammal", "cat")}
    for name, predicate, value, lang, said in ERRORS:
        form = forms[name]
        form.fields = {"revision": "1"}
        key = form.add(predicate, value, lang)
        assert said in form.check()[key].partition("error: ")[2], (name, predicate, value)
    assert not form.save()
    assert said in form.beside(key)
    assert Snapshot.working(vocabulary).revision == 1


def test_turning_a_link_round_is_no_loop(world):
    vocabulary = world.draft()
    form = Editor(world, vocabulary, "cat")
    form.set("mammal", predicate=SKOS.narrower)
    form.remove("dog")
    assert form.check() == {}
    assert form.save()
    assert Snapshot.working(vocabulary).parents([CAT, EX + "mammal"]) == {EX + "mammal": {CAT, EX + "animal"}}


def test_a_duplicate_label_is_shown_once_before_it_is_saved(world):
    form = Editor(world, world.draft(), "dog")
    key = form.add(SKOS.altLabel, "House  Cat", "en")
    assert not form.save()
    assert "“cat” has this label too" in form.beside(key)
    assert form.save()


def test_a_code_is_unique_in_its_scheme(world):
    codes = """:cat skos:notation "A1" . :bird skos:notation "B1"^^:other .
    :oak a skos:Concept ; skos:prefLabel "oak"@en ; skos:notation "C1" ; skos:inScheme :plants ."""
    form = Editor(world, world.draft(ANIMALS + codes), "dog")
    keys = [form.add(SKOS.notation, code) for code in ("A1", "B1", "C1")]
    found = form.check()
    assert [found[key].split(":")[0] for key in keys] == ["error", "warning", "warning"]
    assert not form.save()
    form.remove("A1")
    form.check()
    assert form.save()


def test_old_errors_and_checks_that_are_off_stop_nothing(world, monkeypatch):
    vocabulary = world.draft(ANIMALS + ":cat skos:related :animal .")
    form = Editor(world, vocabulary, "cat")
    assert "above or below" in form.beside(form.key("animal"))
    form.add(SKOS.note, "Purrs.", "en")
    assert form.save()

    settings = CheckSettings.of(vocabulary)
    settings.severities["relation-clash"] = "off"
    monkeypatch.setattr(CheckSettings, "of", lambda _vocabulary: settings)
    form = Editor(world, vocabulary, "dog")
    form.add(SKOS.related, EX + "animal")
    assert form.save()


def test_the_second_editor_sees_both_versions_and_loses_nothing(world):
    vocabulary = world.draft()
    first, second = Editor(world, vocabulary, "cat"), Editor(world, vocabulary, "cat")
    first.set("cat", value="feline")
    first.add(SKOS.example, "Tom", "en")
    first.remove("house cat")
    assert first.save()
    mine = second.set("cat", value="puss")
    second.add(SKOS.example, "Tom", "en")
    second.add(SKOS.note, "Purrs.", "en")
    assert not second.save()
    assert "feline" in second.page.select_one("[data-theirs]").text
    assert "puss" in second.page.select_one("[data-yours]").text
    assert "“feline” is already the preferred label" in second.beside(mine)

    second.set("puss", predicate=SKOS.altLabel)
    assert second.save()
    texts = [o.text for _s, _p, o in world.record(vocabulary, "cat").triples if isinstance(o, Literal)]
    assert sorted(texts) == [
        "A small hunter that lives with people.",
        "Purrs.",
        "Tom",
        "feline",
        "puss",
        "猫",
    ]


def test_a_link_that_another_removed_meanwhile_does_not_come_back(world):
    vocabulary = world.draft()
    cat, dog = Editor(world, vocabulary, "cat"), Editor(world, vocabulary, "dog")
    dog.remove("cat")
    cat.add(SKOS.note, "Purrs.", "en")
    assert dog.save()
    assert cat.save()
    assert SKOS.related not in {p for _s, p, _o in statements(vocabulary)}


def test_changes_to_a_concept_that_was_deleted_meanwhile_are_kept(world):
    vocabulary = world.draft()
    form = Editor(world, vocabulary, "cat")
    form.add(SKOS.note, "Purrs.", "en")
    recycling.delete(world.submitter, vocabulary, CAT)
    assert not form.save()
    assert form.save(restore="1")
    assert {(CAT, SKOS.note, Literal("Purrs.", "en")), (EX + "dog", SKOS.related, CAT)} <= statements(
        vocabulary
    )


def test_labels_become_resources_and_are_related(world):
    vocabulary = world.draft()
    form = Editor(world, vocabulary, "cat")
    form.set("猫", phonetic="māo", source="A dictionary", node=EX + "mao")
    short = form.add(SKOS.altLabel, "HC", "en")
    form.add(TH.abbreviationOf, form.key("house cat"), subject=short)
    wrong = form.add(TH.misspellingOf, short, subject=form.key("cat"))
    assert "hidden label" in form.check()[wrong]
    form.fields[f"{wrong}-subject"] = form.add(SKOS.altLabel, "HK", "en")
    assert form.save()
    graph = world.record(vocabulary, "cat").graph
    nodes = {o.text: s for s, p, o in graph if p == SKOSXL.literalForm}
    assert graph.values(EX + "mao", TH.phonetic) == [Literal("māo")]
    assert graph.values(nodes["house cat"], TH.fullFormOf) == [nodes["HC"]]
    assert (
        graph.values(CAT, SKOSXL.hiddenLabel) == graph.values(nodes["HC"], TH.correctFormOf) == [nodes["HK"]]
    )
    assert graph.values(CAT, SKOS.hiddenLabel) == [Literal("HK", "en")]

    form = Editor(world, vocabulary, "cat")
    assert len(form.page.select("[data-panel=label-relations] [data-rows] [data-row]")) == 2
    form.remove("HC")
    form.set("猫", value="家猫")
    assert form.save()
    graph = world.record(vocabulary, "cat").graph
    assert nodes["HC"] not in {node for triple in graph for node in triple}
    assert {o.text for _s, _p, o in graph if getattr(o, "lang", "") == "zh"} == {"家猫"}
    assert world.submit(vocabulary).step == "review"


def test_a_shared_label_keeps_one_literal_form(world):
    shared = ":cat skosxl:altLabel :pet . :dog skosxl:altLabel :pet . :pet skosxl:literalForm 'pet'@en ."
    vocabulary = world.draft(ANIMALS + shared)
    form = Editor(world, vocabulary, "cat")
    form.set("pet", value="companion")
    assert form.save()
    forms = [o for _s, p, o in statements(vocabulary) if p == SKOSXL.literalForm]
    assert forms == [Literal("companion", "en")]


def test_a_note_is_a_resource_only_while_it_has_a_source(world):
    vocabulary, text = world.draft(), "A small hunter that lives with people."
    before = statements(vocabulary)
    for source in ("A dictionary", ""):
        form = Editor(world, vocabulary, "cat")
        form.set(text, source=source)
        assert form.save()
        assert (statements(vocabulary) == before) is not bool(source)


def test_an_ordered_collection(world):
    vocabulary = world.draft()
    form = Editor(world, vocabulary, query="kind=ordered&label=Pets")
    form.add(SKOS.member, CAT)
    form.add(SKOS.member, EX + "dog")
    assert form.save()

    def members():
        record = world.record(vocabulary, "collection")
        listed = Description(record.iri, record.triples, vocabulary.schema).listed()
        assert set(record.graph.values(record.iri, SKOS.member)) == set(listed)
        assert sum(p == RDF.first for _s, p, _o in record.triples) == len(listed)
        return [iri.removeprefix(EX) for iri in listed]

    form = Editor(world, vocabulary, "bird")
    form.add(IN_COLLECTION, EX + "collection")
    assert form.save()
    assert members() == ["cat", "dog", "bird"]
    form = Editor(world, vocabulary, "collection")
    form.set("bird", place="1")
    assert form.save()
    assert members() == ["bird", "cat", "dog"]
    form = Editor(world, vocabulary, "cat")
    form.remove("collection")
    assert form.save()
    assert members() == ["bird", "dog"]


def test_the_field_letter_is_asked_for_at_the_top_and_inherited(world):
    vocabulary = world.register(namespace=EX, identifier_pattern="{field}{number:06}")
    form = Editor(world, vocabulary, query="label=soil")
    assert not form.save()
    assert "field letter" in form.beside("field")
    assert form.save(field="n")
    child = concepts.create(world.submitter, vocabulary, {"en": "loam"}, EX + "N000001", field="Z")
    assert (child, DCTERMS.identifier, Literal("N000002")) in statements(vocabulary)
    with pytest.raises(Refused, match="preferred label"):
        concepts.create(world.submitter, vocabulary, {"en": " "}, child)


def test_registered_properties_are_offered_with_their_kind_of_value(world):
    declared = """:legs a owl:DatatypeProperty ; rdfs:label "Number of legs"@en ; rdfs:range xsd:integer .
        :partOf rdfs:subPropertyOf skos:broader . :hunts a rdf:Property ; rdfs:range skos:Concept ."""
    vocabulary = world.draft(ANIMALS + declared)
    form = Editor(world, vocabulary, "animal")
    assert "Number of legs" in str(form.page.select_one("[data-panel=others]"))
    loop = form.add(EX + "partOf", CAT)
    assert "loop" in form.check()[loop]
    form.remove("cat")
    form.add(EX + "legs", "4", "en")
    form.add(EX + "hunts", EX + "dog")
    assert form.save()
    assert {(EX + "legs", Literal("4", "", XSD.integer)), (EX + "hunts", EX + "dog")} <= set(
        world.record(vocabulary, "animal").graph.about(EX + "animal")
    )
    form = Editor(world, vocabulary, "legs")
    form.add("http://www.w3.org/2000/01/rdf-schema#subPropertyOf", SKOS.related)
    assert "links to something" in form.check()[form.key(XSD.integer)]


def test_a_team_stays_in_its_branch(world):
    vocabulary = world.draft()
    Assignment.objects.create(
        vocabulary=vocabulary,
        work="edit",
        assignee=world.outsider,
        branch=EX + "mammal",
        assigned_by=world.authority,
    )
    form = Editor(world, vocabulary, "cat", user=world.outsider)
    assert form.client.get(form.url.replace("cat", "bird")).status_code == 403
    form.add(SKOS.narrower, EX + "bird")
    assert not form.save()
    assert "outside the branch" in form.page.text


def test_long_lists_are_cut_short_and_cost_no_more_queries(world):
    many = "".join(
        f":c{n} a skos:Concept ; skos:prefLabel 'c{n}'@en ; skos:broader :cat ." for n in range(105)
    )
    counts = []
    for token, more in (("few", ""), ("many", many)):
        vocabulary = world.draft(ANIMALS + more, token)
        with CaptureQueriesContext(connection) as queries:
            form = Editor(world, vocabulary, "cat")
            form.add(SKOS.note, "Purrs.", "en")
            assert form.save()
        counts.append(len(queries))
    assert counts[1] <= counts[0]
    assert "kept as they are: 7" in form.page.text
    assert Snapshot.working(vocabulary).children(CAT).count() == 105


def test_mappings_are_picked_from_published_vocabularies_only(world):
    vocabulary = world.draft()
    pets = "<urn:{0}:cat> a skos:Concept ; skos:prefLabel 'cats'@en ; skos:hiddenLabel 'kat'@en ."
    world.published(pets.format("open"), "open", world.outsider)
    world.draft(pets.format("secret"), "secret", world.outsider)
    client, url = world.client(world.submitter), f"/workspace/v/{vocabulary.token}/pick/elsewhere/"
    assert [found["iri"] for found in client.get(url, {"q": "Cat"}).json()["results"]] == ["urn:open:cat"]
    assert client.get(url, {"q": "kat"}).json()["results"] == []
