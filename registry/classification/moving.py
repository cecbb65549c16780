"""Moving a category with its branch, adding one at a chosen place, and taking either back."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import policies
from registry.actions import concepts, editing
from registry.classification import ordering, spots
from registry.classification.siblings import Siblings
from registry.classification.spots import Edits, Spot
from registry.editor import checks
from registry.editor.drafts import Draft
from registry.editor.problems import Invalid
from registry.editor.properties import Section
from registry.editor.sheets import Row, Sheet
from registry.errors import Refused
from registry.models import Change, Record, Term, User, Vocabulary
from registry.rdf.namespaces import SKOS, TH
from registry.rdf.terms import Triple
from registry.store import revisions
from registry.store.forms import order_key, plain
from registry.store.snapshot import BROADER, NARROWER, Snapshot

UNDOABLE = ("move", "copy", "create")


@dataclass
class Move:
    record: Record
    descriptions: dict[str, list[Triple]]
    warnings: list[str]


def plan(
    user: User, snapshot: Snapshot, iri: str, origin: str, spot: Spot, severities: concepts.Severities = None
) -> Move:
    """`origin` is the parent that the user saw it under. Its other parents, if any, stay."""
    record = spots.category(snapshot, iri)
    spots.require_editable(user, snapshot, origin, spot.parent)
    if not Siblings(snapshot, origin).holds(record):
        raise spots.changed_meanwhile()
    edits, warnings = Edits(snapshot), []
    if spot.parent != origin:
        _refuse_impossible(snapshot, record, origin, spot.parent)
        warnings = _check(snapshot, record, origin, spot.parent, severities)
        _relink(edits, iri, origin, spot.parent)
        _drop_stale_shortcuts(edits, iri, origin, spot.parent)
    if spot.anchor != iri:
        edits.place(spots.positions(snapshot, spot, spots.sibling(iri, record.position, record.sort_key)))
    if not (described := edits.descriptions()):
        raise Refused(_("“%(label)s” stands there already.") % {"label": record})
    return Move(record, described, warnings)


@transaction.atomic
def move(
    user: User,
    vocabulary: Vocabulary,
    iri: str,
    origin: str,
    spot: Spot,
    severities: concepts.Severities = None,
) -> Change | None:
    snapshot = revisions.open_working_copy(vocabulary)
    planned = plan(user, snapshot, iri, origin, spot, severities)
    data = {"label": str(planned.record), "iri": iri}
    if spot.parent == origin:
        summary = gettext_noop("Moved “%(label)s” among its siblings")
    elif spot.parent:
        summary = gettext_noop("Moved “%(label)s” under “%(parent)s”")
        data["parent"] = str(spots.category(snapshot, spot.parent))
    else:
        summary = gettext_noop("Moved “%(label)s” to the top")
    return editing.save(user, vocabulary, planned.descriptions, "move", summary, data)


def _refuse_impossible(snapshot: Snapshot, record: Record, origin: str, parent: str) -> None:
    if parent:
        target = spots.category(snapshot, parent)
        if record.iri in snapshot.ancestry([parent]):
            message = _("“%(label)s” cannot go under “%(parent)s”, in its own branch: that makes a cycle.")
            raise Refused(message % {"label": record, "parent": target})
        return
    others = snapshot.parents([record.iri]).get(record.iri, set()) - {origin, record.iri}
    if other := snapshot.concepts().filter(iri__among=others).first():
        message = _("“%(label)s” also stands under “%(parent)s”. Edit it to remove that parent first.")
        raise Refused(message % {"label": record, "parent": other})


def _check(
    snapshot: Snapshot, record: Record, origin: str, parent: str, severities: concepts.Severities
) -> list[str]:
    """What the concept editor would say to the same change of parent."""
    if not parent:
        return []
    sheet = Sheet(snapshot, record)
    changes: dict[str, Row | None] = {}
    for key, row in sheet.rows.items():
        meaning = sheet.catalogue.meaning(row.predicate)
        if meaning == SKOS.topConceptOf or (meaning, row.value) == (SKOS.broader, origin):
            changes[key] = None
    link = Row(Section.RELATIONS, SKOS.broader, parent, is_link=True)
    problems = [p for p in checks.check(Draft(sheet, {**changes, link.key: link}), severities) if p.is_new]
    if errors := [problem for problem in problems if problem.blocks]:
        raise Invalid(errors)
    return [problem.message for problem in problems]


def _relink(edits: Edits, iri: str, origin: str, parent: str) -> None:
    """The new link is stated by the child alone, so that the new parent need not be reviewed again."""
    snapshot = edits.snapshot
    [own] = edits.open({iri})
    kinds = own.states(SKOS.broader, origin) or [SKOS.broader]
    own.unlink(SKOS.broader, origin)
    for former in edits.open({origin}):
        former.unlink(SKOS.narrower, iri)
    heads = snapshot.neighbours([iri], ["skos:topConceptOf"], ["skos:hasTopConcept"]).get(iri, set())
    if not parent:
        schemes = set(concepts.default_schemes(snapshot, iri)) - heads
        own.graph.update((iri, SKOS.topConceptOf, scheme) for scheme in sorted(schemes))
        return
    if parent not in snapshot.parents([iri]).get(iri, ()):
        own.graph.update((iri, kind, parent) for kind in kinds)
    # A concept may head a small scheme while it has a parent in a larger one.
    left = heads.intersection(concepts.default_schemes(snapshot, parent)) if origin else heads
    for scheme in sorted(left):
        own.unlink(SKOS.topConceptOf, scheme)
        if not own.states(SKOS.inScheme, scheme):
            own.graph.add(iri, SKOS.inScheme, scheme)
    for described in edits.open(left):
        described.unlink(SKOS.hasTopConcept, iri)


def _drop_stale_shortcuts(edits: Edits, iri: str, origin: str, parent: str) -> None:
    """Some vocabularies spell out every ancestor. Those that the branch leaves behind must not stay."""
    snapshot = edits.snapshot
    former = snapshot.ancestry({origin} - {""}).keys() - snapshot.ancestry({parent} - {""}).keys()
    stated = snapshot.neighbours(former, ["skos:narrowerTransitive"], ["skos:broaderTransitive"])
    if not stated:
        return
    branch = snapshot.branch(iri)
    parents = snapshot.ancestry({*branch, parent} - {""})
    parents[iri] = (parents[iri] - {origin}) | ({parent} - {""})
    for upper, lowers in stated.items():
        still = {upper}
        while fresh := {one for one, above in parents.items() if one not in still and above & still}:
            still |= fresh
        stale = (lowers & branch) - still
        for description in edits.open(stale):
            description.unlink(SKOS.broaderTransitive, upper)
        for description in edits.open({upper}):
            for lower in stale:
                description.unlink(SKOS.narrowerTransitive, lower)


@transaction.atomic
def add(
    user: User, vocabulary: Vocabulary, spot: Spot, labels: Mapping[str, str], code: str = "", field: str = ""
) -> tuple[str, Change]:
    """A new category. Gives its IRI, and the change that made it."""
    snapshot = revisions.open_working_copy(vocabulary)
    spots.require_editable(user, snapshot, spot.parent)
    if code and (taken := snapshot.terms_like(plain(code), Term.NOTATION).first()):
        message = _("“%(label)s” has the code %(code)s already.")
        raise Refused(message % {"label": taken.record, "code": code})
    named = {lang.lower(): text.strip() for lang, text in labels.items() if text.strip()}
    newcomer = spots.sibling("", None, order_key(named, None, code, vocabulary.language.lower()))
    changed = spots.positions(snapshot, spot, newcomer)
    position = changed.pop("", None)
    edits = Edits(snapshot)
    edits.place(changed)
    summary = gettext_noop("Made room for a new category")
    editing.save(user, vocabulary, edits.descriptions(), "move", summary)
    statements = [] if position is None else [(TH.position, ordering.position_literal(position))]
    iri = concepts.create(
        user, vocabulary, labels, spot.parent, notation=code, field=field, statements=statements
    )
    return iri, vocabulary.changes.get(revision=vocabulary.revision)


@transaction.atomic
def undo(user: User, vocabulary: Vocabulary, change: Change) -> None:
    """As `editing.undo`, unless what others did since would be left in a cycle or without a parent."""
    policies.require(policies.can_edit(user, vocabulary) and change.vocabulary_id == vocabulary.pk)
    before = revisions.open_working_copy(vocabulary)
    made = set(vocabulary.records.filter(born=change.revision or 0).values_list("iri", flat=True))
    editing.undo(user, change)
    after = Snapshot.working(vocabulary)
    gone = made - after.find(made).keys()
    orphaned = after.neighbours(gone, [NARROWER], [BROADER])
    iri = change.data.get("iri", "")
    if orphaned or (_is_in_cycle(after, iri) and not _is_in_cycle(before, iri)):
        raise spots.changed_meanwhile()


def _is_in_cycle(snapshot: Snapshot, iri: str) -> bool:
    return any(iri in above for above in snapshot.ancestry([iri]).values())
