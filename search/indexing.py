"""Keeps the search index in step with the database.

The index holds each record once, if it is in a working copy or in a latest release. A record that is not
released is tagged with the number of the next release, and public searches leave that tag out. So publishing
changes no document but those that were left out of the release, or that left it.
"""

import time
import uuid
from collections.abc import Iterator
from contextlib import suppress

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry.errors import Conflict, Unavailable
from registry.models import Kind, Record, Vocabulary
from registry.progress import Progress, portion, silent
from registry.rdf.descriptions import decode
from registry.store import leases, sql
from registry.store.snapshot import Snapshot
from search import engine
from search.backends.base import IndexMissing
from search.entries import Document, document, read_entry
from search.fields import RECORD
from search.models import Checkpoint, Generation
from search.query import All, Among, Either, Node, any_of

WORKING = "working"
_WRITING, _REBUILDING = "search index", "search rebuild"
_RECORDS_A_STEP = 2000
_SECONDS_TO_WAIT = 30


def awaiting(vocabulary: int, release: int) -> str:
    """The tag of records that are not public before this release."""
    return f"{vocabulary} awaits {release}"


def sync(vocabulary: Vocabulary, progress: Progress = silent) -> None:
    """Index what changed. Where another process keeps the index busy for long, `catch_up` does it later."""
    generation = engine.live_generation()
    if generation and not behind(generation).filter(pk=vocabulary.pk).exists():
        return
    give_up = time.monotonic() + _SECONDS_TO_WAIT
    while time.monotonic() < give_up:
        with suppress(Conflict):
            _sync(vocabulary.pk, progress)
            return
        time.sleep(0.25)


def catch_up(progress: Progress = silent) -> None:
    """Index all that has changed, and rebuild an index that is gone."""
    generation = engine.live_generation()
    if generation is None or not is_there(generation):
        with suppress(Conflict):
            rebuild(progress)
        return
    late = list(behind(generation))
    for done, vocabulary in enumerate(late):
        sync(vocabulary, portion(progress, done / len(late), (done + 1) / len(late)))


def behind(generation: Generation | None) -> QuerySet[Vocabulary]:
    """Vocabularies that changed since they were indexed."""
    level = Checkpoint.objects.filter(
        generation=generation and generation.pk,
        vocabulary=OuterRef("pk"),
        revision=OuterRef("revision"),
        release=OuterRef("release_number"),
    )
    return Vocabulary.objects.filter(~Exists(level), revision__gt=0)


def is_there(generation: Generation) -> bool:
    """Raises `Unavailable` where the engine does not answer at all."""
    try:
        engine.backend().open(generation.name).search(Either())
    except IndexMissing:
        return False
    return True


def is_busy() -> bool:
    return leases.is_held(_WRITING) or leases.is_held(_REBUILDING)


def rebuild(progress: Progress = silent) -> None:
    """Fill a new index while the old one answers, and swap it in whole."""
    with leases.claim(_REBUILDING, _("The search index is being rebuilt already.")) as claim:
        _drop(Generation.objects.filter(live=False))
        generation = Generation.objects.create(name=uuid.uuid4().hex[:16], layout=engine.layout())
        engine.backend().create(generation.name)
        everything = list(Vocabulary.objects.filter(revision__gt=0).values_list("pk", flat=True))
        for done, pk in enumerate(everything):
            _follow(
                generation, pk, claim, portion(progress, done / len(everything), (done + 1) / len(everything))
            )
        with claim.step():
            Generation.objects.update(live=Q(pk=generation.pk))
        with suppress(Unavailable):
            _drop(Generation.objects.filter(live=False))
    for vocabulary in behind(generation):
        sync(vocabulary)


def _drop(generations: QuerySet[Generation]) -> None:
    for generation in generations:
        engine.backend().drop(generation.name)
        generation.delete()


