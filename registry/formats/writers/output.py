"""What the writers share: buffered output, remembered spellings and prefixes."""

import re
from collections.abc import Callable, Iterable
from itertools import islice
from typing import IO

from registry.formats.iris import is_valid
from registry.rdf.graph import Graph
from registry.rdf.namespaces import PREFIXES

_PREFIX = re.compile(r"(?!(?i:xml))(?:[A-Za-z][A-Za-z0-9_-]*)?")
_LOCAL = re.compile(r"[A-Za-z0-9_](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?")


def send(pieces: Iterable[str], stream: IO[bytes]) -> None:
    """Write pieces of text, none of them empty, a few hundred at a time."""
    remaining = iter(pieces)
    while block := "".join(islice(remaining, 500)):
        stream.write(block.encode())


class Spellings(dict[str, str]):
    """Works out how a term is written when first asked, and remembers a bounded number."""

    def __init__(self, spell: Callable[[str], str]) -> None:
        self._spell = spell

    def __missing__(self, term: str) -> str:
        if len(self) > 50_000:
            self.clear()
        spelling = self[term] = self._spell(term)
        return spelling


def namespace_of(iri: str) -> str:
    return iri[: (max(iri.rfind("/"), iri.rfind("#")) + 1) or iri.rfind(":") + 1]


def known_prefixes(graph: Graph) -> dict[str, str]:
    """The prefix for each namespace: the standard one, else the graph's own where every syntax allows it."""
    found = {namespace: prefix for prefix, namespace in PREFIXES.items()}
    for prefix, namespace in sorted(graph.prefixes.items()):
        if prefix not in PREFIXES and _PREFIX.fullmatch(prefix) and is_valid(namespace):
            found.setdefault(namespace, prefix)
    return found


def used_prefixes(graph: Graph, iris: Iterable[str]) -> dict[str, str]:
    """As `known_prefixes`, for these IRIs only, and in the order of the prefixes."""
    known = known_prefixes(graph)
    used = known.keys() & map(namespace_of, iris)
    return {namespace: known[namespace] for namespace in sorted(used, key=known.__getitem__)}


def prefixed(iri: str, prefixes: dict[str, str]) -> str:
    """The prefixed name, or nothing where there is none that needs no escapes."""
    namespace = namespace_of(iri)
    if namespace in prefixes and _LOCAL.fullmatch(iri, len(namespace)):
        return f"{prefixes[namespace]}:{iri[len(namespace) :]}"
    return ""


def properties_of(graph: Graph) -> set[str]:
    return {predicate for pairs in graph.subjects.values() for predicate, _value in pairs}


def iris_of(graph: Graph) -> set[str]:
    """Every IRI and blank node, with the datatypes."""
    found = {o if isinstance(o, str) else o[2] for pairs in graph.subjects.values() for _p, o in pairs}
    found.update(graph.subjects, properties_of(graph))
    return found
