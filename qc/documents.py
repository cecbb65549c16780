"""A stored run as a file to download. Files are made when first asked for, and kept for a while."""

import hashlib
import time
import uuid
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from qc import reports, storage
from qc.models import CheckRun, Waiver, labels_in
from registry.rdf.graph import building

_KEPT_SECONDS = 7 * 86400


def waiver_reasons(run: CheckRun) -> dict[str, str]:
    return {key: waiver.reason for key, waiver in run.waivers(Waiver.Status.GRANTED).items()}


def document(
    run: CheckRun, waivers: Mapping[str, str] | None = None, link: Callable[[str], str] = lambda iri: ""
) -> reports.Document:
    """`waivers` are reasons by key or check, by default those in force. `link` is for stored IRIs."""
    source = run.report
    report, labels = storage.load(source)
    facts = [f"{timezone.localtime(source.created):%Y-%m-%d %H:%M}"]
    if source.vocabulary:
        labels = labels_in(source.snapshot)
        facts.append(_("Revision %(number)s") % {"number": source.revision})
    if source.branch:
        facts.append(_("Branch of %(concept)s") % {"concept": labels.get(source.branch) or source.branch})
    return reports.Document(
        str(source.vocabulary or source.file_name),
        report,
        lambda iri: labels.get(iri, ""),
        " · ".join(facts),
        get_language() or "en",
        lambda iri: link(iri) if source.vocabulary and iri in labels else "",
        waiver_reasons(run) if waivers is None else waivers,
    )


def path_of(run: CheckRun, format: str, waivers: Mapping[str, str]) -> Path:
    """Where the file is, or will be, in the reader's language."""
    source = run.report
    content = repr((source.created, str(source.vocabulary), get_language(), sorted(waivers.items())))
    digest = hashlib.blake2b(content.encode(), digest_size=10).hexdigest()
    return Path(settings.MEDIA_ROOT) / "reports" / f"{source.pk}-{digest}.{reports.FORMATS[format].extension}"


def make(run: CheckRun, format: str, waivers: Mapping[str, str], link: Callable[[str], str]) -> Path:
    path = path_of(run, format, waivers)
    if path.exists():
        return path
    path.parent.mkdir(parents=True, exist_ok=True)
    for old in path.parent.iterdir():
        with suppress(FileNotFoundError):
            if old.stat().st_mtime < time.time() - _KEPT_SECONDS:
                old.unlink()
    draft = path.with_name(f"{uuid.uuid4().hex}.part")
    try:
        with building(), draft.open("wb") as stream:
            reports.write(document(run, waivers, link), format, stream)
        return draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
