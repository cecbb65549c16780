"""What the actions of a project share: its lock, and its history."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from registry import history
from registry.errors import Conflict
from registry.metathesaurus.models import Concept, Project, Step
from registry.models import Change, User
from registry.store import revisions, sql

JOB_STEPS = (Step.SURVEY, Step.EXTRACT, Step.GROUP, Step.HAND_OVER)
HUMAN_STEPS = (Step.SELECT, Step.MAP, Step.REVIEW, Step.CURATE, Step.DONE)
# Work on the concepts goes on while the next round's sources are prepared.
CURATING_STEPS = (Step.SELECT, Step.MAP, Step.REVIEW, Step.CURATE)


def lock(project: Project, *steps: str) -> None:
    """Take the project until the transaction ends, and refuse unless it is at one of these steps."""
    vocabulary = project.vocabulary
    revisions.lock(vocabulary)
    project.refresh_from_db()
    project.vocabulary = vocabulary
    if project.step not in steps:
        message = _("That cannot be done at the project's present step: %(step)s.")
        raise Conflict(message % {"step": project.get_step_display()})


def log(
    user: User,
    project: Project,
    summary: str,
    data: dict[str, Any] | None = None,
    reason: str = "",
    concepts: Iterable[int] = (),
) -> Change:
    """Record a change in the history of the result's vocabulary, and of each of these concepts."""
    change = history.log(user, "metathesaurus", summary, data, reason=reason, vocabulary=project.vocabulary)
    sql.insert(
        Concept.changes.through, ("concept_id", "change_id"), [(pk, change.pk) for pk in set(concepts)]
    )
    return change


def differences(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, list[str]]:
    """For a change's `fields`: each setting that differs, as text."""
    pairs = {name: [_text(side.get(name)) for side in (before, after)] for name in {**before, **after}}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


def _text(value: Any) -> str:
    return ", ".join(value) if isinstance(value, list) else "" if value is None else str(value)
