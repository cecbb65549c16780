"""Reads a vocabulary as it stands in its working copy or in one release."""

import gc
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from sys import intern

from django.db.models import Exists, OuterRef, Q, QuerySet

from registry.models import Kind, Link, Record, Term, Vocabulary
from registry.rdf.descriptions import decode
from registry.rdf.graph import Graph, building
from registry.rdf.namespaces import MAPPINGS, RELATIONS, shorten
from registry.rdf.terms import Literal, Triple
from registry.store.forms import term_key

BROADER, NARROWER = "skos:broader", "skos:narrower"
SEMANTIC = tuple(map(shorten, (*RELATIONS, *MAPPINGS)))
_held: ContextVar[dict["Snapshot", Graph] | None] = ContextVar("held_graphs", default=None)


@contextmanager
def loading_once() -> Iterator[None]:
    """For steps that follow each other in one process, and change no graph: they share each whole one."""
    token = _held.set({})
    try:
        yield
    finally:
        if _held.get():
            gc.unfreeze()
        _held.reset(token)


@dataclass(frozen=True)
class Snapshot:
    """`release` is 0 for the working copy, which is read at `revision` however it changes afterwards."""

    vocabulary: Vocabulary
    release: int
    revision: int
    listing: int

    @classmethod
    def working(cls, vocabulary: Vocabulary) -> "Snapshot":
        vocabulary.refresh_from_db(fields=["revision", "listing", "declarations", "release_number"])
        return cls(vocabulary, 0, vocabulary.revision, vocabulary.listing)

    @classmethod
    def released(cls, vocabulary: Vocabulary, number: int | None = None) -> "Snapshot":
        """The latest release by default. Before the first, it is empty."""
        number = number or vocabulary.release_number or -1
        return cls(vocabulary, number, 0, -number if number > 0 else 0)

    def holds(self, path: str = "") -> Q:
        """Whether the record at `path`, such as `"record__"`, is in this snapshot."""
        start, end, at = ("since", "until", self.release) if self.release else ("born", "died", self.revision)
        return Q(**{f"{path}{start}__lte": at}) & (Q(**{path + end: None}) | Q(**{f"{path}{end}__gt": at}))

    def records(self) -> QuerySet[Record]:
        return Record.objects.filter(self.holds(), vocabulary=self.vocabulary)

    def concepts(self) -> QuerySet[Record]:
        return self.records().filter(kind=Kind.CONCEPT)

    def links(self) -> QuerySet[Link]:
        return Link.objects.filter(self.holds("record__"), vocabulary=self.vocabulary)

    def terms(self, lang: str) -> QuerySet[Term]:
        """Indexed by `sort_key`."""
        return Term.objects.filter(self.holds("record__"), vocabulary=self.vocabulary, lang=lang.lower())

    def terms_like(self, text: str, lang: str) -> QuerySet[Term]:
        """Terms that equal the text but for case, accents and spacing."""
        return self.terms(lang).filter(sort_key=term_key(text, lang.lower())).select_related("record")

    def get(self, iri: str) -> Record | None:
        if "\0" in iri:
            return None
        return next(iter(self.records().filter(iri=iri).select_related("content")), None)

    def find(self, iris: Iterable[str]) -> dict[str, Record]:
        return {record.iri: record for record in self.records().filter(iri__among=iris)}

    def descriptions(self, records: QuerySet[Record] | None = None) -> Iterator[tuple[str, list[Triple]]]:
        chosen = self.records() if records is None else records
        rows = chosen.order_by("pk").values_list("iri", "content__statements")
        return ((iri, decode(iri, stored)) for iri, stored in rows.iterator(2000))

    def graph(self, records: QuerySet[Record] | None = None) -> Graph:
        """Every statement, or those of some records."""
        held = _held.get() if records is None else None
        if held and self in held:
            return held[self]
        with building():
            triples = (triple for _iri, described in self.descriptions(records) for triple in described)
            graph = Graph(_interned(triples), dict(self.vocabulary.prefixes))
        if held is not None:
            held[self] = graph
            gc.freeze()  # It stays, so the collector need not walk it between the steps.
        return graph

    def roots(self, scheme: str = "") -> QuerySet[Record]:
        """Top concepts, in order."""
        listed = {
            "roots__vocabulary": self.vocabulary,
            "roots__listing": self.listing,
            "roots__scheme": scheme,
        }
        return Record.objects.filter(**listed).order_by("roots__sort_key", "roots__record")

    def children(self, iri: str) -> QuerySet[Record]:
        """In order, whichever end states the link."""
        stating = self.links().filter(target=iri, relation=BROADER).values_list("record_id")
        named = self.concepts().filter(iri__in=self._stated([iri], [NARROWER]).values("target"))
        below = stating.union(named.values_list("pk"))
        return Record.objects.filter(pk__in=below, kind=Kind.CONCEPT).order_by("sort_key", "pk")

    def with_has_children(self, records: QuerySet[Record]) -> QuerySet[Record]:
        stating = self.links().filter(target=OuterRef("iri"), relation=BROADER, record__kind=Kind.CONCEPT)
        named = Link.objects.filter(
            Exists(self.concepts().filter(iri=OuterRef("target"))), record=OuterRef("pk"), relation=NARROWER
        )
        return records.annotate(has_children=Exists(stating) | Exists(named))

    def _stated(self, iris: Iterable[str], relations: Collection[str]) -> QuerySet[Link]:
        sources = self.records().filter(iri__among=iris).values("pk")
        return Link.objects.filter(record__in=sources, relation__in=relations)

    def neighbours(
        self, iris: Collection[str], outgoing: Collection[str], incoming: Collection[str]
    ) -> dict[str, set[str]]:
        """For each IRI, what it links to by `outgoing` relations, and what links to it by `incoming` ones."""
        found: dict[str, set[str]] = defaultdict(set)
        for iri, other in self._stated(iris, outgoing).values_list("record__iri", "target"):
            found[iri].add(other)
        pointing = self.links().filter(target__among=iris, relation__in=incoming)
        for iri, other in pointing.values_list("target", "record__iri"):
            found[iri].add(other)
        return dict(found)

    def parents(self, iris: Collection[str]) -> dict[str, set[str]]:
        return self.neighbours(iris, [BROADER], [NARROWER])

    def walk(
        self, iris: Iterable[str], outgoing: Collection[str], incoming: Collection[str]
    ) -> dict[str, set[str]]:
        """`neighbours`, followed to the end: an entry for every IRI reached, the starting ones included."""
        reached: dict[str, set[str]] = {}
        level = set(iris)
        while level:
            found = self.neighbours(level, outgoing, incoming)
            reached.update({iri: found.get(iri, set()) for iri in level})
            level = {other for others in found.values() for other in others if other not in reached}
        return reached

    def ancestry(self, iris: Iterable[str]) -> dict[str, set[str]]:
        """The parents of these concepts and of everything above them."""
        return self.walk(iris, [BROADER], [NARROWER])

    def branch(self, *iris: str) -> set[str]:
        """These concepts and everything below them."""
        return set(self.walk(iris, [NARROWER], [BROADER]))

    def referrers(self, iri: str) -> QuerySet[Link]:
        return self.links().filter(target=iri).select_related("record")

    def neighbourhood(self, iris: Collection[str]) -> Graph:
        """Enough of the vocabulary to check these concepts: all they touch, and everything above that."""
        membership = ("skos:inScheme", "skos:topConceptOf", "dcterms:isReplacedBy")
        around = self.neighbours(iris, (*SEMANTIC, *membership), (*SEMANTIC, "skos:hasTopConcept"))
        near = {*iris, *(other for others in around.values() for other in others)}
        up = (BROADER, "skos:broaderTransitive", "skos:broadMatch", "skos:exactMatch")
        down = (NARROWER, "skos:narrowerTransitive", "skos:narrowMatch", "skos:exactMatch")
        return self.graph(self.records().filter(iri__among=self.walk(near, up, down)))


def _interned(triples: Iterable[Triple]) -> Iterator[Triple]:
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
