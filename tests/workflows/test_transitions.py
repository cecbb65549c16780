"""Every transition between states, allowed and refused."""

import itertools
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from publishing.releases import Blocked
from qc import actions as quality
from registry import history
from registry.actions import assigning, vocabularies
from registry.errors import Conflict, Refused
from registry.models import Record, State
from registry.rdf.namespaces import DCTERMS, OWL, TRUE
from registry.store.snapshot import Snapshot
from tests.support import EX
from tests.world import ANIMALS
from workflows import deprecating, periodic, publication, submissions

CLASH = ":cat skos:related :animal ."
ALLOWED = {
    ("incomplete", "submit"): "candidate",
    ("candidate", "withdraw"): "incomplete",
    ("candidate", "return"): "incomplete",
    ("candidate", "qualify"): "qualified",
    ("candidate", "supersede"): "superseded",
    ("candidate", "retire"): "retired",
    ("qualified", "supersede"): "superseded",
    ("qualified", "retire"): "retired",
    ("superseded", "retire"): "retired",
}
STATES = ["incomplete", "candidate", "qualified", "superseded", "retired"]
STEPS = ["submit", "withdraw", "return", "qualify", "supersede", "retire"]


def states(world, vocabulary):
    return {r.iri.removeprefix(EX): r.state for r in Snapshot.working(vocabulary).records()}


def cat_in(world, state):
    """A vocabulary whose cat is in this state, and the submission that took it there."""
    vocabulary = world.draft()
    submission = world.submit(vocabulary, [EX + ("bird" if state == "incomplete" else "cat")])
    if state not in ("incomplete", "candidate"):
        decision = {"qualified": "qualify", "superseded": "supersede", "retired": "retire"}[state]
        world.decide(submission, decision, reason="Why", successor=EX + "dog")
    assert world.record(vocabulary, "cat").state == state
    return vocabulary, submission


def take(world, vocabulary, submission, step, user):
    if step == "submit":
        submissions.submit(user, vocabulary, [EX + "cat"])
        world.run_jobs(upkeep=False)
    elif step == "withdraw":
        submissions.withdraw(user, submission)
    elif step in ("supersede", "retire") and world.record(vocabulary, "cat").review is None:
        state = State.SUPERSEDED if step == "supersede" else State.RETIRED
        deprecating.deprecate(user, vocabulary, [EX + "cat"], state, "Why", EX + "dog")
    else:
        world.decide(submission, step, ["cat"], user=user, reason="Why", successor=EX + "dog")


@pytest.mark.parametrize("state", STATES)
def test_each_step_from_each_state_by_each_role(world, state):
    vocabulary, submission = cat_in(world, state)
    people = [world.submitter, world.expert, world.authority, world.outsider, world.applicant]
    for step, user in itertools.product(STEPS, people):
        with transaction.atomic():
            entitled = user == (world.submitter if step in ("submit", "withdraw") else world.expert)
            if entitled and (state, step) in ALLOWED:
                take(world, vocabulary, submission, step, user)
            elif (state, step, entitled) != ("incomplete", "withdraw", True):
                with pytest.raises(Refused if entitled else PermissionDenied):
                    take(world, vocabulary, submission, step, user)
            expected = ALLOWED.get((state, step), state) if entitled else state
            assert world.record(vocabulary, "cat").state == expected, (step, user)
            transaction.set_rollback(True)
        vocabulary.refresh_from_db()
        submission.refresh_from_db()


def test_a_vocabulary_follows_its_concepts(world):
    vocabulary = world.draft()
    seen = [vocabulary.state]
    submission = world.submit(vocabulary)
    for step in (lambda: None, lambda: world.decide(submission), lambda: world.release(vocabulary)):
        step()
        vocabulary.refresh_from_db()
        seen.append(vocabulary.state)
    submission.refresh_from_db()
    assert seen == ["incomplete", "candidate", "qualified", "published"]
    assert (submission.step, submission.status, submission.release_number) == ("published", "DONE", 1)


def test_the_gate_blocks_until_the_file_is_mended(world):
    vocabulary = world.draft(ANIMALS + CLASH)
    submission = world.submit(vocabulary)
    assert submission.step == "mend"
    assert submission.run.blocked_iris() == {EX + "cat", EX + "animal"}
    assert set(states(world, vocabulary).values()) == {"incomplete"}
    world.upload(vocabulary, ANIMALS)
    assert world.submit(vocabulary) == submission
    assert set(states(world, vocabulary).values()) == {"candidate"}


