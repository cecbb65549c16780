"""What the layouts read out of rows and lines, before concepts get their IRIs and links are followed."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from registry.formats.tables.export import Field
from registry.formats.tables.model import Column
from registry.formats.tables.names import WELL_KNOWN, escaped, expand
from registry.formats.tables.report import Place, Report
from registry.rdf.graph import Pair
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Literal


class Link(NamedTuple):
    """`target` is another entry, or a cell's text that names one or several."""

    predicate: str
    target: "str | Entry"
    column: Column | None = None


@dataclass(slots=True, eq=False)
class Entry:
    """One mention of a resource. Several entries may turn out to be one concept."""

    place: Place
    labels: list[Literal] = field(default_factory=list)
    pairs: list[Pair] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    iri: str = ""
    identifier: str = ""
    notation: str = ""
    alias: str = ""
    """A name that holds only within the file, such as a row's number."""
    qualifier: str = ""
    kind: str = SKOS.Concept
    """Its class. Empty for the rows of an export, to which nothing is added."""
    loose: bool = True
    """Whether it may be the same as an entry that has a better identifier and the same label."""
    label_column: Column | None = None

    def under(self, parent: "Entry | None") -> None:
        if parent is not None:
            self.links.append(Link(SKOS.broader, parent))


class Caption(NamedTuple):
    """The label that a cell of an export gives before an IRI."""

    place: Place
    column: Column
    text: str
    iri: str


@dataclass
class Draft:
    """All that has been read from a file so far."""

    base: str
    language: str
    choices: dict[str, Any]
    report: Report
    entries: list[Entry] = field(default_factory=list)
    entry_terms: list[Entry] = field(default_factory=list)
    """Terms that are no concepts, and link to the ones to use instead."""
    prefixes: dict[str, str] = field(default_factory=lambda: dict(WELL_KNOWN))
    declared: dict[str, str] = field(default_factory=dict)
    schemes: dict[str, str] = field(default_factory=dict)
    """The IRI of the concept scheme that a sheet names."""
    scheme_pairs: dict[str, list[Pair]] = field(default_factory=dict)
    repaired_iris: dict[str, str] = field(default_factory=dict)
    exported: dict[str, set[Field]] = field(default_factory=dict)
    """The columns of each sheet that is one of our own exports."""
    captions: list[Caption] = field(default_factory=list)
    base_used: bool = False

    def declare(self, prefix: str, namespace: str) -> None:
        prefix = prefix.strip().removesuffix(":")
        self.prefixes[prefix] = self.declared[prefix] = escaped(namespace.strip().strip("<> ."))

    def iri(self, text: str) -> str:
        """The IRI that a cell spells, repaired where needed; otherwise nothing."""
        given = expand(text, self.prefixes)
        if (iri := escaped(given)) != given:
            self.repaired_iris[iri] = given
        return iri

    def add(self, entry: Entry) -> Entry:
        self.entries.append(entry)
        return entry


class Nesting:
    """Finds each item's parent from how deep the items before it stood."""

    def __init__(self) -> None:
        self._open: list[tuple[float, Entry]] = []

    def add(self, depth: float, entry: Entry) -> Entry | None:
        while self._open and self._open[-1][0] >= depth:
            self._open.pop()
        parent = self._open[-1][1] if self._open else None
        self._open.append((depth, entry))
        return parent
