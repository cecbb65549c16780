"""Creating and changing one concept, scheme, collection or property."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import minting, ownership, policies
from registry.actions import editing
from registry.editor import checks, writing
from registry.editor.drafts import Changes, Draft
from registry.editor.problems import Invalid, Problem
from registry.editor.properties import Section
from registry.editor.sheets import Row, Sheet
from registry.errors import Conflict, Refused
from registry.models import Change, Kind, Record, User, Vocabulary
from registry.rdf.namespaces import DCTERMS, OWL, RDF, SKOS, TRUE
from registry.rdf.terms import Literal, Node, Triple
from registry.store import revisions
from registry.store.snapshot import Snapshot

Severities = Mapping[str, str] | None
FIELD = "field"
"""The key of a problem with the field letter."""

_CLASSES = {
    SKOS.Concept: (Kind.CONCEPT, gettext_noop("Added the concept “%(label)s”")),
    SKOS.ConceptScheme: (Kind.SCHEME, gettext_noop("Added the concept scheme “%(label)s”")),
    SKOS.Collection: (Kind.COLLECTION, gettext_noop("Added the collection “%(label)s”")),
    SKOS.OrderedCollection: (Kind.COLLECTION, gettext_noop("Added the collection “%(label)s”")),
}


def blank_sheet(snapshot: Snapshot, of_class: str = SKOS.Concept) -> Sheet:
    sheet = Sheet(snapshot, None, _CLASSES[of_class][0])
    sheet.is_ordered = of_class == SKOS.OrderedCollection
    return sheet


def default_schemes(snapshot: Snapshot, parent: str = "") -> list[str]:
    """Where a new concept belongs: in its parent's schemes, or in the only one that there is."""
    if inherited := snapshot.neighbours(
        [parent], ["skos:inScheme", "skos:topConceptOf"], ["skos:hasTopConcept"]
    ):
        return sorted(inherited[parent])
    schemes = list(snapshot.records().filter(kind=Kind.SCHEME).values_list("iri", flat=True)[:2])
    return schemes if len(schemes) == 1 else []


