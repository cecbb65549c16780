"""The one way to change some resources' statements: editors, fixes, moves and mappings all end here."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, ownership, policies
from registry.errors import Conflict, Refused
from registry.models import Change, Kind, Record, User, Vocabulary
from registry.rdf.descriptions import fingerprint
from registry.rdf.namespaces import RDF, SKOS
from registry.rdf.terms import Triple
from registry.store import rebuilding, revisions
from registry.store.forms import Form, kind_of
from registry.store.snapshot import Snapshot


@transaction.atomic
def save(
    user: User,
    vocabulary: Vocabulary,
    descriptions: Mapping[str, list[Triple] | None],
    action: str = "edit",
    summary: str = gettext_noop("Edited"),
    data: dict[str, Any] | None = None,
    *,
    reason: str = "",
    seen: Mapping[str, int | None] | None = None,
) -> Change | None:
    """Give resources new whole descriptions, or None to remove them. Gives None where nothing differs.

    `seen` holds the record that the user was looking at for each IRI, or None where there was none.
    Whatever changes becomes incomplete, and the public keeps its released form.
    """
    policies.require(policies.can_edit(user, vocabulary))
    before = revisions.open_working_copy(vocabulary)
    current = before.find({*descriptions, *(seen or ())})
    for iri, pk in (seen or {}).items():
        if pk != (current[iri].pk if iri in current else None):
            raise Conflict(
                _("Someone else has changed “%(label)s” meanwhile.") % {"label": current.get(iri, iri)}
            )
    forms = [
        Form(iri, _kind(vocabulary, iri, triples, current.get(iri)), list(dict.fromkeys(triples)))
        for iri, triples in descriptions.items()
        if triples is not None and (iri not in current or current[iri].fingerprint != fingerprint(triples))
    ]
    removed = [iri for iri, triples in descriptions.items() if triples is None and iri in current]
    if not forms and not removed:
        return None
    ownership.refuse_takeover(vocabulary, [form.iri for form in forms if form.kind == Kind.CONCEPT])
    allowed, declared = policies.editable(user, before), vocabulary.declarations
    after = revisions.revise(before, forms, removed)
    if allowed is not None:
        _confine(user, after, allowed, {form.iri for form in forms}, removed, current)
    if rebuilding.is_outdated(vocabulary, declared):
        rebuilding.rebuild(vocabulary)
    data = {"count": len(forms) + len(removed), **(data or {})}
    change = history.log(
        user, action, summary, data, reason=reason, vocabulary=vocabulary, revision=after.revision
    )
    revisions.announce(vocabulary)
    return change


def _kind(vocabulary: Vocabulary, iri: str, triples: list[Triple], old: Record | None) -> str:
    if old and old.kind == Kind.CONCEPT:
        return Kind.CONCEPT
    stated = (value for subject, name, value in triples if (subject, name) == (iri, RDF.type))
    types = {
        meaning for value in stated if isinstance(value, str) for meaning in vocabulary.schema.meanings(value)
    }
    if SKOS.Concept in types and iri.startswith(vocabulary.own_namespace):
        return Kind.CONCEPT
    # A concept that is brought back may be one by its links alone, as it was when it arrived.
    was_concept = Record.objects.filter(vocabulary=vocabulary, iri=iri, kind=Kind.CONCEPT)
    return Kind.CONCEPT if old is None and was_concept.exists() else kind_of(types)


def _confine(
    user: User,
    after: Snapshot,
    allowed: set[str],
    saved: set[str],
    removed: list[str],
    current: Mapping[str, Record],
) -> None:
    """A team changes only what was in its branches, and leaves it in them."""
    still = policies.editable(user, after) or set()
    outside = {iri for iri in (*saved, *removed) if iri in current and iri not in allowed} | (saved - still)
    if outside:
        iri = min(outside)
        raise Refused(
            _("“%(label)s” is outside the branch that your team edits.") % {"label": current.get(iri, iri)}
        )


@transaction.atomic
def undo(user: User, change: Change) -> Change | None:
    """Reverse a change of statements, unless something that it touched has changed again since."""
    if change.vocabulary is None or change.revision is None:
        raise Refused(_("Only a change of statements can be undone."))
    records = Record.objects.filter(vocabulary=change.vocabulary)
    made = dict(records.filter(born=change.revision).values_list("iri", "pk"))
    ended = {
        form.iri: form.triples for form in records.filter(died=change.revision).select_related("content")
    }
    iris = made.keys() | ended.keys()
    return save(
        user,
        change.vocabulary,
        {iri: ended.get(iri) for iri in iris},
        "undo",
        gettext_noop("Undid the change of revision %(revision)s"),
        {"revision": change.revision},
        seen={iri: made.get(iri) for iri in iris},
    )
