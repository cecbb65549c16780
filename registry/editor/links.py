"""Links that either end may state, and the members of ordered collections."""

from collections.abc import Iterable, Sequence

from registry.editor.properties import IN_COLLECTION
from registry.rdf.blank_nodes import name_description
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, SKOS, TH
from registry.rdf.schema import Schema
from registry.rdf.terms import Node, Triple

_PAIRS = {
    SKOS.broader: SKOS.narrower,
    SKOS.broaderTransitive: SKOS.narrowerTransitive,
    SKOS.broadMatch: SKOS.narrowMatch,
    SKOS.topConceptOf: SKOS.hasTopConcept,
    SKOS.member: IN_COLLECTION,
    TH.abbreviationOf: TH.fullFormOf,
    TH.misspellingOf: TH.correctFormOf,
    **{name: name for name in (SKOS.related, SKOS.exactMatch, SKOS.closeMatch, SKOS.relatedMatch)},
}
INVERSES = {**_PAIRS, **{other: one for one, other in _PAIRS.items()}}


class Description:
    """One resource's statements while they are being changed."""

    def __init__(self, iri: str, triples: Sequence[Triple], schema: Schema) -> None:
        self.iri, self.original, self.schema = iri, list(triples), schema
        self.graph = Graph(triples)
        self._parts = self._reachable()

    def _reachable(self) -> set[str]:
        reached, waiting = {self.iri}, [self.iri]
        for subject in waiting:
            fresh = {o for _p, o in self.graph.about(subject) if isinstance(o, str)} - reached
            reached |= fresh
            waiting += fresh
        return reached

    def triples(self) -> list[Triple]:
        """Without the parts that nothing leads to any more."""
        lost = self._parts - self._reachable()
        kept = [triple for triple in self.graph if triple[0] not in lost]
        return self.original if set(kept) == set(self.original) else name_description(kept)

    def adopt(self, parts: Sequence[Triple]) -> None:
        """Take in statements about parts, to be kept only where something leads to them."""
        self.graph.update(parts)
        self._parts.update(subject for subject, _p, _o in parts)

    def states(self, meaning: str, target: str) -> list[str]:
        """The properties by which it makes this link."""
        pairs = self.graph.about(self.iri)
        return [p for p, o in pairs if o == target and meaning in self.schema.meanings(p)]

    def _cells(self) -> list[str]:
        cells: dict[str, None] = {}
        head = next(iter(self.graph.values(self.iri, SKOS.memberList)), RDF.nil)
        while isinstance(head, str) and head not in cells and self.graph.about(head):
            cells[head] = None
            head = next(iter(self.graph.values(head, RDF.rest)), RDF.nil)
        return list(cells)

    @property
    def is_ordered(self) -> bool:
        pairs = self.graph.about(self.iri)
        return any(p == SKOS.memberList or (p, o) == (RDF.type, SKOS.OrderedCollection) for p, o in pairs)

    def listed(self) -> list[Node]:
        return [item for cell in self._cells() for item in self.graph.values(cell, RDF.first)]

    def relist(self, items: Sequence[Node]) -> None:
        if list(items) == self.listed():
            return
        for head in self.graph.values(self.iri, SKOS.memberList)[:1]:
            self.graph.remove(self.iri, SKOS.memberList, head)
        head = RDF.nil
        for item in reversed(items):
            cell = self.new_node()
            self.adopt([(cell, RDF.first, item), (cell, RDF.rest, head)])
            head = cell
        self.graph.add(self.iri, SKOS.memberList, head)

    def new_node(self) -> str:
        """Unused until something is said of it."""
        number = len(self.graph.subjects)
        while f"_:new{number}" in self.graph.subjects:
            number += 1
        return f"_:new{number}"

    def enrol(self, members: Iterable[tuple[str, int | None]]) -> None:
        """Add or move members. In an ordered collection, those without a place (from 1) go last."""
        members = list(members)
        items = self.listed()
        # A collection that gives its members in the list alone goes on doing so.
        if not items or self.graph.values(self.iri, SKOS.member):
            self.graph.update((self.iri, SKOS.member, member) for member, _place in members)
        if self.is_ordered:
            moved = {member for member, _place in members}
            items = [item for item in items if item not in moved]
            items += dict.fromkeys(member for member, place in members if not place)
            for place, member in sorted((place, member) for member, place in members if place):
                if member not in items:
                    items.insert(place - 1, member)
            self.relist(items)

    def unlink(self, meaning: str, target: str) -> None:
        for predicate in self.states(meaning, target):
            self.graph.remove(self.iri, predicate, target)
        if meaning == SKOS.member:
            self.relist([item for item in self.listed() if item != target])

    def forget(self, target: str) -> None:
        """Remove every link that it makes to a resource."""
        self.unlink(SKOS.member, target)
        for predicate, value in list(self.graph.about(self.iri)):
            if value == target:
                self.graph.remove(self.iri, predicate, value)
