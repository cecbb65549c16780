"""Cuts a graph into self-contained descriptions, one for each resource, and fingerprints them.

A description holds a resource's statements and those of its parts: its blank nodes, XL labels and notes
given as resources. A part that several resources share stands in each of their descriptions.
"""

import hashlib
from collections.abc import Iterable, Iterator

import orjson

from registry.rdf.graph import Graph, comparable
from registry.rdf.namespaces import XL_LABELS
from registry.rdf.schema import Schema
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Triple


def describe(graph: Graph, iri: str, schema: Schema, wholes: set[str] | None = None) -> list[Triple]:
    """One resource with its parts. Resources in `wholes` are never taken as parts."""
    triples: list[Triple] = []
    seen, waiting = {iri}, [iri]
    for subject in waiting:
        for predicate, value in graph.about(subject):
            triples.append((subject, predicate, value))
            if not isinstance(value, str) or value in seen:
                continue
            if value.startswith("_:") or (
                subject == iri and _holds_part(predicate, schema) and value not in (wholes or ())
            ):
                seen.add(value)
                waiting.append(value)
    return triples


def _holds_part(predicate: str, schema: Schema) -> bool:
    return schema.is_note(predicate) or any(m in XL_LABELS for m in schema.meanings(predicate))


def split(skos: Skos) -> Iterator[tuple[str, list[Triple]]]:
    """Every statement of the graph, in at least one description. Own concepts come first, by IRI.

    An own concept that is only named by others has an empty description. Blank nodes must have their
    canonical names already, as `formats.read` leaves them.
    """
    graph, schema = skos.graph, skos.schema
    wholes = skos.concepts | skos.schemes | skos.collections
    rest = (subject for subject in graph.subjects if subject not in skos.own)
    covered: set[str] = set()
    for iri in [*sorted(skos.own), *sorted(rest, key=lambda s: (s.startswith("_:"), s not in wholes, s))]:
        if iri not in covered:
            triples = describe(graph, iri, schema, wholes)
            covered.update(subject for subject, _p, _o in triples if subject != iri)
            yield iri, triples


def encode(iri: str, triples: Iterable[Triple]) -> bytes:
    """The stored form: a JSON array of `[subject, predicate, value]`, in the order given.

    The subject is empty for the resource itself, and a literal is `[text, language, datatype]`.
    """
    return orjson.dumps([("" if s == iri else s, p, o) for s, p, o in triples], default=tuple)


def decode(iri: str, stored: bytes | memoryview) -> list[Triple]:
    new = tuple.__new__
    return [(s or iri, p, o if type(o) is str else new(Literal, o)) for s, p, o in orjson.loads(stored)]


def fingerprint(triples: Iterable[Triple]) -> str:
    """The same for the same statements, in any order and any spelling that RDF holds equal."""
    lines = sorted(
        {f"{s}\0{p}\0{o if isinstance(o, str) else chr(0).join(comparable(o))}" for s, p, o in triples}
    )
    return hashlib.blake2b("\1".join(lines).encode(), digest_size=16).hexdigest()
