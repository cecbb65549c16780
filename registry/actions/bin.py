"""Deleting, which can be undone, and purging, which cannot."""

from collections.abc import Collection
from enum import StrEnum

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, minting, policies
from registry.actions import editing
from registry.editor.links import Description
from registry.errors import Conflict, Refused
from registry.models import Change, Link, Record, User, Vocabulary
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Triple, is_blank
from registry.store import leases, revisions
from registry.store.snapshot import Snapshot

MOST_UNLINKED = 5000


class Links(StrEnum):
    """What becomes of the links to a deleted resource."""

    REMOVE = "remove"
    LIFT = "lift"
    """They are removed, and its narrower concepts move up to its parents."""
    KEEP = "keep"


def contents(snapshot: Snapshot) -> QuerySet[Record]:
    """The last form of everything that has left the working copy, latest first."""
    forms = Record.objects.filter(vocabulary=snapshot.vocabulary)
    later = forms.filter(iri=OuterRef("iri"), born__gte=OuterRef("died"), born__lte=snapshot.revision)
    ended = forms.filter(~Exists(later), died__isnull=False, died__lte=snapshot.revision)
    return ended.exclude(iri__startswith="_:").order_by("-died", "pk")


def ever_published(vocabulary: Vocabulary, iris: Collection[str]) -> set[str]:
    released = Record.objects.filter(vocabulary=vocabulary, iri__among=iris, since__isnull=False)
    return set(released.values_list("iri", flat=True))


def referrers(snapshot: Snapshot, iri: str) -> QuerySet[Record]:
    return Record.objects.filter(pk__in=snapshot.referrers(iri).values("record")).exclude(iri=iri)


def referring_vocabularies(
    iri: str, public: QuerySet[Vocabulary], viewable: QuerySet[Vocabulary]
) -> QuerySet[Vocabulary]:
    """Those that link to a resource: the public ones in their latest release, the others as they stand."""
    released = Q(vocabulary__in=public, record__since__isnull=False, record__until=None)
    links = Link.objects.filter(released | Q(vocabulary__in=viewable, record__died=None), target=iri)
    return Vocabulary.objects.filter(pk__in=links.values("vocabulary"))


@transaction.atomic
def delete(
    user: User,
    vocabulary: Vocabulary,
    iri: str,
    links: Links = Links.REMOVE,
    *,
    reason: str = "",
    seen: int | None = None,
) -> Change | None:
    """Move a resource to the bin. The public keeps seeing a form that is released."""
    policies.require(policies.can_edit(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    record = snapshot.get(iri)
    if record is None:
        raise Conflict(_("That has already been done."))
    touched = Record.objects.none() if links == Links.KEEP else referrers(snapshot, iri)
    lifted = snapshot.children(iri).exclude(iri=iri) if links == Links.LIFT else Record.objects.none()
    if touched.count() > MOST_UNLINKED or lifted.count() > MOST_UNLINKED:
        message = _("More than %(limit)s resources refer to it. Move them first, or leave their links.")
        raise Refused(message % {"limit": MOST_UNLINKED})
    others = {
        other: Description(other, triples, vocabulary.schema)
        for records in (touched, lifted)
        for other, triples in snapshot.descriptions(records)
    }
    for description in others.values():
        description.forget(iri)
    if children := list(lifted.values_list("iri", flat=True)):
        places = [(SKOS.broader, parent) for parent in snapshot.parents([iri]).get(iri, set()) - {iri}]
        tops = snapshot.neighbours([iri], ["skos:topConceptOf"], ["skos:hasTopConcept"]).get(iri, ())
        places = places or [(SKOS.topConceptOf, scheme) for scheme in tops]
        for child in children:
            others[child].graph.update((child, p, place) for p, place in sorted(places) if place != child)
    return editing.save(
        user,
        vocabulary,
        {iri: None, **{other: description.triples() for other, description in others.items()}},
        "delete",
        gettext_noop("Moved “%(label)s” to the bin"),
        {"label": str(record), "iri": iri},
        reason=reason,
        seen={iri: seen or record.pk},
    )


def _binned(snapshot: Snapshot, iris: Collection[str]) -> list[Record]:
    records = list(contents(snapshot).filter(iri__among=iris).select_related("content"))
    if not iris:
        raise Refused(_("Tick at least one."))
    if len(records) < len(set(iris)):
        raise Conflict(_("Some of this is no longer in the bin."))
    return records


@transaction.atomic
def restore(user: User, vocabulary: Vocabulary, iris: Collection[str]) -> Change | None:
    """Bring resources back, with the links that deleting them took away. Later edits to others stay."""
    policies.require(policies.can_edit(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    records = _binned(snapshot, iris)
    described = {record.iri: record.triples for record in records}
    deletions = vocabulary.changes.filter(action="delete", revision__among={r.died for r in records})
    forms = Record.objects.filter(vocabulary=vocabulary)
    for revision in sorted(filter(None, deletions.values_list("revision", flat=True)), reverse=True):
        made = dict(snapshot.descriptions(forms.filter(born=revision)))
        standing = {**dict(snapshot.descriptions(snapshot.records().filter(iri__among=made))), **described}
        for iri, before in snapshot.descriptions(forms.filter(died=revision)):
            if iri in made and iri in standing:
                described[iri] = _reverted(vocabulary, iri, before, made[iri], standing[iri])
    summary = gettext_noop("Restored “%(label)s” from the bin")
    if len(records) > 1:
        summary = gettext_noop("Restored from the bin: %(restored)s")
    data = {"label": str(records[0]), "restored": len(records)}
    return editing.save(user, vocabulary, described, "restore", summary, data)


def _reverted(
    vocabulary: Vocabulary, iri: str, before: list[Triple], after: list[Triple], now: list[Triple]
) -> list[Triple]:
    if set(now) == set(after):
        return before
    old, new, current = (Description(iri, triples, vocabulary.schema) for triples in (before, after, now))
    was, became = (
        {(p, o) for p, o in form.graph.about(iri) if p != SKOS.memberList and not is_blank(o)}
        for form in (old, new)
    )
    for predicate, value in became - was:
        current.graph.remove(iri, predicate, value)
    current.graph.update((iri, *pair) for pair in old.graph.about(iri) if pair in was - became)
    items, stayed = current.listed(), set(new.listed())
    for place, item in enumerate(old.listed()):
        if item not in stayed and item not in items:
            items.insert(place, item)
    current.relist(items)
    return current.triples()


@transaction.atomic
def purge(user: User, vocabulary: Vocabulary, iris: Collection[str]) -> None:
    """Erase every form of resources in the bin that no release ever held. Their IRIs are not minted again."""
    policies.require(policies.can_manage(user, vocabulary))
    records = _binned(revisions.open_working_copy(vocabulary), iris)
    published = ever_published(vocabulary, iris)
    for record in records:
        if record.iri in published:
            raise Refused(_("“%(label)s” has been published, and cannot be purged.") % {"label": record})
    if leases.is_held(revisions.publication_lease(vocabulary)):
        raise Conflict(_("A release is being prepared. Try again when that has finished."))
    minting.retire_numbers(vocabulary, records)
    revisions.erase(vocabulary, Record.objects.filter(vocabulary=vocabulary, iri__among=iris))
    data = {"count": len(records), "iris": sorted(set(iris))}
    history.log(user, "purge", gettext_noop("Purged from the bin: %(count)s"), data, vocabulary=vocabulary)
    revisions.announce(vocabulary)
