"""Keeps what is derived from the database, such as the search index, in step with it."""

from django.utils.translation import gettext_noop

from registry.models import Vocabulary
from registry.progress import Progress
from workflows import jobs
from workflows.models import Job


def request_refresh(vocabulary: Vocabulary) -> None:
    """One waiting job serves any number of changes."""
    if not vocabulary.jobs.filter(function=f"{__name__}.refresh", status=Job.Status.WAITING).exists():
        jobs.start(refresh, None, vocabulary)


@jobs.job(gettext_noop("Updating the search index"))
def refresh(job: Job, progress: Progress) -> None:
    pass


def keep_house() -> None:
    """Each worker runs this every few seconds."""
    jobs.recover()
