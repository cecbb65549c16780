"""The children of one concept, or the top concepts, read a stretch at a time."""

from typing import Any, NamedTuple

from django.db.models import QuerySet

from registry.models import Record, Root
from registry.store.snapshot import Snapshot

PAGE = 100
Key = tuple[bytes, int]


class Stretch(NamedTuple):
    """Record numbers in order, and whether the list goes on at either end."""

    records: list[int]
    earlier: bool
    later: bool


def key_of(record: Record) -> Key:
    return bytes(record.sort_key), record.pk


class Siblings:
    """An empty `parent` stands for the top. Reading by key keeps any page as quick as the first."""

    def __init__(self, snapshot: Snapshot, parent: str) -> None:
        self.rows: QuerySet[Any]
        if parent:
            self.rows, self.number, self.path = snapshot.children(parent).exclude(iri=parent), "pk", ""
        else:
            self.rows = Root.objects.filter(
                vocabulary=snapshot.vocabulary, listing=snapshot.listing, scheme=""
            )
            self.number, self.path = "record_id", "record__"

    def holds(self, record: Record) -> bool:
        return self.rows.filter(sort_key=bytes(record.sort_key), **{self.number: record.pk}).exists()

    def after(self, key: Key | None) -> QuerySet[Any]:
        """From the first, without a key."""
        rows = self.rows.order_by("sort_key", self.number)
        if key is None:
            return rows
        return rows.filter(sort_key__gte=key[0]).exclude(sort_key=key[0], **{f"{self.number}__lte": key[1]})

    def before(self, key: Key | None) -> QuerySet[Any]:
        """Nearest first. From the last, without a key."""
        rows = self.rows.order_by("-sort_key", f"-{self.number}")
        if key is None:
            return rows
        return rows.filter(sort_key__lte=key[0]).exclude(sort_key=key[0], **{f"{self.number}__gte": key[1]})

    def numbers(self, rows: QuerySet[Any], count: int) -> list[int]:
        return list(rows.values_list(self.number, flat=True)[:count])

    def nearest(self, rows: QuerySet[Any]) -> Record | None:
        return Record.objects.filter(pk__in=self.numbers(rows, 1)).first()

    def following(self, record: Record | None) -> Stretch:
        found = self.numbers(self.after(key_of(record) if record else None), PAGE + 1)
        return Stretch(found[:PAGE], record is not None, len(found) > PAGE)

    def preceding(self, record: Record) -> Stretch:
        found = self.numbers(self.before(key_of(record)), PAGE + 1)
        return Stretch(found[:PAGE][::-1], len(found) > PAGE, True)

    def around(self, record: Record | None) -> Stretch:
        """The first page if the record is on it, or is not among them."""
        first = self.following(None)
        if record is None or not first.later or record.pk in first.records or not self.holds(record):
            return first
        half = PAGE // 2
        before, after = (self.numbers(side(key_of(record)), half + 1) for side in (self.before, self.after))
        return Stretch([*before[:half][::-1], record.pk, *after[:half]], True, len(after) > half)
