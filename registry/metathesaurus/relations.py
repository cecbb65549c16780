"""Carries the sources' relations over to merged concepts, without making what SKOS forbids."""

from collections.abc import Iterator, Sequence

import rustworkx

from registry.metathesaurus.merged import MergedConcept
from registry.rdf.namespaces import DCTERMS, MAPPINGS, SKOS, TH

Pair = tuple[int, int]

_OUTWARD = {
    SKOS.broader: SKOS.broadMatch,
    SKOS.narrower: SKOS.narrowMatch,
    SKOS.related: SKOS.relatedMatch,
}


class Relations:
    """Sources may disagree. A parent that would close a loop gives way to those of higher sources, and an
    association gives way to the hierarchy; both are kept under a property of the registry."""

    def __init__(self, concepts: Sequence[MergedConcept]) -> None:
        self.concepts = concepts
        self.home: dict[str, int] = {}
        self.links: list[list[tuple[str, str]]] = [[] for _concept in concepts]
        self.set_aside = 0
        for place, concept in enumerate(concepts):
            for member in concept.members:
                self.home.setdefault(member.iri, place)
        self.parents: dict[int, list[int]] = {}
        self._carry_hierarchy(self._ranked(SKOS.broader, SKOS.narrower))
        self._carry_associations({(min(pair), max(pair)) for pair in self._ranked(SKOS.related)})

    def about(self, place: int) -> Iterator[tuple[str, str]]:
        """Property and target of each link of one concept, those back to its source concepts included."""
        yield from self.links[place]
        concept = self.concepts[place]
        mapped = {member.iri: SKOS.exactMatch for member in concept.members}
        for category in concept.categories:
            mapped.setdefault(category, SKOS.broadMatch)
        for member in concept.members:
            for name, target in member.links:
                home = self.home.get(target)
                if name == DCTERMS.isReplacedBy:
                    if home != place:
                        yield name, target if home is None else self.concepts[home].iri
                elif name in MAPPINGS:
                    # An exact match between concepts that were kept apart is no longer exact.
                    apart = name == SKOS.exactMatch and home is not None
                    mapped.setdefault(target, SKOS.closeMatch if apart else name)
                elif name not in _OUTWARD:
                    yield name, target
                elif home is None:
                    mapped.setdefault(target, _OUTWARD[name])
        for placed in concept.terms:
            mapped.setdefault(placed.concept, SKOS.closeMatch)
        yield from ((name, target) for target, name in mapped.items())

    def _ranked(self, name: str, inverse: str = "") -> dict[Pair, int]:
        """Pairs of merged concepts, each with the highest source that links them."""
        ranks: dict[Pair, int] = {}
        for place, concept in enumerate(self.concepts):
            for member in concept.members:
                for used, target in member.links:
                    if used in (name, inverse) and (other := self.home.get(target, place)) != place:
                        pair = (place, other) if used == name else (other, place)
                        ranks[pair] = min(member.source, ranks.get(pair, member.source))
        return ranks

    def _carry_hierarchy(self, ranks: dict[Pair, int]) -> None:
        knots = rustworkx.strongly_connected_components(self._graph(list(ranks)))
        knot_of = {node: number for number, knot in enumerate(knots) if len(knot) > 1 for node in knot}
        knotted: dict[int, list[int]] = {}
        for child, parent in sorted(ranks, key=ranks.__getitem__):
            if knot_of.get(child, -1) == knot_of.get(parent):
                if _leads_up(knotted, parent, child):
                    self._link(child, TH.sourceBroader, parent)
                    self.set_aside += 1
                    continue
                knotted.setdefault(child, []).append(parent)
            self.parents.setdefault(child, []).append(parent)
            self._link(child, SKOS.broader, parent)
            self._link(parent, SKOS.narrower, child)

    def _carry_associations(self, pairs: set[Pair]) -> None:
        graph = self._graph([(parent, child) for child, above in self.parents.items() for parent in above])
        depths = [0] * len(self.concepts)
        for depth, generation in enumerate(rustworkx.topological_generations(graph)):
            for node in generation:
                depths[node] = depth
        for one, other in sorted(pairs):
            lower, upper = (one, other) if depths[one] > depths[other] else (other, one)
            clashes = _leads_up(self.parents, lower, upper, depths)
            self.set_aside += clashes
            for pair in ((one, other), (other, one)):
                self._link(pair[0], TH.sourceRelated if clashes else SKOS.related, pair[1])

    def _graph(self, edges: list[Pair]) -> rustworkx.PyDiGraph:
        graph: rustworkx.PyDiGraph = rustworkx.PyDiGraph()
        graph.add_nodes_from([None] * len(self.concepts))
        graph.add_edges_from_no_data(edges)
        return graph

    def _link(self, place: int, name: str, other: int) -> None:
        self.links[place].append((name, self.concepts[other].iri))


def _leads_up(parents: dict[int, list[int]], lower: int, upper: int, depths: Sequence[int] = ()) -> bool:
    seen, waiting = {lower}, [lower]
    while waiting:
        for parent in parents.get(waiting.pop(), ()):
            if parent == upper:
                return True
            if parent not in seen and (not depths or depths[parent] > depths[upper]):
                seen.add(parent)
                waiting.append(parent)
    return False
