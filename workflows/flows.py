"""The path of a submission, from the gate to a release. Flow and node names are stored in the database."""

from typing import Any

from django.db.models import F
from django.utils.translation import gettext_lazy as _
from viewflow import this
from viewflow.workflow import flow, lock

from publishing.releases import Contents
from registry.models import REVIEWED, Transition
from workflows.models import Submission
from workflows.stepping import by_own_screen


def _fill(activation: Any, **fields: Any) -> Submission:
    for name, value in fields.items():
        setattr(activation.process, name, value)
    return activation.process


def _passed(activation: Any) -> bool:
    return activation.process.size > 0


def _still_wanted(activation: Any) -> bool:
    return not activation.process.withdrawn


def _has_news(activation: Any) -> bool:
    approved = Transition.objects.filter(change__submission=activation.process.pk, after__in=REVIEWED)
    return (
        approved.exclude(before=F("after")).exists() and Contents.of(activation.process.vocabulary).has_news
    )


class SubmissionFlow(flow.Flow):
    process_class = Submission
    process_title = _("Submission")
    lock_impl = lock.SelectForUpdateLock(nowait=False)

    submit = flow.StartHandle(_fill).Annotation(title=_("Submitted")).Next(this.is_new)
    is_new = (
        flow.If(lambda activation: activation.process.purpose == Submission.Purpose.SUBMISSION)
        .Then(this.check)
        .Else(this.review)
    )
    check = flow.Handle().Annotation(title=_("Pass the gate")).Next(this.passed)
    passed = flow.If(_passed).Then(this.review).Else(this.mend)
    mend = flow.View(by_own_screen).Annotation(title=_("Mend or waive")).Next(this.still_wanted)
    still_wanted = flow.If(_still_wanted).Then(this.check).Else(this.withdrawn)
    review = flow.View(by_own_screen).Annotation(title=_("Review")).Next(this.has_news)
    has_news = flow.If(_has_news).Then(this.publish).Else(this.returned)
    publish = flow.View(by_own_screen).Annotation(title=_("Publish")).Next(this.is_released)
    is_released = (
        flow.If(lambda activation: activation.process.release_number is not None)
        .Then(this.published)
        .Else(this.returned)
    )

    published = flow.End().Annotation(title=_("Published"))
    returned = flow.End().Annotation(title=_("Back with the submitter"))
    withdrawn = flow.End().Annotation(title=_("Withdrawn"))
