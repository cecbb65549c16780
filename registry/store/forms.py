"""A resource's statements, digested into what its rows hold."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from registry.models import Kind, Term
from registry.rdf.graph import Graph
from registry.rdf.namespaces import DCTERMS, LABELS, OWL, RDF, SKOS, TH, TITLES, XL_LABELS, shorten
from registry.rdf.schema import Schema
from registry.rdf.skos import is_true, labels_of
from registry.rdf.terms import Literal, Node, Triple, local_name
from registry.text import alphabet, pick_label

# PostgreSQL cannot index a longer value.
LONGEST_IRI = 2000
_ROLES = {label: role for role, label in enumerate(LABELS)}
_PROPERTY_CLASSES = (RDF.Property, OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty)
_CODES = {SKOS.notation: Term.NOTATION, DCTERMS.identifier: Term.IDENTIFIER}


class Form(NamedTuple):
    """What is about to be stored for one resource."""

    iri: str
    kind: str
    triples: list[Triple]
    source_fingerprint: str = ""


class Digest(NamedTuple):
    labels: dict[str, str]
    notation: str
    position: int | None
    sort_key: bytes
    term_count: int
    deprecated: bool
    successor: str
    terms: list[tuple[str, int, str]]
    links: set[tuple[str, str]]


def term_key(text: str, lang: str) -> bytes:
    """Codes sort as they are typed, and labels by their language's alphabet."""
    return text.encode()[:200] if lang.startswith("@") else alphabet(lang).key(text)


def order_key(labels: Mapping[str, str], position: int | None, fallback: str, lang: str) -> bytes:
    """Siblings that were put in order come first; the rest follow by label."""
    place = b"\1" if position is None else b"\0" + position.to_bytes(4, "big")
    return place + alphabet(lang).key(pick_label(labels, lang) or fallback)


def plain(text: str) -> str:
    """PostgreSQL's text holds no NUL. The statements themselves keep it."""
    return text.replace("\0", "\ufffd")


class Digester:
    """Reads the forms of one vocabulary."""

    def __init__(self, schema: Schema, language: str) -> None:
        self.schema = schema
        self.language = language.lower()
        self._relations: dict[str, tuple[str, ...]] = {}

    def relations(self, predicate: str) -> tuple[str, ...]:
        """The names under which a property's links are filed: what it counts as, or else itself."""
        if predicate not in self._relations:
            meanings = self.schema.meanings(predicate)
            skipped = predicate == RDF.type or any(meaning in XL_LABELS for meaning in meanings)
            self._relations[predicate] = () if skipped else tuple(map(shorten, meanings[1:] or meanings))
        return self._relations[predicate]

    def digest(self, form: Form) -> Digest:
        graph = Graph(form.triples)
        terms = [
            (label.lang[:35], _ROLES[label.kind], plain(label.text))
            for label in labels_of(graph, form.iri, self.schema)
        ]
        term_count = len(terms)
        labels = {lang: text for lang, role, text in reversed(terms) if role == 0}
        titles: dict[str, str] = {}
        links: set[tuple[str, str]] = set()
        notation, successor, position, deprecated = "", "", None, False
        for predicate, value in graph.about(form.iri):
            if isinstance(value, Literal):
                meaning = self.schema.meanings(predicate)[-1]
                if meaning in _CODES:
                    terms.append((_CODES[meaning], 0, plain(value.text)))
                    notation = notation or (plain(value.text) if meaning == SKOS.notation else "")
                elif meaning in TITLES:
                    titles.setdefault(value.lang.lower(), plain(value.text))
                elif meaning == OWL.deprecated:
                    deprecated = deprecated or is_true(value)
                elif meaning == TH.position and value.text.isdecimal() and len(value.text) < 10:
                    position = int(value.text)
            elif predicate == RDF.type and value in _PROPERTY_CLASSES:
                links.add(("rdf:type", value))
            elif predicate == SKOS.memberList:
                links.update(("skos:member", item) for item in list_items(graph, value) if _linkable(item))
            elif _linkable(value):
                links.update((relation, value) for relation in self.relations(predicate))
                successor = successor or (value if predicate == DCTERMS.isReplacedBy else "")
        labels = labels or titles
        key = order_key(labels, position, notation or local_name(form.iri), self.language)
        filed = terms if form.kind == Kind.CONCEPT else []
        return Digest(labels, notation, position, key, term_count, deprecated, successor, filed, links)


def _linkable(iri: str) -> bool:
    return not iri.startswith("_:") and (len(iri) < LONGEST_IRI // 4 or len(iri.encode()) <= LONGEST_IRI)


def list_items(graph: Graph, head: Node) -> list[str]:
    """The resources of an RDF list, in order. A list that loops ends where it closes."""
    items: list[str] = []
    seen: set[str] = set()
    while isinstance(head, str) and head not in seen:
        seen.add(head)
        items.extend(item for item in graph.values(head, RDF.first) if isinstance(item, str))
        head = next(iter(graph.values(head, RDF.rest)), head)
    return items


def kind_of(types: Iterable[str]) -> Kind:
    """The kind of a resource that is not an own concept."""
    found = set(types)
    if SKOS.ConceptScheme in found:
        return Kind.SCHEME
    return Kind.COLLECTION if SKOS.Collection in found else Kind.OTHER
