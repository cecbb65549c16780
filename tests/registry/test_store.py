"""Imports, edits and the rows derived from them."""

import random

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.utils import timezone

from registry.actions import editing, importing
from registry.errors import Cancelled, Conflict, InputError, Refused
from registry.models import Lease, Link, Record, Root, Term, Upload
from registry.rdf.namespaces import RDF, SKOS
from registry.rdf.terms import Literal
from registry.store import leases, rebuilding, revisions
from registry.store.snapshot import Snapshot
from tests.support import EX, PROLOGUE, turtle
from tests.world import ANIMALS

UNTIDY = r"""
:a a skos:Concept ; skos:prefLabel "Alpha"@en-GB, "nul\u0000"@de ; skos:notation "007"^^xsd:integer ;
   skos:note [ rdf:value "A note" ; :by [ :name "Someone" ] ], :sharedNote ;
   skosxl:altLabel :label ; :also _:shared .
:b a skos:Concept ; skos:note :sharedNote ; skosxl:prefLabel :label ; :also _:shared .
:label a skosxl:Label ; skosxl:literalForm "Beta"@en .
:sharedNote rdf:value "Both" .
_:shared :name "One node" .
:list a skos:OrderedCollection ; skos:memberList (:b :a) .
[] :says "Nobody refers to this" .
"""


def names(records):
    return [record.iri.removeprefix(EX) for record in records]


def test_every_statement_is_stored_as_it_was_written(world):
    snapshot = Snapshot.working(world.draft(UNTIDY))
    assert set(snapshot.graph()) == set(turtle(UNTIDY))
    assert snapshot.get(EX + "b").labels == {"en": "Beta"}
    assert snapshot.neighbours([EX + "list"], ["skos:member"], []) == {EX + "list": {EX + "a", EX + "b"}}


def test_the_same_file_again_changes_nothing(world):
    vocabulary = world.published(UNTIDY)
    shuffled = UNTIDY.replace("_:shared", "_:other").replace(
        '"Alpha"@en-GB, "nul\\u0000"@de', '"nul\\u0000"@de, "Alpha"@en-GB'
    )
    assert world.upload(vocabulary, shuffled).summary["differs"] is False
    assert (vocabulary.revision, vocabulary.state) == (1, "published")


def test_a_published_concept_that_has_gone_is_proposed_for_retirement(world):
    vocabulary = world.published()
    world.edit(vocabulary, ':fish a skos:Concept ; skos:prefLabel "fish"@en .')
    without_bird = "\n".join(line for line in ANIMALS.splitlines() if not line.startswith(":bird"))
    summary = world.upload(vocabulary, without_bird).summary
    assert [summary[name]["count"] for name in ("added", "changed", "retiring", "removed")] == [0, 0, 1, 1]
    assert (world.record(vocabulary, "bird").proposal, world.record(vocabulary, "fish")) == ("retired", None)
    assert world.upload(vocabulary, without_bird).summary["differs"] is False
    assert world.publish(vocabulary).snapshot.get(EX + "bird").state == "retired"


@pytest.mark.parametrize(
    ("text", "message"), [(':a :b "c" .', "no SKOS concept"), (":a a skos:Concept .\n:b :c", "line 2")]
)
def test_an_unusable_file_is_kept_and_changes_nothing(world, text, message):
    vocabulary = world.draft()
    with pytest.raises(InputError, match=f"(?i){message}"):
        world.upload(vocabulary, text)
    assert (vocabulary.revision, Upload.objects.first().status) == (1, "failed")
    assert Upload.objects.first().file.read().decode().endswith(text)


def test_an_import_that_stops_late_leaves_no_row(world):
    vocabulary = world.draft()
    tables = (Record, Term, Link, Root)
    before = [list(table.objects.order_by("pk").values()) for table in tables]

    def stop_at_the_end(step, done):
        if step == "Finding the top concepts":
            assert Record.objects.count() > len(before[0])
            assert set(Snapshot.working(vocabulary).graph()) == set(turtle(ANIMALS))
            raise Cancelled

    upload = importing.receive(
        world.submitter, vocabulary, ContentFile((PROLOGUE + UNTIDY).encode(), "a.ttl")
    )
    with pytest.raises(Cancelled):
        importing.import_upload(world.submitter, upload, stop_at_the_end)
    assert [list(table.objects.order_by("pk").values()) for table in tables] == before


