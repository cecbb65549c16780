"""Stored runs, gates and waivers."""

import pytest
from django.core.exceptions import PermissionDenied

from qc import actions, listing, mending, runs
from qc.models import CheckRun, Page
from qc.settings import Settings
from registry.errors import Conflict, Refused
from registry.store.snapshot import Snapshot
from tests.support import EX, turtle
from tests.world import ANIMALS

CLASH = ANIMALS + ":cat skos:related :animal ."


def gate(world, vocabulary, state="candidate", **choices):
    return runs.run_gate(world.submitter, Snapshot.working(vocabulary), state, **choices)


def test_gates_on_one_revision_share_a_run_until_something_changes(world):
    vocabulary = world.draft()
    first = gate(world, vocabulary)
    assert first.passed
    assert (
        gate(world, vocabulary, "qualified").base == gate(world, vocabulary, "published").base == first.base
    )
    actions.configure(world.authority, vocabulary, Settings({"undocumented-concept": "error"}))
    stricter = gate(world, vocabulary)
    assert (stricter.base != first.base, stricter.blocker_count()) == (True, 4)
    world.upload(vocabulary, CLASH)
    assert gate(world, vocabulary).base != stricter.base


def test_each_gate_applies_its_own_profile(world):
    vocabulary = world.draft(ANIMALS + '[] a skos:ConceptScheme ; skos:prefLabel "Nameless"@en .')
    assert [gate(world, vocabulary, state).passed for state in ("candidate", "qualified", "published")] == [
        True,
        True,
        False,
    ]
    assert not gate(world, vocabulary, "retired", iris=[EX + "cat"]).passed
    world.edit(vocabulary, ":cat a skos:Concept ; owl:deprecated true .")
    assert [
        gate(world, vocabulary, state, iris=[EX + "cat"]).passed for state in ("retired", "superseded")
    ] == [True, False]


@pytest.mark.parametrize("few", [0, 200])
def test_only_what_involves_the_moved_concepts_blocks_them(world, monkeypatch, few):
    monkeypatch.setattr(runs, "FEW", few)
    vocabulary = world.draft(CLASH)
    blocked = gate(world, vocabulary, iris=[EX + "cat"])
    assert (blocked.blocked_iris(), blocked.base is None) == ({EX + "cat", EX + "animal"}, bool(few))
    assert blocked.describe_blockers(5) == [
        f"relation-clash: cat: {EX}cat: “cat” is related to “animal”, "
        "which is also above it in the hierarchy."
    ]
    assert gate(world, vocabulary, iris=[EX + "bird"]).passed


def test_a_check_of_the_whole_that_is_made_an_error_blocks_a_single_concept(world):
    vocabulary = world.draft(ANIMALS + ':far a skos:Concept ; skos:prefLabel "Cat"@en .')
    assert gate(world, vocabulary, iris=[EX + "cat"]).passed
    actions.configure(world.authority, vocabulary, Settings({"label-conflict": "error"}))
    assert not gate(world, vocabulary, iris=[EX + "cat"]).passed


def test_other_statements_than_the_working_copy_are_never_reused(world):
    vocabulary = world.draft()
    assert not gate(world, vocabulary, "published", graph=turtle(CLASH), differs=True).passed
    assert gate(world, vocabulary, "published").passed


def test_a_waiver_carries_over_while_the_finding_is_the_same_and_can_be_revoked(world):
    vocabulary = world.draft(CLASH)
    run = gate(world, vocabulary)
    waiver = actions.request_waiver(
        world.submitter, vocabulary, "relation-clash", run.errors[0].finding, "Meant."
    )
    assert (run.passed, list(actions.requested_waivers())) == (False, [waiver])
    with pytest.raises(Conflict):
        actions.request_waiver(world.submitter, vocabulary, "relation-clash", run.errors[0].finding, "Again.")
    with pytest.raises(PermissionDenied):
        actions.grant(world.submitter, waiver)
    actions.grant(world.authority, waiver)
    assert CheckRun.objects.get(pk=run.pk).waivers_used() == [
        {"check": "relation-clash", "reason": "Meant.", "granted_by": str(world.authority), "count": 1}
        | {"resources": [EX + "cat", EX + "animal"]}
    ]
    world.upload(vocabulary, CLASH.replace('"cat"', '"domestic cat"') + ":dog skos:related :animal .")
    later = gate(world, vocabulary)
    assert later.blocked_iris() == {EX + "dog", EX + "animal"}
    actions.revoke(world.authority, waiver, "No longer.")
    assert later.blocker_count() == 2
    assert list(vocabulary.changes.values_list("action", flat=True)[:4]) == [
        "revoke-waiver",
        "import",
        "waive",
        "request-waiver",
    ]


