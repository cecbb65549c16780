"""Registering a vocabulary."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render

from registry import policies
from registry.actions import vocabularies
from registry.models import Vocabulary
from workflows.screens.access import FORM, Request, screen


class StartForm(forms.ModelForm):
    class Meta:
        model = Vocabulary
        fields = ["title", "token"]


@screen(policies.is_submitter, FORM)
def register(request: Request) -> HttpResponse:
    form = StartForm(request.POST or None)
    if form.is_valid() and request.user.organization:
        vocabulary = vocabularies.register(request.user, request.user.organization, **form.cleaned_data)
        return redirect("workspace:vocabulary", vocabulary.token)
    return render(request, "workflows/registration/start.html", {"form": form})
