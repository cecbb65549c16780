"""Joining and leaving an organization."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.errors import Refused
from registry.models import Invitation, Organization, User

LIFETIME = timedelta(days=14)


def _hashed(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def invite(user: User, organization: Organization, email: str) -> str:
    """Gives the secret for the invitation's link."""
    policies.require(policies.can_speak_for(user, organization))
    if not organization.is_verified:
        raise Refused(_("Only a verified organization can invite members."))
    secret = secrets.token_urlsafe(24)
    expires = timezone.now() + LIFETIME
    organization.invitations.create(
        email=email, secret_hash=_hashed(secret), invited_by=user, expires=expires
    )
    history.log(
        user, "invite", gettext_noop("Invited %(email)s"), {"email": email}, organization=organization
    )
    return secret


@transaction.atomic
def cancel_invitation(user: User, invitation: Invitation) -> None:
    policies.require(policies.can_speak_for(user, invitation.organization))
    summary = gettext_noop("Cancelled the invitation of %(email)s")
    history.log(user, "invite", summary, {"email": invitation.email}, organization=invitation.organization)
    invitation.delete()


def invitation_for(secret: str) -> Invitation | None:
    """An invitation lapses with its sender's right to make it."""
    found = Invitation.objects.filter(secret_hash=_hashed(secret), expires__gt=timezone.now()).first()
    return found if found and policies.can_speak_for(found.invited_by, found.organization) else None


@transaction.atomic
def accept(person: User, invitation: Invitation) -> None:
    """`person` may be new, and is saved here."""
    if person.organization_id:
        raise Refused(_("You are a member of an organization already."))
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Refused(_("This invitation has been used, or has expired."))
    person.organization = invitation.organization
    person.save()
    summary = gettext_noop("Joined %(name)s")
    history.log(person, "join", summary, {"name": str(person.organization)}, organization=person.organization)


@transaction.atomic
def remove(user: User, organization: Organization, person: User) -> None:
    policies.require(policies.can_speak_for(user, organization))
    if person == user:
        raise Refused(_("Ask another member, or the registration authority, to remove you."))
    if not organization.members.filter(pk=person.pk).update(organization=None):
        raise Refused(_("That has already been done."))
    summary = gettext_noop("Removed %(name)s from the organization")
    history.log(user, "leave", summary, {"name": str(person)}, organization=organization, person=person)
