"""A set of statements, grouped by subject and light enough to hold millions."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from registry.rdf.namespaces import XSD
from registry.rdf.terms import Literal, Node, Triple

Pair = tuple[str, Node]


def comparable(value: Node) -> Node:
    """One spelling for what RDF holds equal: a tag in any case, a string with or without its type."""
    if isinstance(value, str):
        return value
    text, lang, datatype = value
    if not lang.islower() if lang else datatype == XSD.string:
        return Literal(text, lang.lower())
    return value


@contextmanager
def building() -> Iterator[None]:
    """Pause the cycle collector, which would otherwise walk millions of new statements again and again."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        if gc.get_count()[0] > 100_000 and not gc.get_freeze_count():
            # Moves them to the oldest generation without looking at any.
            gc.freeze()
            gc.unfreeze()
        gc.enable()


class Graph:
    """Keeps the order in which subjects and their statements arrived, and no statement twice."""

    def __init__(self, triples: Iterable[Triple] = (), prefixes: dict[str, str] | None = None) -> None:
        self.subjects: dict[str, list[Pair]] = {}
        self.prefixes = prefixes or {}
        self.update(triples)

    def update(self, triples: Iterable[Triple]) -> None:
        """Add many statements: much faster than `add` in a loop."""
        subjects = self.subjects
        touched: set[str] = set()
        last: str | None = None
        pairs: list[Pair] = []
        for subject, predicate, value in triples:
            if subject != last:
                pairs = subjects.setdefault(subject, [])
                touched.add(subject)
                last = subject
            pairs.append((predicate, value))
        for subject in touched:
            pairs = subjects[subject]
            if len(set(pairs)) != len(pairs):
                pairs[:] = dict.fromkeys(pairs)

    def drop_repeats(self) -> None:
        """For code that appends to `subjects` itself."""
        for pairs in self.subjects.values():
            if len(set(pairs)) != len(pairs):
                pairs[:] = dict.fromkeys(pairs)

    def add(self, subject: str, predicate: str, value: Node) -> None:
        pairs = self.subjects.setdefault(subject, [])
        if (predicate, value) not in pairs:
            pairs.append((predicate, value))

    def remove(self, subject: str, predicate: str, value: Node | None = None) -> None:
        """Drop one statement, or every value of a property."""
        kept = [(p, o) for p, o in self.about(subject) if p != predicate or value not in (None, o)]
        if kept:
            self.subjects[subject] = kept
        else:
            self.subjects.pop(subject, None)

    def about(self, subject: str) -> list[Pair]:
        return self.subjects.get(subject, [])

    def values(self, subject: str, predicate: str) -> list[Node]:
        return [o for p, o in self.about(subject) if p == predicate]

    def __contains__(self, triple: Triple) -> bool:
        return triple[1:] in self.about(triple[0])

    def __iter__(self) -> Iterator[Triple]:
        for subject, pairs in self.subjects.items():
            for predicate, value in pairs:
                yield subject, predicate, value

    def __len__(self) -> int:
        return sum(map(len, self.subjects.values()))
