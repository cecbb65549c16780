"""The tabs beside the tree: the selected category's details, children and review."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from qc.runs import findings_about
from registry import history, minting, policies
from registry.alignment.stored import reach
from registry.classification import spots
from registry.classification.hierarchy import path_to
from registry.models import Record, State, Vocabulary
from registry.store.lines import Reader
from registry.store.snapshot import Snapshot
from workflows.screens.access import Request, page_of, record_or_404, screen


@screen(policies.can_view)
def panel(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    tab = request.GET.get("tab", "details")
    if tab not in _TABS:
        raise Http404
    snapshot = Snapshot.working(vocabulary)
    record = record_or_404(request, snapshot)
    allowed = spots.within_branches(request.user, snapshot, {record.iri})
    editable = policies.can_edit(request.user, vocabulary) and (allowed is None or record.iri in allowed)
    context = {"vocabulary": vocabulary, "record": record, "editable": editable}
    return render(
        request, f"workflows/classification/{tab}.html", context | _TABS[tab](request, snapshot, record)
    )


def _details(request: Request, snapshot: Snapshot, record: Record) -> dict[str, Any]:
    lines = Reader(snapshot, [record.triples]).lines(record.iri, record.triples)
    return {
        "lines": reach.name_targets(request.user, snapshot.vocabulary, lines),
        "level": len(path_to(snapshot, record.iri)),
        "identifier": minting.identifiers_of(record)[0],
    }


def _children(request: Request, snapshot: Snapshot, record: Record) -> dict[str, Any]:
    return {"page": page_of(request, snapshot.children(record.iri))}


def _review(request: Request, snapshot: Snapshot, record: Record) -> dict[str, Any]:
    vocabulary = snapshot.vocabulary
    events = history.events(vocabulary, record.iri)
    released = Snapshot.released(vocabulary).get(record.iri)
    reader = Reader(snapshot, [record.triples, released.triples if released else []])
    difference = reader.difference(record.iri, released.triples, record.triples) if released else []
    is_returned = events and events[0].change.action == "return" and record.state == State.INCOMPLETE
    return {
        "events": events[:10],
        "feedback": events[0].change if is_returned else None,
        "findings": findings_about(vocabulary, [record.iri]).get(record.iri, []),
        "difference": reach.name_targets(request.user, vocabulary, difference),
        "can_review": record.review and policies.can_review(request.user, vocabulary),
    }


_TABS = {"details": _details, "children": _children, "review": _review}
