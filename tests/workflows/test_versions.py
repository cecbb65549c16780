"""A concept's history, and restoring an earlier form."""

from django.urls import reverse

from registry.actions import editing
from registry.models import State
from registry.store.snapshot import Snapshot
from tests.support import EX

HISTORY = "/workspace/v/animals/concept/history/"
KITTY = ':cat a skos:Concept ; skos:prefLabel "kitty"@en ; skos:broader :bird .'


def form_url(record):
    return reverse("workspace:concept-form", args=["animals", record.pk])


def test_history_shows_who_changed_what_and_an_earlier_form_comes_back(world):
    vocabulary = world.published()
    first = world.record(vocabulary, "cat")
    world.edit(vocabulary, KITTY)
    client = world.client(world.submitter)
    page = client.get(HISTORY, {"iri": EX + "cat"})
    newest = page.context["rows"][0]
    assert newest["event"].change.user == world.submitter
    assert {("removed", "cat"), ("added", "kitty"), ("added", "bird")} <= {
        (n.mark, n.text) for n in newest["lines"]
    }
    assert form_url(first) in page.text

    seen = world.record(vocabulary, "cat").pk
    assert f'name="seen" value="{seen}"' in client.get(form_url(first)).text
    assert client.post(form_url(first), {"seen": seen, "reason": "A slip"}).status_code == 302
    restored = world.record(vocabulary, "cat")
    assert (restored.triples, restored.state) == (first.triples, State.INCOMPLETE)
    assert Snapshot.released(vocabulary).get(EX + "cat") == first
    assert (vocabulary.changes.first().action, vocabulary.changes.first().reason) == ("restore", "A slip")


def test_a_removed_concept_keeps_its_history_and_can_return(world):
    vocabulary = world.draft()
    dog = world.record(vocabulary, "dog")
    editing.save(world.submitter, vocabulary, {dog.iri: None})
    client = world.client(world.submitter)
    assert "no longer in the working copy" in client.get(HISTORY, {"iri": dog.iri}).text
    assert 'name="seen" value=""' in client.get(form_url(dog)).text
    client.post(form_url(dog), {"seen": ""})
    assert world.record(vocabulary, "dog").triples == dog.triples


def test_a_link_stated_at_both_ends_is_restored_at_both(world):
    edition = (
        ":%s a skos:Concept ; skos:narrower :c . :c a skos:Concept ; skos:broader :%s . :%s a skos:Concept ."
    )
    vocabulary = world.draft(edition % ("a", "a", "b"))
    first, original = world.record(vocabulary, "c"), set(Snapshot.working(vocabulary).graph())
    world.upload(vocabulary, edition % ("b", "b", "a"))
    world.client(world.submitter).post(form_url(first), {"seen": world.record(vocabulary, "c").pk})
    assert set(Snapshot.working(vocabulary).graph()) == original


def test_restoring_over_an_unseen_edit_is_refused(world):
    vocabulary = world.draft()
    first = world.record(vocabulary, "cat")
    world.edit(vocabulary, KITTY)
    seen = world.record(vocabulary, "cat").pk
    world.edit(vocabulary, KITTY.replace("kitty", "puss"))
    response = world.client(world.submitter).post(form_url(first), {"seen": seen})
    assert (response.status_code, "Someone else has changed" in response.text) == (409, True)
    assert str(world.record(vocabulary, "cat")) == "puss"


def test_each_role(world):
    vocabulary = world.published()
    first = world.record(vocabulary, "cat")
    world.edit(vocabulary, KITTY)
    seen = {"seen": world.record(vocabulary, "cat").pk}
    for user, looking, restoring in (
        (None, 302, 302),
        (world.applicant, 404, 404),
        (world.outsider, 404, 404),
        (world.expert, 200, 403),
        (world.authority, 200, 403),
    ):
        client = world.client(user)
        assert client.get(HISTORY, {"iri": first.iri}).status_code == looking
        assert client.get(form_url(first)).status_code == looking
        assert client.post(form_url(first), seen).status_code == restoring
    assert str(world.record(vocabulary, "cat")) == "kitty"
    world.draft(":x a skos:Concept .", "other", world.outsider)
    theirs = reverse("workspace:concept-form", args=["other", first.pk])
    assert world.client(world.outsider).get(theirs).status_code == 404
