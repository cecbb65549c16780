"""Proposing that a concept be superseded or retired."""

from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from registry import policies
from registry.actions import concepts
from registry.errors import Refused
from registry.models import State, Vocabulary
from registry.store.snapshot import Snapshot
from workflows import submissions
from workflows.screens.access import FORM, Request, record_or_404, screen
from workflows.screens.editor.views import require_in_branch
from workflows.screens.widgets import ConceptPicker


class ProposalForm(forms.Form):
    seen = forms.IntegerField(widget=forms.HiddenInput)
    state = forms.ChoiceField(
        label=gettext_lazy("Proposal"),
        widget=forms.RadioSelect,
        initial=State.SUPERSEDED,
        choices=[
            (State.SUPERSEDED.value, gettext_lazy("Supersede it: another concept takes its place")),
            (State.RETIRED.value, gettext_lazy("Retire it: nothing takes its place")),
        ],
    )
    successor = forms.CharField(
        label=gettext_lazy("Successor"),
        required=False,
        help_text=gettext_lazy("The concept to use instead, when this one is superseded."),
    )
    reason = forms.CharField(label=gettext_lazy("Reason"), widget=forms.Textarea({"rows": 3}))

    def clean(self) -> dict[str, Any]:
        choice = self.cleaned_data
        if choice.get("state") == State.RETIRED:
            choice["successor"] = ""
        elif choice.get("successor") == "":
            self.add_error("successor", _("Choose the concept that takes its place."))
        return choice


@screen(policies.can_edit, FORM)
def propose(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot = Snapshot.working(vocabulary)
    record = record_or_404(request, snapshot)
    require_in_branch(request, snapshot, record)
    form = ProposalForm(request.POST or None, initial={"seen": record.pk})
    form.fields["successor"].widget = ConceptPicker(vocabulary)
    if form.is_valid():
        successor, reason, seen = (form.cleaned_data[name] for name in ("successor", "reason", "seen"))
        try:
            with transaction.atomic():
                concepts.propose_deprecation(
                    request.user, vocabulary, record.iri, successor, reason, seen=seen
                )
                return redirect(submissions.submit(request.user, vocabulary, [record.iri], reason))
        except Refused as refusal:
            form.add_error(None, str(refusal))
            form.data = {**request.POST.dict(), "seen": record.pk}
    context = {"vocabulary": vocabulary, "record": record, "form": form}
    context["children"] = snapshot.children(record.iri).count()
    return render(request, "workflows/editor/propose.html", context)
