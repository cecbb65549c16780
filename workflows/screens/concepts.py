"""The working copy's concepts: the list, and one concept with everything that can be done to it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from qc.runs import findings_about
from registry import history, policies
from registry.alignment.stored.reach import name_targets
from registry.errors import Refused
from registry.models import Kind, Record, State, Transition, Vocabulary
from registry.rdf.namespaces import SKOS, shorten
from registry.store import transitions
from registry.store.lines import Reader
from registry.store.snapshot import Snapshot
from workflows import deprecating
from workflows.screens.access import FORM, Request, page_of, record_or_404, screen
from workflows.screens.filters import ConceptFilter
from workflows.screens.widgets import ConceptPicker
from workflows.templatetags.workspace import concept_url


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


class DeprecationForm(forms.Form):
    state = forms.ChoiceField(label=gettext_lazy("New state"), widget=forms.RadioSelect)
    successor = forms.CharField(
        label=gettext_lazy("Successor"),
        required=False,
        help_text=gettext_lazy("The concept to use instead, when this one is superseded."),
    )
    reason = forms.CharField(label=gettext_lazy("Reason"), widget=forms.Textarea({"rows": 3}))

    def __init__(self, data: Any, record: Record) -> None:
        super().__init__(data)
        possible = [s for s in (State.SUPERSEDED, State.RETIRED) if record.state in transitions.SOURCES[s]]
        self.fields["state"].choices = [(state.value, state.label) for state in possible]  # type: ignore[attr-defined]
        self.fields["state"].initial = possible[0] if possible else None
        self.fields["successor"].widget = ConceptPicker(record.vocabulary)


@screen(policies.can_review, FORM)
def deprecate(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    record = record_or_404(request, Snapshot.working(vocabulary))
    form = DeprecationForm(request.POST or None, record)
    if form.is_valid():
        choice = form.cleaned_data
        try:
            deprecating.deprecate(
                request.user,
                vocabulary,
                [record.iri],
                State(choice["state"]),
                choice["reason"],
                choice["successor"],
            )
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Recorded. The public will see it with the next release."))
            return redirect(concept_url(vocabulary, record.iri))
    return render(
        request, "workflows/deprecate.html", {"vocabulary": vocabulary, "record": record, "form": form}
    )
