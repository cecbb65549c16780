"""Superseding and retiring, which add the statements that tell the public so."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import QuerySet, Value
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from publishing.releases import Blocked
from qc.runs import run_gate
from registry import history, policies
from registry.errors import Refused
from registry.models import Kind, Record, State, User, Vocabulary
from registry.rdf.namespaces import DCTERMS
from registry.store import revisions, transitions
from registry.store.editions import as_deprecated
from registry.store.forms import Form
from registry.store.snapshot import Snapshot
from workflows import submissions
from workflows.models import Submission

_LOGGED = {
    State.SUPERSEDED: ("supersede", gettext_noop("Superseded by %(successor)s. Concepts: %(count)s")),
    State.RETIRED: ("retire", gettext_noop("Retired. Concepts: %(count)s")),
}


def refuse_if_unexplained(state: State, reason: str, successor: str) -> None:
    if not reason.strip():
        raise Refused(_("Give a reason."))
    if state == State.SUPERSEDED and not successor:
        raise Refused(_("Choose the concept that takes its place."))


@transaction.atomic
def deprecate(
    user: User, vocabulary: Vocabulary, iris: Collection[str], state: State, reason: str, successor: str = ""
) -> Submission:
    """Supersede or retire concepts that were reviewed before. It runs as a process of its own."""
    policies.require(policies.can_review(user, vocabulary))
    refuse_if_unexplained(state, reason, successor)
    snapshot = revisions.open_working_copy(vocabulary)
    records = policies.reviewable(user, snapshot, snapshot.concepts().filter(iri__among=iris))
    policies.require(bool(iris) and records.count() == len(set(iris)))
    if records.filter(review__isnull=False).exists():
        raise Refused(_("This concept is in review. Decide on it there."))
    purpose, step = Submission.Purpose.DEPRECATION, Submission.Step.REVIEW
    submission = submissions.begin(
        user, vocabulary, purpose=purpose, step=step, iris=sorted(iris), size=len(iris)
    )
    apply(user, submission, records, state, reason, successor)
    submissions.advance(submission, user)
    revisions.announce(vocabulary)
    return submission


def apply(
    user: User, submission: Submission, records: QuerySet[Record], state: State, reason: str, successor: str
) -> int:
    """Replace the concepts' forms by deprecated ones, within the caller's transaction."""
    vocabulary = submission.vocabulary
    before = revisions.open_working_copy(vocabulary)
    concepts = list(records.filter(kind=Kind.CONCEPT).select_related("content"))
    if not concepts:
        raise Refused(_("Only concepts can be superseded or retired."))
    for concept in concepts:
        if concept.state not in transitions.SOURCES[state]:
            message = _("“%(label)s” cannot go from the state “%(before)s” to “%(after)s”.")
            raise Refused(message % {"label": concept, "before": concept.status.label, "after": state.label})
    iris = [concept.iri for concept in concepts]
    heir = _successor(before, iris, successor) if state == State.SUPERSEDED else None
    after = revisions.revise(before, [_form(concept, heir) for concept in concepts])
    run = run_gate(user, after, state, iris=iris)
    if not run.passed:
        raise Blocked(run)
    action, summary = _LOGGED[state]
    data = {"count": len(iris), "successor": str(heir or "")}
    change = history.log(
        user,
        action,
        summary,
        data,
        reason=reason,
        vocabulary=vocabulary,
        revision=after.revision,
        submission=submission.pk,
    )
    transitions.note(change, Record.objects.filter(pk__among=[c.pk for c in concepts]), Value(state.value))
    after.records().filter(born=after.revision).update(state=state, reviewed=timezone.now())
    return len(iris)


def _successor(snapshot: Snapshot, iris: list[str], iri: str) -> Record:
    """A live concept of this vocabulary, or one that another has published."""
    if iri in iris:
        raise Refused(_("A concept cannot take its own place."))
    published = Record.objects.filter(
        iri=iri,
        kind=Kind.CONCEPT,
        since__isnull=False,
        until=None,
        vocabulary__in=Vocabulary.objects.public(),
    )
    heir = snapshot.concepts().filter(iri=iri).first() or published.first()
    if heir is None:
        raise Refused(_("The successor %(iri)s is not a concept of this registry.") % {"iri": iri})
    if heir.deprecated:
        raise Refused(_("The successor “%(label)s” is itself superseded or retired.") % {"label": heir})
    return heir


def _form(concept: Record, heir: Record | None) -> Form:
    """A retired concept has no successor, even if it was superseded first. History keeps that form."""
    kept = [triple for triple in concept.triples if triple[:2] != (concept.iri, DCTERMS.isReplacedBy)]
    triples = as_deprecated(concept.iri, kept)
    if heir is not None:
        triples.append((concept.iri, DCTERMS.isReplacedBy, heir.iri))
    return Form(concept.iri, concept.kind, triples, concept.source_fingerprint or concept.fingerprint)
