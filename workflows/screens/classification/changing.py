"""What the tree's script asks for: adding, moving, copying and undoing.

A move or a copy is asked for twice. The first answer is the question to put to the user.
"""

from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from qc.models import CheckSettings
from registry import policies
from registry.classification import copying, moving, spots
from registry.classification.hierarchy import path_to
from registry.classification.spots import Spot
from registry.errors import Refused
from registry.models import Change, Vocabulary
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows import classifying, jobs
from workflows.addresses import concept_url
from workflows.screens.access import POST, Request, screen
from workflows.screens.classification.forms import AddForm
from workflows.screens.classification.tree import source_of
from workflows.screens.following import follow
from workflows.screens.parameters import number


def _given(request: Request, name: str) -> str:
    return plain(request.POST.get(name, ""))


def _spot(request: Request, snapshot: Snapshot) -> Spot:
    """From a `place` with respect to a `target`, which stands under `parent` if the script knows that."""
    place = _given(request, "place")
    if place == "top":
        return Spot()
    if place in ("up", "down", "in"):
        record = spots.category(snapshot, _given(request, "iri"))
        return spots.step(snapshot, record, _given(request, "origin"), place)
    if place not in ("inside", "before", "after") or not _given(request, "target"):
        raise Refused(_("Pick the category that it is to go under, before or after."))
    target = spots.category(snapshot, _given(request, "target")).iri
    if place == "inside":
        return Spot(target)
    parent = _given(request, "parent") if "parent" in request.POST else ["", *path_to(snapshot, target)][-2]
    return Spot(parent, target, place == "before")


def _place(snapshot: Snapshot, spot: Spot) -> str:
    """The spot in words."""
    if not spot.parent and not spot.anchor:
        return _("At the top level.")
    if not spot.anchor:
        return _("Under “%(parent)s”.") % {"parent": spots.category(snapshot, spot.parent)}
    names = {"label": spots.category(snapshot, spot.anchor)}
    if not spot.parent:
        before, after = _("At the top level, before “%(label)s”."), _("At the top level, after “%(label)s”.")
    else:
        names["parent"] = spots.category(snapshot, spot.parent)
        before, after = (
            _("Under “%(parent)s”, before “%(label)s”."),
            _("Under “%(parent)s”, after “%(label)s”."),
        )
    return (before if spot.before else after) % names


def _made(change: Change | None, iri: str, spot: Spot) -> JsonResponse:
    made = {"change": change.pk, "message": str(change)} if change else {}
    return JsonResponse({"iri": iri, "parent": spot.parent, **made})


@screen(policies.can_edit, POST)
def add(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    form = AddForm(request.POST, vocabulary)
    if not form.is_valid():
        raise Refused(" ".join(str(error) for errors in form.errors.values() for error in errors))
    spot, typed = _spot(request, Snapshot.working(vocabulary)), form.cleaned_data
    iri, change = moving.add(
        request.user, vocabulary, spot, form.labels, typed["code"], _given(request, "letter")
    )
    return _made(change, iri, spot)


@screen(policies.can_edit, POST)
def move(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    snapshot, severities = Snapshot.working(vocabulary), CheckSettings.of(vocabulary).severities
    iri, origin, spot = _given(request, "iri"), _given(request, "origin"), _spot(request, snapshot)
    if request.POST.get("confirmed"):
        return _made(moving.move(request.user, vocabulary, iri, origin, spot, severities), iri, spot)
    planned = moving.plan(request.user, snapshot, iri, origin, spot, severities)
    reviewed = snapshot.records().filter(iri__among=planned.descriptions).exclude(state="incomplete").count()
    notes = [_place(snapshot, spot), *planned.warnings]
    if snapshot.children(iri).exists():
        notes.append(_("Everything below it goes with it."))
    if reviewed:
        notes.append(_("Entries that will need review again: %(count)s") % {"count": reviewed})
    question = _("Move “%(label)s”?") % {"label": planned.record}
    return JsonResponse({"question": question, "notes": notes, "spot": _fixed(spot)})


def _fixed(spot: Spot) -> dict[str, str]:
    """What the script sends back, so that the move made is the one that was confirmed."""
    if spot.anchor:
        return {"place": "before" if spot.before else "after", "target": spot.anchor, "parent": spot.parent}
    return {"place": "inside" if spot.parent else "top", "target": spot.parent}


@screen(policies.can_edit, POST)
def copy(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    snapshot, source = Snapshot.working(vocabulary), source_of(request, _given(request, "source"))
    iri, spot, letter = _given(request, "iri"), _spot(request, snapshot), _given(request, "letter")
    whole = _given(request, "extent") != "one"
    copying.check_spot(request.user, snapshot, spot)
    cutting = copying.Cutting.take(request.user, source, iri, whole)
    if not request.POST.get("confirmed"):
        return JsonResponse(_copy_question(snapshot, cutting, spot))
    if len(cutting) <= classifying.AT_ONCE:
        change = copying.copy(request.user, vocabulary, cutting, spot, letter)
        return _made(change, change.data["iri"], spot)
    copying.field_letter(snapshot, spot.parent, letter)
    arguments = {"source": source.pk, "iri": iri, "spot": vars(spot), "letter": letter}
    job = classifying.start(classifying.copy_branch, request.user, vocabulary, **arguments)
    return JsonResponse({"job": follow(request, job)["Location"]})


def _copy_question(snapshot: Snapshot, cutting: copying.Cutting, spot: Spot) -> dict[str, Any]:
    names = {"label": cutting.record, "source": cutting.source.vocabulary}
    notes = [_place(snapshot, spot), _("Each copy gets a new identifier, and an exact match to its source.")]
    if snapshot.links().filter(target=cutting.record.iri, relation="skos:exactMatch").exists():
        notes.append(_("A category here is an exact match of it already."))
    return {
        "question": _("Copy “%(label)s” from “%(source)s”?") % names,
        "notes": notes,
        "spot": _fixed(spot),
        "branch": _("With its whole branch. Categories: %(count)s") % {"count": f"{len(cutting):,}"}
        if len(cutting) > 1
        else "",
        "letter": copying.asks_for_field(snapshot, spot.parent),
    }


@screen(policies.can_edit, POST)
def undo(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    own = vocabulary.changes.filter(user=request.user, action__in=moving.UNDOABLE)
    change = get_object_or_404(own, pk=number(request.POST, "change"))
    moving.undo(request.user, vocabulary, change)
    return JsonResponse({"message": _("Undone: %(change)s") % {"change": change}})


@screen(policies.can_view)
def done(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    """Where a job ends: in the tree, at what it made."""
    job = get_object_or_404(jobs.visible(request.user), pk=number(request.GET, "job"))
    return redirect(concept_url(vocabulary, job.result.get("iri", ""), "tree"))
