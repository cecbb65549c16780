"""Signing up, and being verified."""

from django.contrib.auth.models import Group
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.errors import Conflict
from registry.models import Organization, User

AUTHORITY_GROUP = "Registration authority"


def operator() -> User:
    """The account that commands act as. Its name has a space, which no sign-up allows."""
    defaults = {"first_name": "Site operator", "password": "!"}
    return User.objects.get_or_create(username="site operator", is_operator=True, defaults=defaults)[0]


@transaction.atomic
def sign_up_organization(person: User, organization: Organization) -> None:
    """Save a new organization with its first member. They can submit once it is verified."""
    organization.status = Organization.Status.APPLIED
    organization.save()
    person.organization = organization
    person.save()
    summary = gettext_noop("Signed up the organization %(name)s")
    history.log(person, "sign-up", summary, {"name": organization.name}, organization=organization)


@transaction.atomic
def apply_as_expert(person: User) -> None:
    person.expert_status = User.Expertise.APPLIED
    person.save()
    history.log(person, "apply", gettext_noop("Applied to be an expert"), person=person)


@transaction.atomic
def create_organization(user: User, name: str) -> Organization:
    """One that the authority vouches for from the start."""
    policies.require(policies.is_authority(user))
    organization = Organization(name=name, status=Organization.Status.VERIFIED)
    organization.full_clean()
    organization.save()
    summary = gettext_noop("Created the organization %(name)s")
    history.log(user, "create-organization", summary, {"name": name}, organization=organization)
    return organization


@transaction.atomic
def delete_unused(user: User, organization: Organization) -> None:
    """Take back `create_organization`. The database refuses once it has members or vocabularies."""
    policies.require(policies.is_authority(user))
    organization.changes.all().delete()
    organization.delete()


_ORGANIZATION_DECISIONS = {
    Organization.Status.VERIFIED: gettext_noop("Verified the organization %(name)s"),
    Organization.Status.DECLINED: gettext_noop("Declined the organization %(name)s"),
    Organization.Status.SUSPENDED: gettext_noop("Suspended the organization %(name)s"),
}
_EXPERT_DECISIONS = {
    User.Expertise.VERIFIED: gettext_noop("Verified %(name)s as an expert"),
    User.Expertise.DECLINED: gettext_noop("Declined %(name)s as an expert"),
}


@transaction.atomic
def decide_on_organization(
    user: User, organization: Organization, status: Organization.Status, reason: str = ""
) -> None:
    policies.require(policies.is_authority(user))
    unchanged = Organization.objects.filter(pk=organization.pk, status=organization.status)
    if not unchanged.exclude(status=status).update(status=status):
        raise Conflict(_("Someone has already decided on %(name)s.") % {"name": organization})
    data = {"name": organization.name, "fields": {"status": [organization.status, status]}}
    organization.status = status
    history.log(
        user, "verify", _ORGANIZATION_DECISIONS[status], data, reason=reason, organization=organization
    )


@transaction.atomic
def decide_on_expert(user: User, person: User, status: User.Expertise, reason: str = "") -> None:
    policies.require(policies.is_authority(user))
    unchanged = User.objects.filter(pk=person.pk, expert_status=person.expert_status)
    if not unchanged.exclude(expert_status=status).update(expert_status=status):
        raise Conflict(_("Someone has already decided on %(name)s.") % {"name": person})
    data = {"name": str(person), "fields": {"expert_status": [person.expert_status, status]}}
    person.expert_status = status
    history.log(user, "verify", _EXPERT_DECISIONS[status], data, reason=reason, person=person)


@transaction.atomic
def appoint_authority(user: User, person: User) -> None:
    """The group carries Wagtail's permission to edit the home and guide pages."""
    policies.require(policies.is_authority(user))
    person.is_authority = True
    person.save()
    person.groups.add(Group.objects.get_or_create(name=AUTHORITY_GROUP)[0])
    summary = gettext_noop("Appointed %(name)s to the registration authority")
    history.log(user, "appoint", summary, {"name": str(person)}, person=person)
