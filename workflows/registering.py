"""Changes a registration. The lists are sorted by a job when the main language changes."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext_noop

from registry.actions import vocabularies
from registry.models import User, Vocabulary
from registry.progress import Progress
from workflows import jobs
from workflows.models import Job


@transaction.atomic
def update(user: User, vocabulary: Vocabulary, **values: Any) -> Job | None:
    language = vocabulary.language
    vocabularies.update_registration(user, vocabulary, sort_later=True, **values)
    if vocabulary.language == language or not vocabulary.revision:
        return None
    return jobs.start(sort, user, vocabulary)


@jobs.job(gettext_noop("Sorting the lists"))
def sort(job: Job, progress: Progress) -> None:
    vocabularies.sort(Vocabulary.objects.get(jobs=job), progress)
