"""Checks the links of a draft against what lies around and above them."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from django.utils.translation import gettext as _

from registry.editor.drafts import Draft
from registry.editor.problems import WARNING, Problem
from registry.editor.properties import LINKING, Section
from registry.editor.sheets import Row
from registry.models import Kind, Record
from registry.rdf.namespaces import MAPPINGS, SKOS, shorten

_UP = (SKOS.broader, SKOS.broaderTransitive, SKOS.broadMatch)
_DOWN = (SKOS.narrower, SKOS.narrowerTransitive, SKOS.narrowMatch)
_ACROSS = (SKOS.related, SKOS.relatedMatch)
_TARGETS = {
    Section.RELATIONS: (Kind.CONCEPT,),
    Section.TOPS: (Kind.CONCEPT,),
    Section.SCHEMES: (Kind.SCHEME,),
    Section.COLLECTIONS: (Kind.COLLECTION,),
    Section.MEMBERS: (Kind.CONCEPT, Kind.COLLECTION),
    Section.MAPPINGS: (Kind.CONCEPT, Kind.OTHER),
}


def check(draft: Draft, rows: Mapping[str, Row]) -> Iterator[Problem]:
    links = _Links(draft, {key: row for key, row in rows.items() if row.section in LINKING})
    yield from links.targets()
    if draft.sheet.kind == Kind.CONCEPT:
        yield from links.hierarchy()
        yield from links.mappings()


def _short(relations: Iterable[str]) -> list[str]:
    return [shorten(relation) for relation in relations]


class _Links:
    def __init__(self, draft: Draft, rows: Mapping[str, Row]) -> None:
        self.snapshot, self.iri, self.rows = draft.sheet.snapshot, draft.sheet.iri, rows
        meaning = draft.sheet.catalogue.meaning
        self.meant = {key: (meaning(row.predicate), row.value) for key, row in rows.items()}
        old = {(meaning(row.predicate), row.value) for row in draft.sheet.rows.values() if row.is_link}
        self.new = {key for key in rows if self.meant[key] not in old}
        self.up: dict[str, set[str]] = {}
        self.above = cache(self._above)

    def _linked(self, *meanings: str) -> dict[str, str]:
        return {
            key: iri for key, (meaning, iri) in self.meant.items() if meaning in meanings and iri != self.iri
        }

    def _name(self, iri: str) -> str:
        if iri == self.iri:
            return _("this concept")
        return f"“{self.snapshot.find([iri]).get(iri, iri)}”"

    def targets(self) -> Iterator[Problem]:
        records = self.snapshot.find(self.rows[key].value for key in self.new)
        for key, row in self.rows.items():
            if row.value == self.iri:
                message = _("It cannot be linked to itself.")
                yield Problem(key, message, check="reflexive-relation", is_new=key in self.new)
            elif key in self.new and row.section in _TARGETS:
                yield from self._target(key, row, records.get(row.value))

    def _target(self, key: str, row: Row, record: Record | None) -> Iterator[Problem]:
        if record is None or (record.kind == Kind.OTHER and row.section != Section.MAPPINGS):
            if row.section == Section.COLLECTIONS:
                yield Problem(key, _("This vocabulary has no such collection."))
            elif row.section != Section.MAPPINGS:
                message = _("This vocabulary has nothing of that kind with this IRI.")
                yield Problem(key, message, WARNING, "dangling-reference")
        elif record.kind not in _TARGETS[row.section]:
            message = _("“%(label)s” does not belong here. Its kind is: %(kind)s.")
            yield Problem(
                key, message % {"label": record, "kind": record.get_kind_display()}, other=record.iri
            )
        elif record.deprecated:
            message = _("“%(label)s” is no longer in use.") % {"label": record}
            yield Problem(key, message, WARNING, "link-to-deprecated", record.iri)

    def _climb(self, iris: Iterable[str], parents: Iterable[str], children: set[str]) -> None:
        """Load what is above these concepts, with this concept's links as the draft has them."""
        self.above.cache_clear()
        stored = self.snapshot.walk({*iris, *parents} - self.up.keys(), _short(_UP), _short(_DOWN))
        for iri, above in stored.items():
            self.up[iri] = above - {self.iri} | ({self.iri} if iri in children else set())
        self.up[self.iri] = set(parents)

    def _above(self, iri: str) -> dict[str, str]:
        """The concept and all above it, each with the concept through which it is reached."""
        reached, waiting = {iri: iri}, [iri]
        for lower in waiting:
            for upper in sorted(self.up.get(lower, ())):
                if upper not in reached:
                    reached[upper] = lower
                    waiting.append(upper)
        return reached

    def _loop(self, lower: str, upper: str) -> str:
        path = [lower]
        while path[-1] != upper:
            path.append(self.above(upper)[path[-1]])
        names = [self._name(iri) for iri in [lower, *reversed(path)][:12]]
        return " → ".join([*names, "…"] if len(path) > 11 else names)

    def hierarchy(self) -> Iterator[Problem]:
        parents, children, related = (self._linked(*meanings) for meanings in (_UP, _DOWN, _ACROSS))
        self._climb(related.values(), parents.values(), set(children.values()))
        edges = {key: (self.iri, iri) for key, iri in parents.items()}
        edges |= {key: (iri, self.iri) for key, iri in children.items()}
        loops = {key: edge for key, edge in edges.items() if edge[0] in self.above(edge[1])}
        for key in loops.keys() & self.new or loops:
            message = _("This makes a loop in the hierarchy: %(loop)s.") % {"loop": self._loop(*loops[key])}
            yield Problem(key, message, check="hierarchy-cycle", is_new=key in self.new)
        for key, iri in related.items():
            if iri in self.above(self.iri) or self.iri in self.above(iri):
                message = _("%(name)s is above or below this concept, so it cannot also be related.")
                said = message % {"name": self._name(iri)}
                yield Problem(key, said, check="relation-clash", other=iri, is_new=key in self.new)
        if fresh := {key: edge for key, edge in edges.items() if key in self.new and key not in loops}:
            across = self.snapshot.neighbours(self.above(self.iri), _short(_ACROSS), _short(_ACROSS))
            pairs = {(one, other) for one in across for other in across[one] if self.iri not in (one, other)}
            pairs.update(pair for iri in related.values() for pair in ((self.iri, iri), (iri, self.iri)))
            self._climb((other for _one, other in pairs), parents.values(), set(children.values()))
            known = {related[key] for key in related.keys() & self.new}
            yield from self._clashes(fresh, sorted(pair for pair in pairs if not self._is_told(pair, known)))
        broader = self._linked(SKOS.broader)
        for key in self._linked(SKOS.topConceptOf) if broader else ():
            message = _("A top concept should have no broader concept.")
            is_new = not self.new.isdisjoint({key, *broader})
            yield Problem(key, message, WARNING, "top-concept-with-broader", is_new=is_new)

    def _is_told(self, pair: tuple[str, str], newly_related: set[str]) -> bool:
        return self.iri in pair and not newly_related.isdisjoint(pair)

    def _clashes(
        self, edges: Mapping[str, tuple[str, str]], pairs: list[tuple[str, str]]
    ) -> Iterator[Problem]:
        """A new link can put any concept at or below its lower end under one to which that is related."""
        for key, (lower, upper) in edges.items():
            for high, low in pairs:
                if high in self.above(upper) and lower in self.above(low):
                    message = _(
                        "This puts %(lower)s below %(upper)s, and the two are related. Remove one link."
                    )
                    said = message % {"lower": self._name(low), "upper": self._name(high)}
                    yield Problem(key, said, check="relation-clash", other=high if low == self.iri else low)
                    break

    def mappings(self) -> Iterator[Problem]:
        exact, inexact = self._linked(SKOS.exactMatch), self._linked(*MAPPINGS[2:5])
        for key, iri in exact.items() if inexact else ():
            same = self._same_as(iri)
            for other in (other for other, target in inexact.items() if target in same):
                message = _("An exact match cannot also be a broader, narrower or related match.")
                told = key if key in self.new and other not in self.new else other
                yield Problem(told, message, check="mapping-clash", is_new=told in self.new)

    def _same_as(self, iri: str) -> set[str]:
        """By exact matches that do not pass through this concept."""
        same, level, exact = {iri}, {iri}, _short([SKOS.exactMatch])
        while level:
            level = set().union(*self.snapshot.neighbours(level, exact, exact).values()) - same - {self.iri}
            same |= level
        return same
