"""Keeps a graph of millions of statements small, and quick to build."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from sys import intern

from registry.rdf.terms import Literal, Triple


@contextmanager
def collector_paused() -> Iterator[None]:
    """Statements hold no cycles, yet the cycle collector would walk them again and again as they pile up."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def interned(triples: Iterable[Triple]) -> Iterator[Triple]:
    """The same statements, with one copy of each IRI and language tag."""
    new = tuple.__new__
    for subject, predicate, value in triples:
        if isinstance(value, str):
            yield intern(subject), intern(predicate), intern(value)
        else:
            yield (
                intern(subject),
                intern(predicate),
                new(Literal, (value[0], intern(value[1]), intern(value[2]))),
            )
