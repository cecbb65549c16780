"""Asking for suggested mappings, and deciding on them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from registry import policies
from registry.alignment import records
from registry.alignment.models import Suggestion
from registry.alignment.stored import reach, suggesting
from registry.errors import Conflict, InputError, Refused
from registry.models import Record, User, Vocabulary
from registry.store.snapshot import Snapshot
from workflows import aligning, jobs
from workflows.screens.access import POST, Request, back, page_of, screen
from workflows.screens.alignment.forms import SuggestForm, SuggestionFilter, kinds


class End(NamedTuple):
    """`record` is None where the concept has gone since."""

    iri: str
    record: Record | None
    parents: list[Record]


def _ends(snapshot: Snapshot, iris: set[str]) -> dict[str, End]:
    parents = snapshot.parents(iris)
    found = snapshot.find(iris.union(*parents.values()))
    return {
        iri: End(iri, found.get(iri), [found[up] for up in sorted(parents.get(iri, ())) if up in found][:3])
        for iri in iris
    }


def _rows(
    user: User, vocabulary: Vocabulary, shown: Sequence[Suggestion]
) -> list[tuple[Suggestion, End, End]]:
    wanted = defaultdict(set)
    for suggestion in shown:
        wanted[suggestion.other].add(suggestion.target)
    sources = _ends(Snapshot.working(vocabulary), {suggestion.source for suggestion in shown})
    targets = {other: _ends(reach.snapshot_for(user, other), iris) for other, iris in wanted.items()}
    return [(s, sources[s.source], targets[s.other][s.target]) for s in shown]


@screen(policies.can_edit)
def listing(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = SuggestionFilter(request.GET, request.user, vocabulary)
    status = form.chosen("status") or Suggestion.Status.PENDING
    found = suggesting.visible(request.user, vocabulary).filter(
        status=status, score__gte=form.chosen("least") or 0
    )
    if other := form.chosen("other"):
        found = found.filter(other=other)
    page = page_of(request, found.select_related("other", "decided_by"))
    context = {
        "vocabulary": vocabulary,
        "form": form,
        "start_form": SuggestForm(
            None, request.user, vocabulary, initial={"other": other}, auto_id="start-%s"
        ),
        "job": aligning.latest(vocabulary, aligning.suggest, aligning.accept_all),
        "page": page,
        "rows": _rows(request.user, vocabulary, list(page)),
        "kinds": kinds(records.RELATIONS),
        "pending": status == Suggestion.Status.PENDING,
    }
    return render(request, "workflows/alignment/suggestions.html", context)


def _refuse_if_busy(vocabulary: Vocabulary) -> None:
    job = aligning.latest(vocabulary, aligning.suggest, aligning.accept_all)
    if job and job.is_active:
        raise Conflict(_("A job is still working on the suggestions. Wait until it has finished."))


@screen(policies.can_edit, POST)
def start(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = SuggestForm(request.POST, request.user, vocabulary)
    if not form.is_valid():
        raise InputError(_("Choose a vocabulary, and a score from 0 to 1."))
    _refuse_if_busy(vocabulary)
    other = form.cleaned_data["other"]
    url = reverse("workspace:suggestions", args=[vocabulary.token], query={"other": other.token})
    threshold = form.cleaned_data["threshold"]
    jobs.start(aligning.suggest, request.user, vocabulary, url, other=other.pk, threshold=threshold)
    return redirect(url)


@screen(policies.can_edit, POST)
def accept_all(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = SuggestionFilter(request.POST, request.user, vocabulary)
    if not form.is_valid():
        raise InputError(_("Choose a vocabulary, and a score from 0 to 1."))
    _refuse_if_busy(vocabulary)
    other, least = form.chosen("other"), form.chosen("least") or 0
    url = reverse("workspace:suggestions", args=[vocabulary.token])
    jobs.start(aligning.accept_all, request.user, vocabulary, url, other=other and other.pk, least=least)
    return redirect(url)


@screen(policies.can_edit, POST)
def decide(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    """The script asks for the decision's cell as it is afterwards."""
    decision = request.POST.get("decision")
    if decision == "accept":
        suggesting.accept(request.user, vocabulary, [pk], request.POST.get("relation", ""))
    elif decision == "reject":
        suggesting.reject(request.user, vocabulary, pk)
    elif decision == "reopen":
        suggesting.reopen(request.user, vocabulary, pk)
    else:
        raise Refused(_("Choose whether to accept or reject the suggestion."))
    if not request.headers.get("x-requested-with"):
        return back(request)
    context = {
        "vocabulary": vocabulary,
        "suggestion": get_object_or_404(vocabulary.suggestions, pk=pk),
        "kinds": kinds(records.RELATIONS),
    }
    return render(request, "workflows/alignment/decision.html", context)
