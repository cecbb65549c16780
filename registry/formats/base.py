"""What goes into and comes out of reading a file."""

from dataclasses import dataclass, field
from typing import Any

from registry.errors import InputError
from registry.i18n import gettext as _
from registry.rdf.graph import Graph

DEFAULT_BASE = "https://example.org/vocabulary/"
ANY_CONTEXT = "*"
"""The key in `ReadOptions.contexts` of a context that was supplied without its address."""


@dataclass
class ReadOptions:
    """Choices that a file cannot make for itself. Stored as JSON, and remembered for a vocabulary."""

    base: str = ""
    default_base: str = DEFAULT_BASE
    """Resolves relative IRIs where there is no `base`, and the file has no namespace of its own."""
    language: str = ""
    encoding: str = ""
    title: str = ""
    """Names the scheme that is made for a table that has none."""
    contexts: dict[str, Any] = field(default_factory=dict)
    """JSON-LD contexts that the user supplied, by the address that the file names."""
    table: dict[str, Any] = field(default_factory=dict)
    """The user's corrections to a table's layout and columns."""


@dataclass(frozen=True)
class Notice:
    """Something repaired, assumed or left out while reading. `message` is a `gettext_noop` template."""

    kind: str
    message: str
    params: dict[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return _(self.message) % self.params


@dataclass
class Reading:
    graph: Graph
    format: str
    notices: list[Notice] = field(default_factory=list)
    repaired_iris: dict[str, str] = field(default_factory=dict)
    """Each repaired IRI, with the form that the file gave."""
    repaired_tags: dict[str, str] = field(default_factory=dict)
    """Each malformed language tag as the file gave it, with its repaired form."""


class MissingContext(InputError):
    """A JSON-LD file names a context at `address`. Put a copy in `ReadOptions.contexts`, and read again."""

    def __init__(self, address: str) -> None:
        message = _(
            "The file needs the JSON-LD context %(address)s, and Termhouse never fetches one. "
            "Download it, and supply it with the file (on the command line: --context FILE)."
        )
        super().__init__(message % {"address": address})
        self.address = address
