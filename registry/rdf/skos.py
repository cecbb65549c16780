"""A graph read as SKOS: which resources are concepts, and how they are labelled and linked."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, repeat
from typing import NamedTuple

from registry.rdf.graph import Graph
from registry.rdf.namespaces import LABELS, MAPPINGS, OWL, RDF, RELATIONS, SKOS, SKOSXL, XL_LABELS
from registry.rdf.schema import Schema
from registry.rdf.terms import Literal, Node, Triple, is_iri


class Label(NamedTuple):
    """`kind` is one of the three plain SKOS label properties; `node` is the XL label, where it is one."""

    kind: str
    text: str
    lang: str
    node: str = ""


class Skos:
    """Everything is worked out when first asked for, once: do not change the graph afterwards."""

    def __init__(self, graph: Graph, namespace: str = "", schema: Schema | None = None) -> None:
        self.graph = graph
        self.namespace = namespace
        self.schema = schema or Schema.of(graph)

    @cached_property
    def columns(self) -> dict[str, tuple[list[str], list[Node]]]:
        """For each property, the subjects and the values of its statements."""
        index: dict[str, tuple[list[str], list[Node]]] = defaultdict(lambda: ([], []))
        for subject, pairs in self.graph.subjects.items():
            for predicate, value in pairs:
                subjects, values = index[predicate]
                subjects.append(subject)
                values.append(value)
        return dict(index)

    def properties(self, *properties: str) -> set[str]:
        """Those of these properties, and of their sub-properties, that the graph uses."""
        wanted = set(properties)
        return {name for name in self.columns if not wanted.isdisjoint(self.schema.meanings(name))}

    def pairs(self, *properties: str) -> Iterator[tuple[str, Node]]:
        """Subject and value of each statement made with these properties or their sub-properties."""
        used = self.properties(*properties)
        return chain.from_iterable(zip(*both, strict=True) for p, both in self.columns.items() if p in used)

    def statements(self, *properties: str) -> Iterator[Triple]:
        """As `pairs`, with the property that was used."""
        used = self.properties(*properties)
        return chain.from_iterable(zip(s, repeat(p), o) for p, (s, o) in self.columns.items() if p in used)

    def links(self, *properties: str) -> Iterator[tuple[str, str]]:
        """As `pairs`, without literal values."""
        used = self.properties(*properties)
        return chain.from_iterable(self._links(name) for name in self.columns if name in used)

    def _links(self, name: str) -> Iterator[tuple[str, str]]:
        pairs = zip(*self.columns[name], strict=True)
        if name in self._with_literals:
            return ((subject, value) for subject, value in pairs if isinstance(value, str))
        return pairs  # type: ignore[return-value]

    @cached_property
    def _with_literals(self) -> set[str]:
        return {name for name, (_subjects, values) in self.columns.items() if Literal in map(type, values)}

    @cached_property
    def _by_class(self) -> dict[str, set[str]]:
        index: dict[str, set[str]] = defaultdict(set)
        for subject, value in self.links(RDF.type):
            for meaning in self.schema.meanings(value):
                index[meaning].add(subject)
        return index

    def typed(self, class_iri: str) -> set[str]:
        return self._by_class.get(class_iri, set())

    @cached_property
    def top_concepts(self) -> set[tuple[str, str]]:
        """Pairs of concept and scheme."""
        return {*self.links(SKOS.topConceptOf), *((c, s) for s, c in self.links(SKOS.hasTopConcept))}

    @cached_property
    def concepts(self) -> set[str]:
        found = self.typed(SKOS.Concept) | {concept for concept, _scheme in self.top_concepts}
        for name in self.properties(*RELATIONS, *MAPPINGS):
            found.update(*self.columns[name])  # type: ignore[arg-type]
        return set(filter(is_iri, found))

    @cached_property
    def own(self) -> set[str]:
        """The concepts that this vocabulary defines, rather than only refers to."""
        if self.namespace:
            return {concept for concept in self.concepts if concept.startswith(self.namespace)}
        own = self.typed(SKOS.Concept) & self.concepts
        if len(own) < len(self.concepts):
            placed = {concept for concept, _scheme in self.top_concepts}
            placed.update(subject for subject, _value in self.pairs(*RELATIONS, *MAPPINGS))
            placed.update(value for _subject, value in self.links(*RELATIONS))
            labelled = (subject for subject, _value in self.pairs(SKOS.prefLabel, SKOSXL.prefLabel))
            own |= placed.intersection(labelled) & self.concepts
        return own or {concept for concept in self.concepts if concept in self.graph.subjects}

    @cached_property
    def schemes(self) -> set[str]:
        return self.typed(SKOS.ConceptScheme)

    @cached_property
    def all_schemes(self) -> set[str]:
        """Those that are typed as schemes, and those that are only used as one."""
        used = {scheme for _member, scheme in chain(self.links(SKOS.inScheme), self.top_concepts)}
        return self.schemes | used

    @cached_property
    def collections(self) -> set[str]:
        return self.typed(SKOS.Collection)

    @cached_property
    def deprecated(self) -> set[str]:
        return {subject for subject, value in self.pairs(OWL.deprecated) if is_true(value)}

    @cached_property
    def parents(self) -> dict[str, set[str]]:
        """From `broader` and `narrower`. A concept without parents has no entry."""
        found: dict[str, set[str]] = defaultdict(set)
        for child, parent in self.links(SKOS.broader):
            found[child].add(parent)
        for parent, child in self.links(SKOS.narrower):
            found[child].add(parent)
        return dict(found)

    @cached_property
    def children(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = defaultdict(set)
        for child, parents in self.parents.items():
            for parent in parents:
                found[parent].add(child)
        return dict(found)

    def labels(self, subject: str) -> list[Label]:
        return labels_of(self.graph, subject, self.schema)


def is_true(value: Node) -> bool:
    return isinstance(value, Literal) and value.text.strip().lower() in ("true", "1")


def labels_of(graph: Graph, subject: str, schema: Schema) -> list[Label]:
    """Plain and XL labels, with lower-case tags. A label given in both ways comes once, with its node."""
    found: dict[tuple[str, str, str], str] = {}
    for predicate, value in graph.about(subject):
        for meaning in schema.meanings(predicate):
            if isinstance(value, Literal):
                if meaning in LABELS or meaning in XL_LABELS:
                    found.setdefault((XL_LABELS.get(meaning, meaning), value.text, value.lang.lower()), "")
            elif meaning in XL_LABELS:
                for name, form in graph.about(value):
                    if isinstance(form, Literal) and SKOSXL.literalForm in schema.meanings(name):
                        found[XL_LABELS[meaning], form.text, form.lang.lower()] = value
    return [Label(*key, node) for key, node in found.items()]
