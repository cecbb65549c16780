"""The working copy's concepts: the list, and one concept's page."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from qc.runs import findings_about
from registry import history, policies
from registry.alignment.stored.reach import name_targets
from registry.models import Kind, Record, State, Transition, Vocabulary
from registry.rdf.namespaces import SKOS, shorten
from registry.store.lines import Reader
from registry.store.snapshot import Snapshot
from workflows.screens.access import Request, page_of, record_or_404, screen
from workflows.screens.filters import ConceptFilter


def _feedback(records: list[Record]) -> dict[int, Any]:
    """The latest return of each record that is still as the expert saw it."""
    waiting = [record.pk for record in records if record.state == State.INCOMPLETE]
    returns = Transition.objects.filter(record__among=waiting, change__action="return").select_related(
        "change"
    )
    return {transition.record_id: transition.change for transition in returns.order_by("pk")}


@screen(policies.can_view)
def listing(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = ConceptFilter(request.GET, vocabulary)
    page = page_of(request, form.apply(form.snapshot.records()), 100)
    feedback = _feedback(list(page))
    rows = [(record, feedback.get(record.pk)) for record in page]
    return render(
        request,
        "workflows/concepts.html",
        {"vocabulary": vocabulary, "form": form, "page": page, "rows": rows},
    )


@screen(policies.can_view)
def detail(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot = Snapshot.working(vocabulary)
    record = record_or_404(request, snapshot)
    released = Snapshot.released(vocabulary).get(record.iri)
    reader = Reader(snapshot, [record.triples, released.triples if released else []])
    difference = reader.difference(record.iri, released.triples, record.triples) if released else []
    children = snapshot.children(record.iri)
    related = snapshot.neighbours([record.iri], [], [shorten(SKOS.related)]).get(record.iri, set())
    related -= {value for _subject, name, value in record.triples if name == SKOS.related}
    can_deprecate = record.kind == Kind.CONCEPT and record.state in (State.QUALIFIED, State.SUPERSEDED)
    context = {
        "vocabulary": vocabulary,
        "record": record,
        "released": released,
        "lines": name_targets(request.user, vocabulary, reader.lines(record.iri, record.triples)),
        "difference": name_targets(request.user, vocabulary, difference),
        "parents": snapshot.find(snapshot.parents([record.iri]).get(record.iri, ())).values(),
        "related": snapshot.find(sorted(related)[:100]).values(),
        "children": children[:100],
        "child_count": children.count(),
        "findings": findings_about(vocabulary, [record.iri]).get(record.iri, []),
        "feedback": _feedback([record]).get(record.pk),
        "events": history.events(vocabulary, record.iri)[:10],
        "can_deprecate": can_deprecate and record.review is None,
    }
    return render(request, "workflows/concept.html", context)
