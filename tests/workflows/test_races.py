"""Two people who act at once get one result and one polite refusal."""

import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from registry.actions import editing
from registry.errors import Conflict
from registry.models import Transition, Vocabulary
from tests.support import EX
from workflows import jobs, publication, reviewing, submissions
from workflows.models import Job, Submission


def at_once(*actions):
    """What each action gave, or the conflict that refused it."""
    barrier = threading.Barrier(len(actions))

    def attempt(action):
        try:
            barrier.wait()
            return action()
        except Conflict as conflict:
            return conflict
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(attempt, actions))


def refusals(outcomes):
    return sum(isinstance(outcome, Conflict) for outcome in outcomes)


def test_each_step_of_the_flow_happens_once(live_world):
    world = live_world
    world.draft()
    assert (
        refusals(at_once(*[lambda: submissions.submit(world.submitter, Vocabulary.objects.get())] * 2)) == 1
    )

    job = Job.objects.get(user=world.submitter)
    at_once(*[lambda: jobs.run(job.pk)] * 3)
    job.refresh_from_db()
    assert (job.status, job.attempts) == ("done", 1)

    def decide(user, decision):
        return lambda: reviewing.decide(user, Submission.objects.get(), None, decision, "Why")

    assert refusals(at_once(decide(world.expert, "qualify"), decide(world.second_expert, "qualify"))) == 1
    assert Transition.objects.filter(before="candidate").count() == 6

    assert (
        refusals(at_once(*[lambda: publication.request(world.authority, Vocabulary.objects.get())] * 2)) == 1
    )
    world.run_jobs(upkeep=False)
    assert Vocabulary.objects.get().releases.count() == 1


def test_a_withdrawal_and_a_decision_do_not_both_count(live_world):
    world = live_world
    world.submit(world.draft())
    outcomes = at_once(
        lambda: submissions.withdraw(world.submitter, Submission.objects.get()),
        lambda: reviewing.decide(world.operator, Submission.objects.get(), None, "qualify"),
    )
    assert refusals(outcomes) == 1
    assert Transition.objects.filter(before="candidate").values("after").distinct().count() == 1


def test_of_two_edits_to_one_form_the_second_is_refused(live_world):
    world = live_world
    cat = world.record(world.draft(), "cat")

    def shorten(kept):
        described, seen = {cat.iri: cat.triples[:kept]}, {EX + "cat": cat.pk}
        return lambda: editing.save(world.submitter, Vocabulary.objects.get(), described, seen=seen)

    assert refusals(at_once(shorten(2), shorten(3))) == 1
    assert Vocabulary.objects.get().revision == 2
