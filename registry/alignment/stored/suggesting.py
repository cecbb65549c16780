"""Proposes mappings to another vocabulary, and records what people decide about them."""

from collections.abc import Collection

import orjson
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.alignment import records
from registry.alignment.matcher import match
from registry.alignment.models import Suggestion
from registry.alignment.stored import browsing, mapping, reach
from registry.errors import Conflict, Refused
from registry.models import User, Vocabulary
from registry.progress import Progress, portion, silent
from registry.store import revisions, sql
from registry.store.snapshot import Snapshot

Status = Suggestion.Status
_COLUMNS = (
    *("vocabulary_id", "other_id", "from_draft", "status"),
    *("source", "relation", "target", "score", "clauses", "params"),
)
_A_CHANGE = 1000


def visible(user: User, vocabulary: Vocabulary) -> QuerySet[Suggestion]:
    """A team sees those of its own branches."""
    released = Q(from_draft=False, other__in=Vocabulary.objects.public())
    found = vocabulary.suggestions.filter(Q(other__in=policies.viewable(user)) | released)
    allowed = policies.editable(user, Snapshot.working(vocabulary))
    return found if allowed is None else found.filter(source__among=allowed)


def suggest(
    user: User, vocabulary: Vocabulary, other: Vocabulary, threshold: float, progress: Progress = silent
) -> int:
    """Replace the undecided suggestions for this pair. What is mapped or rejected is not proposed."""
    policies.require(policies.can_edit(user, vocabulary))
    progress(gettext_noop("Reading the vocabularies"), 0)
    ours, theirs = Snapshot.working(vocabulary), reach.snapshot_for(user, other)
    allowed = policies.editable(user, ours)
    rejected = vocabulary.suggestions.filter(status=Status.REJECTED).values_list("source", "target")
    outlines = reach.outline_of(ours), reach.outline_of(theirs)
    found = match(
        *outlines, threshold, sources=allowed, barred=set(rejected), progress=portion(progress, 0.2, 0.9)
    )
    progress(gettext_noop("Saving the suggestions"), 0.9)
    with transaction.atomic():
        revisions.lock(vocabulary)
        mapped = (
            browsing.between(Snapshot.working(vocabulary)).order_by().values_list("record__iri", "target")
        )
        settled = {*mapped, *rejected.all()}
        new = [m for m in found if (m.source, m.target) not in settled and m.target not in outlines[0].names]
        earlier = vocabulary.suggestions.filter(other=other, status=Status.PENDING)
        (earlier if allowed is None else earlier.filter(source__among=allowed)).delete()
        shared = (vocabulary.pk, other.pk, not theirs.release, Status.PENDING.value)
        reasons = ((orjson.dumps(m.clauses).decode(), orjson.dumps(m.params).decode()) for m in new)
        rows = (
            (*shared, m.source, m.relation, m.target, m.score, *why)
            for m, why in zip(new, reasons, strict=True)
        )
        sql.insert(Suggestion, _COLUMNS, rows)
    return len(new)


def _take(user: User, vocabulary: Vocabulary, ids: Collection[int], *statuses: str) -> list[Suggestion]:
    policies.require(policies.can_edit(user, vocabulary))
    revisions.lock(vocabulary)
    taken = list(visible(user, vocabulary).filter(id__among=ids, status__in=statuses))
    if len(taken) != len(set(ids)):
        raise Conflict(_("This suggestion has been decided or replaced meanwhile. Reload the page."))
    return taken


def _mark(user: User | None, ids: Collection[int], status: str, **fields: str) -> None:
    decided = timezone.now() if user else None
    Suggestion.objects.filter(id__among=ids).update(status=status, decided_by=user, decided=decided, **fields)


@transaction.atomic
def accept(user: User, vocabulary: Vocabulary, ids: Collection[int], relation: str = "") -> None:
    """Make the mappings, of the kind proposed unless `relation` gives another."""
    if relation and relation not in records.RELATIONS:
        raise Refused(_("Choose a kind of mapping."))
    accepted = [
        records.Record(
            s.source, relation or s.relation, s.target, justification="MappingReview", score=s.score
        )
        for s in _take(user, vocabulary, ids, Status.PENDING)
    ]
    triples = [(record.source, record.relation, record.target) for record in accepted]
    mapping.refuse_second_relation(Snapshot.working(vocabulary), triples)
    mapping.revise(user, vocabulary, gettext_noop("Suggested mappings accepted: %(mappings)s"), accepted)
    _mark(user, ids, Status.ACCEPTED, **({"relation": relation} if relation else {}))


def accept_all(
    user: User, vocabulary: Vocabulary, other: int | None, least: float, progress: Progress = silent
) -> None:
    """In several changes. It passes over concepts that have gone, and pairs that have been mapped since."""
    snapshot = Snapshot.working(vocabulary)
    waiting = visible(user, vocabulary).filter(status=Status.PENDING, score__gte=least)
    waiting = waiting.filter(
        source__in=snapshot.concepts().values("iri"), **({"other": other} if other else {})
    )
    mapped = set(browsing.between(snapshot).order_by().values_list("record__iri", "target"))
    pairs = {(source, target): pk for pk, source, target in waiting.values_list("pk", "source", "target")}
    ids = [pk for pair, pk in pairs.items() if pair not in mapped]
    for number, batch in enumerate(sql.batches(ids, _A_CHANGE)):
        progress(gettext_noop("Adding the mappings"), number * _A_CHANGE / len(ids))
        accept(user, vocabulary, batch)


@transaction.atomic
def reject(user: User, vocabulary: Vocabulary, pk: int) -> None:
    (suggestion,) = _take(user, vocabulary, [pk], Status.PENDING)
    _mark(user, [pk], Status.REJECTED)
    summary = gettext_noop("Rejected the suggestion to map %(source)s to %(target)s")
    _log(user, "reject-suggestion", summary, suggestion)


@transaction.atomic
def reopen(user: User, vocabulary: Vocabulary, pk: int) -> None:
    """Take a decision back. The mapping that accepting made is removed."""
    (suggestion,) = _take(user, vocabulary, [pk], Status.ACCEPTED, Status.REJECTED)
    summary = gettext_noop("Took back the decision on mapping %(source)s to %(target)s")
    if suggestion.status == Status.ACCEPTED:
        made = [(suggestion.source, suggestion.relation, suggestion.target)]
        mapping.revise(
            user, vocabulary, summary, (), made, source=suggestion.source, target=suggestion.target
        )
    else:
        _log(user, "reopen-suggestion", summary, suggestion)
    _mark(None, [pk], Status.PENDING)


def _log(user: User, action: str, summary: str, suggestion: Suggestion) -> None:
    ends = {"source": suggestion.source, "target": suggestion.target}
    history.log(user, action, summary, ends, vocabulary=suggestion.vocabulary)
