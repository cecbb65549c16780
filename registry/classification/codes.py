"""Codes made from position, as in `010203.0405`, and siblings put in the order of the codes they have."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import policies
from registry.actions import editing
from registry.classification import ordering, spots
from registry.classification.hierarchy import Hierarchy
from registry.classification.spots import Edits
from registry.errors import Conflict, Refused
from registry.models import Change, Term, User, Vocabulary
from registry.progress import Progress, silent
from registry.rdf.graph import building
from registry.rdf.namespaces import SKOS
from registry.rdf.schema import Schema
from registry.rdf.terms import Literal, Triple
from registry.store import revisions
from registry.store.snapshot import Snapshot

MOST_SIBLINGS = 99
LEVELS_A_GROUP = 3
_NAMED = 20


@dataclass
class Coding:
    """`new` and `old` run in the order of the tree. Nothing is saved while there are `problems`."""

    new: dict[str, str]
    old: dict[str, str]
    levels: dict[str, int]
    problems: list[str] = field(default_factory=list)

    @property
    def changes(self) -> dict[str, str]:
        return {iri: code for iri, code in self.new.items() if code != self.old[iri]}

    @property
    def digest(self) -> str:
        """Holds what is saved to what was previewed."""
        return hashlib.blake2b(ascii(self.changes).encode(), digest_size=16).hexdigest()


def generate(hierarchy: Hierarchy, tops: Mapping[str, str]) -> dict[str, str]:
    """The codes of these top categories and of all that is at home below them."""
    codes = {iri: tops[iri] for iri in hierarchy.tops if tops.get(iri)}
    for iri in hierarchy.homes:
        if iri in codes:
            closes_group = hierarchy.levels[iri] % LEVELS_A_GROUP == 0
            stem = codes[iri].removesuffix(".") + "." if closes_group else codes[iri]
            for number, child in enumerate(hierarchy.children.get(iri, ()), 1):
                if hierarchy.homes[child] == iri:
                    codes[child] = f"{stem}{number:02}"
    return {iri: codes[iri] for iri in hierarchy.walk() if iri in codes}


def plan(snapshot: Snapshot, branch: str, tops: Mapping[str, str]) -> Coding:
    hierarchy = Hierarchy.of(snapshot, branch)
    new = generate(hierarchy, tops)
    old = dict(snapshot.concepts().filter(iri__among=new).values_list("iri", "notation"))
    coding = Coding(new, old, hierarchy.levels)
    crowded = [iri for iri in new if len(hierarchy.children.get(iri, ())) > MOST_SIBLINGS][:_NAMED]
    clashes = [] if crowded else _clashes(snapshot, coding)[:_NAMED]
    names = snapshot.find([*crowded, *(iri for _code, *pair in clashes for iri in pair)])
    for iri in crowded:
        message = _(
            "“%(label)s” has %(count)s children, and two digits can number only 99. "
            "Group some of them under new categories first."
        )
        coding.problems.append(message % {"label": names[iri], "count": len(hierarchy.children[iri])})
    for code, one, other in clashes:
        message = _("“%(label)s” and “%(other)s” would both have the code %(code)s.")
        coding.problems.append(message % {"label": names[one], "other": names[other], "code": code})
    return coding


def _clashes(snapshot: Snapshot, coding: Coding) -> list[tuple[str, str, str]]:
    holders: dict[str, str] = {}
    found = [
        (code, holders[code], iri) for iri, code in coding.new.items() if holders.setdefault(code, iri) != iri
    ]
    if holders:
        span = (min(holders).encode(), max(holders).encode())
        standing = snapshot.terms(Term.NOTATION).filter(sort_key__range=span)
        for code, iri in standing.values_list("text", "record__iri"):
            if holders.get(code, iri) != iri and coding.old.get(iri) != code:
                found.append((code, holders[code], iri))
    return found


@building()
def assign(
    user: User,
    vocabulary: Vocabulary,
    branch: str,
    tops: Mapping[str, str],
    digest: str,
    progress: Progress = silent,
    data: dict[str, Any] | None = None,
) -> Change | None:
    """Save the codes that were previewed. A category whose code stays is left as it is."""
    progress(gettext_noop("Saving"), 0.1)
    with transaction.atomic():
        snapshot = revisions.open_working_copy(vocabulary)
        spots.require_editable(user, snapshot, branch)
        coding = plan(snapshot, branch, tops)
        if coding.problems:
            raise Refused(" ".join(coding.problems))
        if coding.digest != digest:
            raise Conflict(_("The tree has changed since the preview. Preview the codes again."))
        changes, schema = coding.changes, vocabulary.schema
        found = snapshot.descriptions(snapshot.records().filter(iri__among=changes))
        described = {iri: _recoded(iri, triples, changes[iri], schema) for iri, triples in found}
        summary = gettext_noop("Generated codes. Categories: %(count)s")
        return editing.save(user, vocabulary, described, "codes", summary, data)


def _recoded(iri: str, triples: list[Triple], code: str, schema: Schema) -> list[Triple]:
    """The first notation is the code, and keeps its property and datatype. Any others stay."""
    for place, (subject, predicate, value) in enumerate(triples):
        if subject == iri and isinstance(value, Literal) and schema.meanings(predicate)[-1] == SKOS.notation:
            return [*triples[:place], (iri, predicate, value._replace(text=code)), *triples[place + 1 :]]
    return [*triples, (iri, SKOS.notation, Literal(code))]


def by_code(iris: list[str], codes: Mapping[str, str]) -> list[str]:
    """`A49` precedes `A5`, as in decimal schemes, unless the siblings count on from 9 to 10."""
    given = {codes[iri] for iri in iris}
    counts = any(re.search(r"(?<![0-9])9\Z", code) and code[:-1] + "10" in given for code in given)

    def key(iri: str) -> tuple[bool, str]:
        # Brackets mark an alternative or a withdrawn class, and have no part in its place.
        code = re.sub(r"[\[\]{}]", "", codes[iri])
        return not code, re.sub("[0-9]+", lambda run: run[0].zfill(12), code) if counts else code

    return sorted(iris, key=key)


def seem_unordered(snapshot: Snapshot) -> bool:
    """Whether the top of the tree has codes that extend their parents', yet stands in another order."""
    tops = list(snapshot.roots()[:MOST_SIBLINGS])
    below = {
        top.notation: list(snapshot.children(top.iri)[:MOST_SIBLINGS]) for top in tops[:3] if top.notation
    }
    if any(child.notation.startswith(code) for code, children in below.items() for child in children):
        for siblings in (tops, *below.values()):
            codes = {r.iri: r.notation for r in siblings if r.notation and r.position is None}
            if by_code(list(codes), codes) != list(codes):
                return True
    return False


@building()
def sort(
    user: User,
    vocabulary: Vocabulary,
    branch: str,
    progress: Progress = silent,
    data: dict[str, Any] | None = None,
) -> Change | None:
    """Put every list of siblings in the order of its codes. Lists that are in that order are left alone."""
    policies.require(policies.can_edit(user, vocabulary))
    progress(gettext_noop("Saving"), 0.1)
    with transaction.atomic():
        edits = Edits(revisions.open_working_copy(vocabulary))
        spots.require_editable(user, edits.snapshot, branch)
        hierarchy = Hierarchy.of(edits.snapshot, branch)
        codes = dict(
            edits.snapshot.concepts().filter(iri__among=hierarchy.homes).values_list("iri", "notation")
        )
        positions: dict[str, int | None] = {}
        for parent, siblings in {"": hierarchy.tops, **hierarchy.children}.items():
            if (wanted := by_code(siblings, codes)) != siblings:
                placed = ordering.in_order(wanted).items()
                positions |= {iri: place for iri, place in placed if hierarchy.homes.get(iri) == parent}
        edits.place(positions)
        summary = gettext_noop("Put categories in the order of their codes: %(count)s")
        return editing.save(user, vocabulary, edits.descriptions(), "sort", summary, data)
