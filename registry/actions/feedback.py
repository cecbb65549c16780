"""Giving, moderating and answering feedback."""

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.actions import concepts
from registry.errors import Conflict, Refused
from registry.models import Feedback, User, Vocabulary
from registry.store.snapshot import Snapshot

Status = Feedback.Status


def visible(user: User) -> QuerySet[Feedback]:
    """The authority sees all. Others see their own, and what has passed moderation where they work."""
    if policies.is_authority(user):
        return Feedback.objects.all()
    theirs = Q(vocabulary__in=policies.viewable(user), status__in=[Status.OPEN, Status.ANSWERED])
    return Feedback.objects.filter(theirs | Q(author=user))


def can_answer(user: User, feedback: Feedback) -> bool:
    return (
        policies.is_owner(user, feedback.vocabulary) if feedback.vocabulary else policies.is_authority(user)
    )


@transaction.atomic
def give(user: policies.Anyone, feedback: Feedback) -> None:
    """What comes from someone without a verified role is held for the authority to read first."""
    vocabulary = feedback.vocabulary
    inside = vocabulary is not None and policies.can_view(user, vocabulary)
    policies.require(vocabulary is None or inside or vocabulary.is_public)
    if vocabulary is None and (feedback.iri or feedback.term):
        raise Refused(_("Choose the vocabulary that the term is for."))
    if vocabulary and feedback.iri:
        snapshot = Snapshot.working(vocabulary) if inside else Snapshot.released(vocabulary)
        policies.require(snapshot.get(feedback.iri) is not None)
    feedback.status = Status.OPEN if policies.has_role(user) else Status.HELD
    if policies.is_signed_in(user):
        feedback.author, feedback.name, feedback.email = user, str(user)[:200], ""
    feedback.save()
    if feedback.status == Status.OPEN:
        _log(user, feedback, gettext_noop("Gave feedback"))


@transaction.atomic
def let_through(user: User, feedback: Feedback) -> None:
    policies.require(policies.is_authority(user))
    _move(feedback, [Status.HELD], status=Status.OPEN)
    _log(user, feedback, gettext_noop("Passed on a reader's feedback"))


@transaction.atomic
def remove(user: User, feedback: Feedback) -> None:
    """Abusive content is erased, not hidden. That it was removed, and by whom, is kept."""
    policies.require(policies.is_authority(user))
    erased = dict.fromkeys(("text", "term", "name", "email", "answer"), "")
    _move(feedback, [Status.HELD, Status.OPEN, Status.ANSWERED], status=Status.REMOVED, **erased)
    _log(user, feedback, gettext_noop("Removed abusive feedback"))


@transaction.atomic
def answer(user: User, feedback: Feedback, text: str) -> None:
    policies.require(can_answer(user, feedback))
    if not text.strip():
        raise Refused(_("Write an answer first."))
    _move(feedback, [Status.OPEN], status=Status.ANSWERED, answer=text, answered_by=user)
    _log(user, feedback, gettext_noop("Answered feedback"))


@transaction.atomic
def adopt(user: User, feedback: Feedback, text: str = "") -> str:
    """Make a proposed term a concept, under the one that it was proposed at. Gives its IRI."""
    vocabulary: Vocabulary | None = feedback.vocabulary
    policies.require(can_answer(user, feedback))
    if vocabulary is None or not feedback.term:
        raise Refused(_("Only a proposed term can become a concept."))
    _move(feedback, [Status.OPEN], status=Status.ANSWERED, answer=text, answered_by=user)
    parent = feedback.iri if Snapshot.working(vocabulary).concepts().filter(iri=feedback.iri).exists() else ""
    labels = {feedback.language or vocabulary.language: feedback.term}
    feedback.concept = concepts.create(user, vocabulary, labels, parent=parent)
    feedback.save(update_fields=["concept"])
    _log(user, feedback, gettext_noop("Turned a proposal into a concept"))
    return feedback.concept


def _move(feedback: Feedback, sources: list[str], **values: object) -> None:
    if not Feedback.objects.filter(pk=feedback.pk, status__in=sources).update(**values):
        raise Conflict(_("Someone has already dealt with this feedback."))
    feedback.refresh_from_db()


def _log(user: User, feedback: Feedback, summary: str) -> None:
    history.log(user, "feedback", summary, {"feedback": feedback.pk}, vocabulary=feedback.vocabulary)
