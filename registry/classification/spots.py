"""A place in the tree where a category is to stand, and what it takes to put one there."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from registry import policies
from registry.classification import ordering
from registry.classification.ordering import Sibling
from registry.classification.siblings import Siblings, key_of
from registry.editor.links import Description
from registry.errors import Conflict, Refused
from registry.models import Assignment, Kind, Record, User
from registry.rdf.terms import Triple
from registry.store.snapshot import Snapshot

MOST_FIXED = 5_000
"""How many siblings in alphabetical order one move may give a position to."""
_UNPLACED = b"\1"


@dataclass(frozen=True)
class Spot:
    """Under `parent`, or at the top. With no `anchor`: last, or by label where its siblings go by label."""

    parent: str = ""
    anchor: str = ""
    before: bool = False


def category(snapshot: Snapshot, iri: str) -> Record:
    record = snapshot.get(iri)
    if record is None or record.kind != Kind.CONCEPT:
        raise Refused(_("“%(name)s” is not a category of this vocabulary.") % {"name": iri[:200]})
    return record


def changed_meanwhile() -> Conflict:
    return Conflict(_("Someone else has changed this part of the tree meanwhile. Look at it again."))


def within_branches(user: User, snapshot: Snapshot, iris: set[str]) -> set[str] | None:
    """As `policies.editable` for a few concepts, by climbing from them instead of loading every branch."""
    given = list(
        policies.assignments_of(user).filter(vocabulary=snapshot.vocabulary, work=Assignment.Work.EDIT)
    )
    if not given or any(not task.branch and not task.iris for task in given):
        return None
    parents = snapshot.ancestry(iris)
    inside = {task.branch for task in given if task.branch}
    while fresh := {iri for iri, above in parents.items() if iri not in inside and above & inside}:
        inside |= fresh
    return inside.union(*(task.iris for task in given))


def require_editable(user: User, snapshot: Snapshot, *parents: str) -> None:
    """A team adds and takes away children only inside its branches, and so never at the top."""
    policies.require(policies.can_edit(user, snapshot.vocabulary))
    allowed = within_branches(user, snapshot, set(parents) - {""})
    for parent in parents if allowed is not None else ():
        if not parent:
            raise Refused(_("The top of the tree is outside the branch that your team edits."))
        if parent not in (allowed or ()):
            message = _("“%(label)s” is outside the branch that your team edits.")
            raise Refused(message % {"label": category(snapshot, parent)})


def sibling(iri: str, position: int | None, sort_key: bytes | memoryview) -> Sibling:
    return Sibling(iri, position, bytes(sort_key)[1 if position is None else 5 :])


def positions(snapshot: Snapshot, spot: Spot, newcomer: Sibling) -> dict[str, int | None]:
    """The positions that change, the newcomer's among them, when it comes to stand there."""
    siblings = Siblings(snapshot, spot.parent)

    def read(rows: QuerySet, count: int | None = None) -> list[Sibling]:
        found = rows.values_list(f"{siblings.path}iri", f"{siblings.path}position", "sort_key")[:count]
        return [sibling(*row) for row in found if row[0] != newcomer.iri]

    if not spot.anchor:
        last = read(siblings.before(None), 2)[:1]
        if last and last[0].position is None:
            return {} if newcomer.position is None else {newcomer.iri: None}
        if last and (last[0].position or 0) < ordering.END // 2:
            return ordering.insert(last, newcomer, [])
        return ordering.insert(read(siblings.after(None)), newcomer, [])
    anchor = snapshot.get(spot.anchor)
    if anchor is None or not siblings.holds(anchor):
        raise changed_meanwhile()
    key = (bytes(anchor.sort_key), anchor.pk - 1 if spot.before else anchor.pk)
    earlier = siblings.before((key[0], key[1] + 1))
    if earlier.filter(sort_key__gte=_UNPLACED)[MOST_FIXED:].exists():
        message = _(
            "These categories are in alphabetical order, and a place so far down would fix the order of more "
            "than %(count)s of them. Choose a place nearer the start, or none."
        )
        raise Refused(message % {"count": f"{MOST_FIXED:,}"})
    later = siblings.after(key)
    behind = read(later.filter(sort_key__lt=_UNPLACED)) + read(later.filter(sort_key__gte=_UNPLACED), 2)[:1]
    return ordering.insert(read(earlier)[::-1], newcomer, behind)


def step(snapshot: Snapshot, record: Record, parent: str, direction: str) -> Spot:
    """One place `up` or `down` among its siblings, or `in` under the one before it."""
    siblings = Siblings(snapshot, parent)
    side = siblings.after if direction == "down" else siblings.before
    other = siblings.nearest(side(key_of(record)))
    if other is None:
        last, first = _("“%(label)s” is the last already."), _("Nothing stands before “%(label)s”.")
        raise Refused((last if direction == "down" else first) % {"label": record})
    return Spot(other.iri) if direction == "in" else Spot(parent, other.iri, direction == "up")


class Edits:
    """The descriptions that one change to the tree alters."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot, self.schema = snapshot, snapshot.vocabulary.schema
        self.opened: dict[str, Description] = {}

    def open(self, iris: set[str]) -> list[Description]:
        """Those of them that the vocabulary describes."""
        wanted = self.snapshot.records().filter(iri__among=iris - self.opened.keys())
        for iri, triples in self.snapshot.descriptions(wanted):
            self.opened[iri] = Description(iri, triples, self.schema)
        return [self.opened[iri] for iri in iris if iri in self.opened]

    def place(self, changed: dict[str, int | None]) -> None:
        for description in self.open(set(changed)):
            ordering.set_position(description.graph, description.iri, changed[description.iri])

    def descriptions(self) -> dict[str, list[Triple]]:
        """Only those that differ."""
        found = ((iri, one.triples(), one.original) for iri, one in self.opened.items())
        return {iri: triples for iri, triples, original in found if triples is not original}
