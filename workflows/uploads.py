"""An upload's way into the working copy: straight in, or by way of a preview that the submitter confirms."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.files import File
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import formats, policies
from registry.actions import importing
from registry.errors import InputError, Refused
from registry.formats import limits
from registry.formats.base import ReadOptions
from registry.formats.tables.previews import Preview, explain, summarise
from registry.models import Upload, User, Vocabulary
from registry.progress import Progress
from registry.store.forms import plain
from workflows import jobs, stepping
from workflows.models import Job


def url_of(upload: Upload) -> str:
    return reverse("workspace:upload", args=[upload.vocabulary.token, upload.pk])


def latest_job(upload: Upload) -> Job | None:
    return upload.vocabulary.jobs.filter(arguments__upload=upload.pk).first()


def active_job(upload: Upload) -> Job | None:
    return upload.vocabulary.jobs.filter(arguments__upload=upload.pk, status__in=Job.ACTIVE).first()


def is_stale(upload: Upload) -> bool:
    """Whether the working copy has changed since the file was compared with it."""
    return (
        upload.status == Upload.Status.EXAMINED and upload.summary["revision"] != upload.vocabulary.revision
    )


def last_options(vocabulary: Vocabulary) -> ReadOptions:
    """The last import's choices, but for passing over bad rows."""
    options = ReadOptions(**vocabulary.read_options)
    options.table = {name: value for name, value in options.table.items() if name != "skip_problems"}
    return options


def send(
    user: User,
    vocabulary: Vocabulary,
    file: File,
    options: ReadOptions | None = None,
    confirmed: bool = False,
) -> Upload:
    """Keep a file, and start on it."""
    limits.FILE_SIZE.check(file.size or 0)
    options = options or last_options(vocabulary)
    upload = importing.receive(user, vocabulary, file, options)
    start(user, upload, confirmed)
    return upload


def confirm(user: User, upload: Upload) -> bool:
    """Whether the file is being imported. One whose differences are out of date is compared again."""
    if upload.status != Upload.Status.EXAMINED:
        raise Refused(_("This file is not waiting for confirmation."))
    fresh = not is_stale(upload)
    start(user, upload, confirmed=fresh)
    return fresh


@transaction.atomic
def start(user: User, upload: Upload, confirmed: bool = False) -> Job:
    """A table, or a new edition, is only examined until the submitter has confirmed it."""
    policies.require(policies.can_manage(user, upload.vocabulary))
    stored = Upload.objects.select_for_update().only("status").get(pk=upload.pk)
    if stored.status == Upload.Status.IMPORTED or active_job(upload):
        raise stepping.already_done()
    return jobs.start(take_in, user, upload.vocabulary, url_of(upload), upload=upload.pk, confirmed=confirmed)


@transaction.atomic
def read_again(user: User, upload: Upload, options: ReadOptions) -> Job:
    job = start(user, upload)
    importing.set_options(user, upload, options)
    return job


@jobs.job(gettext_noop("Importing a file"))
def take_in(job: Job, progress: Progress, upload: int, confirmed: bool) -> dict[str, Any]:
    """The result holds a preview, or what the submitter needs in order to mend a failure."""
    file = Upload.objects.get(pk=upload)
    result: dict[str, Any] = {"upload": file.pk}
    # What was confirmed is a difference, and edits may have come while the job waited or before a retry.
    confirmed = confirmed and file.summary.get("revision") in (None, file.vocabulary.revision)
    try:
        if file.status == Upload.Status.IMPORTED:
            pass
        elif confirmed or not (file.vocabulary.revision or _is_table(file)):
            importing.import_upload(job.actor, file, progress)
        else:
            reading = importing.examine(job.actor, file, progress)
            result["preview"] = _stored(summarise(reading, file.vocabulary.language))
    except InputError as error:
        Job.objects.filter(pk=job.pk).update(result=result | {"preview": _stored(explain(error))})
        raise
    return result | {"status": file.status}


def _stored(preview: Preview) -> dict[str, Any]:
    """Without the notices, which the upload's own summary has in every language."""
    text = json.dumps(preview.as_json() | {"notices": []})
    return json.loads(text, object_hook=lambda item: {key: _plain(value) for key, value in item.items()})


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return plain(value) if isinstance(value, str) else value


def _is_table(upload: Upload) -> bool:
    """A file that cannot even be recognised is left to the import, which records why."""
    with suppress(InputError):
        return formats.recognise(Path(upload.file.path), upload.name) == "table"
    return False
