"""Assigning review and checking tasks, and following them."""

from typing import NamedTuple

from django.contrib import messages
from django.db.models import F, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from registry import policies
from registry.actions import assigning, vocabularies
from registry.errors import Refused
from registry.models import Assignment, Record, Vocabulary
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows import notifications
from workflows.models import Submission
from workflows.screens.access import FORM, POST, Request, page_of, screen
from workflows.screens.tasks.forms import WORKS, AssignmentForm, HolderForm, RulesForm


class Standing(NamedTuple):
    """How far a task has come. For a check, a concept is done once it has changed."""

    assignment: Assignment
    branch: Record | None
    records: QuerySet[Record]
    total: int
    done: int


def _standing(assignment: Assignment) -> Standing:
    snapshot = Snapshot.working(assignment.vocabulary)
    covered = policies.scope(snapshot, [assignment])
    records = snapshot.concepts() if covered is None else snapshot.records().filter(iri__among=covered)
    if assignment.work == Assignment.Work.REVIEW:
        waiting = records.filter(review__isnull=False).exclude(approvals__user=assignment.assignee_id).count()
        decisions = assignment.vocabulary.changes.filter(
            user=assignment.assignee_id, time__gte=assignment.created
        )
        decided = Record.objects.filter(transitions__change__in=decisions, kind="concept")
        done = (
            (decided if covered is None else decided.filter(iri__among=covered))
            .values("iri")
            .distinct()
            .count()
        )
        total = done + (0 if assignment.closed else waiting)
    else:
        later = assignment.vocabulary.changes.filter(time__gte=assignment.created, revision__isnull=False)
        total, done = records.count(), records.filter(born__in=later.values("revision")).count()
    return Standing(assignment, snapshot.get(assignment.branch), records, total, done)


def _table(request: Request, tasks: QuerySet[Assignment]) -> dict[str, object]:
    show = request.GET.get("show", "")
    tasks = tasks.filter(work__in=WORKS, closed__isnull=show != "closed")
    overdue = Q(due__lt=timezone.localdate(), closed=None)
    tasks = tasks.filter(overdue) if show == "overdue" else tasks
    page = page_of(
        request,
        tasks.select_related("vocabulary", "assignee").order_by(F("due").asc(nulls_last=True), "pk"),
        20,
    )
    return {"page": page, "standings": [_standing(task) for task in page], "show": show}


def _tell_holder(request: Request, assignment: Assignment) -> None:
    notifications.tell_of_task(assignment)
    messages.success(request, _("%(name)s has been told of the task.") % {"name": assignment.assignee})


@screen(policies.has_role)
def listing(request: Request) -> HttpResponse:
    user = request.user
    tasks = Assignment.objects.filter(vocabulary__in=policies.viewable(user))
    tasks = tasks if policies.is_authority(user) else tasks.filter(Q(assignee=user) | Q(assigned_by=user))
    reviews = Submission.objects.filter(step=Submission.Step.REVIEW, vocabulary__in=policies.viewable(user))
    progress = [
        (s, s.size - s.pending().count()) for s in reviews.select_related("vocabulary").order_by("pk")[:50]
    ]
    context = {"reviews": progress, "governs": policies.is_authority(user), **_table(request, tasks)}
    return render(request, "workflows/tasks/all.html", context)


@screen(policies.can_view, FORM)
def of_vocabulary(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    rules = RulesForm(request.POST or None, instance=Vocabulary.objects.get(pk=vocabulary.pk))
    if request.method == "POST":
        policies.require(policies.is_authority(request.user))
    if rules.is_valid():
        vocabularies.set_review_rules(request.user, vocabulary, **rules.cleaned_data)
        messages.success(request, _("The rules have been saved."))
        return redirect(request.path)
    context = {"vocabulary": vocabulary, "rules": rules, **_table(request, vocabulary.assignments.all())}
    return render(request, "workflows/tasks/vocabulary.html", context)


@screen(policies.can_view, FORM)
def assign(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    """Other screens hand over a set of concepts as `iri` parameters, by GET or POST."""
    given = request.POST if "work" in request.POST else request.GET
    work = Assignment.Work.REVIEW if given.get("work") == "review" else Assignment.Work.CHECK
    policies.require(assigning.can_assign(request.user, vocabulary, work))
    initial = {
        "iris": "\n".join(given.getlist("iri")),
        "branch": given.get("branch", ""),
        "note": given.get("note", ""),
    }
    form = AssignmentForm(
        request.POST if "assignee" in request.POST else None, request.user, vocabulary, work, initial=initial
    )
    if form.is_valid():
        try:
            assignment = assigning.assign(request.user, vocabulary, work, **form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            _tell_holder(request, assignment)
            return redirect("workspace:task", vocabulary.token, assignment.pk)
    return render(
        request, "workflows/tasks/assign.html", {"vocabulary": vocabulary, "form": form, "work": work}
    )


@screen(policies.can_view, FORM)
def detail(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    user, assignment = request.user, get_object_or_404(vocabulary.assignments, pk=pk, work__in=WORKS)
    initial = {"assignee": assignment.assignee, "due": assignment.due}
    form = HolderForm(request.POST or None, user, vocabulary, assignment.work, initial=initial)
    if request.method == "POST":
        policies.require(assigning.can_redirect(user, assignment))
    if form.is_valid():
        assigning.reassign(user, assignment, **form.cleaned_data)
        notifications.dismiss(request.path)
        _tell_holder(request, assignment)
        return redirect(request.path)
    standing = _standing(assignment)
    context = {
        "vocabulary": vocabulary,
        "assignment": assignment,
        "standing": standing,
        "page": page_of(request, standing.records.order_by("sort_key", "pk"), 100),
        "form": form if assigning.can_redirect(user, assignment) else None,
        "can_close": assigning.can_close(user, assignment),
        "reviews": vocabulary.submissions.filter(step=Submission.Step.REVIEW),
    }
    return render(request, "workflows/tasks/task.html", context)


@screen(policies.can_view, POST)
def close(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    assignment = get_object_or_404(vocabulary.assignments, pk=pk, work__in=WORKS)
    assigning.close(request.user, assignment, plain(request.POST.get("note", "")))
    notifications.dismiss(reverse("workspace:task", args=[vocabulary.token, pk]))
    messages.success(request, _("The task is closed."))
    return redirect("workspace:tasks")
