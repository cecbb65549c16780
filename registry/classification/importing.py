"""Adds a part of a file to the working copy. Unlike a new edition, it removes no category."""

from dataclasses import asdict
from pathlib import Path

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import minting
from registry.actions import editing
from registry.classification import copying
from registry.classification.merging import Graft, Merge
from registry.classification.models import Excerpt
from registry.classification.spots import Spot
from registry.errors import Conflict, Refused
from registry.formats import limits
from registry.models import User, Vocabulary
from registry.progress import Progress, portion, silent
from registry.rdf.graph import building
from registry.store import revisions
from registry.store.forms import plain
from registry.store.snapshot import Snapshot


def receive(user: User, vocabulary: Vocabulary, file: File, graft: Graft) -> Excerpt:
    snapshot = Snapshot.working(vocabulary)
    copying.check_spot(user, snapshot, Spot(graft.parent))
    if graft.as_copies:
        copying.field_letter(snapshot, graft.parent, graft.letter)
    limits.FILE_SIZE.check(file.size)
    name = plain(Path(file.name or "").name)[-255:]
    excerpt = Excerpt(vocabulary=vocabulary, user=user, name=name, options=asdict(graft))
    excerpt.file.save(name, file)
    return excerpt


@building()
def examine(user: User, excerpt: Excerpt, progress: Progress = silent) -> None:
    """Put what it would add and change in the excerpt's summary. Nothing else is stored."""
    merge = Merge(user, excerpt, progress)
    unminted = {iri: f"urn:termhouse:new:{number}" for number, iri in enumerate(merge.to_copy)}
    excerpt.summary = merge.summary(merge.run(unminted, {}))
    excerpt.save(update_fields=["summary"])


@building()
def apply(user: User, excerpt: Excerpt, progress: Progress = silent) -> None:
    vocabulary = excerpt.vocabulary
    merge = Merge(user, excerpt, portion(progress, 0, 0.5))
    if merge.seen != excerpt.summary.get("seen"):
        raise Conflict(_("Some of these categories have changed since the preview. Import the file again."))
    minted = {}
    if merge.to_copy:
        letter = copying.field_letter(merge.snapshot, merge.graft.parent, merge.graft.letter)
        minted = dict(zip(merge.to_copy, minting.mint(vocabulary, len(merge.to_copy), letter), strict=True))
    described = merge.run(
        {i: new.iri for i, new in minted.items()}, {n.iri: n.identifier for n in minted.values()}
    )
    progress(gettext_noop("Saving"), 0.6)
    with transaction.atomic():
        copying.check_spot(user, revisions.open_working_copy(vocabulary), Spot(merge.graft.parent))
        if Excerpt.objects.filter(pk=excerpt.pk, change__isnull=False).exists():
            raise Refused(_("This file has already been imported."))
        summary = gettext_noop("Imported a part of %(name)s: %(added)s categories added, %(changed)s changed")
        data = {"name": excerpt.name, "added": len(merge.added), "changed": len(merge.changed)}
        data["iri"] = next(iter(described), "")
        seen = {iri: merge.records[iri].pk if iri in merge.records else None for iri in described}
        excerpt.change = editing.save(user, vocabulary, described, "import-part", summary, data, seen=seen)
        excerpt.save(update_fields=["change"])
