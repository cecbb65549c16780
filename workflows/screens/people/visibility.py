"""Withdrawing a false vocabulary from public view, and reinstating it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from registry import policies
from registry.actions import vocabularies
from registry.models import Vocabulary
from workflows.screens.access import FORM, Request, screen
from workflows.screens.people.forms import ReasonForm


@screen(policies.is_authority, FORM)
def visibility(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = ReasonForm(request.POST or None)
    form.fields["reason"].required = True
    if form.is_valid():
        action = vocabularies.reinstate if "reinstate" in request.POST else vocabularies.withdraw
        action(request.user, vocabulary, form.cleaned_data["reason"])
        messages.success(request, _("Your decision is recorded."))
        return redirect("workspace:vocabulary", vocabulary.token)
    return render(request, "workflows/people/visibility.html", {"vocabulary": vocabulary, "form": form})
