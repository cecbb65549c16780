"""Cuts a branch or a range of levels out of a vocabulary, as a graph that any format can write."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from registry.classification import spots
from registry.classification.hierarchy import Hierarchy
from registry.classification.transplanting import Aspect, aspect_of, keeping
from registry.errors import Refused
from registry.models import Kind
from registry.rdf.graph import Graph, building
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Literal, Triple
from registry.store.snapshot import Snapshot

OPTIONAL = (Aspect.HIERARCHY, Aspect.LINKS, Aspect.MAPPINGS)


@dataclass
class Part:
    """Levels count from the top of the whole tree. `along` names the optional aspects that go with it."""

    branch: str = ""
    first: int | None = None
    last: int | None = None
    along: list[str] = field(default_factory=lambda: [aspect.value for aspect in OPTIONAL])

    def takes(self, aspect: Aspect | None) -> bool:
        return aspect not in OPTIONAL or aspect in self.along

    def choose(self, hierarchy: Hierarchy) -> list[str]:
        if not (chosen := hierarchy.between(self.first, self.last)):
            raise Refused(_("There is no category at these levels."))
        return chosen


def categories(snapshot: Snapshot, part: Part) -> list[str]:
    if part.branch:
        spots.category(snapshot, part.branch)
    return part.choose(Hierarchy.of(snapshot, part.branch))


@building()
def cut(snapshot: Snapshot, part: Part, chosen: list[str]) -> Graph:
    """With their schemes and declared properties. The hierarchy ends at the edge of the part."""
    vocabulary, inside = snapshot.vocabulary, set(chosen)
    schema = vocabulary.schema

    def goes_along(triple: Triple) -> bool:
        _subject, predicate, value = triple
        meanings, aspect = schema.meanings(predicate), aspect_of(predicate, schema)
        if SKOS.topConceptOf in meanings:
            return part.takes(Aspect.HIERARCHY)
        if aspect == Aspect.HIERARCHY or SKOS.hasTopConcept in meanings:
            return part.takes(Aspect.HIERARCHY) and (isinstance(value, Literal) or value in inside)
        return part.takes(aspect)

    schemes = snapshot.records().filter(kind=Kind.SCHEME).values_list("iri", flat=True)
    order = [*schemes, *chosen, *vocabulary.declarations]
    described = dict(snapshot.descriptions(snapshot.records().filter(iri__among=order)))
    graph = Graph(prefixes=dict(vocabulary.prefixes))
    for iri in order:
        triples = described.pop(iri, [])
        graph.update(keeping(iri, triples, schema, [t for t in triples if t[0] == iri and goes_along(t)]))
    return graph