def test_a_waiver_opens_the_gate_and_stays_on_the_release(world):
    vocabulary = world.draft(ANIMALS + CLASH)
    submission = world.submit(vocabulary)
    with pytest.raises(PermissionDenied):
        quality.waive_all(world.submitter, submission.run, "Mine")
    quality.waive_all(world.authority, submission.run, "Kept for old records")
    submissions.resume_blocked(world.authority, vocabulary)
    world.run_jobs(upkeep=False)
    world.decide(submission)
    assert [waiver["reason"] for waiver in world.release(vocabulary).waivers] == ["Kept for old records"]


def test_the_qualification_gate_holds_back_what_went_wrong_meanwhile(world):
    vocabulary = world.draft()
    submission = world.submit(vocabulary)
    world.edit(vocabulary, ':animal a skos:Concept ; skos:prefLabel "animal"@en ; skos:related :cat .')
    with pytest.raises(Blocked):
        world.decide(submission, names=["cat"])
    outcome = world.decide(submission, names=["cat", "bird"])
    assert (outcome.decided, outcome.held_back) == (1, 1)


def test_the_publication_gate_sees_the_whole_release(world):
    vocabulary = world.published(ANIMALS + ":cat skos:related :bird .")
    # Harmless beside the edited concept, but it puts a related concept above one of its descendants.
    world.edit(vocabulary, ':mammal a skos:Concept ; skos:prefLabel "mammal"@en ; skos:broader :bird .')
    world.decide(world.submit(vocabulary, [EX + "mammal"]))
    with pytest.raises(Blocked):
        world.release(vocabulary)
    assert vocabulary.releases.count() == 1


@pytest.mark.parametrize(
    ("decision", "details"),
    [
        ("return", {}),
        ("retire", {"reason": " "}),
        ("supersede", {"reason": "Why"}),
        ("supersede", {"reason": "Why", "successor": EX + "cat"}),
        ("supersede", {"reason": "Why", "successor": EX + "unicorn"}),
    ],
)
def test_a_decision_needs_its_reason_and_a_real_successor(world, decision, details):
    submission = world.submit(world.draft())
    with pytest.raises(Refused):
        world.decide(submission, decision, ["cat"], **details)
    assert submission.pending().count() == 6


def test_deprecated_concepts_are_published_as_such(world):
    vocabulary = world.published()
    deprecating.deprecate(world.expert, vocabulary, [EX + "cat"], State.SUPERSEDED, "Merged", EX + "dog")
    assert not Snapshot.released(vocabulary).get(EX + "cat").deprecated
    triples = world.release(vocabulary).snapshot.get(EX + "cat").triples
    assert {(EX + "cat", OWL.deprecated, TRUE), (EX + "cat", DCTERMS.isReplacedBy, EX + "dog")} < set(triples)
    assert [(s.purpose, s.step) for s in vocabulary.submissions.all()][0] == ("deprecation", "published")
    assert world.upload(vocabulary).summary["differs"] is False


def test_a_concept_that_arrives_deprecated_stays_so(world):
    vocabulary = world.published(
        ANIMALS + ":cat owl:deprecated true ; dcterms:isReplacedBy :dog . :bird owl:deprecated true ."
    )
    assert [states(world, vocabulary)[name] for name in ("cat", "bird", "dog")] == [
        "superseded",
        "retired",
        "qualified",
    ]


def test_an_edit_makes_a_concept_incomplete_while_the_public_keeps_its_form(world):
    vocabulary = world.published()
    world.edit(vocabulary, ':cat a skos:Concept ; skos:prefLabel "feline"@en ; skos:broader :mammal .')
    assert world.record(vocabulary, "cat").state == "incomplete"
    assert Snapshot.released(vocabulary).get(EX + "cat").label("en") == "cat"
    world.publish(vocabulary)
    assert [Snapshot.released(vocabulary, n).get(EX + "cat").label("en") for n in (1, 2)] == ["cat", "feline"]


def test_unreviewed_concepts_stop_a_release_unless_left_out(world):
    vocabulary = world.draft()
    submission = world.submit(vocabulary)
    world.decide(submission, "return", ["bird"], reason="No")
    world.decide(submission)
    for user in (world.submitter, world.expert):
        with pytest.raises(PermissionDenied):
            publication.request(user, vocabulary, leave_out=True)
    with pytest.raises(Refused, match="not yet reviewed: 1"):
        world.release(vocabulary)
    release = world.release(vocabulary, leave_out=True)
    assert release.snapshot.get(EX + "bird") is None
    assert (release.statistics["concepts"], release.statistics["left_out"]) == (4, 1)
    with pytest.raises(Refused, match="nothing to publish"):
        world.release(vocabulary, leave_out=True)


