"""What to call a property on a page, and the order in which to show properties."""

import re

from registry.i18n import gettext, gettext_noop
from registry.rdf.namespaces import DCTERMS, OWL, RDF, RDFS, SKOS, SKOSXL, TH
from registry.rdf.terms import local_name

CAPTIONS = {
    SKOS.prefLabel: gettext_noop("Preferred label"),
    SKOSXL.prefLabel: gettext_noop("Preferred label"),
    SKOS.altLabel: gettext_noop("Alternative label"),
    SKOSXL.altLabel: gettext_noop("Alternative label"),
    SKOS.hiddenLabel: gettext_noop("Hidden label"),
    SKOSXL.hiddenLabel: gettext_noop("Hidden label"),
    DCTERMS.title: gettext_noop("Title"),
    RDFS.label: gettext_noop("Label"),
    SKOS.notation: gettext_noop("Notation"),
    DCTERMS.identifier: gettext_noop("Identifier"),
    SKOS.definition: gettext_noop("Definition"),
    DCTERMS.description: gettext_noop("Description"),
    SKOS.scopeNote: gettext_noop("Scope note"),
    SKOS.example: gettext_noop("Example"),
    SKOS.note: gettext_noop("Note"),
    SKOS.historyNote: gettext_noop("History note"),
    SKOS.changeNote: gettext_noop("Change note"),
    SKOS.editorialNote: gettext_noop("Editorial note"),
    RDFS.comment: gettext_noop("Comment"),
    SKOS.broader: gettext_noop("Broader concept"),
    SKOS.narrower: gettext_noop("Narrower concept"),
    SKOS.related: gettext_noop("Related concept"),
    SKOS.broaderTransitive: gettext_noop("Broader, at any level"),
    SKOS.narrowerTransitive: gettext_noop("Narrower, at any level"),
    SKOS.exactMatch: gettext_noop("Exact match"),
    SKOS.closeMatch: gettext_noop("Close match"),
    SKOS.broadMatch: gettext_noop("Broader match"),
    SKOS.narrowMatch: gettext_noop("Narrower match"),
    SKOS.relatedMatch: gettext_noop("Related match"),
    RDFS.seeAlso: gettext_noop("See also"),
    OWL.deprecated: gettext_noop("No longer in use"),
    DCTERMS.isReplacedBy: gettext_noop("Replaced by"),
    DCTERMS.replaces: gettext_noop("Replaces"),
    SKOS.inScheme: gettext_noop("In scheme"),
    SKOS.topConceptOf: gettext_noop("Top concept of"),
    SKOS.hasTopConcept: gettext_noop("Top concept"),
    SKOS.member: gettext_noop("Member"),
    SKOS.memberList: gettext_noop("Members, in order"),
    SKOSXL.literalForm: gettext_noop("Literal form"),
    TH.phonetic: gettext_noop("Phonetic notation"),
    TH.abbreviationOf: gettext_noop("Abbreviation of"),
    TH.fullFormOf: gettext_noop("Full name of"),
    TH.misspellingOf: gettext_noop("Misspelling of"),
    TH.correctFormOf: gettext_noop("Correct form of"),
    TH.position: gettext_noop("Place among its siblings"),
    DCTERMS.source: gettext_noop("Source"),
    DCTERMS.creator: gettext_noop("Creator"),
    DCTERMS.publisher: gettext_noop("Publisher"),
    DCTERMS.license: gettext_noop("Licence"),
    DCTERMS.created: gettext_noop("Created"),
    DCTERMS.modified: gettext_noop("Modified"),
    RDF.type: gettext_noop("Type"),
}
_RANKS = {iri: rank for rank, iri in enumerate(CAPTIONS)}


def caption(predicate: str) -> str:
    """An unknown property's name is made of its last segment: `hasStartDate` gives “Has start date”."""
    if predicate in CAPTIONS:
        return gettext(CAPTIONS[predicate])
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", local_name(predicate)).capitalize()


def rank(predicate: str) -> int:
    return _RANKS.get(predicate, len(_RANKS))
