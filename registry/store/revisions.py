"""Turns one revision of the working copy into the next. Only actions call this."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from registry.errors import Conflict
from registry.models import (
    REVIEWED,
    Approval,
    Content,
    Kind,
    Link,
    Record,
    Root,
    State,
    Term,
    Transition,
    Vocabulary,
)
from registry.rdf.namespaces import RDFS
from registry.rdf.schema import Schema
from registry.signals import vocabulary_changed
from registry.store import leases, roots
from registry.store.forms import Form
from registry.store.snapshot import BROADER, NARROWER, Snapshot
from registry.store.writer import Writer

_DECLARING = ("rdfs:subClassOf", "rdfs:subPropertyOf")


def lock(vocabulary: Vocabulary) -> None:
    """Take the vocabulary's row until the transaction ends, and read it afresh."""
    vocabulary.refresh_from_db(from_queryset=Vocabulary.objects.select_for_update(no_key=True))


def import_lease(vocabulary: Vocabulary) -> str:
    return f"import {vocabulary.pk}"


def publication_lease(vocabulary: Vocabulary) -> str:
    return f"publication {vocabulary.pk}"


def being_imported(vocabulary: Vocabulary) -> str:
    return _("A file is being imported into “%(title)s”. Try again when that has finished.") % {
        "title": vocabulary
    }


def open_working_copy(vocabulary: Vocabulary) -> Snapshot:
    """Start a short write, inside a transaction."""
    lock(vocabulary)
    if leases.is_held(import_lease(vocabulary)):
        raise Conflict(being_imported(vocabulary))
    discard_staged(vocabulary)
    return Snapshot(vocabulary, 0, vocabulary.revision, vocabulary.listing)


def discard_staged(vocabulary: Vocabulary) -> None:
    """Clear away what an import that did not finish left beyond the current revision."""
    records = Record.objects.filter(vocabulary=vocabulary)
    staged = records.filter(born=vocabulary.revision + 1)
    if staged.exists():
        erase(vocabulary, staged)
    Root.objects.filter(vocabulary=vocabulary, listing=vocabulary.revision + 1).delete()
    records.filter(died=vocabulary.revision + 1).update(died=None)


def erase(vocabulary: Vocabulary, records: QuerySet[Record]) -> None:
    """Delete records that no release holds, with all their rows."""
    ids = records.values("pk")
    Term.objects.filter(vocabulary=vocabulary, record__in=ids).delete()
    for model in (Link, Root, Content, Transition, Approval):
        model.objects.filter(record__in=ids).delete()
    records.delete()


def revise(before: Snapshot, forms: Sequence[Form], removed: Collection[str] = ()) -> Snapshot:
    """Store a revision within the caller's transaction, which began with `open_working_copy`."""
    vocabulary = before.vocabulary
    after = replace(before, revision=before.revision + 1)
    iris = {form.iri for form in forms} | set(removed)
    ended = before.records().filter(iri__among=iris)
    declares = Link.objects.filter(record__in=ended, relation__in=_DECLARING).exists() or any(
        predicate in (RDFS.subClassOf, RDFS.subPropertyOf)
        for form in forms
        for _s, predicate, _o in form.triples
    )
    ended.update(died=after.revision, review=None)
    writer = Writer(vocabulary, vocabulary.schema)
    writer.write(list(forms), after.revision)
    writer.finish()
    roots.update(after, _displaced(before, after, iris))
    vocabulary.revision = after.revision
    if declares:
        declarations = Schema.of(after.graph(after.records().filter(kind=Kind.OTHER))).parents
        vocabulary.declarations = declarations
    vocabulary.save()
    return after


def _displaced(before: Snapshot, after: Snapshot, iris: set[str]) -> Iterable[str]:
    """The changed resources, and the concepts whose place at the top depends on how they changed."""
    yield from iris
    stated = [snapshot.neighbours(iris, [NARROWER, roots.HAS_TOP], []) for snapshot in (before, after)]
    schemes = [snapshot.neighbours(iris, [roots.IN_SCHEME, roots.TOP_OF], []) for snapshot in (before, after)]
    present = [
        set(s.concepts().filter(iri__among=iris).values_list("iri", flat=True)) for s in (before, after)
    ]
    for iri in iris:
        yield from stated[0].get(iri, set()) ^ stated[1].get(iri, set())
    # A former parent may have been the way into a cycle that is now open.
    yield from (parent for parents in before.parents(iris).values() for parent in parents)
    moved = (present[0] ^ present[1]) | {iri for iri in iris if schemes[0].get(iri) != schemes[1].get(iri)}
    for children in after.neighbours(moved, [NARROWER], [BROADER]).values():
        yield from children


def unreleased(snapshot: Snapshot, *states: str) -> QuerySet[Record]:
    """Working records in these states that no release holds, as is so of all that are unreviewed."""
    return snapshot.records().filter(since=None, state__in=states)


def announce(vocabulary: Vocabulary) -> None:
    """End a write: the vocabulary takes the state of its least advanced work, and listeners are told."""
    snapshot = Snapshot.working(vocabulary)
    if unreleased(snapshot, State.CANDIDATE).exists():
        vocabulary.state = State.CANDIDATE
    elif unreleased(snapshot, State.INCOMPLETE).exists():
        vocabulary.state = State.INCOMPLETE
    elif unreleased(snapshot, *REVIEWED).exists():
        vocabulary.state = State.QUALIFIED
    else:
        vocabulary.state = State.PUBLISHED if vocabulary.release_number else State.INCOMPLETE
    vocabulary.save(update_fields=["state", "modified"])
    vocabulary_changed.send(Vocabulary, vocabulary=vocabulary)
