"""Copies a category or a branch of another vocabulary. Each copy is new, and an exact match of its source."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import minting
from registry.actions import concepts, editing
from registry.alignment.stored import reach
from registry.classification import ordering, spots
from registry.classification.hierarchy import Hierarchy
from registry.classification.spots import Edits, Spot
from registry.classification.transplanting import Aspect, aspect_of, keeping, transplant
from registry.errors import Refused
from registry.models import Change, Record, User, Vocabulary
from registry.progress import Progress, silent
from registry.rdf.graph import building
from registry.rdf.namespaces import DCTERMS, OWL, RDF, SKOS, TH
from registry.rdf.schema import Schema
from registry.rdf.terms import Literal, Node, Triple
from registry.store import revisions
from registry.store.forms import order_key
from registry.store.snapshot import Snapshot

_OF_THE_SOURCE = {SKOS.notation, OWL.deprecated, DCTERMS.created, DCTERMS.modified, DCTERMS.issued}


@dataclass
class Cutting:
    """What is to be copied. Categories out of use are left behind, unless others stand below them."""

    source: Snapshot
    record: Record
    hierarchy: Hierarchy

    @classmethod
    def take(cls, user: User, source: Vocabulary, iri: str, whole: bool) -> "Cutting":
        snapshot = reach.snapshot_for(user, source)
        record = spots.category(snapshot, iri)
        below = Hierarchy.of(snapshot, iri).children if whole else {}
        leaves = {child for children in below.values() for child in children} - below.keys()
        left = {
            iri,
            *snapshot.concepts().filter(iri__among=leaves, deprecated=True).values_list("iri", flat=True),
        }
        kept = {
            parent: [child for child in children if child not in left] for parent, children in below.items()
        }
        return cls(snapshot, record, Hierarchy([iri], kept))

    def __len__(self) -> int:
        return len(self.hierarchy.homes)


def asks_for_field(snapshot: Snapshot, parent: str) -> bool:
    return minting.needs_field(snapshot.vocabulary) and not minting.inherited_field(snapshot, [parent])


def field_letter(snapshot: Snapshot, parent: str, typed: str) -> str:
    """The parent's, or else the one that was typed. Empty where identifiers have none."""
    if not minting.needs_field(snapshot.vocabulary):
        return ""
    letter = minting.inherited_field(snapshot, [parent]) or typed.strip().upper()
    if not re.fullmatch("[A-Za-z]", letter):
        raise Refused(_("Give the field letter (A to Z) with which its identifier begins."))
    return letter


def check_spot(user: User, snapshot: Snapshot, spot: Spot) -> None:
    spots.require_editable(user, snapshot, spot.parent)
    if spot.parent:
        spots.category(snapshot, spot.parent)


def belonging(iri: str, parents: list[str], schemes: list[str]) -> Iterator[Triple]:
    """The statements that give a new category its place."""
    yield from ((iri, SKOS.broader, parent) for parent in parents)
    yield from ((iri, SKOS.inScheme, scheme) for scheme in schemes)
    yield from ((iri, SKOS.topConceptOf, scheme) for scheme in schemes if not parents)


@building()
def copy(
    user: User,
    vocabulary: Vocabulary,
    cutting: Cutting,
    spot: Spot,
    field: str = "",
    progress: Progress = silent,
    data: dict[str, Any] | None = None,
) -> Change:
    """The change's `data` names the first copy as `iri`. Codes stay behind, with the source."""
    snapshot, hierarchy = Snapshot.working(vocabulary), cutting.hierarchy
    check_spot(user, snapshot, spot)
    if cutting.source.vocabulary == vocabulary:
        raise Refused(_("Within one vocabulary, a category is moved and not copied."))
    progress(gettext_noop("Copying the categories"), 0.1)
    order = list(hierarchy.walk())
    letter = field_letter(snapshot, spot.parent, field)
    minted = dict(zip(order, minting.mint(vocabulary, len(order), letter), strict=True))
    described = _copies(cutting, minted, snapshot, spot.parent)
    progress(gettext_noop("Saving"), 0.4)
    first = minted[cutting.record.iri].iri
    key = order_key(cutting.record.labels, None, minted[cutting.record.iri].identifier, vocabulary.language)
    with transaction.atomic():
        edits = Edits(revisions.open_working_copy(vocabulary))
        check_spot(user, edits.snapshot, spot)
        changed = spots.positions(edits.snapshot, spot, spots.sibling(first, None, key))
        if (position := changed.pop(first, None)) is not None:
            described[first].append((first, TH.position, ordering.position_literal(position)))
        edits.place(changed)
        summary = gettext_noop("Copied “%(label)s” from “%(source)s”. Categories: %(copies)s")
        facts = {"label": str(cutting.record), "source": str(cutting.source.vocabulary), "iri": first}
        facts |= {"copies": str(len(order)), **(data or {})}
        change = editing.save(user, vocabulary, described | edits.descriptions(), "copy", summary, facts)
    assert change is not None
    return change


def _copies(
    cutting: Cutting, minted: dict[str, minting.Minted], snapshot: Snapshot, parent: str
) -> dict[str, list[Triple]]:
    hierarchy, theirs, ours = cutting.hierarchy, cutting.source.vocabulary.schema, snapshot.vocabulary.schema
    names = {iri: new.iri for iri, new in minted.items()}
    schemes = concepts.default_schemes(snapshot, parent)
    parents: dict[str, list[str]] = {cutting.record.iri: [parent] if parent else []}
    positions: dict[str, int] = {}
    for upper in names:
        children = hierarchy.children.get(upper, [])
        for child, position in ordering.in_order(children).items():
            parents.setdefault(child, []).append(names[upper])
            if hierarchy.homes[child] == upper:
                positions[child] = position
    described = {}
    for iri, triples in cutting.source.descriptions(cutting.source.records().filter(iri__among=names)):
        new = names[iri]
        kept = [(s, p, o) for s, p, o in triples if s == iri and _goes_along(p, o, names, theirs)]
        own: list[Triple] = [
            (new, RDF.type, SKOS.Concept),
            (new, DCTERMS.identifier, Literal(minted[iri].identifier)),
            *transplant(iri, keeping(iri, triples, theirs, kept), names, theirs, ours),
            *belonging(new, parents[iri], schemes),
            (new, SKOS.exactMatch, iri),
        ]
        if iri in positions:
            own.append((new, TH.position, ordering.position_literal(positions[iri])))
        described[new] = own
    return described


def _goes_along(predicate: str, value: Node, names: dict[str, str], schema: Schema) -> bool:
    aspect = aspect_of(predicate, schema)
    if aspect is None:
        return _OF_THE_SOURCE.isdisjoint(schema.meanings(predicate))
    return aspect == Aspect.LINKS and value in names
