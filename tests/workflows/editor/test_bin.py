"""Deleting, restoring, purging, and proposing to supersede instead."""

import pytest

from registry.actions import bin as recycling
from registry.actions import concepts
from registry.errors import Conflict, Refused
from registry.rdf.namespaces import RDF, SKOS
from registry.rdf.terms import Literal
from registry.store.snapshot import Snapshot
from tests.support import EX
from tests.workflows.editor.forms import Editor, statements
from tests.world import ANIMALS
from workflows.templatetags.workspace import concept_url

LISTED = (
    ":list a skos:OrderedCollection ; skos:prefLabel 'list'@en ; skos:memberList ( :bird :mammal :dog ) ."
)
MAMMAL, BIN = EX + "mammal", "/workspace/v/animals/bin/"


def binned(vocabulary):
    return [record.iri for record in recycling.contents(Snapshot.working(vocabulary))]


@pytest.mark.parametrize(
    ("links", "parents"), [("lift", {EX + "animal"}), ("remove", None), ("keep", {MAMMAL})]
)
def test_deleting_warns_and_can_be_undone(world, links, parents):
    vocabulary = world.draft(ANIMALS + LISTED)
    before, client = statements(vocabulary), world.client(world.submitter)
    url = concept_url(vocabulary, MAMMAL, "concept-delete")
    assert {str(record) for record, _relation in client.get(url).context["referrers"]} == {
        "cat",
        "dog",
        "list",
    }
    assert MAMMAL in client.post(url, {"links": links}, follow=True).text
    assert Snapshot.working(vocabulary).parents([EX + "cat"]).get(EX + "cat") == parents
    assert any(MAMMAL in triple for triple in statements(vocabulary)) is (links == "keep")
    client.post(BIN, {"iri": MAMMAL, "action": "restore"})
    assert statements(vocabulary) == before
    assert binned(vocabulary) == []


def test_restoring_keeps_what_was_edited_since(world):
    vocabulary = world.draft(ANIMALS + LISTED)
    recycling.delete(world.submitter, vocabulary, MAMMAL, recycling.Links.LIFT)
    for name in ("cat", "list"):
        form = Editor(world, vocabulary, name)
        form.add(SKOS.note, "Later.", "en")
        assert form.save()
    recycling.restore(world.submitter, vocabulary, [MAMMAL])
    cat = world.record(vocabulary, "cat").graph
    assert cat.values(EX + "cat", SKOS.broader) == [MAMMAL]
    assert cat.values(EX + "cat", SKOS.note) == [Literal("Later.", "en")]
    form = Editor(world, vocabulary, "list")
    assert form.fields[form.key("mammal") + "-place"] == "2"
    assert sum(p == RDF.first for _s, p, _o in statements(vocabulary)) == 3
    with pytest.raises(Conflict):
        recycling.restore(world.submitter, vocabulary, [MAMMAL])


def test_only_what_was_never_published_is_purged_and_no_iri_comes_back(world):
    vocabulary, user = world.published(), world.submitter
    world.edit(vocabulary, ":c7 a skos:Concept ; skos:prefLabel 'fox'@en .")
    assert Editor(world, vocabulary, query="kind=collection&label=Pets").save()
    gone = [EX + "c7", EX + "collection"]
    for iri in (*gone, EX + "bird"):
        recycling.delete(user, vocabulary, iri)
    with pytest.raises(Refused, match="has been published"):
        recycling.purge(user, vocabulary, [*gone, EX + "bird"])
    with pytest.raises(Conflict):
        recycling.purge(user, vocabulary, [EX + "cat"])
    world.client(user).post(BIN, {"iri": gone, "action": "purge"})
    assert binned(vocabulary) == [EX + "bird"]
    assert not vocabulary.records.filter(iri__in=gone).exists()
    assert concepts.create(user, vocabulary, {"en": "wolf"}) == EX + "c8"
    assert Editor(world, vocabulary, query="kind=collection&label=Pets").save()
    assert world.record(vocabulary, "collection-2")
    world.publish(vocabulary)
    assert Snapshot.released(vocabulary).get(EX + "bird")
    assert world.client(user).get("/workspace/v/animals/history/").status_code == 200


def test_a_proposal_to_retire_goes_to_an_expert(world):
    vocabulary, client = world.published(), world.client(world.submitter)
    url, seen = concept_url(vocabulary, EX + "bird", "concept-propose"), world.record(vocabulary, "bird").pk
    proposal = {"seen": seen, "state": "superseded", "reason": "Too fine."}
    for successor, said in (
        ("", "Choose the concept"),
        (EX + "bird", "own place"),
        ("urn:x", "not a concept"),
    ):
        assert said in client.post(url, proposal | {"successor": successor}).text
    client.post(url, proposal | {"state": "retired", "successor": EX + "cat"})
    world.run_jobs(upkeep=False)
    submission = vocabulary.submissions.latest("pk")
    assert (submission.note, world.record(vocabulary, "bird").state) == ("Too fine.", "candidate")
    world.decide(submission)
    assert world.record(vocabulary, "bird").state == "retired"
