"""Counts of categories by level, field and state, and of the work done on them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext_noop

from registry import minting
from registry.classification.hierarchy import Hierarchy
from registry.models import REVIEWED, Kind, State, Term, Transition
from registry.rdf.graph import building
from registry.rdf.terms import local_name
from registry.store.snapshot import Snapshot

WORK = {
    "added": gettext_noop("Added"),
    "changed": gettext_noop("Changed"),
    "removed": gettext_noop("Removed"),
    "approved": gettext_noop("Approved"),
    "returned": gettext_noop("Returned"),
}
_LONGEST_BY_DAY, _LONGEST_BY_MONTH = 62, 5 * 366


class Selection(NamedTuple):
    """`field` is a field letter, or a top category's IRI where identifiers have no letter."""

    field: str = ""
    level: int | None = None
    start: date | None = None
    end: date | None = None

    def covers(self, day: date) -> bool:
        return (self.start or day) <= day <= (self.end or day)


@dataclass
class Figures:
    """`levels` and `fields` count by state; `days` and `people` by kind of work."""

    depth: int = 0
    all_fields: Counter[str] = field(default_factory=Counter)
    levels: dict[int, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    fields: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    days: dict[date, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    people: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    @property
    def states(self) -> Counter[str]:
        return sum(self.levels.values(), Counter())

    def periods(self) -> dict[str, Counter[str]]:
        """Days, months or years, as suits the span, without leaving out the quiet ones."""
        if not self.days:
            return {}
        first, span = min(self.days), (max(self.days) - min(self.days)).days
        length = 10 if span <= _LONGEST_BY_DAY else 7 if span <= _LONGEST_BY_MONTH else 4
        periods: dict[str, Counter[str]] = defaultdict(Counter)
        for day in (first + timedelta(number) for number in range(span + 1)):
            periods[day.isoformat()[:length]].update(self.days.get(day, {}))
        return dict(periods)


def fields_of(snapshot: Snapshot, hierarchy: Hierarchy) -> dict[str, str]:
    """A category is in the field of the top category that it stands under now, whatever its identifier."""
    fields = {top: top for top in hierarchy.tops}
    if minting.needs_field(snapshot.vocabulary):
        stated = snapshot.terms(Term.IDENTIFIER).filter(record__iri__among=fields)
        for top, name in [
            *((top, local_name(top)) for top in fields),
            *stated.values_list("record__iri", "text"),
        ]:
            fields[top] = minting.parse(snapshot.vocabulary.identifier_pattern, name).get(
                "field", fields[top]
            )
    for iri, parent in hierarchy.homes.items():
        if parent:
            fields[iri] = fields[parent]
    return fields


@building()
def count(snapshot: Snapshot, selection: Selection) -> Figures:
    """Dates narrow the categories to those added within them, and the work to that done within them."""
    hierarchy = Hierarchy.of(snapshot)
    levels, fields = hierarchy.levels, fields_of(snapshot, hierarchy)
    figures = Figures(max(levels.values(), default=0), Counter(fields.values()))

    def is_chosen(iri: str) -> bool:
        return selection.field in ("", fields.get(iri)) and selection.level in (None, levels.get(iri))

    new = set()
    for iri, kind, day, person in _work(snapshot):
        if selection.covers(day) and is_chosen(iri):
            figures.days[day][kind] += 1
            figures.people[person][kind] += 1
            if kind == "added":
                new.add(iri)
    dated = selection.start or selection.end
    for iri, state, since in snapshot.concepts().values_list("iri", "state", "since").iterator(10_000):
        if iri in levels and is_chosen(iri) and (iri in new or not dated):
            status = State.PUBLISHED.value if state == State.QUALIFIED and since else state
            figures.levels[levels[iri]][status] += 1
            figures.fields[fields[iri]][status] += 1
    return figures


def _work(snapshot: Snapshot) -> Iterator[tuple[str, str, date, str]]:
    """Concept, kind of work, day and person. A form that a decision brought about is no edit."""
    vocabulary = snapshot.vocabulary
    changes = list(vocabulary.changes.values_list("pk", "revision", "time", "user_name"))
    made = {pk: (timezone.localdate(time), name) for pk, _revision, time, name in changes}
    revised = {revision: made[pk] for pk, revision, _time, _name in changes if revision}
    forms = vocabulary.records.filter(kind=Kind.CONCEPT, born__lte=snapshot.revision).order_by("born")
    ends: dict[str, int | None] = {}
    for iri, born, died, decided in forms.values_list("iri", "born", "died", "source_fingerprint").iterator(
        10_000
    ):
        if born in revised and not (decided and iri in ends):
            yield iri, "changed" if iri in ends else "added", *revised[born]
        ends[iri] = died
    yield from ((iri, "removed", *revised[died]) for iri, died in ends.items() if died in revised)
    moves = Transition.objects.filter(change__vocabulary=vocabulary, record__kind=Kind.CONCEPT)
    approvals = moves.filter(before=State.CANDIDATE, after__in=REVIEWED)
    for kind, rows in (("approved", approvals), ("returned", moves.filter(change__action="return"))):
        found = rows.values_list("record__iri", "change").iterator(10_000)
        yield from ((iri, kind, *made[change]) for iri, change in found if change in made)