def test_an_import_keeps_edits_out_only_while_it_lives(world):
    vocabulary = world.draft()
    lease = Lease.objects.create(
        name=revisions.import_lease(vocabulary), holder="elsewhere 1 x", renewed=timezone.now()
    )
    with pytest.raises(Conflict, match="being imported"):
        world.edit(vocabulary, ":fish a skos:Concept .")
    lease.renewed -= leases.PATIENCE
    lease.save()
    assert world.edit(vocabulary, ":fish a skos:Concept .").revision == 2


def test_an_edit_on_a_stale_form_is_refused(world):
    vocabulary = world.draft()
    seen = {EX + "cat": world.record(vocabulary, "cat").pk}
    world.edit(vocabulary, ':cat a skos:Concept ; skos:prefLabel "feline"@en .')
    with pytest.raises(Conflict):
        editing.save(world.submitter, vocabulary, {EX + "cat": None}, seen=seen)


def test_published_iris_cannot_be_taken_over(world):
    early = world.draft(token="copy", user=world.outsider)
    world.published()
    with pytest.raises(Refused, match="published in “Animals” by Library"):
        world.draft(token="theft", user=world.outsider)
    with pytest.raises(Refused, match="cannot be registered again"):
        world.publish(early)
    assert not early.releases.exists()
    assert world.published(token="second-edition").release_number == 1


def test_the_hierarchy_is_read_from_either_end_and_through_sub_properties(world):
    snapshot = Snapshot.working(
        world.draft("""
        :partOf rdfs:subPropertyOf skos:broader .
        :top a skos:Concept ; skos:prefLabel "Top"@en ; skos:narrower :b, :nowhere .
        :a a skos:Concept ; skos:prefLabel "Zebra"@en ; :partOf :top .
        :b a skos:Concept ; skos:prefLabel "Élan"@en .
        :x a skos:Concept ; skos:broader :y . :y a skos:Concept ; skos:broader :x .""")
    )
    assert names(snapshot.roots()) == ["top", "x"]
    assert names(snapshot.children(EX + "top")) == ["b", "a"]
    assert [r.has_children for r in snapshot.with_has_children(snapshot.concepts().order_by("iri"))] == [
        *(False, False, True, True, True)
    ]


def test_roots_kept_edit_by_edit_equal_those_built_afresh(world):
    chance = random.Random(7)
    iris = [EX + name for name in "abcdef"]
    vocabulary = world.draft(" ".join(f"<{iri}> a skos:Concept ." for iri in iris))

    def listed():
        rows = Root.objects.filter(listing=vocabulary.listing).values_list("scheme", "record")
        return sorted(rows)

    for turn in range(60):
        iri = chance.choice(iris)
        triples = [(iri, RDF.type, SKOS.Concept), (iri, SKOS.prefLabel, Literal(str(turn)))]
        triples += [
            (iri, chance.choice([SKOS.broader, SKOS.narrower]), o)
            for o in chance.sample(iris, chance.randint(0, 2))
        ]
        triples += [
            (iri, chance.choice([SKOS.inScheme, SKOS.topConceptOf]), EX + s)
            for s in "ST"
            if chance.random() < 0.4
        ]
        editing.save(world.submitter, vocabulary, {iri: None if chance.random() < 0.15 else triples})
        kept = listed()
        rebuilding.rebuild(vocabulary)
        assert kept == listed(), turn


@pytest.mark.parametrize(
    ("name", "text", "iri"),
    [
        ("some.ttl", PROLOGUE + ":a a skos:Concept . :b a skos:Concept . <c> a skos:Concept .", EX + "c"),
        ("all.ttl", PROLOGUE + "<c> a skos:Concept .", "http://127.0.0.1:8000/id/animals/c"),
        ("some.csv", f"URI,Preferred label\n{EX}a,ant\n{EX}b,bee\n,cat\n", EX + "a"),
    ],
    ids=["some relative", "all relative", "some minted"],
)
def test_iris_stay_the_same_when_the_first_import_fills_in_the_namespace(world, tmp_path, name, text, iri):
    (tmp_path / name).write_text(text)
    vocabulary = world.register()
    changes = [world.upload(vocabulary, tmp_path / name).summary["differs"] for _turn in range(3)]
    assert changes == [True, False, False]
    assert Snapshot.working(vocabulary).get(iri)


@pytest.mark.skipif(connection.vendor != "postgresql", reason="is about PostgreSQL's plans")
def test_keys_are_sent_in_their_columns_type_so_that_they_are_hashed(world):
    records = world.draft().records
    keys = list(records.values_list("pk", flat=True))
    for chosen in (records.filter(pk__among=keys), Term.objects.filter(record__among=keys)):
        assert "::bigint[]" in str(chosen.query)
        assert chosen.exists()
