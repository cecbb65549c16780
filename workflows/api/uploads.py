"""Uploading a file to a vocabulary, and confirming it."""

from dataclasses import replace
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import File, Form, Router, Status, UploadedFile

from registry import policies
from registry.errors import Conflict
from registry.formats.base import ANY_CONTEXT, ReadOptions
from registry.formats.tables.choices import check_choices
from registry.models import Upload, Vocabulary
from registry.models.vocabularies import validate_iri, validate_language
from registry.store.forms import plain
from workflows import uploads
from workflows.api import schemas
from workflows.api.access import Call, answers, vocabulary_of
from workflows.api.following import address, job_data
from workflows.api.parsing import json_object

router = Router(tags=["Uploading"])
_LARGEST_CONTEXT = 4 << 20
_NOTICES_SHOWN = 1000


def _upload(request: Call, upload: Upload) -> dict[str, Any]:
    job = uploads.latest_job(upload)
    return {
        **{name: getattr(upload, name) for name in ("id", "name", "size", "sha256", "status", "error")},
        "notices": [str(notice) for notice in upload.notices[:_NOTICES_SHOWN]],
        "summary": {name: value for name, value in upload.summary.items() if name != "notices"},
        "preview": job.result.get("preview", {}) if job else {},
        "job": job and job_data(request, job),
        "url": address(request, "get_upload", upload.vocabulary.token, upload.pk),
        "page": request.build_absolute_uri(uploads.url_of(upload)),
    }


def _options(vocabulary: Vocabulary, given: schemas.Reading, context: UploadedFile | None) -> ReadOptions:
    texts = given.model_dump(include={"base", "language", "encoding"}, exclude_none=True)
    chosen: dict[str, Any] = {name: plain(text) for name, text in texts.items()}
    options = replace(uploads.last_options(vocabulary), **chosen)
    if given.base:
        validate_iri(given.base)
    if given.language:
        validate_language(given.language)
    if given.table:
        options.table = json_object(given.table, "table")
        check_choices(options.table)
    if context:
        options.contexts = {ANY_CONTEXT: json_object(context.read(_LARGEST_CONTEXT), "context")}
    return options


@router.post(
    "/vocabularies/{token}/uploads",
    response=answers(schemas.Upload, 409, status=202),
    summary="Upload a file",
)
def upload(
    request: Call,
    token: str,
    reading: Form[schemas.Reading],
    file: File[UploadedFile],
    context: File[UploadedFile | None] = None,
) -> Any:
    """A first RDF file is imported at once. A table or a new edition is examined, and waits to be confirmed.

    `context` is a copy of the JSON-LD context that the file names, if it names one.
    """
    user, vocabulary = request.auth, vocabulary_of(request, token)
    policies.require(policies.can_manage(user, vocabulary))
    received = uploads.send(user, vocabulary, file, _options(vocabulary, reading, context), reading.confirm)
    return Status(202, _upload(request, received))


@router.get(
    "/vocabularies/{token}/uploads/{id}", response=answers(schemas.Upload), summary="See what was read"
)
def get_upload(request: Call, token: str, id: int) -> Any:
    return _upload(request, get_object_or_404(vocabulary_of(request, token).uploads, pk=id))


@router.post(
    "/vocabularies/{token}/uploads/{id}/confirm",
    response=answers(schemas.Upload, 409, status=202),
    summary="Import an examined file",
)
def confirm_upload(request: Call, token: str, id: int) -> Any:
    vocabulary = vocabulary_of(request, token)
    policies.require(policies.can_manage(request.auth, vocabulary))
    examined = get_object_or_404(vocabulary.uploads, pk=id)
    if not uploads.confirm(request.auth, examined):
        raise Conflict(_("The vocabulary has changed, so the file is being compared again. Then confirm it."))
    return Status(202, _upload(request, examined))
