"""The standard properties of the term base, and the likely mapping of a source's properties onto them."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from registry.i18n import gettext_noop
from registry.rdf.namespaces import DC, DCTERMS, LABELS, MAPPINGS, NOTES, OWL, RDF, RDFS, SKOS, SKOSXL, TH
from registry.rdf.namespaces import XL_LABELS as XL
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Node, local_name

UNMAPPED, LEFT_OUT = "", "-"
NAME, CATEGORY = RDFS.label, DCTERMS.subject
STANDARD = {
    SKOS.prefLabel: gettext_noop("Preferred term"),
    NAME: gettext_noop("Preferred term, where there is no other"),
    SKOS.altLabel: gettext_noop("Entry term"),
    SKOS.hiddenLabel: gettext_noop("Hidden term"),
    SKOS.broader: gettext_noop("Broader concept"),
    SKOS.narrower: gettext_noop("Narrower concept"),
    SKOS.related: gettext_noop("Related concept"),
    DCTERMS.isReplacedBy: gettext_noop("Replaced by"),
    SKOS.exactMatch: gettext_noop("Exact match"),
    SKOS.closeMatch: gettext_noop("Close match"),
    SKOS.broadMatch: gettext_noop("Broader match"),
    SKOS.narrowMatch: gettext_noop("Narrower match"),
    SKOS.relatedMatch: gettext_noop("Related match"),
    CATEGORY: gettext_noop("Category"),
    SKOS.definition: gettext_noop("Definition"),
    SKOS.scopeNote: gettext_noop("Scope note"),
    SKOS.example: gettext_noop("Example"),
    SKOS.historyNote: gettext_noop("History note"),
    SKOS.note: gettext_noop("Other note"),
    LEFT_OUT: gettext_noop("Leave out"),
}
CLASSIFYING = (CATEGORY, SKOS.broadMatch, SKOS.exactMatch, SKOS.closeMatch)
"""The links whose targets are categories, where they lie in the project's classification."""
TERM_PROPERTIES = frozenset({*LABELS, NAME})
TEXT_PROPERTIES = TERM_PROPERTIES | frozenset(NOTES)

_KNOWN = {
    **XL,
    SKOS.member: CATEGORY,
    DC.subject: CATEGORY,
    DCTERMS.title: NAME,
    DC.title: NAME,
    DCTERMS.alternative: SKOS.altLabel,
    DCTERMS.description: SKOS.definition,
    DC.description: SKOS.definition,
    RDFS.comment: SKOS.note,
    RDFS.subClassOf: SKOS.broader,
    OWL.sameAs: SKOS.exactMatch,
}
_HOUSEKEEPING = {
    *(RDF.type, OWL.deprecated, OWL.versionInfo, RDFS.isDefinedBy, TH.position),
    *(SKOS.inScheme, SKOS.topConceptOf, SKOS.notation, SKOS.changeNote, SKOS.editorialNote),
    *(SKOS.broaderTransitive, SKOS.narrowerTransitive),
}
_BY_NAME = (
    (r"^(date)?(created|modified|issued|accepted|submitted)|^(creator|contributor|identifier)$", LEFT_OUT),
    (r"^(deprecated|status|source|replaces|publisher|license|rights)$", LEFT_OUT),
    (r"^pref(erred)?(label|term|name)|^(label|name|title|term|descriptor)$", NAME),
    (r"^alt(ernat\w+)?(label|term|name)|(?<!broad)(?<!narrow)(?<!related)synonym$", SKOS.altLabel),
    (r"acronym|abbreviation|^usedfor$|^entryterm", SKOS.altLabel),
    (r"^hidden(label|term)", SKOS.hiddenLabel),
    (r"definition$|^description$|^iao0000115$", SKOS.definition),
    (r"^scopenote", SKOS.scopeNote),
    (r"(note|comment)$", SKOS.note),
    (r"^broader(?!transitive)|^(has)?parent", SKOS.broader),
    (r"^narrower(?!transitive)|^(has)?child", SKOS.narrower),
    (r"^related(?!match)|^seealso$", SKOS.related),
    (r"(category|subject|theme|domain|classification)$|^in(discipline|facet|group)$", CATEGORY),
)


class Proposal(NamedTuple):
    property: str
    target: str
    reason: str
    count: int  # type: ignore[assignment]
    examples: list[str]


def statements(skos: Skos, name: str, concepts: set[str]) -> Iterator[tuple[str, Node]]:
    """Concept and value for one property. A collection counts as a value of each of its members."""
    subjects, values = skos.columns.get(name, ([], []))
    if SKOS.member in skos.schema.meanings(name):
        return ((v, s) for s, v in zip(subjects, values, strict=True) if isinstance(v, str) and v in concepts)
    return (pair for pair in zip(subjects, values, strict=True) if pair[0] in concepts)


def texts(skos: Skos, value: Node) -> list[Literal]:
    """A literal itself, or the text of an XL label or of a note that is given as a resource."""
    if isinstance(value, Literal):
        return [value]
    about = [(name, text) for name, text in skos.graph.about(value) if isinstance(text, Literal)]
    for wanted in (SKOSXL.literalForm, RDF.value, RDFS.comment, RDFS.label):
        if found := [text for name, text in about if wanted in skos.schema.meanings(name)]:
            return found
    return []


def propose(skos: Skos, concepts: set[str]) -> list[Proposal]:
    """Each property that these concepts have, commonest first, with what it most likely stands for."""
    proposals = []
    for name in skos.columns:
        found = statements(skos, name, concepts)
        if sample := [value for _concept, value in islice(found, 50)]:
            count = len(sample) + sum(1 for _statement in found)
            examples = list(dict.fromkeys(_shown(skos, value) for value in sample))[:3]
            proposals.append(Proposal(name, *_likely(skos, name, sample), count, examples))
    return sorted(proposals, key=lambda proposal: (-proposal.count, proposal.property))


def _likely(skos: Skos, name: str, sample: list[Node]) -> tuple[str, str]:
    if name in STANDARD:
        return name, gettext_noop("It is a standard property.")
    if name in _HOUSEKEEPING:
        return LEFT_OUT, gettext_noop("It belongs to the upkeep of the source.")
    for meaning in skos.schema.meanings(name):
        target = meaning if meaning in STANDARD else _KNOWN.get(meaning)
        if target and meaning != name:
            return target, gettext_noop("The source declares it a kind of this property.")
        if target and _fits(skos, target, sample):
            return target, gettext_noop("It is a well-known equivalent.")
    word = re.sub(r"[\W_]", "", local_name(name)).lower()
    for pattern, target in _BY_NAME:
        if re.search(pattern, word) and _fits(skos, target, sample):
            if target == LEFT_OUT:
                return target, gettext_noop("It belongs to the upkeep of the source.")
            return target, gettext_noop("Its name and its values suggest it.")
    return UNMAPPED, gettext_noop("No standard property resembles it.")


def _fits(skos: Skos, target: str, sample: list[Node]) -> bool:
    if target in TEXT_PROPERTIES:
        return all(value not in skos.concepts and texts(skos, value) for value in sample)
    if target in MAPPINGS:
        return all(isinstance(value, str) for value in sample)
    return target in (LEFT_OUT, CATEGORY) or all(value in skos.concepts for value in sample)


def _shown(skos: Skos, value: Node) -> str:
    if isinstance(value, str) and (labels := skos.labels(value)):
        return min(labels, key=lambda label: (label.kind != SKOS.prefLabel, label.lang != "en")).text[:120]
    found = texts(skos, value)
    return (found[0].text if found else str(value))[:120]
