"""What a vocabulary's own classes and properties count as in SKOS."""

from collections import defaultdict
from dataclasses import dataclass, field

from registry.rdf.graph import Graph
from registry.rdf.namespaces import NOTES, RDFS, SKOS, SKOSXL, TH

_STANDARD = (SKOS.base, SKOSXL.base)
_BUILT_IN: dict[str, tuple[str, ...]] = {
    SKOS.OrderedCollection: (SKOS.OrderedCollection, SKOS.Collection),
    TH.phonetic: (TH.phonetic, SKOS.note),
    **{
        term: (term, SKOSXL.labelRelation)
        for term in (TH.abbreviationOf, TH.fullFormOf, TH.misspellingOf, TH.correctFormOf)
    },
}


@dataclass
class Schema:
    """Maps a declared sub-class or sub-property to its nearest SKOS ancestors. Stored as JSON."""

    parents: dict[str, list[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._meanings = dict(_BUILT_IN)
        for term, parents in self.parents.items():
            inherited = (meaning for parent in parents for meaning in _BUILT_IN.get(parent, (parent,)))
            self._meanings[term] = (term, *dict.fromkeys(inherited))

    @classmethod
    def of(cls, graph: Graph) -> "Schema":
        declared: dict[str, list[str]] = defaultdict(list)
        declaring = {RDFS.subClassOf, RDFS.subPropertyOf}
        for subject, pairs in graph.subjects.items():
            for predicate, value in pairs:
                if predicate in declaring and isinstance(value, str) and not subject.startswith(_STANDARD):
                    declared[subject].append(value)
        ancestors = {term: _standard_ancestors(term, declared) for term in declared}
        return cls({term: parents for term, parents in ancestors.items() if parents})

    def meanings(self, term: str) -> tuple[str, ...]:
        """The term itself, then the SKOS terms that it counts as."""
        return self._meanings.get(term) or (term,)

    def is_note(self, predicate: str) -> bool:
        return any(meaning in NOTES for meaning in self.meanings(predicate))


def _standard_ancestors(term: str, declared: dict[str, list[str]]) -> list[str]:
    seen, waiting = {term}, [term]
    found: list[str] = []
    while waiting:
        for parent in declared.get(waiting.pop(), ()):
            if parent not in seen:
                seen.add(parent)
                (found if parent.startswith(_STANDARD) else waiting).append(parent)
    return sorted(found)
