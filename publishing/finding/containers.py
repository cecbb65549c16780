"""A release's concept schemes and collections."""

from functools import lru_cache

from registry.models import Kind, Record
from registry.store.snapshot import Snapshot


def schemes_of(snapshot: Snapshot) -> list[Record]:
    return _records(snapshot, Kind.SCHEME)


def collections_of(snapshot: Snapshot) -> list[Record]:
    return _records(snapshot, Kind.COLLECTION)


def _records(snapshot: Snapshot, kind: str) -> list[Record]:
    ids = _ids(snapshot, snapshot.vocabulary.created.timestamp(), kind)
    return list(Record.objects.filter(pk__among=ids).order_by("sort_key", "pk"))


@lru_cache(maxsize=512)
def _ids(snapshot: Snapshot, created: float, kind: str) -> tuple[int, ...]:
    """Kept, since a release never changes and finding these reads all its rows.

    The time of creation tells apart two vocabularies that had the same number, as after a restore.
    """
    return tuple(snapshot.records().filter(kind=kind).values_list("pk", flat=True))
