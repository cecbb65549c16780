"""The authority's step: a release, which ends every submission that waits for one."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from publishing import releases
from publishing.models import Release
from registry import policies
from registry.models import User, Vocabulary
from registry.progress import Progress
from registry.store import revisions
from workflows import aligning, jobs, stepping, submissions
from workflows.models import Job, Submission


def active_job(vocabulary: Vocabulary) -> Job | None:
    return vocabulary.jobs.filter(function=jobs.name_of(publish), status__in=Job.ACTIVE).first()


@transaction.atomic
def request(
    user: User, vocabulary: Vocabulary, notes: str = "", leave_out: bool = False, next_url: str = ""
) -> Job:
    policies.require(policies.is_authority(user))
    revisions.lock(vocabulary)
    if active_job(vocabulary):
        raise stepping.already_done()
    releases.Contents.of(vocabulary).refuse_unless_ready(leave_out)
    number = vocabulary.release_number + 1
    return jobs.start(publish, user, vocabulary, next_url, number=number, notes=notes, leave_out=leave_out)


@jobs.job(gettext_noop("Publishing a release"))
def publish(job: Job, progress: Progress, number: int, notes: str, leave_out: bool) -> dict[str, Any]:
    vocabulary = Vocabulary.objects.get(jobs=job)
    ready = list(vocabulary.submissions.filter(step=Submission.Step.PUBLISH).values_list("pk", flat=True))

    def end_submissions(release: Release) -> None:
        for submission in vocabulary.submissions.filter(pk__in=ready, step=Submission.Step.PUBLISH):
            submission.release_number = release.number
            submissions.advance(submission, job.actor)
        aligning.tell_of_deprecations(vocabulary, release.number)

    if vocabulary.release_number < number:
        try:
            releases.publish(
                job.actor,
                vocabulary,
                notes,
                leave_out=leave_out,
                progress=progress,
                alongside=end_submissions,
            )
        except releases.Blocked as blocked:
            Job.objects.filter(pk=job.pk).update(result={"run": blocked.run.pk})
            raise
    done = _("Published in release %(number)s.") % {"number": number}
    return {"release": number, "remarks": [("success", done)]}
