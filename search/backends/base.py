"""What a search engine must do. Analysis, ranking rules and marking are shared, and happen elsewhere."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from registry.errors import Unavailable
from registry.i18n import gettext as _
from search.entries import Document
from search.query import Node, Tiers

WINDOW = 10_000
"""How far one can page into a result."""
MOST_FACET_VALUES = 2000


class IndexMissing(Unavailable):
    """The index was never made, was deleted, or cannot be read. A rebuild mends it."""

    def __init__(self) -> None:
        super().__init__(_("The search index is not ready. It is being built: try again shortly."))


@dataclass
class Found:
    count: int
    records: list[int]
    facets: dict[str, dict[str, int]] = field(default_factory=dict)


class Index(ABC):
    """One complete index. Any method raises `Unavailable` when the engine cannot answer."""

    @abstractmethod
    def update(self, add: Iterable[Document], remove: Node | None = None) -> None:
        """Remove what matches, then add. Every process sees the change when this returns."""

    @abstractmethod
    def search(
        self, query: Node, tiers: Tiers = (), *, offset: int = 0, limit: int = 0, facets: Sequence[str] = ()
    ) -> Found:
        """What matches the query and, if there are tiers, one of them. Ordered by tier, then by weight."""

    @abstractmethod
    def counts(self, within: Node, queries: Mapping[str, Node]) -> dict[str, int]:
        """How many match each query as well as `within`."""


class Backend(ABC):
    """Holds indexes by name, so that a new one can be filled while the old one answers."""

    @abstractmethod
    def create(self, name: str) -> Index: ...

    @abstractmethod
    def open(self, name: str) -> Index: ...

    @abstractmethod
    def names(self) -> list[str]: ...

    @abstractmethod
    def drop(self, name: str) -> None: ...
