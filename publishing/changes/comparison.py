"""Sorts the difference between two releases by kind, from the narrow tables alone."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext_noop

from publishing.models import Release
from registry.models import Kind, Link, Record
from registry.rdf.graph import building
from registry.store.snapshot import BROADER, NARROWER, Snapshot

FEW_CONCEPTS = 5000
KINDS = {
    "added": gettext_noop("Added"),
    "removed": gettext_noop("Removed"),
    "deprecated": gettext_noop("No longer in use"),
    "relabelled": gettext_noop("Relabelled"),
    "moved": gettext_noop("Moved"),
    "changed": gettext_noop("Otherwise changed"),
    "others": gettext_noop("Schemes, collections and other resources"),
}


@dataclass
class Comparison:
    """The IRIs of each of `KINDS`, in order. Deprecated, relabelled and moved concepts may overlap."""

    iris: dict[str, list[str]] = field(default_factory=lambda: {kind: [] for kind in KINDS})
    moves: dict[str, tuple[list[str], list[str]]] = field(default_factory=dict)
    """Each moved concept's parents, before and after."""

    def __bool__(self) -> bool:
        return any(self.iris.values())


class _Form(NamedTuple):
    kind: str
    fingerprint: str
    deprecated: bool
    labels: dict[str, str]


def _forms(records: QuerySet[Record]) -> dict[str, _Form]:
    rows = records.order_by("sort_key", "pk").values_list("iri", *_Form._fields)
    return {iri: _Form(*rest) for iri, *rest in rows.iterator(10_000)}


@building()
def compare(old: Snapshot, leaving: QuerySet[Record], entering: QuerySet[Record]) -> Comparison:
    """What becomes of a release when some of its records leave and others enter. Costs what changed."""
    before, after = _forms(leaving), _forms(entering)
    moves = _moves(old, leaving, entering, gone=before.keys() - after.keys())
    comparison = Comparison(moves=moves)
    found = comparison.iris
    for iri in after | before:
        was, now = (
            form if form and form.kind == Kind.CONCEPT else None for form in (before.get(iri), after.get(iri))
        )
        if was and now:
            kinds = {
                "deprecated": now.deprecated and not was.deprecated,
                "relabelled": now.labels != was.labels,
                "moved": iri in moves,
            }
            kinds["changed"] = not any(kinds.values()) and now.fingerprint != was.fingerprint
            for kind in filter(kinds.__getitem__, kinds):
                found[kind].append(iri)
        elif was or now:
            found["added" if now else "removed"].append(iri)
        elif before.get(iri) != after.get(iri):
            found["others"].append(iri)
    # Where only parents state the hierarchy, a concept moves without a new record of its own.
    found["moved"] += [iri for iri in moves if iri not in after]
    return comparison


def _edges(links: QuerySet[Link]) -> set[tuple[str, str]]:
    """Pairs of child and parent."""
    rows = links.filter(relation__in=(BROADER, NARROWER)).values_list("record__iri", "relation", "target")
    return {
        (source, target) if relation == BROADER else (target, source) for source, relation, target in rows
    }


def _moves(
    old: Snapshot, leaving: QuerySet[Record], entering: QuerySet[Record], gone: set[str]
) -> dict[str, tuple[list[str], list[str]]]:
    lost, gained = (_edges(Link.objects.filter(record__in=side.values("pk"))) for side in (leaving, entering))
    touched = old.concepts().filter(iri__among={child for child, _parent in lost ^ gained} - gone)
    children = dict(touched.order_by("sort_key", "pk").values_list("iri", "pk"))
    # The other end may state the same link, in a record that stays.
    staying = old.links().exclude(record__in=leaving.values("pk"))
    kept = _edges(staying.filter(record__among=children.values()))
    kept |= _edges(staying.filter(target__among=children))
    before, after = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for parents, edges in ((before, kept | lost), (after, kept | gained)):
        for child, parent in sorted(edges):
            parents[child].append(parent)
    return {iri: (before[iri], after[iri]) for iri in children if before[iri] != after[iri]}


def is_costly(old: Release, new: Release) -> bool:
    return max(old.statistics["concepts"], new.statistics["concepts"]) > FEW_CONCEPTS


def between(old: Release, new: Release) -> Comparison:
    """Either may be the earlier. The result is shared: do not change it."""
    return _remembered(old, new, (old.created, new.created))


@lru_cache(maxsize=4)
def _remembered(old: Release, new: Release, _made: tuple[datetime, datetime]) -> Comparison:
    """Releases never change. Their times tell them from those of a registry since restored from a backup."""
    first, second = old.snapshot, new.snapshot
    return compare(first, first.records().exclude(second.holds()), second.records().exclude(first.holds()))
