"""A vocabulary's history: the list of changes, what one of them did, and undoing it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from registry import history, policies
from registry.actions import editing
from registry.errors import Refused
from registry.models import Record, Vocabulary
from registry.store.lines import Line, Reader
from registry.store.snapshot import Snapshot
from workflows.screens import naming
from workflows.screens.access import POST, Request, page_of, screen
from workflows.screens.versions import fields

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
        differences = [reader.difference(r.iri, old.get(r.iri, []), new.get(r.iri, [])) for r in page]
        rows = list(zip(page, naming.with_targets(request.user, vocabulary, differences), strict=True))
    can_undo = shown.revision and shown.submission is None and page.paginator.count <= UNDO_LIMIT
    context = {"vocabulary": vocabulary, "change": shown, "page": page, "rows": rows, "can_undo": can_undo}
    return render(request, "workflows/change.html", {**context, "fields": fields.described(shown)})


@screen(policies.can_edit, POST)
def undo(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    change = get_object_or_404(vocabulary.changes, pk=pk, submission=None)
    if history.records_of(change)[UNDO_LIMIT:].exists():
        raise Refused(_("This change is too large to undo here. Upload the earlier file instead."))
    editing.undo(request.user, change)
    messages.success(request, _("The change has been undone."))
    return redirect("workspace:history", vocabulary.token)
