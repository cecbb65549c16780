"""An expert's screen for superseding or retiring a concept that was reviewed before."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from registry import policies
from registry.errors import Refused
from registry.models import Record, State, Vocabulary
from registry.store import transitions
from registry.store.snapshot import Snapshot
from workflows import deprecating
from workflows.addresses import concept_url
from workflows.screens.access import FORM, Request, record_or_404, screen
from workflows.screens.widgets import ConceptPicker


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
