"""Carries a concept's description into another vocabulary, and tells which statements tie it to its place."""

from collections.abc import Mapping
from enum import StrEnum

from registry.alignment.records import EQUIVALENCES, WITHIN
from registry.editor.links import Description
from registry.rdf.blank_nodes import name_description
from registry.rdf.namespaces import DCTERMS, MAPPINGS, RDF, SKOS, TH
from registry.rdf.schema import Schema
from registry.rdf.terms import Node, Triple, is_blank


class Aspect(StrEnum):
    HIERARCHY = "hierarchy"
    LINKS = "links"
    MAPPINGS = "mappings"
    SCHEMES = "schemes"
    IDENTIFIER = "identifier"


_HIERARCHY = (SKOS.broader, SKOS.narrower, SKOS.broaderTransitive, SKOS.narrowerTransitive, TH.position)
_ASPECTS = {
    **dict.fromkeys(_HIERARCHY, Aspect.HIERARCHY),
    **dict.fromkeys((SKOS.related, SKOS.semanticRelation, *WITHIN), Aspect.LINKS),
    **dict.fromkeys((*MAPPINGS, *EQUIVALENCES), Aspect.MAPPINGS),
    **dict.fromkeys((SKOS.inScheme, SKOS.topConceptOf, SKOS.hasTopConcept), Aspect.SCHEMES),
    DCTERMS.identifier: Aspect.IDENTIFIER,
}


def aspect_of(predicate: str, schema: Schema) -> Aspect | None:
    """None for what a concept says of itself alone: labels, notes, codes and the rest."""
    return next((_ASPECTS[meaning] for meaning in schema.meanings(predicate) if meaning in _ASPECTS), None)


def keeping(iri: str, triples: list[Triple], schema: Schema, kept: list[Triple]) -> list[Triple]:
    """Some of a concept's own statements, with those of its parts that they lead to."""
    if all(subject == iri for subject, _p, _o in triples):
        return kept
    description = Description(iri, triples, schema)
    description.graph.subjects[iri] = [(predicate, value) for _s, predicate, value in kept]
    return description.triples()


def transplant(
    iri: str, triples: list[Triple], names: Mapping[str, str], source: Schema, target: Schema
) -> list[Triple]:
    """Under new names, its labels' and notes' too. What only the source declares becomes its SKOS parent."""

    def translated(term: str) -> str:
        meanings = source.meanings(term)
        return meanings[1] if len(meanings) > 1 and target.meanings(term) != meanings else term

    new = names.get(iri, iri)
    parts = dict.fromkeys(subject for subject, _p, _o in triples if subject != iri and new != iri)
    mark = "-" if "#" in new else "#"
    own = {part: f"_:new{n}" if is_blank(part) else f"{new}{mark}part-{n}" for n, part in enumerate(parts, 1)}

    def renamed(predicate: str, value: Node) -> Node:
        if not isinstance(value, str):
            return value
        return translated(value) if predicate == RDF.type else own.get(value) or names.get(value, value)

    moved = [(own.get(s) or names.get(s, s), translated(p), renamed(p, o)) for s, p, o in triples]
    return name_description(moved) if parts else moved
