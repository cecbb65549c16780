"""A resource's whole history, with each earlier form and a way back to it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from registry import history, policies
from registry.actions import restoring
from registry.errors import Refused
from registry.models import Record, Vocabulary
from registry.store.lines import Line, Reader
from registry.store.snapshot import Snapshot
from workflows.addresses import concept_url
from workflows.screens import naming
from workflows.screens.access import FORM, Request, page_of, screen


def _stored(working: Snapshot) -> QuerySet[Record]:
    """Every form there has been, but not those of an import that is still running."""
    return Record.objects.filter(vocabulary=working.vocabulary, born__lte=working.revision)


@screen(policies.can_view)
def concept_history(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    iri, working = request.GET.get("iri", ""), Snapshot.working(vocabulary)
    latest = None if "\0" in iri else _stored(working).filter(iri=iri).order_by("born").last()
    if latest is None:
        raise Http404
    current = working.get(iri)
    page = page_of(request, history.events(vocabulary, iri), 30)
    reader = Reader(working, [form.triples for e in page for form in (e.before, e.after) if form])

    def difference(event: history.Event) -> list[Line]:
        return reader.difference(iri, *(form.triples if form else [] for form in (event.before, event.after)))

    def row(event: history.Event, summary: str, lines: list[Line]) -> dict[str, Any]:
        # A removal offers the form that it ended; any other change, the form that it made.
        form = event.after or event.before
        differs = form is not None and (current is None or form.fingerprint != current.fingerprint)
        return {"event": event, "summary": summary, "lines": lines, "earlier": form if differs else None}

    summaries = [summary for _change, summary in naming.summaries(request.user, (e.change for e in page))]
    differences = naming.with_targets(request.user, vocabulary, [difference(event) for event in page])
    context = {
        "vocabulary": vocabulary,
        "record": latest,
        "current": current,
        "page": page,
        "rows": list(map(row, page, summaries, differences)),
    }
    return render(request, "workflows/versions/history.html", context)


class RestoreForm(forms.Form):
    seen = forms.IntegerField(required=False, widget=forms.HiddenInput)
    reason = forms.CharField(label=gettext_lazy("Reason"), required=False, max_length=1000)


@screen(policies.can_view, FORM)
def earlier_form(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    working = Snapshot.working(vocabulary)
    record = get_object_or_404(_stored(working), pk=pk)
    current = working.get(record.iri)
    form, refusal = RestoreForm(request.POST if request.method == "POST" else None), ""
    policies.require(not form.is_bound or policies.can_edit(request.user, vocabulary))
    if form.is_valid():
        try:
            if restoring.restore(request.user, record, **form.cleaned_data):
                messages.success(request, _("Restored. Submit it for review when it is ready."))
            return redirect(concept_url(vocabulary, record.iri))
        except Refused as error:
            refusal = str(error)
    present = current.triples if current else []
    reader = Reader(working, [record.triples, present])
    shown = [reader.lines(record.iri, record.triples), reader.difference(record.iri, present, record.triples)]
    lines, difference = naming.with_targets(request.user, vocabulary, shown)
    context = {
        "vocabulary": vocabulary,
        "record": record,
        "current": current,
        "differs": current is None or current.fingerprint != record.fingerprint,
        "change": vocabulary.changes.filter(revision=record.born).first(),
        "lines": lines,
        "difference": difference,
        "form": form,
        "refusal": refusal,
    }
    return render(request, "workflows/versions/form.html", context, status=409 if refusal else 200)
