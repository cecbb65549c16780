"""What to call a resource on a page, and where its name leads."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from publishing.pages import queries
from publishing.pages.place import Place
from publishing.pages.queries import Row
from publishing.routing import query_string, route_path
from registry.models import Kind
from registry.rdf.terms import local_name

_WEB = re.compile(r"https?://[^\s]+", re.I)


@dataclass(slots=True)
class Name:
    """A value as it is shown: a resource's label, or a literal's text.

    `source` is the title of the other vocabulary that publishes it.
    """

    text: str
    lang: str = ""
    href: str = ""
    iri: str = ""
    notation: str = ""
    deprecated: bool = False
    source: str = ""
    details: list["Fact"] = field(default_factory=list)


class Fact(NamedTuple):
    """One property's values. `folded` are those in other languages; `more` leads to any that are left out."""

    caption: str
    values: list[Name]
    folded: Collection[Name] = ()
    more: str = ""


def web_address(iri: str) -> str:
    """The IRI if a browser may follow it, and else nothing."""
    return iri if _WEB.fullmatch(iri) else ""


def label(place: Place, labels: Mapping[str, str], fallback: str) -> tuple[str, str]:
    """Text and language."""
    lang = place.pick(labels)
    text = "" if lang is None else labels[lang].strip()
    return (text, lang or "") if text else (fallback, "")


def name_of(place: Place, row: Row) -> Name:
    text, lang = label(place, row.labels, "")
    is_repeated = not text or f"{text} ".startswith(f"{row.notation} ")
    notation = "" if is_repeated else row.notation
    text = text or row.notation or local_name(row.iri)
    return Name(text, lang, place.href(row.iri), row.iri, notation, bool(row.deprecated))


def tell_apart(names: Collection[Name]) -> None:
    """Where names in one list read the same, the end of each IRI stands in for a notation."""
    uses = Counter(name.text for name in names if not name.notation)
    for name in names:
        if not name.notation and uses[name.text] > 1:
            name.notation = local_name(name.iri)


def foreign_name(place: Place, row: Row, token: str, title: str) -> Name:
    name = name_of(place, row)
    name.href = route_path("concept", token) + query_string(iri=row.iri, lang=place.asked)
    name.source = title
    return name


class Directory:
    """Names for many IRIs, in two queries: from this release, else from another public vocabulary."""

    def __init__(self, place: Place, iris: Collection[str]) -> None:
        self.place = place
        self.rows = {row.iri: row for row in queries.rows(place.snapshot, iris)}
        strangers = [iri for iri in iris if iri not in self.rows or self.rows[iri].kind == Kind.OTHER]
        self.foreign = {
            found[0].iri: found for found in queries.published_elsewhere(place.snapshot, strangers)
        }

    def __getitem__(self, iri: str) -> Name:
        if iri in self.foreign:
            return foreign_name(self.place, *self.foreign[iri])
        row = self.rows.get(iri)
        if row is None:
            return Name(iri, href=web_address(iri), iri=iri)
        name = name_of(self.place, row)
        if row.kind == Kind.OTHER and not row.labels:
            name.text = iri
        return name

    def is_concept(self, iri: str) -> bool:
        return iri in self.rows and self.rows[iri].kind == Kind.CONCEPT

    def title(self, iri: str) -> str:
        """The label that the vocabulary itself gives a property or class, if any."""
        return label(self.place, self.rows[iri].labels, "")[0] if iri in self.rows else ""
