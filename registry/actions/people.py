"""Signing up, being verified, and being suspended."""

from typing import Any

from django.contrib.auth.models import Group
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.errors import Conflict, Refused
from registry.models import Organization, User
from registry.models.people import OPERATOR

AUTHORITY_GROUP = "Registration authority"


def operator() -> User:
    """The account that commands act as. Its name has a space, which no sign-up allows."""
    defaults = {"first_name": OPERATOR, "password": "!"}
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


PROFILE = ("code_designator", "identifier", "language", "country", "address", "phone", "email", "website")


@transaction.atomic
def update_organization(user: User, organization: Organization, **values: Any) -> None:
    """The name is what the authority verified, so from then on only the authority changes it."""
    policies.require(policies.can_speak_for(user, organization) and values.keys() <= {"name", *PROFILE})
    organization.refresh_from_db()
    renamed = values.get("name", organization.name) != organization.name
    if renamed and organization.is_verified and not policies.is_authority(user):
        raise Refused(_("Only the registration authority can rename a verified organization."))
    if changed := history.assign_fields(organization, values):
        organization.save()
        summary = gettext_noop("Changed the organization's details")
        history.log(user, "organization", summary, {"fields": changed}, organization=organization)


@transaction.atomic
def update_profile(user: User, person: User, expertise: str, affiliation: Organization | None) -> None:
    """Once an expert is verified, only the authority lifts an affiliation: it bars them from reviews."""
    policies.require(policies.is_authority(user) or (policies.is_signed_in(user) and user == person))
    person.refresh_from_db()
    bound = person.affiliation and person.expert_status == User.Expertise.VERIFIED
    if bound and affiliation != person.affiliation and not policies.is_authority(user):
        raise Refused(_("Ask the registration authority to change the organization that you work for."))
    if changed := history.assign_fields(person, {"expertise": expertise, "affiliation": affiliation}):
        person.save()
        history.log(user, "profile", gettext_noop("Changed the profile"), {"fields": changed}, person=person)


@transaction.atomic
def suspend(user: User, person: User, reason: str) -> None:
    """It bites on their next request, whether that comes with a session or with a token."""
    policies.require(policies.is_authority(user) and not person.is_operator)
    if person == user:
        raise Refused(_("You cannot suspend yourself."))
    if not reason.strip():
        raise Refused(_("Give a reason."))
    _set_active(user, person, False, gettext_noop("Suspended %(name)s"), reason)


@transaction.atomic
def restore(user: User, person: User, reason: str = "") -> None:
    policies.require(policies.is_authority(user))
    _set_active(user, person, True, gettext_noop("Ended the suspension of %(name)s"), reason)


def _set_active(user: User, person: User, active: bool, summary: str, reason: str) -> None:
    if not User.objects.filter(pk=person.pk, is_active=not active).update(is_active=active):
        raise Conflict(_("That has already been done."))
    person.is_active = active
    history.log(user, "suspension", summary, {"name": str(person)}, reason=reason, person=person)
