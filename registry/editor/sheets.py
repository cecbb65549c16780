"""A resource's statements as the rows of a form. What has no row is left alone by a save."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import blake2b

from registry.editor.links import INVERSES, Description
from registry.editor.properties import (
    IN_COLLECTION,
    LINKING,
    PROPERTY_CLASSES,
    SECTIONS,
    Catalogue,
    Section,
    kind_of,
)
from registry.models import Kind, Record
from registry.rdf.graph import Graph, comparable
from registry.rdf.namespaces import DCTERMS, RDF, SKOS, SKOSXL, TH, XL_LABELS, shorten
from registry.rdf.terms import Literal, Node, Triple, is_blank, is_iri
from registry.store.snapshot import Snapshot

_CLASSES = {Kind.CONCEPT: SKOS.Concept, Kind.SCHEME: SKOS.ConceptScheme, Kind.COLLECTION: SKOS.Collection}
_PERMANENT = (DCTERMS.identifier, TH.position, SKOS.memberList)


@dataclass(frozen=True)
class Row:
    """One value. In a relation between labels, `subject` and `value` are the keys of their rows."""

    section: Section
    predicate: str
    value: str
    lang: str = ""
    datatype: str = ""
    is_link: bool = False
    subject: str = ""
    place: str = ""
    """A member's place in an ordered collection."""
    is_resource: bool = False
    """Whether a label or note is a resource of its own, which is then `node`."""
    node: str = ""
    source: str = ""
    phonetic: str = ""

    @property
    def term(self) -> Node:
        return self.value if self.is_link else Literal(self.value, self.lang, self.datatype)

    @property
    def key(self) -> str:
        """The same in every form of the resource that has this value."""
        identity = (self.subject, self.predicate, self.term, "" if is_blank(self.node) else self.node)
        return "r" + blake2b(ascii(identity).encode(), digest_size=6).hexdigest()


def detail(graph: Graph, node: str, predicate: str) -> Node | None:
    """The one value of a part that a row shows."""
    return next((value for value in graph.values(node, predicate) if not is_blank(value)), None)


def _text(value: Node | None) -> str:
    return value.text if isinstance(value, Literal) else value or ""


class Sheet:
    """One resource in one snapshot. A resource that is being created has no record and no IRI yet."""

    def __init__(self, snapshot: Snapshot, record: Record | None, kind: str = Kind.CONCEPT) -> None:
        self.snapshot, self.record = snapshot, record
        self.iri = record.iri if record else ""
        self.kind = kind_of(record) if record else kind
        self.catalogue = Catalogue(snapshot)
        self.description = Description(self.iri, record.triples if record else [], self.catalogue.schema)
        self.graph = self.description.graph
        self.is_ordered = self.description.is_ordered
        self._shown: set[Triple] = set()
        rows = [*self._members(), *self._own_rows()]
        rows += [*self._label_relations(rows), *self._from_other_end(rows)]
        self.rows: dict[str, Row] = {}
        for row in rows:
            key = row.key
            while key in self.rows and self.rows[key] != row and row.node:
                key += "x"
            self.rows.setdefault(key, row)

    @cached_property
    def unshown(self) -> list[Triple]:
        """The statements that no row stands for."""
        pairs = self.graph.about(self.iri)
        listed = {head for predicate, head in pairs if predicate == SKOS.memberList}
        hidden = self._shown | {(self.iri, SKOS.memberList, head) for head in listed}
        return [triple for triple in self.graph if triple not in hidden]

    def _members(self) -> Iterator[Row]:
        if self.kind == Kind.COLLECTION:
            for place, item in enumerate(self.description.listed(), 1):
                if is_iri(item):
                    yield Row(Section.MEMBERS, SKOS.member, str(item), is_link=True, place=str(place))

    def _own_rows(self) -> list[Row]:
        rows = []
        for predicate, value in self.graph.about(self.iri):
            if row := self._row(predicate, value):
                self._shown.add((self.iri, predicate, value))
                rows.append(row)
        # A label that is given both plainly and as a resource is one row.
        doubled = {(row.predicate, comparable(row.term)) for row in rows if row.node}
        return [
            row
            for row in rows
            if row.node
            or row.section != Section.LABELS
            or (row.predicate, comparable(row.term)) not in doubled
        ]

    def _row(self, predicate: str, value: Node) -> Row | None:
        if predicate in _PERMANENT or (predicate == RDF.type and self._is_own_class(value)):
            return None
        section = self.catalogue.section(predicate, self.kind)
        takes_label = self.catalogue.schema.meanings(predicate)[-1] in XL_LABELS
        if isinstance(value, Literal):
            misplaced = section in LINKING or section == Section.LABEL_RELATIONS or takes_label
            return Row(Section.OTHERS if misplaced else section, predicate, *value)
        if self.graph.about(value) and value != self.iri:
            if takes_label and section == Section.LABELS:
                return self._part(section, XL_LABELS.get(predicate, predicate), value, SKOSXL.literalForm)
            return self._part(section, predicate, value, RDF.value) if section == Section.NOTES else None
        if is_blank(value):
            return None
        return Row(section if section in LINKING else Section.OTHERS, predicate, value, is_link=True)

    def _is_own_class(self, value: Node) -> bool:
        meanings = self.catalogue.schema.meanings(value) if isinstance(value, str) else ()
        return value in PROPERTY_CLASSES or _CLASSES.get(self.kind) in meanings  # type: ignore[call-overload]

    def _part(self, section: Section, predicate: str, node: str, carrier: str) -> Row | None:
        """A label with several literal forms shows its first, so that it can be removed."""
        texts = [value for value in self.graph.values(node, carrier) if isinstance(value, Literal)]
        if section == Section.NOTES and len(texts) != 1:
            return None
        text = texts[0] if texts else Literal("")
        source = _text(detail(self.graph, node, DCTERMS.source))
        phonetic = _text(detail(self.graph, node, TH.phonetic)) if section == Section.LABELS else ""
        return Row(section, predicate, *text, is_resource=True, node=node, source=source, phonetic=phonetic)

    def _label_relations(self, rows: list[Row]) -> Iterator[Row]:
        keys = {row.node: row.key for row in rows if row.node and row.section == Section.LABELS}
        seen: set[Triple] = set()
        for node, key in keys.items():
            for predicate, value in self.graph.about(node):
                relates = self.catalogue.meaning(predicate) == SKOSXL.labelRelation
                if relates and isinstance(value, str) and (node, predicate, value) not in seen:
                    seen.add((value, INVERSES.get(predicate, ""), node))
                    target = keys.get(value, value)
                    yield Row(Section.LABEL_RELATIONS, predicate, target, is_link=True, subject=key)

    def _from_other_end(self, rows: list[Row]) -> Iterator[Row]:
        """Links that only the other resource states, as this one would put them."""
        wanted = {
            shorten(stated): own
            for own, stated in INVERSES.items()
            if stated != IN_COLLECTION
            and self.catalogue.section(own, self.kind) in LINKING.intersection(SECTIONS[self.kind])
        }
        if not self.record or not wanted:
            return
        own = {(self.catalogue.meaning(row.predicate), row.value) for row in rows if row.is_link}
        links = self.snapshot.links().filter(target=self.iri, relation__in=wanted)
        found = links.values_list("record__sort_key", "record__iri", "relation")
        for _key, other, relation in sorted(found, key=lambda link: (bytes(link[0]), link[1:])):
            row = Row(Section.OTHERS, wanted[relation], other, is_link=True)
            if other != self.iri and (row.predicate, other) not in own and not is_blank(other):
                yield replace(row, section=self.catalogue.section(row.predicate, self.kind))
