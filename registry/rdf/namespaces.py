"""The vocabularies that Termhouse itself speaks."""

import sys

from registry.rdf.terms import Literal


class Namespace:
    """`SKOS.broader` is that property's IRI, as a plain string."""

    def __init__(self, base: str) -> None:
        self.base = base

    def __getattr__(self, name: str) -> str:
        if name.startswith("__"):
            raise AttributeError(name)
        iri = self.__dict__[name] = sys.intern(self.base + name)
        return iri


RDF = Namespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#")
RDFS = Namespace("http://www.w3.org/2000/01/rdf-schema#")
OWL = Namespace("http://www.w3.org/2002/07/owl#")
XSD = Namespace("http://www.w3.org/2001/XMLSchema#")
SKOS = Namespace("http://www.w3.org/2004/02/skos/core#")
SKOSXL = Namespace("http://www.w3.org/2008/05/skos-xl#")
DCTERMS = Namespace("http://purl.org/dc/terms/")
DC = Namespace("http://purl.org/dc/elements/1.1/")
# A URN, so that data means the same in every registry, whatever that registry's address.
TH = Namespace("urn:termhouse:terms:")

PREFIXES = {
    "rdf": RDF.base,
    "rdfs": RDFS.base,
    "owl": OWL.base,
    "xsd": XSD.base,
    "skos": SKOS.base,
    "skosxl": SKOSXL.base,
    "dcterms": DCTERMS.base,
    "dc": DC.base,
    "th": TH.base,
}

TRUE = Literal("true", "", XSD.boolean)

LABELS = (SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel)
XL_LABELS = {
    SKOSXL.prefLabel: SKOS.prefLabel,
    SKOSXL.altLabel: SKOS.altLabel,
    SKOSXL.hiddenLabel: SKOS.hiddenLabel,
}
NOTES = (
    SKOS.definition,
    SKOS.scopeNote,
    SKOS.example,
    SKOS.note,
    SKOS.historyNote,
    SKOS.changeNote,
    SKOS.editorialNote,
)
TITLES = (DCTERMS.title, DC.title, RDFS.label)
MAPPINGS = (
    SKOS.exactMatch,
    SKOS.closeMatch,
    SKOS.broadMatch,
    SKOS.narrowMatch,
    SKOS.relatedMatch,
    SKOS.mappingRelation,
)
RELATIONS = (
    SKOS.broader,
    SKOS.narrower,
    SKOS.related,
    SKOS.broaderTransitive,
    SKOS.narrowerTransitive,
    SKOS.semanticRelation,
)


def shorten(iri: str, prefixes: dict[str, str] = PREFIXES) -> str:
    """`skos:broader` for its IRI; the IRI itself where no prefix fits."""
    for prefix, base in prefixes.items():
        if iri.startswith(base) and len(iri) > len(base):
            return f"{prefix}:{iri[len(base) :]}"
    return iri
