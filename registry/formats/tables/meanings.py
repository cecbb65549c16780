"""The meanings that a user can give a column, in their words."""

from registry.formats.tables.model import Column, Role
from registry.formats.tables.names import WELL_KNOWN
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.namespaces import DCTERMS, OWL, RDF, SKOS, TH, shorten

MEANINGS: dict[str, str] = {
    Role.IGNORE: gettext_noop("Leave out"),
    SKOS.prefLabel: gettext_noop("Preferred label"),
    SKOS.altLabel: gettext_noop("Alternative label"),
    SKOS.hiddenLabel: gettext_noop("Hidden label"),
    Role.TERM_KIND: gettext_noop("Whether the term is preferred"),
    Role.QUALIFIER: gettext_noop("Qualifier of the label"),
    TH.phonetic: gettext_noop("Pronunciation"),
    Role.IRI: gettext_noop("IRI"),
    DCTERMS.identifier: gettext_noop("Identifier"),
    SKOS.notation: gettext_noop("Notation"),
    Role.NUMBER: gettext_noop("Row number"),
    TH.position: gettext_noop("Place among its siblings"),
    SKOS.broader: gettext_noop("Broader concept"),
    SKOS.narrower: gettext_noop("Narrower concept"),
    SKOS.related: gettext_noop("Related concept"),
    Role.CATEGORY: gettext_noop("Category that becomes a broader concept"),
    Role.USE: gettext_noop("Term to use instead"),
    Role.LEVEL: gettext_noop("Level of the hierarchy"),
    Role.LEVEL_CODE: gettext_noop("Code of a level"),
    Role.PATH: gettext_noop("Whole path in one cell"),
    Role.DEPTH: gettext_noop("Depth, as a number"),
    SKOS.definition: gettext_noop("Definition"),
    SKOS.scopeNote: gettext_noop("Scope note"),
    SKOS.example: gettext_noop("Example"),
    SKOS.note: gettext_noop("Note"),
    SKOS.historyNote: gettext_noop("History note"),
    SKOS.changeNote: gettext_noop("Change note"),
    SKOS.editorialNote: gettext_noop("Editorial note"),
    DCTERMS.source: gettext_noop("Source"),
    SKOS.exactMatch: gettext_noop("Exact match"),
    SKOS.closeMatch: gettext_noop("Close match"),
    SKOS.broadMatch: gettext_noop("Broader match"),
    SKOS.narrowMatch: gettext_noop("Narrower match"),
    SKOS.relatedMatch: gettext_noop("Related match"),
    Role.COLLECTION: gettext_noop("Collection that it belongs to"),
    SKOS.member: gettext_noop("Member of this collection"),
    RDF.type: gettext_noop("Type"),
    DCTERMS.created: gettext_noop("Date created"),
    DCTERMS.modified: gettext_noop("Date modified"),
    OWL.deprecated: gettext_noop("Deprecated"),
    DCTERMS.isReplacedBy: gettext_noop("Replaced by"),
    Role.LANGUAGE: gettext_noop("Language of the row"),
    Role.NOTE_LANGUAGE: gettext_noop("Language of the notes"),
    Role.RELATION: gettext_noop("Relation, such as BT or NT"),
    Role.TARGET: gettext_noop("Term that the relation points to"),
}


def meaning_name(column: Column) -> str:
    return _(MEANINGS[column.meaning]) if column.meaning in MEANINGS else shorten(column.meaning, WELL_KNOWN)
