"""Generating codes, after a preview, and putting siblings in the order of their codes."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from registry import policies
from registry.classification import codes, spots
from registry.errors import Refused
from registry.models import Vocabulary
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows import classifying
from workflows.addresses import concept_url
from workflows.screens.access import FORM, POST, Request, page_of, screen
from workflows.screens.classification.forms import BranchForm, TopCodesForm
from workflows.screens.following import follow


@screen(policies.can_edit, FORM)
def generate(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    """Top codes are posted, for a preview and then to save. `?page=` turns the preview's pages."""
    scope = BranchForm(request.GET, vocabulary)
    context: dict[str, Any] = {"vocabulary": vocabulary, "scope": scope}
    if scope.is_valid():
        snapshot, branch = Snapshot.working(vocabulary), scope.cleaned_data["iri"]
        context["branch"] = branch
        try:
            spots.require_editable(request.user, snapshot, branch)
            context |= {"may_sort": True, "unordered": not branch and codes.seem_unordered(snapshot)}
            form = context["form"] = _top_codes(request, snapshot, branch)
            if form.is_valid():
                coding = codes.plan(snapshot, branch, form.codes)
                context |= _preview(request, snapshot, coding)
                if "save" in request.POST:
                    return _save(request, vocabulary, branch, form.codes, coding)
        except Refused as refusal:
            context["refusal"] = str(refusal)
    return render(request, "workflows/classification/codes.html", context)


def _top_codes(request: Request, snapshot: Snapshot, branch: str) -> TopCodesForm:
    tops = [spots.category(snapshot, branch)] if branch else list(snapshot.roots()[: codes.MOST_SIBLINGS + 1])
    if not tops:
        raise Refused(_("There are no categories yet."))
    if len(tops) > codes.MOST_SIBLINGS:
        message = _(
            "The tree has %(count)s top categories, and no more than 99 siblings can be given codes. "
            "Group them under new categories, or choose one branch."
        )
        raise Refused(message % {"count": f"{snapshot.roots().count():,}"})
    return TopCodesForm(request.POST or None, tops)


def _preview(request: Request, snapshot: Snapshot, coding: codes.Coding) -> dict[str, Any]:
    page = page_of(request, list(coding.new), 200)
    records, first = snapshot.find(page), min(coding.levels.values())
    rows = [(records[iri], coding.new[iri], min(coding.levels[iri] - first, 12)) for iri in page]
    return {"coding": coding, "changed": len(coding.changes), "page": page, "rows": rows}


def _save(
    request: Request, vocabulary: Vocabulary, branch: str, tops: dict[str, str], coding: codes.Coding
) -> HttpResponse:
    if coding.problems or request.POST["save"] != coding.digest:
        raise Refused(
            _("Nothing was saved, because the codes are not those of the last preview. Check them again.")
        )
    if len(coding.changes) > classifying.AT_ONCE:
        arguments = {"branch": branch, "tops": tops, "digest": coding.digest}
        job = classifying.start(classifying.assign_codes, request.user, vocabulary, **arguments)
        return follow(request, job)
    if change := codes.assign(request.user, vocabulary, branch, tops, coding.digest):
        messages.success(request, str(change))
    return redirect(concept_url(vocabulary, branch, "tree"))


@screen(policies.can_edit, POST)
def sort(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot, branch = Snapshot.working(vocabulary), plain(request.POST.get("iri", ""))
    if branch:
        spots.category(snapshot, branch)
    spots.require_editable(request.user, snapshot, branch)
    job = classifying.start(classifying.sort_by_code, request.user, vocabulary, branch=branch)
    return follow(request, job)
