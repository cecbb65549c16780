"""The terms that SKOS and SKOS-XL define, and what a term that they do not was meant to be."""

from rapidfuzz.distance import OSA

from registry.rdf.namespaces import DCTERMS, LABELS, MAPPINGS, NOTES, RELATIONS, SKOS, SKOSXL, XL_LABELS
from registry.rdf.terms import local_name

DEFINED = {
    *LABELS,
    *NOTES,
    *RELATIONS,
    *MAPPINGS,
    *XL_LABELS,
    SKOS.Concept,
    SKOS.ConceptScheme,
    SKOS.Collection,
    SKOS.OrderedCollection,
    SKOS.inScheme,
    SKOS.hasTopConcept,
    SKOS.topConceptOf,
    SKOS.member,
    SKOS.memberList,
    SKOS.notation,
    SKOSXL.Label,
    SKOSXL.literalForm,
    SKOSXL.labelRelation,
}

_DEPICTION = "http://xmlns.com/foaf/0.1/depiction"
WITHDRAWN = {
    SKOS.symbol: _DEPICTION,
    SKOS.prefSymbol: _DEPICTION,
    SKOS.altSymbol: _DEPICTION,
    SKOS.subject: DCTERMS.subject,
    SKOS.primarySubject: DCTERMS.subject,
    SKOS.isSubjectOf: "",
    SKOS.isPrimarySubjectOf: "",
    SKOS.subjectIndicator: "",
    SKOS.CollectableProperty: "",
    SKOS.TopConcept: SKOS.topConceptOf,
    SKOS.externalID: SKOS.notation,
    SKOS.publicNote: SKOS.note,
    SKOS.privateNote: SKOS.editorialNote,
}
"""Terms of the drafts before 2009, each with what is used today."""


def is_undefined(iri: str) -> bool:
    return iri.startswith((SKOS.base, SKOSXL.base)) and iri not in DEFINED and not iri.endswith("#")


def likely_term(iri: str) -> tuple[str, bool]:
    """The defined term nearest to an undefined one, if any is near, and whether that is beyond doubt."""
    name = local_name(iri).lower()
    namespace = iri[: iri.index("#")]
    ranked = sorted(
        (OSA.distance(name, local_name(term).lower()), not term.startswith(namespace), term)
        for term in DEFINED
    )
    distance, elsewhere, term = ranked[0]
    if distance <= (2 if len(name) > 6 else 1):
        return term, ranked[1][:2] != (distance, elsewhere) and not (elsewhere and distance)
    partial = (t for _d, _e, t in ranked if len(name) > 3 and name in local_name(t).lower())
    return next(partial, term if distance <= len(name) / 2 else ""), False
