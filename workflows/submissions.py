"""Submitting, passing the candidate gate and withdrawing; and moving a submission on to its next step."""

from collections.abc import Collection
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from publishing.releases import Contents
from qc.runs import FEW, run_gate
from registry import history, policies
from registry.actions.people import operator
from registry.errors import Conflict, Refused
from registry.models import Assignment, Record, State, User, Vocabulary
from registry.progress import Progress
from registry.rdf.graph import building
from registry.store import revisions, transitions
from registry.store.snapshot import Snapshot
from workflows import jobs, notifications, stepping
from workflows.flows import SubmissionFlow
from workflows.models import Job, Submission

Step = Submission.Step
_LARGE = 2000
"""Up to this many resources, a vocabulary that is submitted whole is checked whole."""
_NEWS = {
    Step.MEND: (notifications.owners, gettext_noop("The gate found errors in “%(title)s”.")),
    Step.REVIEW: (notifications.reviewers, gettext_noop("“%(title)s” is waiting for review.")),
    Step.PUBLISH: (lambda _v: notifications.authorities(), gettext_noop("“%(title)s” is ready to publish.")),
    Step.PUBLISHED: (notifications.owners, gettext_noop("“%(title)s” has been published.")),
}


def begin(user: User, vocabulary: Vocabulary, **fields: Any) -> Submission:
    started = SubmissionFlow.submit.run(vocabulary=vocabulary, submitter=user, **fields)
    return Submission.objects.get(pk=started.pk)


def advance(submission: Submission, user: User | None) -> None:
    """Complete the step at which a submission waits, and tell whoever has the next one."""
    stepping.complete(submission, getattr(SubmissionFlow, submission.step), user)
    task = submission.open_task()
    submission.step = (
        task.flow_task.name if task else Step.PUBLISHED if submission.release_number else Step.CLOSED
    )
    submission.save()
    notifications.dismiss(submission.get_absolute_url())
    if submission.step == Step.CHECK:
        _start_check(submission, user or submission.submitter)
    elif not submission.withdrawn or submission.step == Step.PUBLISH:
        tell(submission)


def tell(submission: Submission) -> None:
    if submission.step in _NEWS:
        recipients, message = _NEWS[Step(submission.step)]
        data = {"title": submission.vocabulary.title}
        notifications.notify(recipients(submission.vocabulary), message, data, submission.get_absolute_url())


def lock(submission: Submission, *steps: str) -> None:
    """Take the vocabulary's lock, and refuse if the submission has meanwhile left these steps."""
    revisions.lock(submission.vocabulary)
    vocabulary = submission.vocabulary
    submission.refresh_from_db()
    submission.vocabulary = vocabulary
    if submission.step not in steps:
        raise stepping.already_done()


def _submitted(snapshot: Snapshot, iris: Collection[str] | None) -> QuerySet[Record]:
    if iris is None:
        return revisions.unreleased(snapshot, State.INCOMPLETE)
    return snapshot.records().filter(iri__among=iris, state=State.INCOMPLETE)