def test_a_submission_that_is_wholly_returned_ends(world):
    vocabulary = world.draft()
    submission = world.submit(vocabulary)
    world.decide(submission, "return", ["animal", "mammal", "bird", "cat", "dog"], reason="Start again")
    assert (submission.step, set(states(world, vocabulary).values())) == ("closed", {"incomplete"})


def test_a_submission_ends_when_edits_overtake_it(world):
    vocabulary = world.draft()
    submission = world.submit(vocabulary, [EX + "cat"])
    world.edit(vocabulary, ':cat a skos:Concept ; skos:prefLabel "feline"@en .')
    submission.refresh_from_db()
    assert submission.step == "closed"


@pytest.mark.parametrize("tie", ["organization", "affiliation"])
def test_an_expert_never_reviews_their_own_organization(world, tie):
    submission = world.submit(world.draft())
    with pytest.raises(PermissionDenied):
        world.decide(
            submission, user=world.person("insider", expert_status="verified", **{tie: world.organization})
        )


def test_several_approvals_come_from_several_experts(world):
    vocabulary = world.draft()
    vocabularies.set_review_rules(world.authority, vocabulary, approvals_required=2)
    submission = world.submit(vocabulary)
    assert world.decide(submission, names=["cat"]).waiting == 1
    with pytest.raises(Conflict):
        world.decide(submission, names=["cat"])
    assert world.record(vocabulary, "cat").state == "candidate"
    outcome = world.decide(submission, names=["cat", "dog"], user=world.second_expert)
    assert (outcome.decided, outcome.waiting) == (1, 1)
    assert [world.record(vocabulary, name).state for name in ("cat", "dog")] == ["qualified", "candidate"]


def test_an_assigned_branch_is_its_assignees_alone(world):
    vocabulary = world.draft()
    submission = world.submit(vocabulary)
    task = assigning.assign(world.authority, vocabulary, "review", world.second_expert, branch=EX + "mammal")
    with pytest.raises(Refused, match="another expert"):
        world.decide(submission, names=["cat"])
    assert world.decide(submission).decided == 2
    assert world.decide(submission, user=world.second_expert).decided == 3
    task.refresh_from_db()
    assert task.closed


def test_a_task_needs_the_role_as_well(world):
    vocabulary = world.draft()
    submission = world.submit(vocabulary)
    with pytest.raises(Refused, match="does not have the role"):
        assigning.assign(world.authority, vocabulary, "review", world.outsider)
    assigning.assign(world.authority, vocabulary, "review", world.expert)
    world.expert.expert_status = "declined"
    for user in (world.expert, world.second_expert):
        with pytest.raises(PermissionDenied):
            world.decide(submission, user=user)


def test_qualified_concepts_come_up_again(world):
    vocabulary = world.published()
    vocabularies.set_review_rules(world.authority, vocabulary, review_months=12)
    Record.objects.filter(iri__in=[EX + "cat", EX + "dog"]).update(
        reviewed=timezone.now() - timedelta(days=370)
    )
    periodic.start_due_reviews()
    periodic.start_due_reviews()
    again = vocabulary.submissions.get(purpose="periodic")
    assert {record.iri for record in again.pending()} == {EX + "cat", EX + "dog"}
    with pytest.raises(Refused, match="cannot be returned"):
        world.decide(again, "return", ["cat"], reason="No")
    world.decide(again)
    periodic.start_due_reviews()
    assert (again.step, vocabulary.submissions.filter(purpose="periodic").count()) == ("closed", 1)


def test_history_names_who_took_each_step_and_why(world):
    vocabulary = world.draft()
    world.decide(world.submit(vocabulary), reason="Well defined")
    world.release(vocabulary, notes="First")
    events = history.events(vocabulary, EX + "cat")[::-1]
    assert [(e.change.user_name, e.transition and e.transition.after, e.change.reason) for e in events] == [
        ("submitter", None, ""),
        ("submitter", "candidate", ""),
        ("expert", "qualified", "Well defined"),
        ("authority", "published", "First"),
    ]
