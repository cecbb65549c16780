"""Writes and reads the record of changes."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

from registry.models import Change, Organization, Record, Transition, User, Vocabulary


def log(
    user: User,
    action: str,
    summary: str,
    data: dict[str, Any] | None = None,
    *,
    reason: str = "",
    vocabulary: Vocabulary | None = None,
    organization: Organization | None = None,
    person: User | None = None,
    revision: int | None = None,
    submission: int | None = None,
) -> Change:
    """`summary` is a `gettext_noop` template, filled from `data` when shown."""
    return Change.objects.create(
        user=user,
        user_name=user.get_full_name() or user.username,
        action=action,
        summary=summary,
        data=data or {},
        reason=reason,
        vocabulary=vocabulary,
        organization=organization,
        person=person,
        revision=revision,
        submission=submission,
    )


def assign_fields(instance: Any, values: dict[str, Any]) -> dict[str, list[str]]:
    """Set and validate fields. Gives each one that changed, with its text before and after, for `data`."""
    old = {name: getattr(instance, name) for name in values}
    for name, value in values.items():
        setattr(instance, name, value)
    instance.full_clean()
    return {name: [str(old[name] or ""), str(new or "")] for name, new in values.items() if old[name] != new}


@dataclass
class Event:
    """What one change did to one resource: gave it a new form, ended its form, or moved its state."""

    change: Change
    before: Record | None = None
    after: Record | None = None
    transition: Transition | None = None


def events(vocabulary: Vocabulary, iri: str) -> list[Event]:
    """A resource's whole history, newest first."""
    forms = list(Record.objects.filter(vocabulary=vocabulary, iri=iri).select_related("content"))
    born = {form.born: form for form in forms}
    died = {form.died: form for form in forms if form.died}
    revised = vocabulary.changes.filter(revision__in=[*born, *died])
    found = {c.pk: Event(c, died.get(c.revision or 0), born.get(c.revision or 0)) for c in revised}
    for transition in Transition.objects.filter(record__in=forms).select_related("change"):
        found.setdefault(transition.change_id, Event(transition.change)).transition = transition
    return [found[pk] for pk in sorted(found, reverse=True)]


def records_of(change: Change) -> QuerySet[Record]:
    """The forms that a change made or moved, and those that it removed."""
    if change.revision is None:
        return Record.objects.filter(pk__in=change.transitions.values("record"))
    records = Record.objects.filter(vocabulary=change.vocabulary_id)
    made = records.filter(born=change.revision)
    return records.filter(Q(born=change.revision) | Q(died=change.revision) & ~Q(iri__in=made.values("iri")))
