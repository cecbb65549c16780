"""Starting the quality checks, on a file or on a working copy."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from ninja import File, Form, Query, Router, Status, UploadedFile

from publishing.finding import limits
from registry.errors import InputError
from registry.store.snapshot import Snapshot
from workflows import checking
from workflows.api import schemas
from workflows.api.access import Call, answers, vocabulary_of
from workflows.api.following import job_data
from workflows.api.parsing import json_object
from workflows.screens.quality.content import ContentForm
from workflows.screens.quality.files import FileForm

router = Router(tags=["Checking"])


def _form(request: Call, choices: schemas.FileChoices) -> FileForm:
    """The screen's own form, so that both accept and refuse the same."""
    settings = json_object(choices.settings or "{}", "settings")
    if unknown := settings.keys() - ContentForm.base_fields.keys():
        raise InputError(_("There is no setting called “%(name)s”.") % {"name": min(unknown)})
    data = {name: " ".join(map(str, v)) if isinstance(v, list) else str(v) for name, v in settings.items()}
    form = FileForm(request.auth, data | choices.model_dump(), request.FILES)
    form.data = {
        **form.data,
        "checks": choices.checks.replace(",", " ").split() or form.fields["checks"].initial,
    }
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    return form


@router.post("/checks", response=answers(schemas.Job, 429, status=202), summary="Check a file")
def check_file(
    request: Call,
    choices: Form[schemas.FileChoices],
    file: File[UploadedFile],
    shapes: File[UploadedFile | None] = None,
) -> Any:
    """`shapes` are extra SHACL shapes. Nothing is kept but the report, which is the job's `result`."""
    limits.ration(request)
    return Status(202, job_data(request, _form(request, choices).start()))


@router.post(
    "/vocabularies/{token}/checks",
    response=answers(schemas.Job, 409, 429, status=202),
    summary="Check the working copy",
)
def check_vocabulary(
    request: Call,
    token: str,
    branch: str = Query("", description="Check only this concept and those below it."),
    links: bool = Query(False, description="Also look up every web address."),
) -> Any:
    """With the vocabulary's own settings. The report is the job's `result`."""
    vocabulary = vocabulary_of(request, token)
    limits.ration(request)
    if branch and not Snapshot.working(vocabulary).get(branch):
        raise InputError(_("The vocabulary has no concept %(iri)s.") % {"iri": branch})
    return Status(202, job_data(request, checking.start_check(request.auth, vocabulary, branch, links)))
