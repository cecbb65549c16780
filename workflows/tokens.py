"""Issuing, revoking and recognising API tokens."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.errors import Refused
from registry.models import User
from workflows.models import ApiToken

_PREFIX = "th_"
# Noting a use is a write, for which a program that polls a job should not have to queue each time.
_USE_NOTED_EVERY = timedelta(hours=1)


def _hash(secret: str) -> str:
    """A secret of 256 random bits needs neither salt nor a slow hash."""
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def issue(user: User, name: str, days: int | None = None) -> str:
    """Gives the secret, which cannot be had again."""
    policies.require(policies.is_submitter(user) and policies.is_member(user))
    secret = _PREFIX + secrets.token_urlsafe(32)
    token = ApiToken(
        user=user,
        organization_id=user.organization_id,
        name=name,
        secret_hash=_hash(secret),
        hint=secret[: len(_PREFIX) + 4],
        expires=timezone.now() + timedelta(days=days) if days else None,
    )
    token.full_clean()
    token.save()
    _log(user, token, "issue-token", gettext_noop("Made the API token “%(name)s”"))
    return secret


def visible(user: User) -> QuerySet[ApiToken]:
    """Colleagues see each other's tokens, so that anyone can stop one that has leaked."""
    tokens = ApiToken.objects.select_related("user", "organization")
    return tokens if policies.is_authority(user) else tokens.filter(organization__in=[user.organization_id])


@transaction.atomic
def revoke(user: User, token: ApiToken) -> None:
    policies.require(policies.can_speak_for(user, token.organization))
    if not ApiToken.objects.filter(pk=token.pk, revoked=None).update(revoked=timezone.now()):
        raise Refused(_("That has already been done."))
    _log(user, token, "revoke-token", gettext_noop("Revoked the API token “%(name)s”"))


def _log(user: User, token: ApiToken, action: str, summary: str) -> None:
    history.log(
        user, action, summary, {"name": token.name}, organization=token.organization, person=token.user
    )


def holder(secret: str) -> User | None:
    """Whom a secret acts for. This is read afresh each time, so a suspension takes effect at once."""
    token = ApiToken.objects.select_related("user", "organization").filter(secret_hash=_hash(secret)).first()
    if token is None or not token.works:
        return None
    now = timezone.now()
    if token.last_used is None or now - token.last_used > _USE_NOTED_EVERY:
        ApiToken.objects.filter(pk=token.pk).update(last_used=now)
    return token.user
