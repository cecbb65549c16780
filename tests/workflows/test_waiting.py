"""Work that waits never sticks, is never lost, and costs the same however much of it there is."""

from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from registry.actions import feedback, vocabularies
from registry.models import Feedback
from tests.support import EX, PROLOGUE
from tests.world import ANIMALS
from workflows import jobs, reviewing, submissions, tokens, uploads

CLASH = ':cat skos:prefLabel "puss"@en .'


def test_a_gate_that_stopped_is_in_the_inbox_and_a_colleague_can_start_it_again(world):
    submission = submissions.submit(world.submitter, world.draft())
    jobs.cancel(world.submitter, submission.job)
    colleague = world.client(world.person("colleague", organization=world.organization))
    (item,) = colleague.get("/workspace/").context["items"]
    assert f"{item.url}check/" in colleague.get(item.url).text
    colleague.post(f"{item.url}check/")
    world.run_jobs(upkeep=False)
    submission.refresh_from_db()
    assert submission.step == "review"


def test_a_concept_edited_while_its_gate_runs_is_checked_again(world):
    vocabulary = world.draft()
    submission = submissions.submit(world.submitter, vocabulary, [EX + "bird"])

    def edit(step, done):
        if step == "Recording the outcome":
            world.edit(vocabulary, ':bird a skos:Concept ; skos:prefLabel "fowl"@en .')

    assert jobs.run(submission.job.pk, edit) is None
    world.run_jobs(upkeep=False)
    assert [str(record) for record in submission.pending()] == ["fowl"]


def test_submitting_again_keeps_the_new_note(world):
    vocabulary = world.draft(ANIMALS + CLASH)
    blocked = world.submit(vocabulary)
    assert submissions.submit(world.submitter, vocabulary, note="Both names are in use") == blocked
    blocked.refresh_from_db()
    assert blocked.note == vocabulary.changes.first().reason == "Both names are in use"


def test_asking_for_fewer_approvals_lets_those_given_count(world):
    vocabulary = world.draft()
    vocabularies.set_review_rules(world.authority, vocabulary, approvals_required=3)
    submission = world.submit(vocabulary)
    for expert in (world.expert, world.second_expert):
        world.decide(submission, user=expert)
    vocabularies.set_review_rules(world.authority, submission.vocabulary, approvals_required=2)
    assert world.decide(submission).decided == 5
    assert submission.step == "publish"


def test_a_confirmed_file_does_not_overwrite_what_was_edited_after_its_preview(world):
    vocabulary = world.draft()
    edition = ContentFile((PROLOGUE + ANIMALS.replace('"dog"', '"hound"')).encode(), "new.ttl")
    upload = uploads.send(world.submitter, vocabulary, edition)
    world.run_jobs(upkeep=False)
    upload.refresh_from_db()
    assert uploads.confirm(world.submitter, upload)
    world.edit(vocabulary, ':bird a skos:Concept ; skos:prefLabel "fowl"@en .')
    world.run_jobs(upkeep=False)
    upload.refresh_from_db()
    assert (upload.status, upload.summary["changed"]["count"]) == ("examined", 2)
    assert str(world.record(vocabulary, "bird")) == "fowl"


def test_more_open_submissions_cost_no_more_queries(world):
    vocabulary, expert = world.draft(), world.client(world.expert)

    def cost():
        with CaptureQueriesContext(connection) as queries:
            submissions.settle(vocabulary)
            items = expert.get("/workspace/").context["items"]
        return len(queries), len(items)

    world.submit(vocabulary, [EX + "animal"])
    cost()
    queries, _items = cost()
    for name in ("bird", "cat"):
        world.submit(vocabulary, [EX + name])
    assert cost() == (queries, 3)


def test_a_review_that_held_nothing_back_leads_to_its_submission(world):
    submission = world.submit(world.draft())
    ids = submission.pending().values_list("pk", flat=True)
    job = reviewing.decide_later(world.expert, submission, ids, "qualify", "", "", "")
    world.run_jobs(upkeep=False)
    bearer = {"Authorization": f"Bearer {tokens.issue(world.submitter, 'CI')}"}
    told = world.client().get(f"/api/v1/workspace/jobs/{job.pk}", headers=bearer).json()
    assert told["result"].endswith(f"/submissions/{submission.pk}")


def test_removing_an_adopted_proposal_does_not_open_the_editor(world):
    proposal = Feedback(vocabulary=world.draft(), text="Missing", term="fish", language="en")
    feedback.give(world.submitter, proposal)
    feedback.adopt(world.submitter, proposal, "")
    response = world.client(world.authority).post(
        f"/workspace/feedback/{proposal.pk}/", {"decision": "remove"}
    )
    assert response.url == "/workspace/"
