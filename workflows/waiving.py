"""What follows when a waiver is asked for or decided on, whichever screen that was done from."""

from collections.abc import Iterable

from django.urls import reverse
from django.utils.translation import gettext_noop

from qc import actions
from qc.findings import Finding
from qc.models import Waiver
from registry.models import User, Vocabulary
from workflows import notifications, submissions

_REVOKED = gettext_noop("A waiver has been revoked in “%(title)s”.")


def url_of(vocabulary: Vocabulary) -> str:
    return reverse("workspace:waivers", args=[vocabulary.token])


def ask(user: User, vocabulary: Vocabulary, check: str, finding: Finding | None, reason: str) -> None:
    actions.request_waiver(user, vocabulary, check, finding, reason)
    news = gettext_noop("A waiver has been asked for in “%(title)s”.")
    notifications.notify(notifications.authorities(), news, {"title": vocabulary.title}, url_of(vocabulary))


def waive(
    user: User, vocabulary: Vocabulary, check: str, findings: Iterable[Finding | None], reason: str
) -> None:
    actions.waive_each(user, vocabulary, [(check, finding) for finding in findings], reason)
    _granted(user, vocabulary)


def grant(user: User, waiver: Waiver, reason: str) -> None:
    actions.grant(user, waiver, reason)
    _granted(user, waiver.vocabulary)


def refuse(user: User, waiver: Waiver, reason: str) -> None:
    actions.refuse(user, waiver, reason)
    _tell_owners(waiver.vocabulary, gettext_noop("A waiver has been refused in “%(title)s”."))


def revoke(user: User, waiver: Waiver, reason: str) -> None:
    actions.revoke(user, waiver, reason)
    _tell_owners(waiver.vocabulary, _REVOKED)


def revoke_all(user: User, vocabulary: Vocabulary, check: str, reason: str) -> None:
    actions.revoke_all(user, vocabulary, check, reason)
    _tell_owners(vocabulary, _REVOKED)


def _granted(user: User, vocabulary: Vocabulary) -> None:
    submissions.resume_blocked(user, vocabulary)
    _tell_owners(vocabulary, gettext_noop("A waiver has been granted in “%(title)s”."))


def _tell_owners(vocabulary: Vocabulary, news: str) -> None:
    notifications.notify(
        notifications.owners(vocabulary), news, {"title": vocabulary.title}, url_of(vocabulary)
    )