@transaction.atomic
def create(
    user: User,
    vocabulary: Vocabulary,
    labels: Mapping[str, str],
    parent: str = "",
    *,
    definitions: Mapping[str, str] | None = None,
    notation: str = "",
    field: str = "",
    schemes: Iterable[str] | None = None,
    statements: Iterable[tuple[str, Node]] = (),
    reason: str = "",
) -> str:
    """A concept with these preferred labels, by language. Gives its IRI.

    `field` is the letter for a top concept, where the pattern has one. `statements` are further properties
    and values, which are stored unchecked.
    """
    policies.require(policies.can_edit(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    if parent and not snapshot.concepts().filter(iri=parent).exists():
        raise Refused(_("The broader concept is not in this vocabulary."))
    rows = [
        *(Row(Section.LABELS, SKOS.prefLabel, text.strip(), lang) for lang, text in labels.items()),
        *(
            Row(Section.NOTES, SKOS.definition, text.strip(), lang)
            for lang, text in (definitions or {}).items()
        ),
        Row(Section.NOTATIONS, SKOS.notation, notation.strip()),
        Row(Section.RELATIONS, SKOS.broader, parent, is_link=True),
        *(
            Row(Section.SCHEMES, SKOS.inScheme, scheme, is_link=True)
            for scheme in (default_schemes(snapshot, parent) if schemes is None else schemes)
        ),
    ]
    changes = {row.key: row for row in rows if row.value}
    return add(user, vocabulary, changes, field=field, statements=statements, reason=reason)


def field_letter(draft: Draft, typed: str) -> tuple[str, list[Problem]]:
    """The letter for a new concept's identifier: its parent's, or else the one that was typed."""
    snapshot = draft.sheet.snapshot
    if draft.sheet.kind != Kind.CONCEPT or not minting.needs_field(snapshot.vocabulary):
        return "", []
    parents = [parent for parent in _parents(draft) if checks.is_iri(parent)]
    letter = minting.inherited_field(snapshot, parents) or typed.strip().upper()
    if re.fullmatch("[A-Za-z]", letter):
        return letter, []
    return "", [Problem(FIELD, _("Give the field letter (A to Z) with which its identifier begins."))]


def _parents(draft: Draft) -> list[str]:
    meaning = draft.sheet.catalogue.meaning
    return [row.value for row in draft.rows.values() if meaning(row.predicate) == SKOS.broader]


@transaction.atomic
def add(
    user: User,
    vocabulary: Vocabulary,
    changes: Changes,
    of_class: str = SKOS.Concept,
    *,
    field: str = "",
    statements: Iterable[tuple[str, Node]] = (),
    reason: str = "",
    severities: Severities = None,
) -> str:
    """A new resource with these rows. A concept without a parent becomes a top concept of its schemes."""
    policies.require(policies.can_edit(user, vocabulary))
    draft = Draft(blank_sheet(revisions.open_working_copy(vocabulary), of_class), changes)
    letter, problems = field_letter(draft, field)
    _refuse_if_invalid(user, draft, severities, problems)
    kind, summary = _CLASSES[of_class]
    pairs: list[tuple[str, Node]] = [(RDF.type, of_class)]
    if kind == Kind.CONCEPT:
        identifier, iri = minting.mint(vocabulary, field=letter)[0]
        pairs.append((DCTERMS.identifier, Literal(identifier)))
        if not _parents(draft):
            schemes = (row for row in draft.rows.values() if row.predicate == SKOS.inScheme)
            tops = [replace(row, predicate=SKOS.topConceptOf) for row in schemes]
            draft = Draft(draft.sheet, {**draft.changes, **{row.key: row for row in tops}})
    else:
        iri = minting.mint_name(vocabulary, kind.value)
    described = writing.descriptions(draft, iri, [(iri, *pair) for pair in (*pairs, *statements)])
    editing.save(user, vocabulary, described, "create", summary, {"label": _label(draft)}, reason=reason)
    return iri


@transaction.atomic
def change(
    user: User,
    vocabulary: Vocabulary,
    iri: str,
    changes: Changes,
    *,
    seen: int,
    reason: str = "",
    severities: Severities = None,
) -> Change | None:
    """`seen` is the record that the user was looking at. Gives None where nothing differs."""
    policies.require(policies.can_edit(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    record = _as_seen(snapshot, iri, seen)
    draft = Draft(Sheet(snapshot, record), changes)
    _refuse_if_invalid(user, draft, severities, [])
    described = writing.descriptions(draft, iri, record.triples)
    summary, data = gettext_noop("Edited “%(label)s”"), {"label": _label(draft) or str(record)}
    return editing.save(user, vocabulary, described, "edit", summary, data, reason=reason)


def _as_seen(snapshot: Snapshot, iri: str, seen: int) -> Record:
    record = snapshot.get(iri)
    if record is None or record.pk != seen:
        raise Conflict(_("Someone else has changed “%(label)s” meanwhile.") % {"label": record or iri})
    return record


def _label(draft: Draft) -> str:
    preferred = [row for row in draft.rows.values() if row.predicate == SKOS.prefLabel and not row.is_link]
    main = draft.sheet.snapshot.vocabulary.language.lower()
    return (
        min(preferred, key=lambda row: row.lang.lower() != main).value.replace("\0", "") if preferred else ""
    )


def _refuse_if_invalid(user: User, draft: Draft, severities: Severities, problems: list[Problem]) -> None:
    if errors := [problem for problem in (*checks.check(draft, severities), *problems) if problem.blocks]:
        raise Invalid(errors)
    sheet = draft.sheet
    typed = [row for row in draft.changes.values() if row]
    ownership.refuse_takeover(sheet.snapshot.vocabulary, [row.node for row in typed if row.node])
    below = {row.value for row in typed if sheet.catalogue.meaning(row.predicate) == SKOS.narrower}
    allowed = policies.editable(user, sheet.snapshot) if below else None
    if allowed is not None and not below <= allowed:
        raise Refused(_("A concept outside the branch that your team edits cannot be brought into it."))


@transaction.atomic
def propose_deprecation(
    user: User, vocabulary: Vocabulary, iri: str, successor: str, reason: str, *, seen: int
) -> Change | None:
    """Mark a concept as superseded, or as retired if it has no successor. An expert still has to agree."""
    policies.require(policies.can_edit(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    record = _as_seen(snapshot, iri, seen)
    if record.kind != Kind.CONCEPT:
        raise Refused(_("Only concepts can be superseded or retired."))
    if not reason.strip():
        raise Refused(_("Give a reason."))
    status = (OWL.deprecated, DCTERMS.isReplacedBy)
    triples: list[Triple] = [t for t in record.triples if not (t[0] == iri and t[1] in status)]
    triples.append((iri, OWL.deprecated, TRUE))
    summary, data = gettext_noop("Proposed to retire “%(label)s”"), {"label": str(record)}
    if successor:
        data["successor"] = str(_successor(snapshot, iri, successor))
        summary = gettext_noop("Proposed to supersede “%(label)s” by “%(successor)s”")
        triples.append((iri, DCTERMS.isReplacedBy, successor))
    return editing.save(user, vocabulary, {iri: triples}, "propose", summary, data, reason=reason)


def _successor(snapshot: Snapshot, iri: str, successor: str) -> Record:
    if successor == iri:
        raise Refused(_("A concept cannot take its own place."))
    released = Record.objects.filter(
        since__isnull=False, until=None, vocabulary__in=Vocabulary.objects.public()
    )
    heirs = (records.filter(iri=successor, kind=Kind.CONCEPT) for records in (snapshot.records(), released))
    heir = next((record for records in heirs for record in records[:1]), None)
    if heir is None:
        raise Refused(_("The successor %(iri)s is not a concept of this registry.") % {"iri": successor})
    if heir.deprecated:
        raise Refused(_("The successor “%(label)s” is itself superseded or retired.") % {"label": heir})
    return heir
