"""The properties that a form offers, and the section of the form in which each belongs."""

from enum import StrEnum
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import get_language, gettext, gettext_noop

from registry.models import Kind, Record
from registry.rdf.captions import CAPTIONS, caption
from registry.rdf.namespaces import (
    DCTERMS,
    LABELS,
    MAPPINGS,
    NOTES,
    OWL,
    RDF,
    RDFS,
    RELATIONS,
    SKOS,
    SKOSXL,
    TH,
    XL_LABELS,
    XSD,
)
from registry.store.snapshot import Snapshot

PROPERTY = "property"
"""A kind of resource to the editor. It is stored as `Kind.OTHER`."""
PROPERTY_CLASSES = (RDF.Property, OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty)
IN_COLLECTION = TH.memberOf
"""Names `skos:member` as its value sees it. SKOS has no such property, and it is never stored."""
LABEL_RELATIONS = (TH.abbreviationOf, TH.fullFormOf, TH.misspellingOf, TH.correctFormOf)

VALUE_KINDS = {
    RDF.langString: gettext_noop("Text in a language"),
    XSD.string: gettext_noop("Text without a language"),
    SKOS.Concept: gettext_noop("A concept"),
    RDFS.Resource: gettext_noop("A web address or other IRI"),
    XSD.integer: gettext_noop("A whole number"),
    XSD.decimal: gettext_noop("A decimal number"),
    XSD.date: gettext_noop("A date"),
    XSD.boolean: gettext_noop("True or false"),
}
TEXT_OR_ADDRESS = ""
_TEXTS = (TEXT_OR_ADDRESS, RDF.langString, XSD.string)


class Section(StrEnum):
    LABELS = "labels"
    LABEL_RELATIONS = "label-relations"
    NAMES = "names"
    NOTES = "notes"
    NOTATIONS = "notations"
    RELATIONS = "relations"
    SCHEMES = "schemes"
    COLLECTIONS = "collections"
    MAPPINGS = "mappings"
    TOPS = "tops"
    MEMBERS = "members"
    RANGE = "range"
    PARENT = "parent"
    OTHERS = "others"


_WORDS = (Section.LABELS, Section.LABEL_RELATIONS, Section.NOTES)
_GROUPS = (Section.SCHEMES, Section.COLLECTIONS)
_PLACES = (Section.RELATIONS, *_GROUPS, Section.MAPPINGS)
SECTIONS: dict[str, tuple[Section, ...]] = {
    Kind.CONCEPT: (*_WORDS, Section.NOTATIONS, *_PLACES, Section.OTHERS),
    Kind.SCHEME: (*_WORDS, Section.TOPS, Section.OTHERS),
    Kind.COLLECTION: (*_WORDS, Section.NOTATIONS, Section.MEMBERS, *_GROUPS, Section.OTHERS),
    Kind.OTHER: (*_WORDS, Section.OTHERS),
    PROPERTY: (Section.NAMES, Section.RANGE, Section.PARENT, Section.OTHERS),
}
LINKING = {*_PLACES, Section.TOPS, Section.MEMBERS, Section.RANGE, Section.PARENT}

_OFFERED: dict[Section, tuple[str, ...]] = {
    Section.LABELS: LABELS,
    Section.LABEL_RELATIONS: LABEL_RELATIONS,
    Section.NAMES: (RDFS.label, RDFS.comment),
    Section.NOTES: NOTES,
    Section.NOTATIONS: (SKOS.notation,),
    Section.RELATIONS: RELATIONS[:3],
    Section.SCHEMES: (SKOS.inScheme, SKOS.topConceptOf),
    Section.COLLECTIONS: (IN_COLLECTION,),
    Section.MAPPINGS: MAPPINGS[:5],
    Section.TOPS: (SKOS.hasTopConcept,),
    Section.MEMBERS: (SKOS.member,),
    Section.RANGE: (RDFS.range,),
    Section.PARENT: (RDFS.subPropertyOf,),
}
_SECTION_OF = {
    **dict.fromkeys(XL_LABELS, Section.LABELS),
    **dict.fromkeys(RELATIONS, Section.RELATIONS),
    **dict.fromkeys(MAPPINGS, Section.MAPPINGS),
    **{iri: section for section, iris in _OFFERED.items() for iri in iris},
    SKOSXL.labelRelation: Section.LABEL_RELATIONS,
}
_COMMON = {DCTERMS.source: TEXT_OR_ADDRESS, RDFS.seeAlso: RDFS.Resource, DCTERMS.created: XSD.date}
_OF_SCHEMES = {
    **dict.fromkeys((DCTERMS.title, DCTERMS.description), RDF.langString),
    **dict.fromkeys((DCTERMS.creator, DCTERMS.publisher, DCTERMS.license), TEXT_OR_ADDRESS),
}
_CAPTIONS = {
    IN_COLLECTION: gettext_noop("In collection"),
    RDFS.range: gettext_noop("Kind of value"),
    RDFS.subPropertyOf: gettext_noop("Parent property"),
    SKOSXL.labelRelation: gettext_noop("Related label"),
}
PARENTS = (*LABELS, *NOTES, SKOS.notation, *RELATIONS[:3], *MAPPINGS[:5], SKOSXL.labelRelation)
"""The standard properties under which a vocabulary can register its own."""


