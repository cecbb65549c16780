"""Naming, translating, classifying and defining a concept, and the review of each of its five parts."""

from collections.abc import Collection
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet, Value
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import policies
from registry.errors import Conflict, InputError, Refused
from registry.metathesaurus.actions.base import CURATING_STEPS, lock, log
from registry.metathesaurus.merged import Definition
from registry.metathesaurus.models import Concept, Part, PartState, Project, Task
from registry.metathesaurus.policies import can_curate, can_review
from registry.metathesaurus.store.concepts import Refresher
from registry.models import User
from registry.store import sql
from registry.store.snapshot import Snapshot


def open_concepts(user: User, *concepts: Concept) -> None:
    """Start a curator's change: take the lock, and read the concepts afresh."""
    project = concepts[0].project
    policies.require(can_curate(user, project) and all(each.project_id == project.pk for each in concepts))
    lock(project, *CURATING_STEPS)
    for concept in concepts:
        concept.refresh_from_db()
        concept.project = project
        if not concept.active:
            raise Conflict(
                _("“%(concept)s” has been merged into another concept, or emptied.") % {"concept": concept}
            )


@transaction.atomic
def choose_preferred(user: User, concept: Concept, text: str, lang: str, reason: str = "") -> None:
    """One of the concept's terms, or else a term that the curator writes."""
    open_concepts(user, concept)
    if not text.strip():
        raise InputError(_("Choose a term, or write one."))
    before, concept.label, concept.label_lang = concept.label, text, lang
    concept.label_written = not concept.terms.filter(text=text, lang=lang).exists()
    _save(
        user,
        concept,
        Part.PREFERRED,
        gettext_noop("Chose “%(after)s” as the preferred term"),
        before,
        text,
        reason,
    )


@transaction.atomic
def translate(user: User, concept: Concept, text: str, reason: str = "") -> None:
    open_concepts(user, concept)
    if not concept.project.translation_language:
        raise Refused(_("The project's lead has not chosen a language for translations."))
    before, concept.translation = concept.translation, text.strip()
    summary = gettext_noop("Gave “%(after)s” as the translation")
    _save(user, concept, Part.TRANSLATION, summary, before, concept.translation, reason)


@transaction.atomic
def classify(user: User, concept: Concept, categories: Collection[str], reason: str = "") -> None:
    open_concepts(user, concept)
    classification = concept.project.classification
    if classification is None:
        raise Refused(_("The project's lead has not chosen a classification."))
    found = Snapshot.released(classification).concepts().filter(iri__among=categories, deprecated=False)
    names = {record.iri: str(record) for record in found}
    if unknown := sorted(set(categories) - names.keys()):
        message = _("%(category)s is not a category of %(classification)s.")
        raise InputError(message % {"category": unknown[0], "classification": classification})
    earlier = Snapshot.released(classification).find(concept.categories or ())
    before = ", ".join(str(earlier.get(iri, iri)) for iri in concept.categories or ())
    concept.categories = sorted(names)
    summary = gettext_noop("Set the categories: %(after)s")
    _save(user, concept, Part.CLASSIFICATION, summary, before, ", ".join(names.values()) or "—", reason)


@transaction.atomic
def define(user: User, concept: Concept, definition: Definition, reason: str = "") -> None:
    """Set the definition in one language. Empty text takes it away."""
    open_concepts(user, concept)
    if definition.text.strip() and not definition.source.strip():
        raise InputError(_("Say where the definition comes from."))
    by_language = {each.lang: each for each in concept.chosen_definitions}
    before = by_language.pop(definition.lang, None)
    concept.definitions = [*by_language.values(), *([definition] if definition.text.strip() else [])]
    summary = gettext_noop("Set the definition: %(after)s")
    _save(
        user, concept, Part.DEFINITION, summary, before.text if before else "", definition.text or "—", reason
    )


def _save(
    user: User, concept: Concept, part: Part, summary: str, before: str, after: str, reason: str
) -> None:
    setattr(concept, part.column, PartState.SUBMITTED)
    concept.save()
    Refresher(concept.project).refresh([concept.pk])
    data = {"part": part, "after": after, "fields": {part.value: [before, after]}}
    log(user, concept.project, summary, data, reason, [concept.pk])
    concept.refresh_from_db()


@transaction.atomic
def submit(user: User, project: Project, concepts: QuerySet[Concept], parts: Collection[Part]) -> int:
    """Accept these parts as they stand, and send them for review. Gives how many were still to do."""
    policies.require(can_curate(user, project))
    lock(project, *CURATING_STEPS)
    chosen = _fixed(project, concepts)
    summary = gettext_noop("Sent for review. Concepts: %(count)s")
    return sum(
        _move(user, project, chosen, part, PartState.to_do(), PartState.SUBMITTED, summary) for part in parts
    )


@transaction.atomic
def review(
    user: User,
    project: Project,
    concepts: QuerySet[Concept],
    parts: Collection[Part],
    passed: bool,
    feedback: str = "",
) -> int:
    """Pass or return those of these parts that are in review, and not another expert's task."""
    policies.require(can_review(user, project))
    lock(project, *CURATING_STEPS)
    if not passed and not feedback.strip():
        raise Refused(_("Say what has to be redone."))
    state = PartState.APPROVED if passed else PartState.RETURNED
    summary = (
        gettext_noop("Passed. Concepts: %(count)s")
        if passed
        else gettext_noop("To be redone. Concepts: %(count)s")
    )
    chosen, count = _fixed(project, concepts), 0
    for part in parts:
        tasks = project.tasks.filter(part=part, is_review=True, closed=False, assignee__is_active=True)
        given = Task.concepts.through.objects.values("concept")
        theirs = given.filter(task__in=tasks).exclude(
            concept__in=given.filter(task__in=tasks.filter(assignee=user))
        )
        mine = chosen.exclude(pk__in=theirs)
        count += _move(user, project, mine, part, [PartState.SUBMITTED], state, summary, feedback)
    return count


def _fixed(project: Project, concepts: QuerySet[Concept]) -> QuerySet[Concept]:
    """The same concepts for every part, although moving one part may change what a filter finds."""
    ids = concepts.filter(project=project, active=True).order_by().values_list("pk", flat=True)
    return Concept.objects.filter(pk__among=list(ids))


def _move(
    user: User,
    project: Project,
    concepts: QuerySet[Concept],
    part: Part,
    before: list[PartState],
    after: PartState,
    summary: str,
    reason: str = "",
) -> int:
    moving = concepts.filter(**{f"{part.column}__in": before})
    if count := moving.count():
        data: dict[str, Any] = {"part": part, "count": count, "state": after}
        change = log(user, project, summary, data, reason)
        sql.insert_selected(Concept.changes.through, moving, concept_id=F("pk"), change_id=Value(change.pk))
        moving.update(**{part.column: after})
    return count
