"""The long work of the tree editor: large copies, codes, and parts going in and out."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext_noop

from registry import formats, minting, policies
from registry.classification import codes, copying, exporting, importing
from registry.classification.exporting import Part
from registry.classification.models import Excerpt
from registry.classification.spots import Spot
from registry.models import Change, User, Vocabulary
from registry.progress import Progress
from registry.store.snapshot import Snapshot
from workflows import jobs
from workflows.models import Job

AT_ONCE = 500
"""Work on more categories than this is a job."""
EXPORTS_KEPT_SECONDS = 24 * 3600


@transaction.atomic
def start(function: Callable[..., Any], user: User, vocabulary: Vocabulary, **arguments: Any) -> Job:
    """A job that ends in the tree, at what it made."""
    job = jobs.start(function, user, vocabulary, **arguments)
    job.next_url = reverse("workspace:tree-done", args=[vocabulary.token], query={"job": job.pk})
    job.save(update_fields=["next_url"])
    return job


def _vocabulary(job: Job) -> Vocabulary:
    assert job.vocabulary is not None
    return job.vocabulary


def _done_before(job: Job) -> Change | None:
    """A job that was interrupted just after saving must not save again."""
    return _vocabulary(job).changes.filter(time__gte=job.created, data__job=job.pk).first()


@jobs.job(gettext_noop("Copying a branch"))
def copy_branch(
    job: Job, progress: Progress, source: int, iri: str, spot: dict[str, Any], letter: str
) -> dict[str, str]:
    if not (change := _done_before(job)):
        cutting = copying.Cutting.take(job.actor, Vocabulary.objects.get(pk=source), iri, True)
        change = copying.copy(
            job.actor, _vocabulary(job), cutting, Spot(**spot), letter, progress, {"job": job.pk}
        )
    return {"iri": change.data["iri"]}


@jobs.job(gettext_noop("Generating codes"))
def assign_codes(
    job: Job, progress: Progress, branch: str, tops: dict[str, str], digest: str
) -> dict[str, str]:
    if not _done_before(job):
        codes.assign(job.actor, _vocabulary(job), branch, tops, digest, progress, {"job": job.pk})
    return {"iri": branch}


@jobs.job(gettext_noop("Putting categories in the order of their codes"))
def sort_by_code(job: Job, progress: Progress, branch: str) -> dict[str, str]:
    codes.sort(job.actor, _vocabulary(job), branch, progress)
    return {"iri": branch}


@jobs.job(gettext_noop("Reading a file"))
def examine_part(job: Job, progress: Progress, excerpt: int) -> None:
    importing.examine(job.actor, Excerpt.objects.get(pk=excerpt), progress)


@jobs.job(gettext_noop("Importing a part"))
def import_part(job: Job, progress: Progress, excerpt: int) -> dict[str, str]:
    stored = Excerpt.objects.get(pk=excerpt)
    if stored.change is None:
        importing.apply(job.actor, stored, progress)
    return {"iri": stored.change.data["iri"] if stored.change else ""}


def export_path(job: Job) -> Path:
    return Path(settings.MEDIA_ROOT, "parts", str(job.pk))


@jobs.job(gettext_noop("Exporting a part"))
def export_part(job: Job, progress: Progress, part: dict[str, Any], format: str) -> None:
    vocabulary, path, wanted = _vocabulary(job), export_path(job), Part(**part)
    policies.require(policies.can_view(job.actor, vocabulary))
    path.parent.mkdir(parents=True, exist_ok=True)
    for old in path.parent.iterdir():
        if old.stat().st_mtime < time.time() - EXPORTS_KEPT_SECONDS:
            old.unlink(missing_ok=True)
    progress(gettext_noop("Collecting the categories"), 0.1)
    snapshot = Snapshot.working(vocabulary)
    graph = exporting.cut(snapshot, wanted, exporting.categories(snapshot, wanted))
    progress(gettext_noop("Writing the file"), 0.5)
    with path.open("wb") as stream:
        formats.write(
            graph, format, stream, language=vocabulary.language, base=minting.namespace_of(vocabulary)
        )