class Registered(NamedTuple):
    record: Record
    range: str
    parent: str


def kind_of(record: Record) -> str:
    typed = (o for s, p, o in record.triples if (s, p) == (record.iri, RDF.type))
    declared = any(p == RDFS.subPropertyOf for _s, p, _o in record.triples)
    if record.kind == Kind.OTHER and (declared or any(value in PROPERTY_CLASSES for value in typed)):
        return PROPERTY
    return record.kind


def value_fault(parent: str, value_kind: str) -> str:
    """Why a property under this standard one cannot take this kind of value."""
    is_link = value_kind in (SKOS.Concept, RDFS.Resource)
    if _SECTION_OF.get(parent) in (*LINKING, Section.LABEL_RELATIONS) and not is_link:
        return gettext(
            "A property under this parent links to something. Choose a concept or an IRI as its value."
        )
    if parent in (*LABELS, SKOS.notation) and is_link:
        return gettext("A property under this parent takes text. Choose another kind of value.")
    return ""


def property_records(snapshot: Snapshot) -> QuerySet[Record]:
    """The vocabulary's own properties, found through indexes."""
    links = snapshot.links().filter(target__in=PROPERTY_CLASSES, relation="rdf:type")
    declared = snapshot.records().filter(iri__among=snapshot.vocabulary.declarations)
    ids = {*links.values_list("record_id", flat=True), *declared.values_list("pk", flat=True)}
    return Record.objects.filter(pk__among=ids).select_related("content").order_by("sort_key")


class Catalogue:
    """The properties of one vocabulary."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.schema = snapshot.vocabulary.schema
        self.language = snapshot.vocabulary.language
        self.registered: dict[str, Registered] = {}
        for record in property_records(snapshot):
            if kind_of(record) == PROPERTY and not record.iri.startswith((SKOS.base, SKOSXL.base, "_:")):
                stated = {p: o for p, o in record.graph.about(record.iri) if isinstance(o, str)}
                linking = RDFS.Resource if (record.iri, RDF.type, OWL.ObjectProperty) in record.graph else ""
                self.registered[record.iri] = Registered(
                    record, stated.get(RDFS.range, linking), stated.get(RDFS.subPropertyOf, "")
                )

    def meaning(self, predicate: str) -> str:
        """The standard property that it counts as; a label's is the plain one."""
        meant = self.schema.meanings(predicate)[-1]
        return XL_LABELS.get(meant, meant)

    def caption(self, predicate: str) -> str:
        if predicate in _CAPTIONS:
            return gettext(_CAPTIONS[predicate])
        own = self.registered.get(predicate)
        if own and own.record.labels and predicate not in CAPTIONS:
            return own.record.label(get_language() or "", self.language)
        return caption(predicate)

    def section(self, predicate: str, kind: str) -> Section:
        found = _SECTION_OF.get(self.meaning(predicate))
        if found is None and self.range(predicate) == SKOS.Concept:
            found = Section.RELATIONS
        elif found == Section.NOTES and self.range(predicate) not in _TEXTS:
            found = Section.OTHERS
        return found if found and found in SECTIONS[kind] else Section.OTHERS

    def range(self, predicate: str) -> str:
        """One of `VALUE_KINDS`, another datatype, or `TEXT_OR_ADDRESS`."""
        if predicate not in self.registered:
            return {**_COMMON, **_OF_SCHEMES}.get(predicate, TEXT_OR_ADDRESS)
        stated = self.registered[predicate].range
        if stated in VALUE_KINDS or stated.startswith(XSD.base) or not stated:
            return stated
        if SKOS.Concept in self.schema.meanings(stated):
            return SKOS.Concept
        return RDF.langString if stated in (RDFS.Literal, RDF.PlainLiteral) else RDFS.Resource

    def offered(self, section: Section, kind: str) -> list[str]:
        """What a new row of this section can state."""
        standard = _OFFERED.get(section, ())
        if section == Section.OTHERS:
            standard = (*(_OF_SCHEMES if kind == Kind.SCHEME else ()), *_COMMON)
        elif section == Section.SCHEMES and kind != Kind.CONCEPT:
            standard = (SKOS.inScheme,)
        own = (iri for iri in self.registered if kind != PROPERTY and self.section(iri, kind) == section)
        if section == Section.OTHERS:
            own = (iri for iri in own if _SECTION_OF.get(self.meaning(iri)) in (None, Section.NOTES))
        return list(dict.fromkeys([*standard, *own]))
