"""Fixing a stored vocabulary: preview the edits, make them as one recorded change, and undo it."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qc import fixes, surveys
from qc.entries import pack, unpack
from qc.fixes import Edit
from qc.models import Fix
from registry import policies
from registry.actions import editing
from registry.errors import Conflict, Refused
from registry.models import User, Vocabulary
from registry.rdf.graph import Graph, building
from registry.rdf.terms import Literal, Triple
from registry.store import revisions
from registry.store.snapshot import Snapshot


def preview(user: User, vocabulary: Vocabulary, check: str, key: str = "") -> Fix:
    """Work out the edits for one finding, or for all of a check, from the vocabulary as it is now."""
    policies.require(policies.can_edit(user, vocabulary))
    if check not in fixes.REMEDIES:
        raise Refused(_("This check has no automatic fix."))
    snapshot = Snapshot.working(vocabulary)
    with building():
        edits = fixes.propose(surveys.whole(snapshot, focus=policies.editable(user, snapshot)), check, key)
    subjects = {edit.subject for edit in edits}
    # An edit may be to a label or another part, which stands in the description of each resource that has it.
    touched = set(snapshot.records().filter(iri__among=subjects).values_list("iri", flat=True))
    if parts := subjects - touched:
        touched.update(iri for iri, triples in snapshot.descriptions() if any(t[0] in parts for t in triples))
    return Fix.objects.create(
        vocabulary=vocabulary,
        user=user,
        check_name=check,
        key=key,
        revision=snapshot.revision,
        content=pack([edits, sorted(touched)]),
        size=len(edits),
    )


def _triple(stored: list[Any] | None) -> Triple | None:
    if stored is None:
        return None
    subject, name, value = stored
    return subject, name, value if isinstance(value, str) else Literal(*value)


def contents(fix: Fix) -> tuple[list[Edit], list[str]]:
    """Its edits, and the resources that they change."""
    edits, touched = unpack(fix.content)
    return [Edit(_triple(old), _triple(new)) for old, new in edits], touched


@transaction.atomic
def apply(user: User, fix: Fix) -> None:
    """Exactly what was previewed, or nothing."""
    vocabulary = fix.vocabulary
    policies.require(policies.can_edit(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    fix.refresh_from_db()
    if fix.change_id:
        raise Conflict(_("This fix has already been made."))
    if snapshot.revision != fix.revision:
        raise Conflict(_("The vocabulary has changed since this preview. Preview the fix again."))
    edits, touched = contents(fix)
    by_subject: dict[str, list[Edit]] = {}
    for edit in edits:
        by_subject.setdefault(edit.subject, []).append(edit)
    descriptions = {}
    for iri, triples in snapshot.descriptions(snapshot.records().filter(iri__among=touched)):
        graph = Graph(triples)
        fixes.apply(
            graph, [edit for subject in {iri, *graph.subjects} for edit in by_subject.get(subject, ())]
        )
        descriptions[iri] = list(graph)
    summary = gettext_noop("Fixed findings of %(check)s. Resources changed: %(count)s")
    fix.change = editing.save(user, vocabulary, descriptions, "fix", summary, {"check": fix.check_name})
    fix.save(update_fields=["change"])


@transaction.atomic
def undo(user: User, fix: Fix) -> None:
    policies.require(policies.can_edit(user, fix.vocabulary))
    revisions.lock(fix.vocabulary)
    fix.refresh_from_db()
    if fix.change is None or fix.undone_id:
        raise Conflict(_("This fix has not been made, or has been undone already."))
    fix.undone = editing.undo(user, fix.change)
    fix.save(update_fields=["undone"])
