"""Tells people of their tasks: in the workspace, and by e-mail where that is set up."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import translation
from django_tasks import task

from registry import policies
from registry.models import User, Vocabulary
from workflows.models import Notification


def language_of(user: User | None) -> str:
    profile = getattr(user, "wagtail_userprofile", None)
    return (profile and profile.preferred_language) or settings.LANGUAGE_CODE


def authorities() -> QuerySet[User]:
    return User.objects.filter(is_authority=True, is_active=True)


def owners(vocabulary: Vocabulary) -> QuerySet[User]:
    return vocabulary.organization.members.filter(is_active=True)


def reviewers(vocabulary: Vocabulary) -> list[User]:
    experts = User.objects.filter(expert_status=User.Expertise.VERIFIED, is_active=True)
    return [expert for expert in experts if policies.can_review(expert, vocabulary)]


def notify(users: Iterable[User], message: str, data: dict[str, Any], url: str) -> None:
    """`message` is a `gettext_noop` template. Mail is queued with the caller's transaction."""
    for user in users:
        notification = Notification.objects.create(user=user, message=message, data=data, url=url)
        if settings.EMAIL_ENABLED and user.email:
            send_notification.enqueue(notification.pk)


@task()
def send_notification(pk: int) -> None:
    notification = Notification.objects.select_related("user").get(pk=pk)
    with translation.override(language_of(notification.user)):
        context = {
            "notification": notification,
            "site_name": settings.SITE_NAME,
            "base_url": settings.BASE_URL,
        }
        subject = " ".join(f"[{settings.SITE_NAME}] {notification}".split())[:200]
        send_mail(
            subject, render_to_string("workflows/notification.txt", context), None, [notification.user.email]
        )
