"""The working copy as a spreadsheet, to be edited and uploaded again. A large one is made by a job."""

import tempfile
from typing import IO, Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils.translation import gettext_noop

from registry import formats, policies
from registry.models import User, Vocabulary
from registry.progress import Progress
from registry.store.snapshot import Snapshot
from workflows import jobs
from workflows.models import Job

KINDS = ("xlsx", "csv")
MADE_AT_ONCE = 10_000
"""Up to this many resources, the sheet is made while the browser waits."""


def _job(vocabulary: Vocabulary, kind: str) -> Job | None:
    """The job that makes, or has made, this sheet of the present working copy."""
    same = vocabulary.jobs.filter(arguments__sheet=kind, arguments__revision=vocabulary.revision)
    return same.filter(status__in=[*Job.ACTIVE, Job.Status.DONE]).first()


def _write(snapshot: Snapshot, kind: str) -> IO[bytes]:
    stream = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    formats.write(snapshot.graph(), kind, stream, language=snapshot.vocabulary.language)
    stream.seek(0)
    return stream


def open_sheet(user: User, vocabulary: Vocabulary, kind: str) -> IO[bytes] | None:
    """The file, or None where `prepare` has to make it first."""
    policies.require(policies.can_view(user, vocabulary))
    snapshot = Snapshot.working(vocabulary)
    if snapshot.records().count() <= MADE_AT_ONCE:
        return _write(snapshot, kind)
    job = _job(vocabulary, kind)
    name = job.result.get("file", "") if job else ""
    return default_storage.open(name) if name and default_storage.exists(name) else None


def prepare(user: User, vocabulary: Vocabulary, kind: str) -> Job:
    policies.require(policies.can_view(user, vocabulary))
    if (job := _job(vocabulary, kind)) and job.is_active:
        return job
    ready = reverse("workspace:uploads", args=[vocabulary.token]) + f"?ready={kind}"
    return jobs.start(make_sheet, user, vocabulary, ready, sheet=kind, revision=vocabulary.revision)


@jobs.job(gettext_noop("Making a spreadsheet"))
def make_sheet(job: Job, progress: Progress, sheet: str, revision: int) -> dict[str, Any]:
    """Only the newest sheet of each kind is kept."""
    vocabulary = Vocabulary.objects.get(jobs=job)
    progress(gettext_noop("Writing the rows"), 0.1)
    with _write(Snapshot.working(vocabulary), sheet) as stream:
        name = default_storage.save(f"sheets/{vocabulary.pk}/{job.pk}.{sheet}", File(stream))
    for earlier in vocabulary.jobs.filter(arguments__sheet=sheet, status=Job.Status.DONE)[:5]:
        default_storage.delete(earlier.result["file"])
    return {"file": name}
