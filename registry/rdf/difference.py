"""What differs between two editions of a vocabulary. Blank-node names and statement order never do."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from registry.formats.writers.ntriples import lines
from registry.rdf.descriptions import describe, split, wholes_of
from registry.rdf.graph import comparable
from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Triple


@dataclass
class Change:
    """How one resource differs. Labels and parents are filled in only where they changed."""

    iri: str
    added: list[Triple]
    removed: list[Triple]
    labels: tuple[dict[str, str], dict[str, str]] | None = None
    """Preferred labels by language, before and after."""
    parents: tuple[list[str], list[str]] | None = None

    def as_json(self) -> dict[str, Any]:
        found: dict[str, Any] = {
            "concept": self.iri,
            "added": written(self.added),
            "removed": written(self.removed),
        }
        for name, pair in (("relabelled", self.labels), ("moved", self.parents)):
            if pair:
                found[name] = {"from": pair[0], "to": pair[1]}
        return found


@dataclass
class Difference:
    """All but `others` speak of own concepts. A newly deprecated one is also among the changed."""

    added: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    deprecated: list[str] = field(default_factory=list)
    changed: list[Change] = field(default_factory=list)
    others: list[Change] = field(default_factory=list)
    """Schemes, collections and whatever else is described."""

    def __bool__(self) -> bool:
        return bool(self.added or self.removed or self.changed or self.others)

    def as_json(self) -> dict[str, Any]:
        changed = [change.as_json() for change in self.changed]
        return {
            "added": self.added,
            "removed": self.removed,
            "deprecated": self.deprecated,
            "changed": changed,
        }


def written(triples: Iterable[Triple]) -> list[str]:
    """Each statement as a line of N-Triples."""
    return [line.rstrip("\n") for line in lines(triples)]


def compare_statements(old: Iterable[Triple], new: Iterable[Triple]) -> tuple[list[Triple], list[Triple]]:
    """Those added, and those removed."""
    before, after = ({(s, p, comparable(o)): (s, p, o) for s, p, o in side} for side in (old, new))
    return [t for key, t in after.items() if key not in before], [
        t for key, t in before.items() if key not in after
    ]


def preferred_labels(skos: Skos, iri: str) -> dict[str, str]:
    found: dict[str, list[str]] = {}
    for label in skos.labels(iri):
        if label.kind == SKOS.prefLabel:
            found.setdefault(label.lang, []).append(label.text)
    return {lang: " | ".join(sorted(texts)) for lang, texts in sorted(found.items())}


def compare(old: Skos, new: Skos) -> Difference:
    """Both graphs need canonical blank-node names, as `formats.read` leaves them."""
    difference = Difference(sorted(new.own - old.own), sorted(old.own - new.own))
    difference.deprecated = sorted((new.deprecated - old.deprecated) & old.own & new.own)
    old_wholes, new_wholes = wholes_of(old), wholes_of(new)
    for iri in sorted(old.own & new.own):
        before = describe(old.graph, iri, old.schema, old_wholes)
        after = describe(new.graph, iri, new.schema, new_wholes)
        change = Change(iri, *(compare_statements(before, after) if before != after else ([], [])))
        if old.parents.get(iri) != new.parents.get(iri):
            change.parents = sorted(old.parents.get(iri, ())), sorted(new.parents.get(iri, ()))
        if change.added or change.removed or change.parents:
            labels = preferred_labels(old, iri), preferred_labels(new, iri)
            change.labels = labels if labels[0] != labels[1] else None
            difference.changed.append(change)
    own = old.own | new.own
    old_rest, new_rest = ({iri: found for iri, found in split(side) if iri not in own} for side in (old, new))
    for iri in sorted(old_rest.keys() | new_rest.keys()):
        added, removed = compare_statements(old_rest.get(iri, ()), new_rest.get(iri, ()))
        if added or removed:
            difference.others.append(Change(iri, added, removed))
    return difference
