"""The definitions of the properties that the registry adds to SKOS."""

from typing import NamedTuple

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext, gettext_noop

from registry.rdf.captions import caption
from registry.rdf.graph import Graph
from registry.rdf.namespaces import OWL, RDF, RDFS, SKOS, SKOSXL, TH, XSD, shorten
from registry.rdf.terms import Literal, local_name


class Property(NamedTuple):
    iri: str
    definition: str
    domain: str
    range: str
    parent: str = ""
    inverse: str = ""


def _between_labels(iri: str, inverse: str, definition: str) -> Property:
    return Property(iri, definition, SKOSXL.Label, SKOSXL.Label, SKOSXL.labelRelation, inverse)


PROPERTIES = [
    Property(
        TH.phonetic,
        gettext_noop("How a label is pronounced, such as the pinyin of a Chinese term."),
        "",
        RDFS.Literal,
        SKOS.note,
    ),
    _between_labels(
        TH.abbreviationOf, TH.fullFormOf, gettext_noop("Leads from an abbreviation to the name in full.")
    ),
    _between_labels(
        TH.fullFormOf, TH.abbreviationOf, gettext_noop("Leads from a name in full to its abbreviation.")
    ),
    _between_labels(
        TH.misspellingOf,
        TH.correctFormOf,
        gettext_noop("Leads from a misspelling, which is a hidden label, to the correct form."),
    ),
    _between_labels(
        TH.correctFormOf, TH.misspellingOf, gettext_noop("Leads from a correct form to a misspelling of it.")
    ),
    Property(
        TH.position,
        gettext_noop(
            "A concept's place among those with the same broader concept. Lower numbers come first."
        ),
        SKOS.Concept,
        XSD.integer,
    ),
    Property(
        TH.sourceConcept,
        gettext_noop("In a merged vocabulary, leads from a term to the source's concept that it came from."),
        "",
        SKOS.Concept,
    ),
    Property(
        TH.sourceBroader,
        gettext_noop("A broader concept in a source, set aside in the merge because it would close a cycle."),
        SKOS.Concept,
        SKOS.Concept,
    ),
    Property(
        TH.sourceRelated,
        gettext_noop(
            "A related concept in a source, set aside in the merge because it clashes with the hierarchy."
        ),
        SKOS.Concept,
        SKOS.Concept,
    ),
]


def shown() -> list[dict[str, str]]:
    return [
        {name: shorten(value) for name, value in entry._asdict().items()}
        | {
            "anchor": local_name(entry.iri),
            "title": caption(entry.iri),
            "definition": gettext(entry.definition),
        }
        for entry in PROPERTIES
    ]


def ontology() -> Graph:
    """With labels and definitions in each interface language that has them."""
    graph = Graph(
        [(TH.base, RDF.type, OWL.Ontology), (TH.base, RDFS.label, Literal("Termhouse terms", "en"))]
    )
    for entry in PROPERTIES:
        links = {
            RDF.type: RDF.Property,
            RDFS.isDefinedBy: TH.base,
            RDFS.subPropertyOf: entry.parent,
            RDFS.domain: entry.domain,
            RDFS.range: entry.range,
            OWL.inverseOf: entry.inverse,
        }
        graph.update((entry.iri, predicate, value) for predicate, value in links.items() if value)
        said: set[str] = set()
        for code, _name in settings.LANGUAGES:
            with translation.override(code):
                for predicate, text in (
                    (RDFS.label, caption(entry.iri)),
                    (RDFS.comment, gettext(entry.definition)),
                ):
                    if text not in said:
                        said.add(text)
                        graph.add(entry.iri, predicate, Literal(text, code))
    return graph
