"""Turns stored rows into the plain values that merging works on, and writes many rows at once."""

from collections.abc import Iterable, Iterator, Sequence
from sys import intern
from typing import Any, NamedTuple

import orjson
from django.db import connection, models
from django.db.models import QuerySet

from registry.metathesaurus.models import Member, Project, SourceTerm
from registry.metathesaurus.records import Link, Note, SourceConcept, Term
from registry.store.sql import batches

BATCH = 2000


class Loaded(NamedTuple):
    """A stored source concept. `moved` gives the concept of each term that a curator took elsewhere."""

    pk: int
    concept: int | None
    changed: bool
    record: SourceConcept
    moved: dict[Term, int]


def ranks(project: Project) -> dict[int, int]:
    """The place of each source, from 0. Those being removed come last."""
    ordered = project.sources.order_by("removed", "rank", "pk").values_list("pk", flat=True)
    return {pk: place for place, pk in enumerate(ordered)}


def load(members: QuerySet[Member], places: dict[int, int]) -> Iterator[Loaded]:
    """In order of rank, then of IRI."""
    keys = sorted((places[source], iri, pk) for source, iri, pk in members.values_list("source", "iri", "pk"))
    for batch in batches(keys, BATCH):
        ids = [pk for _place, _iri, pk in batch]
        terms: dict[int, list[Term]] = {}
        moved: dict[int, dict[Term, int]] = {}
        found = SourceTerm.objects.filter(member__among=ids).order_by("pk")
        for member, text, lang, role, form, is_moved, concept in found.values_list(
            "member", "text", "lang", "role", "form", "moved", "concept"
        ):
            term = Term(text, intern(lang), intern(role), form)
            terms.setdefault(member, []).append(term)
            if is_moved:
                moved.setdefault(member, {})[term] = concept
        columns = ("pk", "concept", "changed", "links", "notes", "deprecated")
        rows = {row[0]: row[1:] for row in Member.objects.filter(pk__among=ids).values_list(*columns)}
        for place, iri, pk in batch:
            concept, changed, links, notes, deprecated = rows[pk]
            record = SourceConcept(
                place,
                iri,
                tuple(sorted(terms.get(pk, ()), key=lambda term: term.role != "preferred")),
                tuple(Link(intern(name), target) for name, target in links),
                tuple(Note(intern(name), text, lang) for name, text, lang in notes),
                deprecated,
            )
            yield Loaded(pk, concept, changed, record, moved.get(pk, _NONE_MOVED))


_NONE_MOVED: dict[Term, int] = {}


def as_json(value: Any) -> str:
    return orjson.dumps(value, default=tuple).decode()


def update(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Each row gives the columns, then the primary key. JSON is given as text."""
    settings = ", ".join(f"{connection.ops.quote_name(column)} = %s" for column in columns)
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {model._meta.db_table} SET {settings} WHERE id = %s", list(rows))
