"""Takes the terms of a source's selected concepts, with what is said about them."""

from collections.abc import Iterator, Mapping
from sys import intern

from registry.metathesaurus.properties import (
    CATEGORY,
    LEFT_OUT,
    NAME,
    TERM_PROPERTIES,
    TEXT_PROPERTIES,
    statements,
    texts,
)
from registry.metathesaurus.records import ENTRY, HIDDEN, PREFERRED, Link, Note, SourceConcept, Term, term
from registry.metathesaurus.selection import Selection
from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Node, is_iri

# In this order, so that a text which is given in two roles keeps the higher one.
_ROLES = {SKOS.prefLabel: PREFERRED, NAME: PREFERRED, SKOS.altLabel: ENTRY, SKOS.hiddenLabel: HIDDEN}


def extract(
    skos: Skos, selection: Selection, mapping: Mapping[str, str], source: int = 0
) -> Iterator[SourceConcept]:
    """The selected concepts, by IRI. `mapping` gives the standard property for each of the source's own."""
    concepts = selection.concepts(skos)
    used = {name: target for name, target in mapping.items() if target and target != LEFT_OUT}
    inward: dict[str, list[Link]] = {}
    for name, target in list(used.items()):
        if SKOS.member in skos.schema.meanings(name):
            del used[name]
            for concept, collection in statements(skos, name, concepts):
                if link := link_to(target, collection):
                    inward.setdefault(concept, []).append(link)
        elif target == SKOS.narrower:
            for parent, child in zip(*skos.columns.get(name, ([], [])), strict=True):
                if isinstance(child, str) and child in concepts and is_iri(parent):
                    inward.setdefault(child, []).append(Link(SKOS.broader, parent))

    for iri in sorted(concepts):
        labels: dict[str, list[tuple[str, str]]] = {}
        links, notes = set(inward.get(iri, ())), set()
        for name, value in skos.graph.about(iri):
            standard = used.get(name)
            if standard in TEXT_PROPERTIES:
                if standard not in TERM_PROPERTIES and is_iri(value) and not texts(skos, value):
                    notes.add(Note(standard, str(value), ""))
                for text, lang in selected_texts(skos, selection, value):
                    if standard in TERM_PROPERTIES:
                        labels.setdefault(standard, []).append((text, lang))
                    else:
                        notes.add(Note(standard, text, lang))
            elif standard == SKOS.narrower and value in concepts:
                continue
            elif standard and (link := link_to(standard, value)):
                links.add(link)
        yield SourceConcept(
            source, iri, _terms(labels), tuple(sorted(links)), tuple(sorted(notes)), iri in skos.deprecated
        )


def selected_texts(skos: Skos, selection: Selection, value: Node) -> list[tuple[str, str]]:
    """Text and lower-case language, without what is blank or in a language that is not selected."""
    return [
        (_storable(literal.text), intern(literal.lang.lower()))
        for literal in texts(skos, value)
        if literal.text.strip() and selection.takes(literal.lang)
    ]


def link_to(standard: str, value: Node) -> Link | None:
    """Only a category may be given as text, which is then kept in quotation marks."""
    if isinstance(value, Literal):
        return Link(standard, f'"{_storable(value.text)}"') if standard == CATEGORY else None
    return Link(standard, value) if is_iri(value) and standard not in TEXT_PROPERTIES else None


def _storable(text: str) -> str:
    return text.replace("\0", "\ufffd")


def _terms(labels: dict[str, list[tuple[str, str]]]) -> tuple[Term, ...]:
    found: dict[tuple[str, str], Term] = {}
    named = {lang for _text, lang in labels.get(SKOS.prefLabel, ())}
    for standard, role in _ROLES.items():
        for key in sorted(labels.get(standard, ())):
            if key not in found:
                found[key] = term(*key, ENTRY if standard == NAME and key[1] in named else role)
    return tuple(found.values())
