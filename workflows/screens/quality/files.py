"""Checking a file before anything is registered."""

import uuid
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django import forms
from django.core.files.storage import default_storage
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from qc.catalogue import Check, by_topic, vocabulary_checks
from qc.checks.shapes import CUSTOM
from qc.runs import file_runs
from registry import policies
from registry.formats import limits
from registry.models import User
from registry.models.vocabularies import validate_iri
from registry.store.forms import plain
from workflows import checking, jobs
from workflows.models import Job
from workflows.screens.access import FORM, Request, screen
from workflows.screens.following import follow
from workflows.screens.quality.content import ContentForm

_FOLDER = "checking"
_WAITING_AT_MOST = 2


def _offered(user: User) -> list[Check]:
    """Only people whom the authority has verified may make the server look addresses up."""
    checks = (c for c in vocabulary_checks().values() if c.name not in (CUSTOM, "missing-in-link"))
    return [check for check in checks if not check.on_request or policies.has_role(user)]


class FileForm(ContentForm):
    file = forms.FileField(
        label=_("File"), help_text=_("SKOS in any RDF format, or a table. It may be gzipped.")
    )
    checks = forms.MultipleChoiceField(error_messages={"required": _("Choose at least one check.")})
    namespace = forms.CharField(
        label=_("Namespace"),
        required=False,
        max_length=500,
        validators=[validate_iri],
        help_text=_("Report only on the concepts whose IRI begins with this."),
    )
    every_concept = forms.BooleanField(
        label=_("Also report on concepts that the file only refers to"), required=False
    )
    encoding = forms.CharField(
        label=_("Encoding"),
        required=False,
        max_length=30,
        help_text=_("Such as gb18030, if the file is not UTF-8."),
    )
    shapes = forms.FileField(label=_("Extra SHACL shapes"), required=False)

    def __init__(self, user: User, *data: Any) -> None:
        super().__init__(*data)
        self.user, self.offered = user, _offered(user)
        self.fields["checks"].choices = [(c.name, c.name) for c in self.offered]  # type: ignore[attr-defined]
        self.fields["checks"].initial = [check.name for check in self.offered if not check.on_request]

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > limits.FILE_SIZE.value:
            raise forms.ValidationError(str(limits.FILE_SIZE.refusal()))
        waiting = self.user.jobs.filter(function=jobs.name_of(checking.check_file), status__in=Job.ACTIVE)
        if waiting.count() >= _WAITING_AT_MOST:
            raise forms.ValidationError(
                _("Your earlier files are still being checked. Wait for them to finish.")
            )
        return self.cleaned_data["file"]

    def start(self) -> Job:
        _discard_forgotten()
        given = self.cleaned_data
        files = {
            role: [
                default_storage.save(f"{_FOLDER}/{uuid.uuid4().hex}", given[role]),
                plain(given[role].name),
            ]
            for role in ("file", "shapes")
            if given[role]
        }
        choices = {name: given[name] for name in ("checks", "namespace", "every_concept", "encoding")}
        choices["settings"] = self.content()
        page = reverse("workspace:check-file")
        return jobs.start(checking.check_file, self.user, None, page, files=files, choices=choices)


def _discard_forgotten() -> None:
    """A job deletes its files, unless it was cancelled before it began."""
    for name in default_storage.listdir(_FOLDER)[1] if default_storage.exists(_FOLDER) else ():
        with suppress(FileNotFoundError):
            if default_storage.get_modified_time(f"{_FOLDER}/{name}") < timezone.now() - timedelta(days=1):
                default_storage.delete(f"{_FOLDER}/{name}")


@screen(policies.is_signed_in, FORM)
def upload(request: Request) -> HttpResponse:
    form = FileForm(request.user, *([request.POST, request.FILES] if request.method == "POST" else []))
    if form.is_valid():
        return follow(request, form.start())
    context = {"form": form, "topics": by_topic(form.offered), "runs": file_runs(request.user)}
    return render(request, "workflows/quality/check_file.html", context)