def test_waiving_all_findings_does_not_waive_later_ones_but_waiving_the_check_does(world):
    vocabulary = world.draft(CLASH)
    with pytest.raises(Refused, match="reason"):
        actions.waive_all(world.authority, gate(world, vocabulary), " ")
    actions.waive_all(world.authority, gate(world, vocabulary), "Known.")
    world.upload(vocabulary, CLASH + ":dog skos:related :animal .")
    run = gate(world, vocabulary)
    assert run.blocker_count() == 1
    actions.waive(world.authority, vocabulary, "relation-clash", None, "House style.")
    assert run.passed


def test_a_run_shows_what_is_new_and_what_was_mended_across_pages(world, monkeypatch):
    monkeypatch.setattr(Page, "SIZE", 2)
    vocabulary = world.draft(CLASH)
    runs.check_vocabulary(world.submitter, vocabulary)
    world.upload(vocabulary, ANIMALS + ':bird skos:altLabel " fowl"@en .')
    run = runs.check_vocabulary(world.submitter, vocabulary)

    def shown(**choices):
        return [(entry.check, entry.labels[entry.iri]) for entry in listing.Listing(run, **choices)[:]]

    assert shown(show="new") == shown(text="FOWL", show="fixable") == [("stray-space", "bird")]
    assert shown(show="mended") == [("relation-clash", "cat")]
    everything = listing.Listing(run)
    assert len(everything) == run.size
    assert [entry.key for entry in everything[3:8]] == [entry.key for entry in everything[:][3:8]]


def test_a_branch_is_checked_alone(world):
    run = runs.check_vocabulary(world.submitter, world.draft(), branch=EX + "mammal")
    assert [entry.iri for entry in run.entries("undocumented-concept")] == [EX + "dog", EX + "mammal"]
    assert not runs.whole_runs(run.vocabulary).exists()


def test_only_published_vocabularies_count_as_linking_in(world):
    vocabulary = world.draft()
    text = '<urn:x:%s> a skos:Concept ; skos:prefLabel "x"@en ; skos:exactMatch :%s .'
    world.published(text % ("1", "cat"), "public")
    world.draft(text % ("2", "dog"), "private")
    unlinked = {
        entry.iri for entry in runs.check_vocabulary(world.submitter, vocabulary).entries("missing-in-link")
    }
    assert (EX + "cat" in unlinked, EX + "dog" in unlinked) == (False, True)


def test_another_vocabulary_can_be_the_classification(world):
    world.draft("<urn:c:1> a skos:Concept . <urn:c:2> a skos:Concept ; skos:broader <urn:c:1> .", "classes")
    vocabulary = world.draft(":a a skos:Concept ; skos:broadMatch <urn:c:1>, <urn:c:2> .")
    actions.configure(world.authority, vocabulary, Settings(classification="classes"))
    (entry,) = runs.check_vocabulary(world.submitter, vocabulary).entries("abnormal-classification")
    assert str(entry) == "Its category urn:c:1 is above its category urn:c:2."


def test_findings_about_a_concept_follow_its_edits(world, django_assert_max_num_queries):
    def errors(name):
        found = runs.findings_about(vocabulary, [EX + name]).get(EX + name, [])
        return [entry.check for entry in found if entry.severity == "error"]

    vocabulary = world.draft(CLASH)
    runs.check_vocabulary(world.submitter, vocabulary)
    with django_assert_max_num_queries(4):
        assert errors("animal") == ["relation-clash"]
    world.edit(vocabulary, ":cat a skos:Concept ; skos:broader :mammal .")
    assert errors("cat") == ["missing-label"]


def test_a_fix_is_a_recorded_change_that_can_be_undone(world):
    shared = ':cat skosxl:altLabel :pet . :dog skosxl:altLabel :pet . :pet skosxl:literalForm "pet "@en .'
    vocabulary = world.draft(ANIMALS + shared)
    before = set(Snapshot.working(vocabulary).graph())
    with pytest.raises(PermissionDenied):
        mending.preview(world.expert, vocabulary, "stray-space")
    fix, stale = (mending.preview(world.submitter, vocabulary, "stray-space") for _ in range(2))
    assert set(Snapshot.working(vocabulary).graph()) == before
    mending.apply(world.submitter, fix)
    assert set(Snapshot.working(vocabulary).graph()) == set(
        turtle(ANIMALS + shared.replace('"pet "', '"pet"'))
    )
    assert str(fix.change) == "Fixed findings of stray-space. Resources changed: 2"
    with pytest.raises(Conflict):
        mending.apply(world.submitter, stale)
    mending.undo(world.submitter, fix)
    assert set(Snapshot.working(vocabulary).graph()) == before
