"""Submitting, and following a submission through its process."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from registry import policies
from registry.models import Change, Vocabulary
from registry.store.forms import plain
from workflows import reviewing, submissions
from workflows.models import Submission
from workflows.screens.access import POST, Request, screen


@screen(policies.can_edit, POST)
def submit(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    iris = [plain(iri) for iri in request.POST.getlist("iri")] or None
    return redirect(submissions.submit(request.user, vocabulary, iris, plain(request.POST.get("note", ""))))


@screen(policies.can_view)
def detail(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    submission = get_object_or_404(vocabulary.submissions, pk=pk)
    in_review = submission.step == Submission.Step.REVIEW
    pending = submission.pending().count() if in_review else 0
    context = {
        "vocabulary": vocabulary,
        "submission": submission,
        "pending": pending,
        "decided": submission.size - pending,
        "awaits_me": in_review and reviewing.awaiting(request.user, submission).exists(),
        "can_steer": submissions.can_steer(request.user, submission),
        "changes": Change.objects.filter(submission=submission.pk)[:50],
    }
    return render(request, "workflows/submission.html", context)


@screen(policies.can_edit, POST)
def check_again(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    submission = get_object_or_404(vocabulary.submissions, pk=pk)
    submissions.check_again(request.user, submission)
    return redirect(submission)


@screen(policies.can_edit, POST)
def withdraw(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    submissions.withdraw(request.user, get_object_or_404(vocabulary.submissions, pk=pk))
    messages.success(request, _("The submission has been withdrawn."))
    return redirect("workspace:vocabulary", vocabulary.token)
