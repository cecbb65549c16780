"""Adds the mappings of an SSSOM or SKOS file to a vocabulary."""

import uuid
from dataclasses import replace
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import formats, policies
from registry.alignment import records, sssom
from registry.alignment.stored import mapping
from registry.errors import InputError
from registry.models import User, Vocabulary
from registry.progress import Progress, portion, silent
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from registry.store.sql import batches

CONCEPTS_A_CHANGE = 2000
_EXAMPLES = 50


def receive(user: User, vocabulary: Vocabulary, file: File) -> str:
    """Keep a file, and give its name in the storage."""
    policies.require(policies.can_edit(user, vocabulary))
    return default_storage.save(f"uploads/{vocabulary.pk}/mappings-{uuid.uuid4().hex}", file)


def import_file(
    user: User, vocabulary: Vocabulary, stored: str, name: str, progress: Progress = silent
) -> dict[str, Any]:
    """A mapping that points at this vocabulary is turned round. Importing a file twice adds nothing."""
    policies.require(policies.can_edit(user, vocabulary))
    progress(gettext_noop("Reading the file"), 0)
    found, denials, notices = _read(stored, name, portion(progress, 0, 0.5))
    snapshot = Snapshot.working(vocabulary)
    ends = {end for record in found for end in (record.source, record.target) if mapping.is_address(end)}
    own = set(snapshot.concepts().filter(iri__among=ends).values_list("iri", flat=True))
    if (allowed := policies.editable(user, snapshot)) is not None:
        own &= allowed
    usable, strays = [], []
    for record in found:
        if record.source not in own:
            turned = {"source": record.target, "target": record.source}
            record = replace(record, relation=records.inverse(record.relation), **turned)  # type: ignore[arg-type]
        if record.source in own and record.target in ends and record.source != record.target:
            usable.append(record)
        else:
            strays.append((record.place, plain(record.target), plain(record.source)))
    if not usable:
        message = _("None of the file's %(count)s mappings involves a concept that you can edit here.")
        raise InputError(message % {"count": len(found)} if found else _("The file holds no mappings."))
    # The last chance to cancel: from here on, stopping would leave a part of the file imported.
    progress(gettext_noop("Adding the mappings"), 0.6)
    summary = gettext_noop("Mappings imported from “%(name)s”: %(mappings)s")
    source = attrgetter("source")
    by_concept = [list(group) for _iri, group in groupby(sorted(usable, key=source), source)]
    added = 0
    for batch in batches(by_concept, CONCEPTS_A_CHANGE):
        change = mapping.revise(user, vocabulary, summary, [r for group in batch for r in group], name=name)
        added += change.data["mappings"] if change else 0
    return {
        "added": added,
        "known": len(usable) - added,
        "denials": denials,
        "strays": len(strays),
        "examples": strays[:_EXAMPLES],
        "notices": notices,
    }


def _read(stored: str, name: str, progress: Progress) -> tuple[list[records.Record], int, list[str]]:
    with default_storage.open(stored) as file:
        content = file.read()
    if sssom.is_sssom(content[:100_000], name):
        return *sssom.read(content), []
    with TemporaryDirectory(prefix="termhouse-") as folder:
        path = Path(folder, "mappings")
        path.write_bytes(content)
        reading = formats.read(path, name=name, progress=progress)
    return records.from_graph(reading.graph), 0, [plain(str(notice)) for notice in reading.notices]
