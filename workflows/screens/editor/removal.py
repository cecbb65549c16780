"""Deleting, and the bin."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from registry import policies
from registry.actions import bin as recycling
from registry.models import Kind, Vocabulary
from registry.rdf.captions import caption
from registry.rdf.namespaces import PREFIXES
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows.screens.access import FORM, Request, page_of, record_or_404, screen
from workflows.screens.editor import posting
from workflows.screens.editor.views import require_in_branch

Links = recycling.Links


class DeletionForm(forms.Form):
    seen = forms.IntegerField(widget=forms.HiddenInput, required=False)
    links = forms.ChoiceField(label=gettext_lazy("The links to it"), widget=forms.RadioSelect, required=False)
    reason = forms.CharField(label=gettext_lazy("Reason (optional)"), required=False)

    def __init__(self, data: Any, seen: int, has_referrers: bool, has_children: bool) -> None:
        super().__init__(data, initial={"seen": seen, "links": Links.LIFT if has_children else Links.REMOVE})
        choices = {
            Links.LIFT: _("Remove them, and move its narrower concepts up one level"),
            Links.REMOVE: _("Remove them"),
            Links.KEEP: _("Leave them, pointing at nothing"),
        }
        offered = [(link.value, text) for link, text in choices.items() if has_children or link != Links.LIFT]
        self.fields["links"].choices = offered  # type: ignore[attr-defined]
        if not (has_referrers or has_children):
            del self.fields["links"]


def _relation(name: str) -> str:
    prefix, _colon, rest = name.partition(":")
    return caption(PREFIXES[prefix] + rest if prefix in PREFIXES else name)


@screen(policies.can_edit, FORM)
def delete(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot = Snapshot.working(vocabulary)
    record = record_or_404(request, snapshot)
    require_in_branch(request, snapshot, record)
    page = page_of(request, snapshot.referrers(record.iri).exclude(record=record).order_by("pk"))
    children = snapshot.children(record.iri).count()
    data = request.POST if request.method == "POST" else None
    form = DeletionForm(data, record.pk, page.paginator.count > 0, children > 0)
    if form.is_valid():
        choice = form.cleaned_data
        links = Links(choice.get("links") or Links.REMOVE)
        recycling.delete(
            request.user, vocabulary, record.iri, links, reason=choice["reason"], seen=choice["seen"]
        )
        messages.success(
            request, _("“%(label)s” is in the bin. You can restore it from there.") % {"label": record}
        )
        return redirect(posting.next_url(request) or reverse("workspace:bin", args=[vocabulary.token]))
    viewable = policies.viewable(request.user)
    others = Vocabulary.objects.exclude(pk=vocabulary.pk)
    context = {
        "vocabulary": vocabulary,
        "record": record,
        "form": form,
        "page": page,
        "referrers": [(link.record, _relation(link.relation)) for link in page],
        "children": children,
        "elsewhere": recycling.referring_vocabularies(
            record.iri, others.public(), others.filter(pk__in=viewable)
        ),
        "is_published": record.kind == Kind.CONCEPT and recycling.ever_published(vocabulary, [record.iri]),
    }
    return render(request, "workflows/editor/delete.html", context)


@screen(policies.can_edit, FORM)
def contents(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    if request.method == "POST":
        iris = {plain(iri) for iri in request.POST.getlist("iri")}
        if request.POST.get("action") == "purge":
            recycling.purge(request.user, vocabulary, iris)
            messages.success(request, _("Purged from the bin: %(count)s") % {"count": len(iris)})
        else:
            recycling.restore(request.user, vocabulary, iris)
            messages.success(request, _("Restored from the bin: %(restored)s") % {"restored": len(iris)})
        return redirect("workspace:bin", vocabulary.token)
    page = page_of(request, recycling.contents(Snapshot.working(vocabulary)), 100)
    changes = {c.revision: c for c in vocabulary.changes.filter(revision__among={r.died for r in page})}
    published = recycling.ever_published(vocabulary, [record.iri for record in page])
    rows = [(record, changes.get(record.died), record.iri in published) for record in page]
    return render(
        request, "workflows/editor/bin.html", {"vocabulary": vocabulary, "page": page, "rows": rows}
    )