def _sync(vocabulary: int, progress: Progress) -> None:
    if generation := engine.live_generation():
        with suppress(IndexMissing), leases.claim(_WRITING, "") as claim:
            _follow(generation, vocabulary, claim, progress)
            return
        if generation != engine.live_generation():
            raise Conflict
    rebuild(progress)


def _follow(generation: Generation, pk: int, claim: leases.Claim, progress: Progress) -> None:
    """Safe to repeat: after a crash, the old checkpoint leads to all that the lost attempt touched."""
    vocabulary = Vocabulary.objects.get(pk=pk)
    checkpoint = generation.checkpoints.filter(vocabulary=vocabulary).first()
    working = Snapshot(vocabulary, 0, vocabulary.revision, 0)
    held = vocabulary.records.filter(
        working.holds() | Snapshot.released(vocabulary).holds(), kind=Kind.CONCEPT
    )
    held_ids = held.values_list("pk", flat=True)
    is_afresh = checkpoint is None or checkpoint.declarations != vocabulary.declarations
    ids = _changed(vocabulary, checkpoint) if checkpoint and not is_afresh else sorted(held_ids)
    purge = vocabulary.changes.filter(action="purge").values_list("pk", flat=True).first() or 0
    everything = Among("vocabulary", (str(pk),))
    outdated: list[Node] = [everything] if is_afresh else [Among(RECORD, tuple(ids))] if ids else []
    if checkpoint and checkpoint.purge != purge:
        outdated.append(All((everything,), (Among(RECORD, tuple(held_ids)),)))
    if outdated:
        documents = _documents(vocabulary, ids, claim, progress)
        engine.backend().open(generation.name).update(documents, any_of(outdated))
    reached = {
        "revision": vocabulary.revision,
        "release": vocabulary.release_number,
        "declarations": vocabulary.declarations,
        "purge": purge,
    }
    with claim.step():
        if not Generation.objects.select_for_update().filter(pk=generation.pk):
            raise Conflict
        generation.checkpoints.update_or_create(vocabulary=vocabulary, defaults=reached)


def _changed(vocabulary: Vocabulary, checkpoint: Checkpoint) -> list[int]:
    """The records whose documents must be added, removed or tagged anew."""
    span = (checkpoint.revision + 1, vocabulary.revision)
    reasons = [Q(born__range=span), Q(died__range=span, died__isnull=False)]
    if vocabulary.release_number != checkpoint.release:
        left_out = Q(since=None) | Q(since__gt=vocabulary.release_number)
        reasons.append(left_out & Snapshot(vocabulary, 0, vocabulary.revision, 0).holds())
        # Only a form that an edit has ended leaves a release, or enters one without being in the index.
        moved = Q(until__gt=checkpoint.release) | Q(since__gt=checkpoint.release)
        reasons.append(moved & Q(died__isnull=False))
    concepts = vocabulary.records.filter(kind=Kind.CONCEPT).values_list("pk", flat=True)
    return sorted({pk for reason in reasons for pk in concepts.filter(reason)})


def _documents(
    vocabulary: Vocabulary, ids: list[int], claim: leases.Claim, progress: Progress
) -> Iterator[Document]:
    key, schema = str(vocabulary.pk), vocabulary.schema
    revision, release = vocabulary.revision, vocabulary.release_number
    unreleased = awaiting(vocabulary.pk, release + 1)
    columns = ("pk", "iri", "born", "died", "since", "until", "content__statements")
    for step, batch in enumerate(sql.batches(ids, _RECORDS_A_STEP)):
        claim.renew()
        progress(gettext_noop("Indexing the concepts"), step * _RECORDS_A_STEP / len(ids))
        rows = Record.objects.filter(pk__among=batch).values_list(*columns)
        for pk, iri, born, died, since, until, stored in rows:
            working, public = _within(born, died, revision), _within(since, until, release)
            if working or public:
                audience = [WORKING] * working + [unreleased] * (not public)
                yield document(read_entry(pk, key, iri, decode(iri, stored), schema), audience)


def _within(start: int | None, end: int | None, at: int) -> bool:
    return start is not None and start <= at and (end is None or end > at)
