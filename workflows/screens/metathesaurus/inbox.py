"""What waits for a person in the metathesauri, for their inbox."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _

from registry.metathesaurus.actions.base import JOB_STEPS
from registry.metathesaurus.models import Part, PartState, Project, Step
from registry.metathesaurus.policies import can_curate, can_lead, can_review, viewable
from registry.models import User
from workflows.metathesaurus import rounds
from workflows.screens.waiting import Item


def concepts_url(project: Project, **conditions: Any) -> str:
    return f"{reverse('workspace:meta-concepts', args=[project.pk])}?{urlencode(conditions)}"


def items(user: User) -> Iterator[Item]:
    for project in viewable(user):
        if can_lead(user, project):
            if any(
                source.is_outdated
                for source in project.ranked_sources().only("release", "project", "vocabulary")
            ):
                yield Item(project, _("A source has a new release."), _("Open"), rounds.url_of(project))
            elif project.step in (Step.SELECT, Step.MAP, Step.CURATE):
                yield Item(project, str(project.get_step_display()), _("Continue"), rounds.url_of(project))
            elif project.step in JOB_STEPS and not rounds.is_busy(project):
                detail = _("A job stopped before it had finished.")
                yield Item(project, detail, _("Open"), rounds.url_of(project))
        if project.step != Step.DONE:
            yield from _work(user, project)


def _work(user: User, project: Project) -> Iterator[Item]:
    for task in project.tasks.filter(assignee=user, closed=False):
        if count := task.waiting().count():
            state = PartState.SUBMITTED if task.is_review else "to_do"
            detail = _("Your task. %(part)s: %(count)s") % {
                "part": task.get_part_display(),
                "count": f"{count:,}",
            }
            yield Item(
                project, detail, _("Open"), concepts_url(project, task=task.pk, part=task.part, state=state)
            )
    if can_review(user, project):
        if project.step == Step.REVIEW and (source := rounds.unreviewed(project).first()):
            url = reverse("workspace:meta-source", args=[project.pk, source.pk])
            yield Item(project, _("The selection and mapping of its sources."), _("Review"), url)
        if count := _count(project, PartState.SUBMITTED):
            detail = _("Waiting for your decision: %(count)s") % {"count": f"{count:,}"}
            yield Item(project, detail, _("Review"), concepts_url(project, state=PartState.SUBMITTED))
    elif can_curate(user, project) and (count := _count(project, PartState.RETURNED)):
        detail = _("Concepts to redo: %(count)s") % {"count": f"{count:,}"}
        yield Item(project, detail, _("Open"), concepts_url(project, state=PartState.RETURNED))


def _count(project: Project, state: PartState) -> int:
    return project.concepts.filter(
        Q(*((part.column, state) for part in Part), _connector=Q.OR), active=True
    ).count()
