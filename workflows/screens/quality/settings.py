"""The authority's settings of the checks for one vocabulary."""

import tempfile
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qc import actions, catalogue
from qc.checks.shapes import PROFILE
from qc.findings import SEVERITIES
from qc.models import CheckSettings
from qc.settings import OFF, Settings
from qc.shacl import custom
from registry import policies
from registry.errors import InputError, Refused
from registry.models import Vocabulary
from registry.store.forms import plain
from workflows.screens.access import FORM, POST, Request, back, screen
from workflows.screens.quality.content import ContentForm

_LARGEST_SHAPES = 2 * 2**20


class SettingsForm(ContentForm):
    shapes = forms.FileField(
        label=_("File of shapes"), required=False, help_text=_("SHACL, in Turtle or another RDF format.")
    )
    remove_shapes = forms.BooleanField(label=_("Remove the present shapes"), required=False)
    shapes_seconds = forms.IntegerField(
        label=_("Time limit of the shapes, in seconds"), min_value=1, max_value=3600
    )

    def __init__(self, vocabulary: Vocabulary, data: Any, files: Any) -> None:
        self.vocabulary, self.current = vocabulary, CheckSettings.of(vocabulary)
        super().__init__(data, files, initial={**asdict(self.current), "shapes": None})
        self.fields["classification"].help_text = _(
            "The token of another vocabulary, the IRI of a scheme, or a namespace. A concept's categories "
            "are its mappings into it."
        )
        known = (
            catalogue.all_checks() if hasattr(vocabulary, "metathesaurus") else catalogue.vocabulary_checks()
        )
        # The gates' own profile is the same for every vocabulary.
        self.checks = [check for check in known.values() if check.name != PROFILE]
        levels = [*((level, gettext(title)) for level, title in SEVERITIES.items()), (OFF, gettext("Off"))]
        for check in self.checks:
            usual = gettext("%(severity)s (default)")
            self.fields[check.name] = forms.ChoiceField(
                label=gettext(check.title),
                required=False,
                choices=[
                    (v, usual % {"severity": text} if v == check.severity else text) for v, text in levels
                ],
                initial=self.current.severities.get(check.name, check.severity),
            )

    def topics(self) -> list[tuple[catalogue.Topic, list[tuple[catalogue.Check, forms.BoundField]]]]:
        return [
            (t, [(c, self[c.name]) for c in checks]) for t, checks in catalogue.by_topic(self.checks).items()
        ]

    def is_token(self, classification: str) -> bool:
        """Its owner will see its categories in findings, so it must be public or their own."""
        readable = Q(organization=self.vocabulary.organization_id) | Q(pk__in=Vocabulary.objects.public())
        return (
            Vocabulary.objects.filter(readable, token=classification).exclude(pk=self.vocabulary.pk).exists()
        )

    def clean_shapes(self) -> tuple[str, str] | None:
        file = self.cleaned_data["shapes"]
        if not file:
            return None
        if file.size > _LARGEST_SHAPES:
            raise forms.ValidationError(_("A file of shapes may hold at most 2 MB."))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "shapes")
            path.write_bytes(file.read())
            try:
                return custom.load(path, file.name), plain(file.name)
            except InputError as error:
                raise forms.ValidationError([error.message, *error.problems]) from error

    def settings(self) -> Settings:
        given = self.cleaned_data
        kept = ("", "") if given["remove_shapes"] else (self.current.shapes, self.current.shapes_name)
        shapes, name = given["shapes"] or kept
        severities = {c.name: given[c.name] for c in self.checks if given[c.name] not in ("", c.severity)}
        chosen = Settings(severities, shapes=shapes, shapes_name=name, shapes_seconds=given["shapes_seconds"])
        return replace(chosen, **self.content())


@screen(policies.is_authority, FORM)
def edit(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = SettingsForm(vocabulary, request.POST or None, request.FILES or None)
    if form.is_valid():
        actions.configure(request.user, vocabulary, form.settings())
        messages.success(request, gettext("Saved. The settings apply from the next check and the next gate."))
        return redirect("workspace:quality", vocabulary.token)
    return render(request, "workflows/quality/settings.html", {"vocabulary": vocabulary, "form": form})


@screen(policies.can_view)
def shapes(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    """So that a submitter can try them at home, with `termhouse check --shapes`."""
    if not (text := CheckSettings.of(vocabulary).shapes):
        raise Http404
    disposition = content_disposition_header(True, f"{vocabulary.token}-shapes.ttl")
    return HttpResponse(text, "text/turtle; charset=utf-8", headers={"Content-Disposition": disposition})


@screen(policies.can_view, POST)
def accept_word(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    word = request.POST.get("word", "").strip()
    if len(word.split()) != 1 or len(word) > 100:
        raise Refused(gettext("Give one word."))
    actions.accept_word(request.user, vocabulary, word)
    messages.success(request, gettext("“%(word)s” is accepted from the next check on.") % {"word": word})
    return back(request)
