"""What the public may find, and what a workspace user may. The database decides, however the index lags."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from django.db.models import F, OuterRef, Q, QuerySet, Subquery

from registry.models import Kind, Link, Record, Vocabulary
from registry.store.snapshot import BROADER
from search import engine
from search.backends.base import IndexMissing
from search.entries import Entry, read_entry
from search.fields import RECORD
from search.finder import Finder
from search.indexing import WORKING, awaiting
from search.models import Checkpoint
from search.query import All, Among, Node

_MOST_OUTDATED = 20_000


class Audience:
    """Lasts for one request. `records` gathers the rows of its hits, each with its vocabulary."""

    def __init__(self, vocabularies: QuerySet[Vocabulary]) -> None:
        self.vocabularies = vocabularies
        self.records: dict[int, Record] = {}
        self.generation = engine.live_generation()
        self._entries: dict[int, Entry] = {}
        self._loaded: dict[int, Vocabulary] = {}

    def visible(self) -> QuerySet[Record]:
        """The records that may be shown at this moment."""
        raise NotImplementedError

    def scope(self) -> Node:
        raise NotImplementedError

    @property
    def is_behind(self) -> bool:
        """Whether the latest changes cannot be found yet."""
        raise NotImplementedError

    def _standing(self, own: str, indexed: str) -> list[tuple[int, int, int | None]]:
        """Each vocabulary, how far it is, and how far the index has followed it."""
        generation = self.generation and self.generation.pk
        checkpoint = Checkpoint.objects.filter(generation=generation, vocabulary=OuterRef("pk"))
        rows = self.vocabularies.filter(revision__gt=0).annotate(indexed=Subquery(checkpoint.values(indexed)))
        return list(rows.order_by("pk").values_list("pk", own, "indexed"))

    @cached_property
    def finder(self) -> Finder:
        if self.generation is None and self.is_behind:
            engine.backend().names()  # an engine that is down is the better explanation
            raise IndexMissing
        index = engine.backend().open(self.generation.name) if self.generation else None
        return Finder(index, self.scope(), self.load)

    def load(self, ids: Iterable[int]) -> Mapping[int, Entry]:
        ids = list(ids)
        if new := [pk for pk in ids if pk not in self._entries]:
            records = list(self.visible().filter(pk__among=new).select_related("content"))
            if unknown := {record.vocabulary_id for record in records} - self._loaded.keys():
                self._loaded |= Vocabulary.objects.in_bulk(unknown)
            schemas = {pk: vocabulary.schema for pk, vocabulary in self._loaded.items()}
            for record in records:
                record.vocabulary = self._loaded[owner := record.vocabulary_id]
                self.records[record.pk] = record
                self._entries[record.pk] = read_entry(
                    record.pk, str(owner), record.iri, record.triples, schemas[owner]
                )
        return {pk: self._entries[pk] for pk in ids if pk in self._entries}

    def parents(self, ids: Iterable[int]) -> dict[int, list[Record]]:
        """The broader concepts that some hits name, which tell hits of the same label apart."""
        links = Link.objects.filter(record__among=ids, relation=BROADER).order_by("target")
        stated = list(links.values_list("record", "vocabulary", "target"))
        named = self.visible().filter(iri__among={target for _record, _vocabulary, target in stated})
        targets = {(record.vocabulary_id, record.iri): record for record in named}
        found: dict[int, list[Record]] = {}
        for record, vocabulary, target in stated:
            if parent := targets.get((vocabulary, target)):
                found.setdefault(record, []).append(parent)
        return found

    def scheme_names(
        self, iris: Iterable[str], vocabularies: Iterable[str], *languages: str
    ) -> dict[str, str]:
        schemes = self.visible().filter(iri__among=iris, vocabulary__among=map(int, vocabularies))
        return {record.iri: record.label(*languages) for record in schemes.exclude(kind=Kind.CONCEPT)}


class Public(Audience):
    """The latest release of each vocabulary that is not withdrawn."""

    def __init__(self, vocabularies: Iterable[Vocabulary] | None = None) -> None:
        chosen = Q() if vocabularies is None else Q(pk__in=[vocabulary.pk for vocabulary in vocabularies])
        super().__init__(Vocabulary.objects.public().filter(chosen))

    @cached_property
    def _releases(self) -> list[tuple[int, int, int | None]]:
        return self._standing("release_number", "release")

    @property
    def is_behind(self) -> bool:
        return any(latest != indexed for _pk, latest, indexed in self._releases)

    def complete_finder(self) -> Finder:
        """For programs that would take a concept's absence for a fact: they wait for the index instead."""
        if self.is_behind:
            raise IndexMissing
        return self.finder

    def visible(self) -> QuerySet[Record]:
        return Record.objects.filter(since__isnull=False, until=None, vocabulary__withdrawn=False)

    def scope(self) -> Node:
        keys: list[str] = []
        tags: list[str] = []
        gone: list[int] = []
        for pk, latest, indexed in self._releases:
            if not indexed:
                continue
            if indexed != latest:
                # Until the index follows, it offers what the older release shares with the latest.
                outdated = Record.objects.filter(vocabulary=pk, died__isnull=False, until__gt=indexed)
                ids = list(outdated.values_list("pk", flat=True)[:_MOST_OUTDATED])
                if len(ids) == _MOST_OUTDATED:
                    continue
                gone += ids
            keys.append(str(pk))
            tags += [awaiting(pk, number + 1) for number in range(indexed, latest + 1)]
        return All(
            (Among("vocabulary", tuple(keys)),), (Among("audience", tuple(tags)), Among(RECORD, tuple(gone)))
        )


class Workspace(Audience):
    """The working copies of some vocabularies. The caller has checked that its user may view them."""

    @cached_property
    def _revisions(self) -> list[tuple[int, int, int | None]]:
        return self._standing("revision", "revision")

    @property
    def is_behind(self) -> bool:
        return any(latest != indexed for _pk, latest, indexed in self._revisions)

    def visible(self) -> QuerySet[Record]:
        revision = F("vocabulary__revision")
        return Record.objects.filter(Q(died=None) | Q(died__gt=revision), born__lte=revision)

    def scope(self) -> Node:
        keys = tuple(str(pk) for pk, _latest, _indexed in self._revisions)
        return All((Among("vocabulary", keys), Among("audience", (WORKING,))))
