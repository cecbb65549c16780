"""Brings qualified concepts up for review again, once their vocabulary's period has passed."""

from dateutil.relativedelta import relativedelta
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_noop

from registry import history
from registry.actions.people import operator
from registry.models import Record, State, Vocabulary
from registry.store import revisions, transitions
from registry.store.snapshot import Snapshot
from workflows import submissions
from workflows.models import Submission


def _due(vocabulary: Vocabulary) -> QuerySet[Record]:
    since = timezone.now() - relativedelta(months=vocabulary.review_months or 0)
    return (
        Snapshot.working(vocabulary)
        .concepts()
        .filter(state=State.QUALIFIED, review=None, reviewed__lte=since)
    )


def start_due_reviews() -> None:
    """The concepts stay qualified, and published, while they wait."""
    for vocabulary in Vocabulary.objects.filter(review_months__isnull=False, withdrawn=False):
        if _due(vocabulary).exists():
            _start(vocabulary)


@transaction.atomic
def _start(vocabulary: Vocabulary) -> None:
    revisions.lock(vocabulary)
    due, user = _due(vocabulary), operator()
    if size := due.count():
        purpose, step = Submission.Purpose.PERIODIC, Submission.Step.REVIEW
        submission = submissions.begin(user, vocabulary, purpose=purpose, step=step, size=size)
        summary = gettext_noop("Came up for review again. Concepts: %(count)s")
        change = history.log(
            user, "due", summary, {"count": size}, vocabulary=vocabulary, submission=submission.pk
        )
        transitions.note(change, due, F("state")).update(review=submission.pk)
        submissions.tell(submission)
