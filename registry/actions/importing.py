"""Taking in a file: keeping it, telling what it would change, and making it the working copy."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from django.core.files import File
from django.db import DatabaseError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import formats, history, minting, ownership, policies, summaries
from registry.errors import InputError, Refused
from registry.formats.base import Reading, ReadOptions
from registry.memory import reclaimed
from registry.models import Change, Root, Upload, User, Vocabulary
from registry.progress import Progress, portion, silent
from registry.rdf.graph import Graph, building
from registry.rdf.skos import Skos
from registry.store import leases, rebuilding, revisions
from registry.store.editions import Edition
from registry.store.forms import plain
from registry.store.snapshot import Snapshot


def receive(user: User, vocabulary: Vocabulary, file: File, options: ReadOptions | None = None) -> Upload:
    """Keep a file. Without options, those of the vocabulary's last import apply."""
    policies.require(policies.can_manage(user, vocabulary))
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    upload = Upload(
        vocabulary=vocabulary,
        user=user,
        name=plain(Path(file.name or "").name)[-255:],
        size=file.size,
        sha256=digest.hexdigest(),
        options=vocabulary.read_options if options is None else asdict(options),
    )
    upload.file.save(upload.name, file, save=False)
    with open(upload.file.path, "rb") as kept:
        os.fsync(kept.fileno())
    upload.save()
    return upload


def set_options(user: User, upload: Upload, options: ReadOptions) -> None:
    policies.require(policies.can_manage(user, upload.vocabulary))
    _refuse_if_imported(upload)
    upload.options, upload.status, upload.error = asdict(options), Upload.Status.RECEIVED, ""
    upload.save()


def _namespace(vocabulary: Vocabulary) -> str:
    """The one to read under. If the last import filled it in, the same file must give the same IRIs."""
    last = vocabulary.uploads.filter(status=Upload.Status.IMPORTED).values_list(
        "summary__namespaces", flat=True
    )
    read_under, left_with = last.first() or ("", None)
    return read_under if left_with == vocabulary.namespace else vocabulary.namespace


def _effective_options(upload: Upload, is_table: bool) -> ReadOptions:
    """With no namespace, a table's IRIs are minted under the registry's address; RDF has its own first."""
    options, vocabulary = upload.read_options, upload.vocabulary
    ours = minting.own_address(vocabulary)
    base = options.base or _namespace(vocabulary) or (ours if is_table else "")
    language = options.language or vocabulary.language
    return replace(options, base=base, default_base=ours, language=language, title=vocabulary.title)


@building()
def examine(user: User, upload: Upload, progress: Progress = silent) -> Reading:
    """Read the file, and put what it would change in the upload's summary. Nothing else is stored."""
    with _failure_noted(user, upload):
        before = Snapshot.working(upload.vocabulary)
        reading = _read(upload, before, portion(progress, 0, 0.7))
        edition = _edition(before, reading.graph)
        progress(gettext_noop("Comparing with the working copy"), 0.7)
        for _form in edition.forms():
            pass
        upload.summary, upload.status = summaries.of_upload(reading, edition), Upload.Status.EXAMINED
        upload.save()
    return reading


@building()
@reclaimed()
def import_upload(user: User, upload: Upload, progress: Progress = silent) -> Change | None:
    """Make the file the working copy: wholly, or not at all. Gives None where it changes nothing."""
    vocabulary = upload.vocabulary
    with _failure_noted(user, upload), _staging(vocabulary) as (claim, before):
        progress, read_under = claim.renewing(progress), _namespace(vocabulary)
        reading = _read(upload, before, portion(progress, 0, 0.3))
        edition = _edition(before, reading.graph)
        facts = summaries.facts(edition.skos)
        vocabulary.language = vocabulary.language or facts["language"]
        after = edition.stage(claim.step, portion(progress, 0.3, 1))
        upload.summary = summaries.of_upload(reading, edition, facts)
        with claim.step():
            summary = gettext_noop(
                "Imported %(name)s: %(added)s concepts added, %(changed)s changed, %(gone)s gone"
            )
            change = _switch(user, edition, after, facts, summary, {"name": upload.name, "upload": upload.pk})
            Vocabulary.objects.filter(pk=vocabulary.pk).update(read_options=upload.options)
            upload.summary["namespaces"] = [read_under, vocabulary.namespace]
            upload.status, upload.error = Upload.Status.IMPORTED, ""
            upload.save()
    _tidy(edition)
    return change


