"""Moves a metathesaurus from step to step, and starts the job of each step that has one."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from viewflow.workflow.status import STATUS

from registry import policies
from registry.actions import vocabularies
from registry.errors import Conflict, Refused
from registry.metathesaurus.actions import projects, sources
from registry.metathesaurus.actions.base import JOB_STEPS, lock, log
from registry.metathesaurus.models import Part, PartState, Project, Round, Source, Step, Verdict
from registry.metathesaurus.policies import can_curate, can_lead, can_review
from registry.models import Organization, User
from workflows import jobs, notifications, stepping
from workflows.metathesaurus import gates
from workflows.metathesaurus.flow import MetathesaurusFlow
from workflows.models import Job

_WORK = "workflows.metathesaurus.work."


def url_of(project: Project) -> str:
    return reverse("workspace:metathesaurus", args=[project.pk])


def current(project: Project) -> Round:
    return Round.objects.filter(project=project)[0]


def jobs_of(project: Project) -> QuerySet[Job]:
    return project.vocabulary.jobs.filter(function__startswith=_WORK)


def is_busy(project: Project) -> bool:
    return jobs_of(project).filter(status__in=Job.ACTIVE).exists()


def experts(project: Project) -> list[User]:
    verified = User.objects.filter(expert_status=User.Expertise.VERIFIED, is_active=True)
    return [expert for expert in verified if can_review(expert, project)]


@transaction.atomic
def begin(user: User, organization: Organization, token: str, language: str, **registration: Any) -> Project:
    """Register the vocabulary that will hold the result, and start the first round."""
    values = {"language": language, "identifier_pattern": "C{number:07}", **registration}
    project = projects.create(user, vocabularies.register(user, organization, token, **values), language)
    MetathesaurusFlow.start.run(project=project)
    return project


def advance(project: Project, user: User, finishing: bool = False) -> None:
    """Complete the step at which the project waits. The caller holds its lock."""
    process = current(project)
    process.finishing = finishing
    stepping.complete(process, getattr(MetathesaurusFlow, project.step), user)
    task = process.task_set.filter(status__in=[STATUS.NEW, STATUS.ASSIGNED]).first()
    project.step = task.flow_task.name if task else Step.DONE
    project.save(update_fields=["step"])
    if project.step in JOB_STEPS:
        _start(project, user if can_curate(user, project) else project.lead, project.step)


def _start(project: Project, user: User, work: str) -> Job:
    return jobs.start(import_string(_WORK + work), user, project.vocabulary, process=current(project).pk)


def _open(user: User, project: Project, *steps: str) -> None:
    policies.require(can_lead(user, project))
    lock(project, *steps)
    if is_busy(project):
        raise Conflict(_("A job is still at work on this metathesaurus. Wait for it, or cancel it."))


def tell(users: Iterable[User], project: Project, message: str) -> None:
    """Of the step that the project has reached. What was said of the one before is no longer news."""
    notifications.dismiss(url_of(project))
    notifications.notify(users, message, {"title": str(project)}, url_of(project))


def _refuse_withdrawn(project: Project) -> None:
    """What the authority took out of public view must not come back inside a metathesaurus."""
    if source := project.ranked_sources().filter(vocabulary__withdrawn=True).first():
        raise Refused(_("%(source)s has been withdrawn. Remove it from the sources.") % {"source": source})


@transaction.atomic
def submit_sources(user: User, project: Project) -> None:
    _open(user, project, Step.SELECT)
    if project.ranked_sources().count() < 2:
        raise Refused(_("Pick at least two sources."))
    _refuse_withdrawn(project)
    log(user, project, gettext_noop("Sent the sources to the gate"))
    advance(project, user)


@transaction.atomic
def submit_mapping(user: User, project: Project) -> None:
    """What has passed, and has not changed since, is not reviewed again."""
    _open(user, project, Step.MAP)
    _refuse_withdrawn(project)
    chosen = project.ranked_sources()
    if empty := chosen.filter(size=0).first():
        raise Refused(_("The selection from %(source)s holds no concept.") % {"source": empty})
    for column in ("selection_verdict", "mapping_verdict"):
        chosen.filter(**{column: Verdict.REDO}).update(**{column: Verdict.NONE})
    project.open_to_experts = True
    project.save(update_fields=["open_to_experts"])
    gates.check_mapping(project)
    log(user, project, gettext_noop("Sent the selection and the mapping for review"))
    advance(project, user)
    if unreviewed(project).exists():
        tell(experts(project), project, gettext_noop("The sources of “%(title)s” are waiting for review."))
    else:
        advance(project, user)


def unreviewed(project: Project) -> QuerySet[Source]:
    chosen = project.ranked_sources()
    return chosen.filter(selection_verdict=Verdict.NONE) | chosen.filter(mapping_verdict=Verdict.NONE)


@transaction.atomic
def review_source(
    user: User, source: Source, selection: Verdict, mapping: Verdict, feedback: str = ""
) -> None:
    """The last verdict ends the review."""
    project = source.project
    sources.review(user, source, selection, mapping, feedback)
    if not unreviewed(project).exists():
        advance(project, user)
        if project.step == Step.MAP:
            tell([project.lead], project, gettext_noop("Some sources of “%(title)s” have to be redone."))


@transaction.atomic
def reopen(user: User, project: Project) -> None:
    """Go back to the sources, in a new round. The term base, the concepts and all verdicts stay."""
    _open(user, project, *(step for step in Step if step != Step.SELECT))
    process = current(project)
    if not process.finished:
        MetathesaurusFlow.instance.cancel(process)
    MetathesaurusFlow.start.run(project=project)
    project.step = Step.SELECT
    project.save(update_fields=["step"])
    log(user, project, gettext_noop("Went back to the sources"))


@transaction.atomic
def merge_again(user: User, project: Project) -> None:
    _open(user, project, Step.CURATE)
    log(user, project, gettext_noop("Started another merge"))
    advance(project, user)


@transaction.atomic
def run_checks(user: User, project: Project) -> None:
    policies.require(can_curate(user, project) or can_review(user, project) or policies.is_authority(user))
    lock(project, Step.CURATE)
    if not is_busy(project):
        _start(project, user if can_curate(user, project) else project.lead, "check")


def unfinished(project: Project) -> dict[Part, int]:
    """For each part that the project needs, how many concepts have not passed its review."""
    active = project.concepts.filter(active=True)
    counts = {
        part: active.exclude(**{part.column: PartState.APPROVED}).count() for part in Part.required(project)
    }
    return {part: count for part, count in counts.items() if count}


@transaction.atomic
def finish(user: User, project: Project) -> None:
    """Send the concepts to the last gate, and from there into the ordinary flow."""
    _open(user, project, Step.CURATE)
    policies.require(policies.can_manage(user, project.vocabulary))
    _refuse_withdrawn(project)
    if project.needs_merge:
        raise Refused(_("The rules or the ranks have changed. Merge again first."))
    if waiting := unfinished(project):
        counts = ", ".join(f"{part.label} ({count:,})" for part, count in waiting.items())
        raise Refused(_("Some parts have not passed review yet: %(parts)s.") % {"parts": counts})
    log(user, project, gettext_noop("Sent the concepts to the gate"))
    advance(project, user, finishing=True)
