"""Starting a project, setting its rules and giving out tasks."""

from dataclasses import asdict
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet, Value
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.errors import Refused
from registry.metathesaurus.actions.base import HUMAN_STEPS, differences, lock, log
from registry.metathesaurus.models import Concept, Part, Project, Step, Task
from registry.metathesaurus.policies import can_curate, can_lead, can_review
from registry.metathesaurus.rules import Rules
from registry.models import User, Vocabulary
from registry.store import sql

_SETTINGS = {"lead", "language", "translation_language", "classification", "content"}


@transaction.atomic
def create(user: User, vocabulary: Vocabulary, language: str) -> Project:
    policies.require(policies.can_manage(user, vocabulary))
    if vocabulary.revision:
        raise Refused(_("A metathesaurus is built into a vocabulary that has no concepts yet."))
    project = Project(vocabulary=vocabulary, lead=user, language=language.lower(), rules=asdict(Rules()))
    project.full_clean()
    project.save()
    log(user, project, gettext_noop("Started the metathesaurus"))
    return project


@transaction.atomic
def configure(user: User, project: Project, rules: Rules | None = None, **values: Any) -> None:
    lock(project, *HUMAN_STEPS)
    policies.require(can_lead(user, project) and values.keys() <= _SETTINGS)
    before = project.rules | project.content
    changed = history.assign_fields(project, values | ({"rules": asdict(rules)} if rules else {}))
    if "lead" in changed and not can_curate(project.lead, project):
        raise Refused(_("The lead must be a member of the organization that owns the metathesaurus."))
    if "classification" in changed and project.classification and not project.classification.is_public:
        raise Refused(_("The classification must be a published vocabulary."))
    if project.language == project.translation_language:
        raise Refused(_("Translations must be in another language than the preferred terms."))
    if changed:
        for name, part in (
            ("translation_language", Part.TRANSLATION),
            ("classification", Part.CLASSIFICATION),
        ):
            if name in changed:
                project.concepts.exclude(**{part.column: "open"}).update(**{part.column: "changed"})
        project.needs_merge |= bool(project.merged_by) and not changed.keys() <= {"lead", "content"}
        project.save()
        fields = {name: pair for name, pair in changed.items() if name not in ("rules", "content")}
        fields |= differences(before, project.rules | project.content)
        log(user, project, gettext_noop("Changed the rules of the metathesaurus"), {"fields": fields})


@transaction.atomic
def assign(
    user: User,
    project: Project,
    concepts: QuerySet[Concept],
    part: Part,
    assignee: User,
    note: str = "",
    due: date | None = None,
) -> Task:
    """A curator is asked to do the part, and an expert to review it."""
    lock(project, *Step)
    policies.require(can_lead(user, project) or policies.is_authority(user))
    is_review = not can_curate(assignee, project)
    if is_review and not can_review(assignee, project):
        raise Refused(
            _("%(person)s can neither curate nor review this metathesaurus.") % {"person": assignee}
        )
    task = project.tasks.create(part=part, assignee=assignee, is_review=is_review, note=note, due=due)
    chosen = concepts.filter(project=project, active=True)
    count = sql.insert_selected(Task.concepts.through, chosen, task_id=Value(task.pk), concept_id=F("pk"))
    if not count:
        raise Refused(_("No concept is selected."))
    summary = gettext_noop("Gave %(person)s a task. Concepts: %(count)s")
    log(user, project, summary, {"person": str(assignee), "count": count, "part": part}, note)
    return task


@transaction.atomic
def close_task(user: User, task: Task) -> None:
    project = task.project
    policies.require(can_lead(user, project) or policies.is_authority(user) or user.pk == task.assignee_id)
    if Task.objects.filter(pk=task.pk, closed=False).update(closed=True):
        log(
            user,
            project,
            gettext_noop("Closed a task of %(person)s"),
            {"person": str(task.assignee), "part": task.part},
        )
