"""States merged concepts as an ordinary SKOS vocabulary."""

import hashlib
from collections.abc import Iterator, Sequence

from registry.metathesaurus.merged import MergedConcept
from registry.metathesaurus.records import HIDDEN, Origin
from registry.metathesaurus.relations import Relations
from registry.rdf.graph import Graph, building
from registry.rdf.namespaces import DCTERMS, OWL, PREFIXES, RDF, SKOS, SKOSXL, TH, TRUE, XL_LABELS
from registry.rdf.terms import Literal, Triple

_XL = {plain: xl for xl, plain in XL_LABELS.items()}


def vocabulary(scheme: Origin, sources: Sequence[Origin], relations: Relations) -> Graph:
    """Each term is a plain label, and a SKOS-XL label that names its sources and source concepts."""
    with building():
        return Graph(_statements(scheme, sources, relations), dict(PREFIXES))


def _statements(scheme: Origin, sources: Sequence[Origin], relations: Relations) -> Iterator[Triple]:
    yield scheme.iri, RDF.type, SKOS.ConceptScheme
    yield scheme.iri, DCTERMS.title, Literal(scheme.title)
    yield from ((scheme.iri, DCTERMS.source, source.iri) for source in sources)
    yield from ((source.iri, DCTERMS.title, Literal(source.title)) for source in sources)
    addresses = [source.iri for source in sources]
    for place, concept in enumerate(relations.concepts):
        iri = concept.iri
        yield iri, RDF.type, SKOS.Concept
        yield iri, SKOS.inScheme, scheme.iri
        if concept.identifier:
            yield iri, DCTERMS.identifier, Literal(concept.identifier)
        if is_deprecated(concept):
            yield iri, OWL.deprecated, TRUE
        elif place not in relations.parents:
            yield iri, SKOS.topConceptOf, scheme.iri
        if concept.successor:
            yield iri, DCTERMS.isReplacedBy, concept.successor
        for name, target in relations.about(place):
            yield iri, name, Literal(target[1:-1]) if target.startswith('"') else target
        yield from _notes(concept, addresses)
        yield from _labels(concept, addresses)


def is_deprecated(concept: MergedConcept) -> bool:
    return all(member.deprecated for member in concept.members) if concept.members else not concept.terms


def _part(concept: MergedConcept, kind: str, text: str, lang: str) -> str:
    """The same IRI for as long as the concept has this text."""
    return f"{concept.iri}-{kind}-{hashlib.blake2b(f'{lang} {text}'.encode(), digest_size=6).hexdigest()}"


def _labels(concept: MergedConcept, sources: Sequence[str]) -> Iterator[Triple]:
    kinds = {Literal(text, lang): SKOS.prefLabel for lang, text in concept.preferred.items()}
    origins: dict[Literal, list[tuple[str, str]]] = {}
    for source, member, term in concept.terms:
        label = Literal(term.text, term.lang)
        if kinds.get(label, SKOS.hiddenLabel) == SKOS.hiddenLabel:
            kinds[label] = SKOS.hiddenLabel if term.role == HIDDEN else SKOS.altLabel
        origins.setdefault(label, []).extend([(DCTERMS.source, sources[source]), (TH.sourceConcept, member)])
    nodes = {label: _part(concept, "term", label.text, label.lang) for label in kinds}
    for label, kind in kinds.items():
        yield concept.iri, kind, label
        yield concept.iri, _XL[kind], nodes[label]
    for label, node in nodes.items():
        yield node, RDF.type, SKOSXL.Label
        yield node, SKOSXL.literalForm, label
        yield from ((node, name, value) for name, value in origins.get(label, ()))


def _notes(concept: MergedConcept, sources: Sequence[str]) -> Iterator[Triple]:
    """The definitions that were not chosen stay as notes."""
    chosen = {(definition.text, definition.lang) for definition in concept.definitions}
    for member in concept.members:
        for name, text, lang in member.notes:
            if (text, lang) not in chosen:
                yield concept.iri, SKOS.note if name == SKOS.definition else name, Literal(text, lang)
    for text, lang, source in concept.definitions:
        node = _part(concept, "definition", text, lang)
        yield concept.iri, SKOS.definition, node
        yield node, RDF.value, Literal(text, lang)
        if source:
            yield node, DCTERMS.source, source if source in sources else Literal(source)
