"""A vocabulary's history: the list of changes, what one of them did, and undoing it."""

from contextlib import suppress

from django.contrib import messages
from django.core.exceptions import FieldDoesNotExist
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from registry import history, policies
from registry.actions import editing
from registry.metathesaurus.models import Part, Project
from registry.models import Record, Vocabulary
from registry.store.lines import Line, Reader
from registry.store.snapshot import Snapshot
from workflows.screens.access import POST, Request, page_of, screen

# A larger change is reversed by uploading the earlier file, which runs as a job.
UNDO_LIMIT = 20_000


@screen(policies.can_view)
def listing(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    page = page_of(request, vocabulary.changes.all())
    return render(request, "workflows/history.html", {"vocabulary": vocabulary, "page": page})


@screen(policies.can_view)
def detail(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    """The resources that a change touched, each with what it did to their statements."""
    shown = get_object_or_404(vocabulary.changes, pk=pk)
    page = page_of(request, history.records_of(shown).select_related("content").order_by("pk"))
    rows: list[tuple[Record, list[Line]]] = [(record, []) for record in page]
    if shown.revision is not None:
        ended = Record.objects.filter(
            iri__among=[r.iri for r in page], vocabulary=vocabulary, died=shown.revision
        )
        old = {record.iri: record.triples for record in ended.select_related("content")}
        new = {record.iri: record.triples for record in page if record.born == shown.revision}
        reader = Reader(Snapshot.working(vocabulary), [*old.values(), *new.values()])
        rows = [(r, reader.difference(r.iri, old.get(r.iri, []), new.get(r.iri, []))) for r in page]
    can_undo = shown.revision and shown.submission is None and page.paginator.count <= UNDO_LIMIT
    context = {"vocabulary": vocabulary, "change": shown, "page": page, "rows": rows, "can_undo": can_undo}
    fields = [(_field_label(name), values) for name, values in shown.data.get("fields", {}).items()]
    return render(request, "workflows/change.html", {**context, "fields": fields})


def _field_label(name: str) -> str:
    """A change names a field of the registration, a metathesaurus's rule, or a part of its concept."""
    for model in (Vocabulary, Project):
        with suppress(FieldDoesNotExist):
            return capfirst(str(getattr(model._meta.get_field(name), "verbose_name", name)))
    return str(dict(Part.choices).get(name, name))


@screen(policies.can_edit, POST)
def undo(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    editing.undo(request.user, get_object_or_404(vocabulary.changes, pk=pk, submission=None))
    messages.success(request, _("The change has been undone."))
    return redirect("workspace:history", vocabulary.token)
