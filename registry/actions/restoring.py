"""Bringing back an earlier form of a resource."""

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import policies
from registry.actions import editing
from registry.errors import Refused
from registry.models import Change, Record, User
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Triple
from registry.store import revisions
from registry.store.snapshot import Snapshot

_INVERSES = {
    SKOS.broader: SKOS.narrower,
    SKOS.narrower: SKOS.broader,
    SKOS.related: SKOS.related,
    SKOS.topConceptOf: SKOS.hasTopConcept,
    SKOS.hasTopConcept: SKOS.topConceptOf,
}


@transaction.atomic
def restore(user: User, form: Record, seen: int | None, reason: str = "") -> Change | None:
    """Give a resource the statements that it had, as a new form. `seen` is its present record, if any.

    Where a link is stated at both of its ends, the other end follows, so that a concept does not keep both
    its old parent and its new one.
    """
    vocabulary = form.vocabulary
    policies.require(policies.can_edit(user, vocabulary))
    working = revisions.open_working_copy(vocabulary)
    if form.died is None or form.died > working.revision:
        raise Refused(_("Only an earlier form can be restored."))
    current = working.get(form.iri)
    descriptions = {**_other_ends(working, form, current), form.iri: form.triples}
    summary = gettext_noop("Restored “%(label)s” to its form of revision %(revision)s")
    data = {"label": str(form), "revision": form.born}
    return editing.save(
        user, vocabulary, descriptions, "restore", summary, data, reason=reason, seen={form.iri: seen}
    )


def _mirrored(record: Record | None) -> set[Triple]:
    """The statements that would give a record's links from their other ends."""
    if record is None:
        return set()
    links = ((p, o) for s, p, o in record.triples if s == record.iri and p in _INVERSES)
    return {(o, _INVERSES[p], record.iri) for p, o in links if isinstance(o, str)}


def _other_ends(working: Snapshot, form: Record, current: Record | None) -> dict[str, list[Triple]]:
    wanted, present = _mirrored(form), _mirrored(current)
    ends = {end for end, _p, _o in wanted ^ present}
    then = Snapshot(working.vocabulary, 0, (form.died or 1) - 1, 0)
    earlier = dict(then.descriptions(then.records().filter(iri__among=ends)))
    revised = {}
    for iri, triples in working.descriptions(working.records().filter(iri__among=ends)):
        stated_then = [triple for triple in earlier.get(iri, ()) if triple in wanted]
        revised[iri] = [*(t for t in triples if t in wanted or t not in present), *stated_then]
    return revised
