"""An upload's way into the working copy: straight in, or by way of the submitter's confirmation."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_noop

from registry import formats, policies
from registry.actions import importing
from registry.errors import InputError
from registry.models import Upload, User
from registry.progress import Progress
from workflows import jobs, stepping
from workflows.models import Job


def url_of(upload: Upload) -> str:
    return reverse("workspace:upload", args=[upload.vocabulary.token, upload.pk])


def active_job(upload: Upload) -> Job | None:
    return upload.vocabulary.jobs.filter(arguments__upload=upload.pk, status__in=Job.ACTIVE).first()


def start(user: User, upload: Upload, confirmed: bool = False) -> Job:
    """A table, or a new edition, is only examined until the submitter has confirmed it."""
    policies.require(policies.can_manage(user, upload.vocabulary))
    if active_job(upload):
        raise stepping.already_done()
    return jobs.start(take_in, user, upload.vocabulary, url_of(upload), upload=upload.pk, confirmed=confirmed)


@jobs.job(gettext_noop("Importing a file"))
def take_in(job: Job, progress: Progress, upload: int, confirmed: bool) -> dict[str, Any]:
    file = Upload.objects.get(pk=upload)
    if file.status != Upload.Status.IMPORTED:
        if confirmed or not (file.vocabulary.revision or _is_table(file)):
            importing.import_upload(job.actor, file, progress)
        else:
            importing.examine(job.actor, file, progress)
    return {"upload": file.pk, "status": file.status}


def _is_table(upload: Upload) -> bool:
    """A file that cannot even be recognised is left to the import, which records why."""
    with suppress(InputError):
        return formats.recognise(Path(upload.file.path), upload.name) == "table"
    return False
