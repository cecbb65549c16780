"""The jobs behind suggestions, mapping files and comparisons."""

from typing import Any

from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext_noop

from registry.alignment.models import Comparison
from registry.alignment.stored import comparing, importing, suggesting
from registry.alignment.stored.browsing import BETWEEN
from registry.models import Link, Vocabulary
from registry.progress import Progress
from registry.rdf.graph import building
from registry.store.snapshot import Snapshot
from workflows import jobs, notifications
from workflows.models import Job


@jobs.job(gettext_noop("Looking for mappings"))
@building()
def suggest(job: Job, progress: Progress, other: int, threshold: float) -> dict[str, Any]:
    assert job.vocabulary
    target = Vocabulary.objects.get(pk=other)
    return {"found": suggesting.suggest(job.actor, job.vocabulary, target, threshold, progress)}


@jobs.job(gettext_noop("Accepting suggestions"))
def accept_all(job: Job, progress: Progress, other: int | None, least: float) -> None:
    assert job.vocabulary
    suggesting.accept_all(job.actor, job.vocabulary, other, least, progress)


@jobs.job(gettext_noop("Importing mappings"))
def import_mappings(job: Job, progress: Progress, stored: str, name: str) -> dict[str, Any]:
    assert job.vocabulary
    return importing.import_file(job.actor, job.vocabulary, stored, name, progress)


@jobs.job(gettext_noop("Comparing two vocabularies"))
@building()
def compare(job: Job, progress: Progress, comparison: int, choices: dict[str, Any]) -> None:
    if saved := Comparison.objects.filter(pk=comparison).first():
        comparing.run(job.actor, saved, choices, progress)


def latest(vocabulary: Vocabulary, *functions: Any) -> Job | None:
    return vocabulary.jobs.filter(function__in=map(jobs.name_of, functions)).first()


def tell_of_deprecations(vocabulary: Vocabulary, number: int) -> None:
    """After a release: tell the owners of the vocabularies that map to concepts which it deprecates."""
    gone = Snapshot.released(vocabulary, number).concepts().filter(since=number, deprecated=True)
    links = Link.objects.filter(target__in=gone.values("iri"), relation__in=BETWEEN, record__died=None)
    counts = dict(links.exclude(vocabulary=vocabulary).values_list("vocabulary").annotate(Count("pk")))
    message = gettext_noop("Mappings of “%(title)s” to concepts that “%(other)s” no longer uses: %(count)s")
    for mapped in Vocabulary.objects.filter(pk__in=counts):
        data = {"title": mapped.title, "other": vocabulary.title, "count": counts[mapped.pk]}
        url = reverse("workspace:mappings", args=[mapped.token]) + "?show=flagged"
        notifications.notify(notifications.owners(mapped), message, data, url)
