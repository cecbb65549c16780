"""Sets what was selected in a source against what arrived in the term base."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from registry.i18n import gettext_noop
from registry.metathesaurus.extraction import link_to, selected_texts
from registry.metathesaurus.properties import (
    CATEGORY,
    LEFT_OUT,
    TERM_PROPERTIES,
    TEXT_PROPERTIES,
    statements,
    texts,
)
from registry.metathesaurus.records import SourceConcept
from registry.metathesaurus.selection import Selection
from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal

KINDS = {
    "term": gettext_noop("Terms"),
    "hierarchy": gettext_noop("Hierarchy links"),
    "relation": gettext_noop("Relations"),
    "category": gettext_noop("Categories"),
    "definition": gettext_noop("Definitions and notes"),
}


class Item(NamedTuple):
    concept: str
    kind: str
    value: str
    qualifier: str
    """The language of text, or the property of a link."""


@dataclass
class Completeness:
    """Counts by kind, and each item that is missing."""

    selected: Counter[str] = field(default_factory=Counter)
    arrived: Counter[str] = field(default_factory=Counter)
    missing: list[Item] = field(default_factory=list)


def compare(
    skos: Skos, selection: Selection, mapping: Mapping[str, str], concepts: Iterable[SourceConcept]
) -> Completeness:
    """Reads the source again, property by property, so that a fault of the extraction shows."""
    waiting = set(_selected(skos, selection, mapping))
    selected = Counter(item.kind for item in waiting)
    for concept in concepts:
        waiting.difference_update(_arrived(concept))
    lost = Counter(item.kind for item in waiting)
    return Completeness(selected, selected - lost, sorted(waiting))


def _kind(standard: str) -> str:
    if standard in TEXT_PROPERTIES:
        return "term" if standard in TERM_PROPERTIES else "definition"
    if standard in (SKOS.broader, SKOS.narrower):
        return "hierarchy"
    return "category" if standard == CATEGORY else "relation"


def _selected(skos: Skos, selection: Selection, mapping: Mapping[str, str]) -> Iterator[Item]:
    concepts = selection.concepts(skos)
    for name, standard in mapping.items():
        if not standard or standard == LEFT_OUT:
            continue
        kind = _kind(standard)
        for concept, value in statements(skos, name, concepts):
            if standard in TEXT_PROPERTIES and texts(skos, value):
                yield from (Item(concept, kind, *text) for text in selected_texts(skos, selection, value))
            elif standard == SKOS.narrower and isinstance(value, str) and value in concepts:
                yield Item(value, kind, concept, SKOS.broader)
            elif link := link_to(standard, value):
                yield Item(concept, kind, link.target, standard)
            else:
                yield Item(concept, kind, value.text if isinstance(value, Literal) else value, "")


def _arrived(concept: SourceConcept) -> Iterator[Item]:
    iri = concept.iri
    yield from (Item(iri, "term", term.text, term.lang) for term in concept.terms)
    yield from (Item(iri, "definition", note.text, note.lang) for note in concept.notes)
    yield from (Item(iri, _kind(link.property), link.target, link.property) for link in concept.links)
