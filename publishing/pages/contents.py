"""Lists that no index holds. Each is worked out once for a release, which never changes, and remembered."""

from array import array
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from publishing.models import Release
from publishing.pages import queries
from publishing.pages.ordering import by_value
from publishing.pages.queries import Row
from registry.models import Kind, Term

MOST_NOTATIONS_AS_NUMBERS = 50_000


class Contents:
    """Equal for the same release, whichever request loaded it."""

    def __init__(self, release: Release) -> None:
        self.release = release
        self._identity = (release.pk, release.created)

    def __hash__(self) -> int:
        return hash(self._identity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Contents) and self._identity == other._identity

    @property
    def schemes(self) -> list[Row]:
        return _groups(self, Kind.SCHEME) if self.release.statistics["schemes"] else []

    @property
    def collections(self) -> list[Row]:
        return _groups(self, Kind.COLLECTION) if self.release.statistics["collections"] else []

    @property
    def newcomers(self) -> Sequence[int]:
        """The records of the concepts that this release added or changed, in order."""
        return _newcomers(self)

    @property
    def notations_as_numbers(self) -> list[tuple[str, int]]:
        """Each notation and its record, with runs of digits ordered by their value: 2 before 10."""
        return _notations(self)[0]

    @property
    def has_decimal_notations(self) -> bool:
        """Whether a narrower concept adds a digit to its parent's code, so that 51 belongs before 6."""
        return _notations(self)[1]


@lru_cache(maxsize=2048)
def _groups(contents: Contents, kind: str) -> list[Row]:
    snapshot = contents.release.snapshot
    ids = snapshot.records().filter(kind=kind).values_list("pk", flat=True)
    return sorted(queries.rows_by_id(snapshot, list(ids)), key=lambda row: row.key)


@lru_cache(maxsize=32)
def _newcomers(contents: Contents) -> Sequence[int]:
    changed = contents.release.snapshot.concepts().filter(since=contents.release.number)
    return array("q", changed.order_by("sort_key", "pk").values_list("pk", flat=True).iterator(10_000))


@lru_cache(maxsize=16)
def _notations(contents: Contents) -> tuple[list[tuple[str, int]], bool]:
    snapshot = contents.release.snapshot
    found = sorted(snapshot.terms(Term.NOTATION).values_list("text", "record_id", "record__iri"))
    extending = [
        (above, below)
        for (short, _pk, above), (long, _other, below) in pairwise(found)
        if short[-1:].isdecimal() and long.startswith(short) and long[len(short) :][:1].isdecimal()
    ][:200]
    parents = snapshot.parents([below for _above, below in extending])
    decimal = 2 * sum(above in parents.get(below, ()) for above, below in extending) > len(extending)
    return sorted(((text, pk) for text, pk, _iri in found), key=lambda item: by_value(item[0])), decimal
