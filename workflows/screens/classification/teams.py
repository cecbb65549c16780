"""Forming teams, and giving them branches."""

from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import policies
from registry.classification import teams
from registry.errors import Refused
from registry.models import Assignment, Team, User, Vocabulary
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows.addresses import concept_url
from workflows.notifications import notify
from workflows.screens.access import FORM, POST, Request, screen
from workflows.screens.classification.forms import GiveBranchForm, TeamForm


@screen(policies.can_view)
def listing(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    return _listing(request, vocabulary, GiveBranchForm(None, vocabulary, plain(request.GET.get("iri", ""))))


def _listing(request: Request, vocabulary: Vocabulary, form: GiveBranchForm) -> HttpResponse:
    given = list(teams.branches(vocabulary))
    records = Snapshot.working(vocabulary).find(assignment.branch for assignment in given)
    rows = [
        (team, [(task, records.get(task.branch)) for task in given if task.team_id == team.pk])
        for team in vocabulary.teams.prefetch_related("members__organization")
    ]
    context = {"vocabulary": vocabulary, "rows": rows, "form": form}
    context["can_organize"] = teams.can_organize(request.user, vocabulary)
    return render(request, "workflows/classification/teams.html", context)


def _tell(people: Iterable[User], assignment: Assignment) -> None:
    vocabulary = assignment.vocabulary
    label = Snapshot.working(vocabulary).get(assignment.branch) or assignment.branch
    data = {"team": str(assignment.team), "label": str(label), "title": vocabulary.title}
    message = gettext_noop("Your team “%(team)s” now edits the branch “%(label)s” of “%(title)s”")
    notify(people, message, data, concept_url(vocabulary, assignment.branch, "tree"))


@screen(teams.can_organize, FORM)
def edit(request: Request, vocabulary: Vocabulary, pk: int | None = None) -> HttpResponse:
    team = Team(vocabulary=vocabulary) if pk is None else get_object_or_404(vocabulary.teams, pk=pk)
    form = TeamForm(request.POST or None, request.user, team)
    if form.is_valid():
        members = {*form.cleaned_data["members"], *form.cleaned_data["guests"]}
        try:
            teams.save(request.user, team, form.cleaned_data["name"], members)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            for assignment in teams.branches(vocabulary).filter(team=team):
                _tell([member for member in members if member.pk not in form.initial["members"]], assignment)
            messages.success(request, _("The team has been saved."))
            return redirect("workspace:teams", vocabulary.token)
    context = {"vocabulary": vocabulary, "team": team, "form": form}
    return render(request, "workflows/classification/team.html", context)


@screen(teams.can_organize, POST)
def give_branch(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = GiveBranchForm(request.POST, vocabulary)
    if not form.is_valid():
        return _listing(request, vocabulary, form)
    team = form.cleaned_data["team"]
    _tell(
        team.members.all(),
        teams.give_branch(request.user, team, form.cleaned_data["iri"], form.cleaned_data["due"]),
    )
    return redirect("workspace:teams", vocabulary.token)


@screen(teams.can_organize, POST)
def take_back(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    teams.take_back(request.user, get_object_or_404(vocabulary.assignments, pk=pk))
    return redirect("workspace:teams", vocabulary.token)


@screen(teams.can_organize, POST)
def dissolve(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    teams.dissolve(request.user, get_object_or_404(vocabulary.teams, pk=pk))
    return redirect("workspace:teams", vocabulary.token)
