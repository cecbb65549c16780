"""Keeps what is derived from the database, such as the search index, in step with it."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext_noop

from publishing.sparql import stores
from registry.errors import Unavailable
from registry.models import Vocabulary
from registry.progress import Progress
from search import engine, indexing
from workflows import jobs
from workflows.models import Job


def request_refresh(vocabulary: Vocabulary) -> None:
    """One waiting job serves any number of changes."""
    if not vocabulary.jobs.filter(function=jobs.name_of(refresh), status=Job.Status.WAITING).exists():
        jobs.start(refresh, None, vocabulary)


@jobs.job(gettext_noop("Updating the search index"))
def refresh(job: Job, progress: Progress) -> None:
    if job.vocabulary:
        indexing.sync(job.vocabulary, progress)
    else:
        indexing.catch_up(progress)


def retry_indexing() -> None:
    """Queue what was missed, once the search engine answers. Each failure lengthens the pause."""
    refreshes = Job.objects.filter(function=jobs.name_of(refresh))
    active = set(refreshes.filter(status__in=Job.ACTIVE).values_list("vocabulary", flat=True))
    if None in active or indexing.is_busy():
        return
    generation = engine.live_generation()
    try:
        engine.backend().names()
        lost = generation is not None and not indexing.is_there(generation)
    except Unavailable:
        return
    if not lost and not indexing.behind(generation).exclude(pk__in=active).exists():
        return
    now = timezone.now()
    stopped = refreshes.filter(vocabulary=None, finished__gt=now - timedelta(hours=1)).exclude(
        status=Job.Status.DONE
    )
    if not stopped.filter(finished__gt=now - timedelta(minutes=stopped.count())).exists():
        jobs.start(refresh, None, None)


def keep_house() -> None:
    """Each worker runs this every few seconds."""
    jobs.recover()
    stores.catch_up()
    retry_indexing()
