"""The changed resources of a comparison, as a reader is shown them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from publishing.changes.comparison import Comparison
from publishing.pages.visibility import without_hidden_labels
from registry.models import Kind, Record
from registry.rdf.namespaces import shorten
from registry.rdf.schema import Schema
from registry.rdf.terms import Triple, is_blank
from registry.store.lines import Line, Reader
from registry.store.snapshot import Snapshot
from registry.store.sql import batches


class Forms(NamedTuple):
    """One resource in each of two releases."""

    iri: str
    before: Record | None
    after: Record | None


@dataclass
class Entry:
    """`release` is one that holds it. `origins` and `destinations` name the parents of one that moved."""

    iri: str
    label: str
    is_concept: bool
    release: int
    lines: list[Line]
    origins: list[str]
    destinations: list[str]


def forms_of(old: Snapshot, new: Snapshot, iris: Sequence[str]) -> Iterator[Forms]:
    for batch in batches(iris, 1000):
        before, after = (
            {
                record.iri: record
                for record in side.records().filter(iri__among=batch).select_related("content")
            }
            for side in (old, new)
        )
        yield from (Forms(iri, before.get(iri), after.get(iri)) for iri in batch)


def _visible(record: Record | None, schema: Schema) -> list[Triple]:
    return list(without_hidden_labels(record.iri, record.triples, schema)) if record else []


def entries(
    old: Snapshot, new: Snapshot, comparison: Comparison, iris: Sequence[str], language: str = ""
) -> Iterator[Entry]:
    """A few queries for each thousand."""
    schema = new.vocabulary.schema
    languages = (language, get_language() or "", new.vocabulary.language)
    for batch in batches(forms_of(old, new, iris), 1000):
        statements = {
            iri: (_visible(before, schema), _visible(after, schema)) for iri, before, after in batch
        }
        moves = {iri: comparison.moves.get(iri, ([], [])) for iri in statements}
        parents = {parent for sides in moves.values() for side in sides for parent in side}
        mentioned = [triples for sides in statements.values() for triples in sides]
        # One reader for both sides: a link to a concept that was relabelled is not itself a change.
        reader = Reader(new, mentioned, parents, language=language, earlier=old)
        for iri, before, after in batch:
            record = after or before
            assert record
            label = (
                _("A resource without an IRI")
                if is_blank(iri) and not record.labels
                else record.label(*languages)
            )
            origins, destinations = ([reader.names.get(p) or shorten(p) for p in side] for side in moves[iri])
            lines = reader.difference(iri, *statements[iri])
            yield Entry(
                iri,
                label,
                record.kind == Kind.CONCEPT,
                (new if after else old).release,
                lines,
                origins,
                destinations,
            )
