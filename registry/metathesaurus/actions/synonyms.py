"""A curator's decisions on synonym groups. Later merges keep them."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry.errors import Conflict, Refused
from registry.metathesaurus.actions.base import log
from registry.metathesaurus.actions.parts import open_concepts
from registry.metathesaurus.models import Concept, Doubt, Member, Part, PartState, SourceTerm, Task
from registry.metathesaurus.store import concepts
from registry.models import User

_VALUES = {
    Part.PREFERRED: ("label", "label_lang", "label_written"),
    Part.TRANSLATION: ("translation",),
    Part.CLASSIFICATION: ("categories",),
    Part.DEFINITION: ("definitions",),
}


@transaction.atomic
def merge(user: User, kept: Concept, other: Concept, reason: str = "") -> None:
    """`other` leads to `kept` from now on. Its decided parts carry over where those of `kept` are open."""
    open_concepts(user, kept, other)
    if kept.pk == other.pk:
        raise Refused(_("Choose another concept to merge with."))
    other.members.update(concept=kept, ground="person", ground_term="")
    other.terms.update(concept=kept)
    kept.terms.filter(moved=True, member__concept=F("concept")).update(moved=False)
    for part, columns in _VALUES.items():
        if kept.state(part) == PartState.OPEN and other.state(part) != PartState.OPEN:
            for column in columns:
                setattr(kept, column, getattr(other, column))
            setattr(kept, part.column, PartState.CHANGED)
    kept.save()
    other.successor = kept
    other.save()
    for doubt in other.doubts():
        third = doubt.one_id + doubt.other_id - other.pk
        doubt.delete()
        if third != kept.pk:
            why = {"ground": doubt.ground, "term": doubt.term, "reason": doubt.reason}
            _note_pair(kept, third, apart=doubt.apart, **why)
    summary = gettext_noop("Merged “%(other)s” (%(identifier)s) into “%(kept)s”")
    data = {"other": str(other), "identifier": other.identifier, "kept": str(kept)}
    _finish(user, summary, data, reason, kept, other)


@transaction.atomic
def split(user: User, concept: Concept, members: Collection[int], reason: str = "") -> Concept:
    """Take some source concepts, with their terms, into a new concept."""
    open_concepts(user, concept)
    leaving = list(concept.members.filter(pk__in=members))
    if len(leaving) != len(set(members)):
        raise _changed_meanwhile()
    if not 0 < len(leaving) < concept.members.count():
        raise Refused(_("Tick the source concepts that are to leave, but not all of them."))
    new = _new_beside(concept)
    Member.objects.filter(pk__in=members).update(concept=new, ground="person", ground_term="")
    SourceTerm.objects.filter(member__in=members, moved=False).update(concept=new)
    summary = gettext_noop("Split %(members)s off “%(concept)s”, as %(identifier)s")
    names = ", ".join(f"“{member}” ({member.source})" for member in leaving)
    _finish(
        user,
        summary,
        {"members": names, "concept": str(concept), "identifier": new.identifier},
        reason,
        concept,
        new,
    )
    return new


@transaction.atomic
def move_terms(
    user: User, concept: Concept, terms: Collection[int], target: Concept | None, reason: str = ""
) -> Concept:
    """Move single terms to another concept, or with no target to a new one."""
    open_concepts(user, concept, *filter(None, [target]))
    leaving = concept.terms.filter(pk__in=terms)
    texts = list(leaving.values_list("text", flat=True))
    if len(texts) != len(set(terms)):
        raise _changed_meanwhile()
    if not texts or target == concept:
        raise Refused(_("Tick the terms to move, and choose another concept for them."))
    if len(texts) == concept.term_count and concept.member_count:
        raise Refused(_("That would leave the concept without terms. Merge the two concepts instead."))
    target = target or _new_beside(concept)
    leaving.update(concept=target, moved=True)
    target.terms.filter(moved=True, member__concept=F("concept")).update(moved=False)
    summary = gettext_noop("Moved %(terms)s from “%(concept)s” to %(identifier)s")
    data = {
        "terms": ", ".join(f"“{text}”" for text in texts),
        "concept": str(concept),
        "identifier": target.identifier,
    }
    _finish(user, summary, data, reason, concept, target)
    return target


@transaction.atomic
def decide(user: User, doubt: Doubt, together: bool, reason: str = "") -> None:
    """Settle a doubtful merge. The older identifier is the one that stays."""
    one, other = doubt.one, doubt.other
    open_concepts(user, one, other)
    if not Doubt.objects.filter(pk=doubt.pk, apart=False).update(apart=True):
        raise Conflict(_("Someone has already decided on these two concepts."))
    if together:
        merge(user, one, other, reason)
        return
    pair = Concept.objects.filter(pk__in=[one.pk, other.pk])
    pair.filter(synonyms_state=PartState.OPEN).update(synonyms_state=PartState.SUBMITTED)
    summary = gettext_noop("Kept “%(one)s” and “%(other)s” apart")
    data = {"one": str(one), "other": str(other), "part": Part.SYNONYMS}
    log(user, doubt.project, summary, data, reason, [one.pk, other.pk])


def _changed_meanwhile() -> Conflict:
    return Conflict(_("Someone has changed this synonym group meanwhile. The page shows how it stands now."))


def _new_beside(concept: Concept) -> Concept:
    new = concept.project.concepts.get(pk=concepts.create(concept.project, 1)[0])
    _note_pair(concept, new.pk, apart=True)
    new.tasks.set(Task.objects.filter(concepts=concept, closed=False))
    return new


def _note_pair(concept: Concept, other: int, apart: bool, **why: str) -> None:
    first, second = sorted((concept.pk, other))
    doubt, _new = concept.project.doubts.get_or_create(one_id=first, other_id=second, defaults=why)
    if apart:
        Doubt.objects.filter(pk=doubt.pk).update(apart=True)


def _finish(user: User, summary: str, data: dict[str, str], reason: str, *changed: Concept) -> None:
    project, ids = changed[0].project, [concept.pk for concept in changed]
    Concept.objects.filter(pk__in=ids).update(synonyms_state=PartState.SUBMITTED)
    concepts.Refresher(project).refresh(ids)
    log(user, project, summary, {**data, "part": Part.SYNONYMS}, reason, ids)
    for concept in changed:
        concept.refresh_from_db()
        if not concept.active:
            concept.doubts().delete()