@building()
@reclaimed()
def import_graph(
    user: User, vocabulary: Vocabulary, graph: Graph, summary: str, progress: Progress = silent
) -> Change | None:
    """As `import_upload`, for an edition that the registry made. Its blank nodes need canonical names."""
    policies.require(policies.can_manage(user, vocabulary))
    with _staging(vocabulary) as (claim, before):
        edition = _edition(before, graph)
        facts = summaries.facts(edition.skos)
        vocabulary.language = vocabulary.language or facts["language"]
        after = edition.stage(claim.step, claim.renewing(progress))
        with claim.step():
            change = _switch(user, edition, after, facts, summary, {})
    _tidy(edition)
    return change


def _refuse_if_imported(upload: Upload) -> None:
    upload.refresh_from_db(fields=["status"])
    if upload.status == Upload.Status.IMPORTED:
        raise Refused(_("This file has already been imported."))


@contextmanager
def _failure_noted(user: User, upload: Upload) -> Iterator[None]:
    policies.require(policies.can_manage(user, upload.vocabulary))
    _refuse_if_imported(upload)
    try:
        yield
    except (InputError, Refused) as error:
        upload.status, upload.error = Upload.Status.FAILED, plain(str(error))
        unfinished = Upload.objects.filter(pk=upload.pk).exclude(status=Upload.Status.IMPORTED)
        unfinished.update(status=upload.status, error=upload.error)
        raise


@contextmanager
def _staging(vocabulary: Vocabulary) -> Iterator[tuple[leases.Claim, Snapshot]]:
    with leases.claim(revisions.import_lease(vocabulary), revisions.being_imported(vocabulary)) as claim:
        with claim.step():
            revisions.lock(vocabulary)
            revisions.discard_staged(vocabulary)
        try:
            yield claim, Snapshot.working(vocabulary)
        except BaseException:
            # Staged rows are invisible. If they cannot go now, the next write clears them.
            with suppress(DatabaseError, Refused), claim.step():
                revisions.lock(vocabulary)
                revisions.discard_staged(vocabulary)
            raise


def _read(upload: Upload, before: Snapshot, progress: Progress) -> Reading:
    path = Path(upload.file.path)
    progress(gettext_noop("Reading the file"), 0)
    # A table holds less than RDF does: what it leaves out is kept from the working copy.
    is_table = formats.recognise(path, upload.name) == "table"
    current = before.graph() if is_table and before.revision else None
    options = _effective_options(upload, is_table)
    return formats.read(path, options, name=upload.name, current=current, progress=progress)


def _edition(before: Snapshot, graph: Graph) -> Edition:
    namespace = before.vocabulary.own_namespace
    skos = Skos(graph, namespace)
    if not skos.own and skos.concepts and namespace:
        raise InputError(
            _("The file has no concept in the namespace %(namespace)s.") % {"namespace": namespace}
        )
    if not skos.own:
        message = _("The file has %(count)s statements, but no SKOS concept.")
        raise InputError(message % {"count": len(graph)})
    ownership.refuse_takeover(before.vocabulary, skos.own)
    return Edition(before, skos)


def _switch(
    user: User, edition: Edition, after: Snapshot, facts: dict[str, Any], summary: str, data: dict[str, Any]
) -> Change | None:
    """Point the vocabulary at the staged revision, and fill in what its registration lacks."""
    vocabulary = after.vocabulary
    revisions.lock(vocabulary)
    if not edition.differs:
        return None
    edition.redeclares = bool(vocabulary.revision) and vocabulary.declarations != edition.skos.schema.parents
    vocabulary.revision, vocabulary.listing = after.revision, after.listing
    vocabulary.declarations = edition.skos.schema.parents
    vocabulary.prefixes = edition.skos.graph.prefixes or vocabulary.prefixes
    summaries.fill_registration(vocabulary, facts)
    vocabulary.save()
    counts = {
        "added": len(edition.added),
        "changed": len(edition.changed),
        "gone": len(edition.removed) + len(edition.retiring),
    }
    change = history.log(
        user, "import", summary, data | counts, vocabulary=vocabulary, revision=after.revision
    )
    revisions.announce(vocabulary)
    return change


def _tidy(edition: Edition) -> None:
    vocabulary = edition.before.vocabulary
    Root.objects.filter(vocabulary=vocabulary, listing__gte=0, listing__lt=vocabulary.listing).delete()
    if edition.redeclares:
        rebuilding.rebuild(vocabulary)
