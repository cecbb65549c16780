"""Cuts a graph into self-contained descriptions, one for each resource, and fingerprints them.

A description holds a resource's statements and those of its parts: its blank nodes, XL labels and notes
given as resources. A part that several resources share stands in each of their descriptions.
"""

import hashlib
from collections.abc import Iterable, Iterator

import orjson

from registry.rdf.blank_nodes import SHARED
from registry.rdf.graph import Graph, comparable
from registry.rdf.namespaces import XL_LABELS
from registry.rdf.schema import Schema
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Triple, is_blank

_LARGEST_SHARED_PART = 200


def describe(graph: Graph, iri: str, schema: Schema, wholes: set[str] | None = None) -> list[Triple]:
    """One resource with its parts. Resources in `wholes` are never taken as parts."""
    subjects, wholes = graph.subjects, wholes or set()
    triples: list[Triple] = []
    seen, waiting = {iri}, [iri]
    for subject in waiting:
        for predicate, value in subjects.get(subject, ()):
            triples.append((subject, predicate, value))
            if type(value) is not str or value not in subjects or value in seen:
                continue
            if value in wholes:
                is_part = is_blank(value) and not value.startswith(SHARED)
            else:
                is_part = is_blank(value) or (subject == iri and _holds_part(predicate, schema))
            if is_part:
                seen.add(value)
                waiting.append(value)
    return triples


def wholes_of(skos: Skos) -> set[str]:
    """What stands on its own. That includes a large shared blank node, which every user would else repeat."""
    graph = skos.graph
    large = {node for node in graph.subjects if node.startswith(SHARED) and _is_large(graph, node)}
    return skos.concepts | skos.schemes | skos.collections | large


def _is_large(graph: Graph, node: str) -> bool:
    size, seen, waiting = 0, {node}, [node]
    for subject in waiting:
        size += len(graph.about(subject))
        if size > _LARGEST_SHARED_PART:
            return True
        fresh = {o for _p, o in graph.about(subject) if isinstance(o, str) and is_blank(o)} - seen
        seen |= fresh
        waiting += fresh
    return False


def _holds_part(predicate: str, schema: Schema) -> bool:
    return schema.is_note(predicate) or any(m in XL_LABELS for m in schema.meanings(predicate))


def split(skos: Skos) -> Iterator[tuple[str, list[Triple]]]:
    """Every statement of the graph, in at least one description. Own concepts come first, by IRI.

    An own concept that is only named by others has an empty description. Blank nodes must have their
    canonical names already, as `formats.read` leaves them.
    """
    graph, schema = skos.graph, skos.schema
    wholes = wholes_of(skos)
    rest = (subject for subject in graph.subjects if subject not in skos.own)
    covered: set[str] = set()
    for iri in [*sorted(skos.own), *sorted(rest, key=lambda s: (s.startswith("_:"), s not in wholes, s))]:
        if iri not in covered:
            triples = describe(graph, iri, schema, wholes)
            if triples and triples[-1][0] != iri:
                covered.update(subject for subject, _p, _o in triples)
            yield iri, triples


def encode(iri: str, triples: Iterable[Triple]) -> bytes:
    """The stored form: a JSON array of `[subject, predicate, value]`, in the order given.

    The subject is empty for the resource itself, and a literal is `[text, language, datatype]`.
    """
    # Slicing leaves a string as it is, and turns a literal into the plain tuple that orjson is quick with.
    return orjson.dumps([("" if s == iri else s, p, o[:]) for s, p, o in triples])


def decode(iri: str, stored: bytes | memoryview) -> list[Triple]:
    new = tuple.__new__
    return [(s or iri, p, o if type(o) is str else new(Literal, o)) for s, p, o in orjson.loads(stored)]


def fingerprint(triples: Iterable[Triple]) -> str:
    """The same for the same statements, in any order and any spelling that RDF holds equal."""
    lines = sorted(
        {f"{s}\0{p}\0{o if isinstance(o, str) else chr(0).join(comparable(o))}" for s, p, o in triples}
    )
    return hashlib.blake2b("\1".join(lines).encode(), digest_size=16).hexdigest()
