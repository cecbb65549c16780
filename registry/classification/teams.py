"""Teams, and the branches that they are given. `policies.editable` keeps their members to those branches."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.classification import spots
from registry.errors import Conflict, Refused
from registry.models import Assignment, Team, User, Vocabulary
from registry.store import revisions
from registry.store.snapshot import Snapshot


def can_organize(user: User, vocabulary: Vocabulary) -> bool:
    return policies.is_authority(user) or policies.can_manage(user, vocabulary)


def branches(vocabulary: Vocabulary) -> QuerySet[Assignment]:
    given = vocabulary.assignments.filter(work=Assignment.Work.EDIT, closed=None, team__isnull=False)
    return given.select_related("team")


@transaction.atomic
def save(user: User, team: Team, name: str, members: Collection[User]) -> Team:
    """Form a team, or change its name and members."""
    vocabulary, name = team.vocabulary, name.strip()
    policies.require(can_organize(user, vocabulary))
    revisions.lock(vocabulary)
    if vocabulary.teams.filter(name__iexact=name).exclude(pk=team.pk).exists():
        raise Refused(_("There is a team called “%(name)s” already.") % {"name": name})
    present = set(team.members.all()) if team.pk else set()
    for member in set(members) - present:
        if member.is_operator or not policies.is_submitter(member):
            raise Refused(_("%(name)s is not a member of a verified organization.") % {"name": member})
    _refuse_own_confinement(user, members)
    summary = gettext_noop("Changed the team “%(team)s”. Members: %(members)s")
    if not team.pk:
        summary = gettext_noop("Formed the team “%(team)s”. Members: %(members)s")
    team.name = name
    team.full_clean()
    team.save()
    team.members.set(members)
    data = {"team": name, "members": _names(members), "before": _names(present)}
    history.log(user, "team", summary, data, vocabulary=vocabulary)
    return team


def _names(people: Collection[User]) -> str:
    return ", ".join(sorted(map(str, people))) or "–"


def _refuse_own_confinement(user: User, members: Collection[User]) -> None:
    if user in members and not policies.is_authority(user):
        raise Refused(
            _("You are in this team, and could then no longer manage the vocabulary. Leave yourself out.")
        )


@transaction.atomic
def give_branch(user: User, team: Team, branch: str, due: date | None = None) -> Assignment:
    vocabulary = team.vocabulary
    policies.require(can_organize(user, vocabulary))
    revisions.lock(vocabulary)
    record = spots.category(Snapshot.working(vocabulary), branch)
    _refuse_own_confinement(user, list(team.members.all()))
    data = {"team": team.name, "label": str(record)}
    if branches(vocabulary).filter(team=team, branch=branch).exists():
        raise Refused(_("The team “%(team)s” has the branch “%(label)s” already.") % data)
    summary = gettext_noop("Gave the branch “%(label)s” to the team “%(team)s”")
    history.log(user, "team", summary, data, vocabulary=vocabulary)
    return vocabulary.assignments.create(
        work=Assignment.Work.EDIT, team=team, branch=branch, due=due, assigned_by=user
    )


@transaction.atomic
def take_back(user: User, assignment: Assignment) -> None:
    vocabulary = assignment.vocabulary
    policies.require(can_organize(user, vocabulary))
    if not branches(vocabulary).filter(pk=assignment.pk).update(closed=timezone.now()):
        raise Conflict(_("This branch has been taken back already."))
    label = Snapshot.working(vocabulary).get(assignment.branch) or assignment.branch
    summary = gettext_noop("Took the branch “%(label)s” back from the team “%(team)s”")
    history.log(
        user, "team", summary, {"team": str(assignment.team), "label": str(label)}, vocabulary=vocabulary
    )


@transaction.atomic
def dissolve(user: User, team: Team) -> None:
    """What its members did stays in the history, under their own names."""
    policies.require(can_organize(user, team.vocabulary))
    data = {"team": team.name, "before": _names(list(team.members.all()))}
    history.log(user, "team", gettext_noop("Dissolved the team “%(team)s”"), data, vocabulary=team.vocabulary)
    team.assignments.all().delete()
    team.delete()
