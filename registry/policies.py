"""Who may do what. Every action and every screen asks here."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet

from registry.models import REVIEWED, Assignment, Organization, Record, State, User, Vocabulary
from registry.store.snapshot import Snapshot

Anyone = Any
"""A `User`, or Django's anonymous one."""


def require(allowed: bool) -> None:
    if not allowed:
        raise PermissionDenied


def is_signed_in(user: Anyone) -> bool:
    return isinstance(user, User) and user.is_active


def is_operator(user: Anyone) -> bool:
    return is_signed_in(user) and user.is_operator


def is_authority(user: Anyone) -> bool:
    return is_signed_in(user) and (user.is_authority or user.is_operator)


def is_expert(user: Anyone) -> bool:
    return is_signed_in(user) and (user.expert_status == User.Expertise.VERIFIED or user.is_operator)


def is_member(user: Anyone) -> bool:
    """Of an organization, verified or not."""
    return is_signed_in(user) and user.organization_id is not None


def is_submitter(user: Anyone) -> bool:
    if not is_signed_in(user):
        return False
    return user.is_operator or (user.organization is not None and user.organization.is_verified)


def has_role(user: Anyone) -> bool:
    return is_authority(user) or is_expert(user) or is_submitter(user)


def can_speak_for(user: Anyone, organization: Organization) -> bool:
    """Keep its details and its list of members."""
    member = is_member(user) and user.organization_id == organization.pk
    return is_authority(user) or (member and organization.status != Organization.Status.SUSPENDED)


def assignments_of(user: User) -> QuerySet[Assignment]:
    """The open ones, given to the user or to one of their teams."""
    return Assignment.objects.filter(Q(assignee=user) | Q(team__in=user.teams.all()), closed=None)


def viewable(user: Anyone) -> QuerySet[Vocabulary]:
    """Vocabularies whose working copy, history, uploads and reports the user may see."""
    if is_authority(user):
        return Vocabulary.objects.all()
    if not has_role(user):
        return Vocabulary.objects.none()
    visible = Q(pk__in=assignments_of(user).values("vocabulary"))
    if is_submitter(user):
        visible |= Q(organization=user.organization_id)
    if is_expert(user):
        # Experts see a vocabulary from the moment that any of it has passed the gate.
        gated = Record.objects.filter(vocabulary=OuterRef("pk"), since=None, died=None)
        gated = gated.filter(state__in=[State.CANDIDATE, *REVIEWED])
        visible |= (Q(release_number__gt=0) | Exists(gated)) & Q(withdrawn=False)
    return Vocabulary.objects.filter(visible)


def can_view(user: Anyone, vocabulary: Vocabulary) -> bool:
    return viewable(user).filter(pk=vocabulary.pk).exists()


def _edit_assignments(user: User, vocabulary: Vocabulary) -> QuerySet[Assignment]:
    return assignments_of(user).filter(vocabulary=vocabulary, work=Assignment.Work.EDIT)


def is_owner(user: Anyone, vocabulary: Vocabulary) -> bool:
    return is_operator(user) or (is_submitter(user) and user.organization_id == vocabulary.organization_id)


def can_manage(user: Anyone, vocabulary: Vocabulary) -> bool:
    """Act on the vocabulary as a whole: register, upload, submit everything. Not for a branch's team."""
    return is_owner(user, vocabulary) and not _edit_assignments(user, vocabulary).exists()


def can_edit(user: Anyone, vocabulary: Vocabulary) -> bool:
    """Change at least some of its concepts: `editable` says which."""
    return is_owner(user, vocabulary) or (is_submitter(user) and _edit_assignments(user, vocabulary).exists())


def scope(snapshot: Snapshot, assignments: QuerySet[Assignment] | list[Assignment]) -> set[str] | None:
    """The concepts that assignments cover between them; None for the whole vocabulary."""
    if any(not assignment.branch and not assignment.iris for assignment in assignments):
        return None
    covered = snapshot.branch(*(assignment.branch for assignment in assignments if assignment.branch))
    return covered.union(*(assignment.iris for assignment in assignments))


def editable(user: User, snapshot: Snapshot) -> set[str] | None:
    """The concepts that an editor is confined to; None where they are not confined."""
    assignments = list(_edit_assignments(user, snapshot.vocabulary))
    return scope(snapshot, assignments) if assignments else None


def is_impartial(user: User, vocabulary: Vocabulary) -> bool:
    if vocabulary.organization_id in (user.organization_id, user.affiliation_id):
        return False
    return not _edit_assignments(user, vocabulary).exists()


def can_review(user: Anyone, vocabulary: Vocabulary) -> bool:
    """Decide on at least some of its concepts: `reviewable` says which."""
    if is_operator(user):
        return True
    if not (is_expert(user) and is_impartial(user, vocabulary) and can_view(user, vocabulary)):
        return False
    given = vocabulary.assignments.filter(work=Assignment.Work.REVIEW, closed=None)
    return given.filter(assignee=user).exists() or not given.filter(branch="", iris=[]).exists()


def reviewable(user: Anyone, snapshot: Snapshot, records: QuerySet[Record]) -> QuerySet[Record]:
    """Those of the records that are assigned to the user, or to nobody."""
    if not can_review(user, snapshot.vocabulary):
        return records.none()
    given = list(snapshot.vocabulary.assignments.filter(work=Assignment.Work.REVIEW, closed=None))
    if not given or user.is_operator:
        return records
    mine = scope(snapshot, [assignment for assignment in given if assignment.assignee_id == user.pk])
    if mine is None:
        return records
    theirs = scope(snapshot, [assignment for assignment in given if assignment.assignee_id != user.pk])
    return records.filter(iri__among=mine) if theirs is None else records.exclude(iri__among=theirs - mine)