@transaction.atomic
def submit(
    user: User, vocabulary: Vocabulary, iris: Collection[str] | None = None, note: str = ""
) -> Submission:
    """Send these incomplete resources to the gate; by default, all that the user may edit."""
    policies.require(policies.can_edit(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    if (allowed := policies.editable(user, snapshot)) is not None:
        policies.require(iris is None or allowed.issuperset(iris))
        iris = list(_submitted(snapshot, allowed if iris is None else iris).values_list("iri", flat=True))
    if not _submitted(snapshot, iris).exists():
        raise Refused(_("Nothing is incomplete, so there is nothing to submit."))
    chosen = None if iris is None else sorted(set(iris))
    at_gate = vocabulary.submissions.filter(step__in=[Step.CHECK, Step.MEND])
    if submission := next((earlier for earlier in at_gate if earlier.iris == chosen), None):
        if submission.job and submission.job.is_active:
            raise Conflict(_("This has been submitted already, and is at the gate."))
        check_again(user, submission)
        submission.note = note or submission.note
        submission.save()
    else:
        submission = begin(user, vocabulary, iris=chosen, note=note)
        _start_check(submission, user)
    summary = gettext_noop("Submitted for review")
    history.log(user, "submit", summary, reason=note, vocabulary=vocabulary, submission=submission.pk)
    return submission


def _start_check(submission: Submission, user: User) -> None:
    url = submission.get_absolute_url()
    submission.job = jobs.start(pass_gate, user, submission.vocabulary, url, submission=submission.pk)
    submission.save()


def _to_check(snapshot: Snapshot, submission: Submission) -> list[str] | None:
    """A few changes to a large vocabulary are checked in place. The publication gate checks the whole."""
    if submission.iris is not None or not snapshot.records()[_LARGE:].exists():
        return submission.iris
    first = list(_submitted(snapshot, None).values_list("iri", flat=True)[: FEW + 1])
    return first if len(first) <= FEW else None


@jobs.job(gettext_noop("Checking a submission"))
@building()
def pass_gate(job: Job, progress: Progress, submission: int) -> None:
    waiting = Submission.objects.get(pk=submission)
    if waiting.step != Step.CHECK:
        return
    vocabulary = waiting.vocabulary
    checked = Snapshot.working(vocabulary)
    run = run_gate(job.actor, checked, State.CANDIDATE, iris=_to_check(checked, waiting), progress=progress)
    progress(gettext_noop("Recording the outcome"), 0.95)
    with transaction.atomic():
        lock(waiting, Step.CHECK)
        waiting.run = run
        # What was edited while the gate ran has not been checked, and stays incomplete.
        incomplete = _submitted(Snapshot.working(vocabulary), waiting.iris)
        records = incomplete.filter(born__lte=checked.revision)
        about: dict[str, Any] = {"vocabulary": vocabulary, "submission": waiting.pk}
        if not records.exists():
            if incomplete.exists():
                _start_check(waiting, job.actor)
            else:
                _close(waiting, waiting.submitter)
            return
        if run.passed:
            summary = gettext_noop("Passed the gate. Concepts now candidates: %(count)s")
            change = history.log(waiting.submitter, "candidate", summary, {"count": 0}, **about)
            transitions.move(change, records, State.CANDIDATE, review=waiting.pk)
            waiting.size = change.transitions.count()
        else:
            summary = gettext_noop("Stopped at the gate. Findings that block it: %(count)s")
            history.log(waiting.submitter, "blocked", summary, {"count": run.blocker_count()}, **about)
        revisions.announce(vocabulary)
        advance(waiting, job.actor)


@transaction.atomic
def check_again(user: User, submission: Submission) -> None:
    """After mending or a waiver, or after the gate's job failed."""
    policies.require(can_steer(user, submission) or policies.is_authority(user))
    lock(submission, Step.MEND, Step.CHECK)
    if submission.step == Step.MEND:
        advance(submission, user)
    elif submission.job and submission.job.is_active:
        raise stepping.already_done()
    else:
        _start_check(submission, user)


def resume_blocked(user: User, vocabulary: Vocabulary) -> None:
    """Send on the submissions that waivers have just cleared."""
    for submission in vocabulary.submissions.filter(step=Step.MEND):
        if submission.run and submission.run.passed:
            check_again(user, submission)


def can_steer(user: User, submission: Submission) -> bool:
    vocabulary = submission.vocabulary
    if submission.purpose != Submission.Purpose.SUBMISSION:
        return False
    own = submission.submitter_id == user.pk and policies.can_edit(user, vocabulary)
    return own or policies.can_manage(user, vocabulary)


@transaction.atomic
def withdraw(user: User, submission: Submission, reason: str = "") -> None:
    """Take back what no expert has decided on yet."""
    policies.require(can_steer(user, submission))
    lock(submission, Step.CHECK, Step.MEND, Step.REVIEW)
    vocabulary = submission.vocabulary
    summary = gettext_noop("Withdrew the submission. Concepts incomplete again: %(count)s")
    about: dict[str, Any] = {"reason": reason, "vocabulary": vocabulary, "submission": submission.pk}
    change = history.log(user, "withdraw-submission", summary, {"count": 0}, **about)
    transitions.move(change, submission.pending(), State.INCOMPLETE, review=None)
    _close(submission, user)
    revisions.announce(vocabulary)


def _close(submission: Submission, user: User) -> None:
    submission.withdrawn = True
    if submission.step == Step.CHECK:
        advance(submission, user)
    advance(submission, user)


def settle(vocabulary: Vocabulary, user: User | None = None) -> None:
    """Move on the submissions whose work is done, or has been overtaken by edits or by other submissions."""
    waiting = vocabulary.submissions.filter(step__in=[Step.MEND, Step.REVIEW, Step.PUBLISH])
    if not (steps := set(waiting.order_by().values_list("step", flat=True).distinct())):
        return
    snapshot = Snapshot.working(vocabulary)
    if Step.PUBLISH in steps and not Contents.of(vocabulary).has_news:
        for submission in waiting.filter(step=Step.PUBLISH):
            advance(submission, user or operator())
    if Step.MEND in steps:
        for submission in _overtaken(snapshot, list(waiting.filter(step=Step.MEND))):
            _close(submission, user or operator())
    if Step.REVIEW in steps:
        pending = Record.objects.filter(snapshot.holds(), review=OuterRef("pk"))
        for submission in waiting.filter(~Exists(pending), step=Step.REVIEW):
            advance(submission, user or operator())
            _close_review_assignments(vocabulary)


def _overtaken(snapshot: Snapshot, blocked: list[Submission]) -> list[Submission]:
    """Those of which nothing is incomplete any more."""
    if not _submitted(snapshot, None).exists():
        return blocked
    named = {iri for submission in blocked for iri in submission.iris or ()}
    incomplete = set(_submitted(snapshot, named).values_list("iri", flat=True))
    return [each for each in blocked if each.iris is not None and incomplete.isdisjoint(each.iris)]


def _close_review_assignments(vocabulary: Vocabulary) -> None:
    if not vocabulary.submissions.filter(step__in=[Step.CHECK, Step.MEND, Step.REVIEW]).exists():
        vocabulary.assignments.filter(work=Assignment.Work.REVIEW, closed=None).update(closed=timezone.now())
