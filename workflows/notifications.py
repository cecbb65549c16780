"""Tells people of their tasks: in the workspace, and by e-mail where that is set up."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext_noop
from django_tasks import task

from registry import policies
from registry.models import Assignment, Feedback, User, Vocabulary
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


def dismiss(url: str) -> None:
    """What was said of a task is no longer news once somebody has done it."""
    Notification.objects.filter(url=url, read=False).update(read=True)


@task()
def send_notification(pk: int) -> None:
    notification = Notification.objects.select_related("user").get(pk=pk)
    with translation.override(language_of(notification.user)):
        _send(notification.user.email, str(notification), "", notification.url)


def write_to(address: str, subject: str, text: str, url: str) -> None:
    """Mail someone who has no account, where mail is set up."""
    if settings.EMAIL_ENABLED and address:
        send_letter.enqueue(address, subject, text, url)


def _send(address: str, subject: str, text: str, url: str) -> None:
    context = {"subject": subject, "text": text, "link": settings.BASE_URL + url}
    one_line = " ".join(f"[{settings.SITE_NAME}] {subject}".split())[:200]
    send_mail(one_line, render_to_string("workflows/letter.txt", context), None, [address])


@task()
def send_letter(address: str, subject: str, text: str, url: str) -> None:
    _send(address, subject, text, url)


def tell_of_application(person: User) -> None:
    url = reverse("workspace:person", args=[person.pk])
    notify(authorities(), gettext_noop("%(name)s has applied to be an expert."), {"name": str(person)}, url)


def tell_of_task(assignment: Assignment) -> None:
    message = gettext_noop("You have a new task in “%(title)s”.")
    url = reverse("workspace:task", args=[assignment.vocabulary.token, assignment.pk])
    notify(filter(None, [assignment.assignee]), message, {"title": assignment.vocabulary.title}, url)


def tell_of_feedback(feedback: Feedback) -> None:
    """Whoever must act on it next: the authority, the vocabulary's owners, or at last its author."""
    url = f"{reverse('workspace:feedback')}?only={feedback.pk}"
    dismiss(url)
    if feedback.status == Feedback.Status.REMOVED:
        return
    if feedback.status == Feedback.Status.ANSWERED:
        message = gettext_noop("Your feedback has been answered.")
        notify(filter(None, [feedback.author]), message, {}, url)
        adopted = translation.gettext("Your proposal has been taken up.") if feedback.concept else ""
        write_to(feedback.email, translation.gettext(message), feedback.answer or adopted, "/")
    elif feedback.vocabulary and feedback.status == Feedback.Status.OPEN:
        data = {"title": feedback.vocabulary.title}
        notify(owners(feedback.vocabulary), gettext_noop("There is new feedback on “%(title)s”."), data, url)
    else:
        notify(authorities(), gettext_noop("There is new feedback for you to read."), {}, url)
