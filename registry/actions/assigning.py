"""Giving someone a review or checking task, and ending it."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.errors import Conflict, Refused
from registry.models import Assignment, User, Vocabulary
from registry.store.snapshot import Snapshot

Work = Assignment.Work


def can_assign(user: User, vocabulary: Vocabulary, work: str) -> bool:
    """Owners and reviewers may hand on concepts to be checked. Only the authority assigns reviews."""
    involved = policies.can_manage(user, vocabulary) or policies.can_review(user, vocabulary)
    return policies.is_authority(user) or (work == Work.CHECK and involved)


def eligible(user: User, vocabulary: Vocabulary, work: str) -> list[User]:
    """Who has the role for a task. Only the authority may open a vocabulary to someone by giving them one."""
    active = User.objects.filter(is_active=True, is_operator=False).order_by("username")
    experts = [
        e
        for e in active.filter(expert_status=User.Expertise.VERIFIED)
        if policies.is_impartial(e, vocabulary)
    ]
    if work == Work.REVIEW:
        return experts
    if not policies.is_authority(user):
        experts = [expert for expert in experts if policies.can_view(expert, vocabulary)]
    return [*active.filter(organization=vocabulary.organization_id), *experts]


@transaction.atomic
def assign(
    user: User,
    vocabulary: Vocabulary,
    work: str,
    assignee: User,
    *,
    branch: str = "",
    iris: Collection[str] = (),
    due: date | None = None,
    note: str = "",
) -> Assignment:
    policies.require(work != Work.EDIT and can_assign(user, vocabulary, work))
    _refuse_ineligible(user, vocabulary, work, assignee)
    named = {*iris, branch} - {""}
    if unknown := named - Snapshot.working(vocabulary).find(named).keys():
        raise Refused(_("%(iri)s is not in this vocabulary.") % {"iri": min(unknown)})
    assignment = vocabulary.assignments.create(
        work=work, assignee=assignee, branch=branch, iris=sorted(iris), due=due, note=note, assigned_by=user
    )
    summary = gettext_noop("Assigned a task to %(name)s")
    history.log(
        user, "assign", summary, {"name": str(assignee)}, reason=note, vocabulary=vocabulary, person=assignee
    )
    return assignment


def _refuse_ineligible(user: User, vocabulary: Vocabulary, work: str, assignee: User) -> None:
    if assignee not in eligible(user, vocabulary, work):
        raise Refused(_("%(name)s does not have the role for this task.") % {"name": assignee})


def can_redirect(user: User, assignment: Assignment) -> bool:
    own = assignment.assigned_by_id == user.pk and can_assign(user, assignment.vocabulary, assignment.work)
    return assignment.work != Work.EDIT and (own or policies.is_authority(user))


@transaction.atomic
def reassign(user: User, assignment: Assignment, assignee: User, due: date | None) -> None:
    policies.require(can_redirect(user, assignment))
    _refuse_ineligible(user, assignment.vocabulary, assignment.work, assignee)
    data = {"name": str(assignee), "before": str(assignment.assignee)}
    _update(assignment, assignee=assignee, due=due)
    summary = gettext_noop("Reassigned a task from %(before)s to %(name)s")
    history.log(user, "assign", summary, data, vocabulary=assignment.vocabulary, person=assignee)


def can_close(user: User, assignment: Assignment) -> bool:
    """A review ends by being done. A check is done when its holder says so."""
    holder = assignment.assignee_id == user.pk and policies.has_role(user)
    return can_redirect(user, assignment) or (holder and assignment.work == Work.CHECK)


@transaction.atomic
def close(user: User, assignment: Assignment, note: str = "") -> None:
    policies.require(can_close(user, assignment))
    _update(assignment, closed=timezone.now())
    data = {"name": str(assignment.assignee)}
    summary = gettext_noop("Closed the task of %(name)s")
    history.log(user, "close-task", summary, data, reason=note, vocabulary=assignment.vocabulary)


def _update(assignment: Assignment, **values: object) -> None:
    if not Assignment.objects.filter(pk=assignment.pk, closed=None).update(**values):
        raise Conflict(_("This task is closed already."))
    assignment.refresh_from_db()
