"""A mapping as files carry it, and its SKOS form."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from registry.i18n import gettext_noop
from registry.rdf.graph import Graph
from registry.rdf.namespaces import DCTERMS, OWL, RDFS, SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import is_iri

RELATIONS = {
    SKOS.exactMatch: gettext_noop("exact match"),
    SKOS.closeMatch: gettext_noop("close match"),
    SKOS.broadMatch: gettext_noop("broader match"),
    SKOS.narrowMatch: gettext_noop("narrower match"),
    SKOS.relatedMatch: gettext_noop("related match"),
}
USE = DCTERMS.isReplacedBy
WITHIN = {
    USE: gettext_noop("use"),
    DCTERMS.replaces: gettext_noop("used for"),
    RDFS.seeAlso: gettext_noop("see also"),
}
"""Links between concepts of one vocabulary."""
_INVERSES = {SKOS.broadMatch: SKOS.narrowMatch, DCTERMS.isReplacedBy: DCTERMS.replaces}
_INVERSES |= {second: first for first, second in _INVERSES.items()}
EQUIVALENCES = (OWL.sameAs, OWL.equivalentClass, OWL.equivalentProperty)


@dataclass(frozen=True)
class Record:
    """`justification` is a term of the Semantic Mapping Vocabulary. `place` is a line of the file read."""

    source: str
    relation: str
    target: str
    source_label: str = ""
    target_label: str = ""
    justification: str = "UnspecifiedMatching"
    author: str = ""
    made: date | None = None
    score: float | None = None
    comment: str = ""
    place: int = 0


def inverse(relation: str) -> str:
    return _INVERSES.get(relation, relation)


def to_graph(records: Iterable[Record]) -> Graph:
    return Graph((record.source, record.relation, record.target) for record in records)


def from_graph(graph: Graph) -> list[Record]:
    """Every mapping statement, sub-properties included. OWL's equivalences count as exact matches."""
    skos = Skos(graph)
    return [
        Record(source, relation if relation in RELATIONS else SKOS.exactMatch, target)
        for relation in (*RELATIONS, *EQUIVALENCES)
        for source, target in skos.links(relation)
        if is_iri(source) and is_iri(target)
    ]
