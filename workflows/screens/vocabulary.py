"""A vocabulary's overview."""

from collections import Counter

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render

from publishing.releases import Contents
from registry import policies
from registry.models import State, Vocabulary
from registry.store import revisions
from workflows.models import Job, Submission
from workflows.screens import filters
from workflows.screens.access import Request, screen


@screen(policies.can_view)
def overview(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    contents = Contents.of(vocabulary)
    counts: Counter[str] = Counter()
    tallies = contents.working.concepts().values_list("state").annotate(Count("pk"), Count("since"))
    for state, count, released in tallies:
        counts[state] += count - (released if state == State.QUALIFIED else 0)
        counts[State.PUBLISHED] += released if state == State.QUALIFIED else 0
    incomplete = revisions.unreleased(contents.working, State.INCOMPLETE)
    submissions = vocabulary.submissions.filter(finished=None).select_related("submitter")
    context = {
        "vocabulary": vocabulary,
        "counts": [(state, counts[state]) for state in State if counts[state]],
        "total": counts.total(),
        "incomplete": incomplete.count(),
        "returned": filters.returned(incomplete).count(),
        "at_gate": submissions.filter(
            step__in=[Submission.Step.CHECK, Submission.Step.MEND], iris__isnull=True
        ).first(),
        "has_news": contents.has_news,
        "submissions": submissions[:20],
        "releases": vocabulary.releases.all()[:10],
        "jobs": vocabulary.jobs.filter(status__in=Job.ACTIVE, user__isnull=False),
        "changes": vocabulary.changes.all()[:6],
    }
    return render(request, "workflows/vocabulary.html", context)
