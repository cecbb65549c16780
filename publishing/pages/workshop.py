"""Makes the downloads that are not dumps, once for each release, and keeps them on disk.

A small file is made in the request. A large one is made by a process of its own, one at a time and at low
priority, so that the site stays quick and the memory is given back.
"""

import fcntl
import json
import os
import subprocess
import sys
import threading
import time
from hashlib import blake2b
from pathlib import Path
from typing import BinaryIO, NamedTuple

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from filelock import FileLock, Timeout

from publishing.models import Release
from publishing.pages import reports, thesaurus
from publishing.pages.languages import UNTAGGED
from publishing.pages.place import Place
from registry import formats, minting
from registry.errors import InputError, Unavailable
from registry.rdf.label_forms import with_labels

SMALL_STATEMENTS = 30_000
SMALL_PRINTED_TERMS = 400
SMALL_FINDINGS = 5000
SECONDS_TO_WAIT = 20
_SECONDS_TO_REMEMBER_FAILURE = 600
# One request in each process may wait for its file. The others are told to come back.
_waiting_room = threading.Semaphore(1)


class Order(NamedTuple):
    """A file that is wanted. `language` and `volume` are for the printed thesaurus."""

    format: str
    labels: str = ""
    language: str = ""
    interface: str = ""
    volume: int = 0


def _folder() -> Path:
    return Path(settings.MEDIA_ROOT, "downloads")


def path_of(release: Release, order: Order) -> Path:
    name = blake2b(json.dumps([release.created.isoformat(), *order]).encode(), digest_size=8).hexdigest()
    return _folder() / str(release.vocabulary_id) / str(release.number) / f"{name}.{order.format}"


def obtain(release: Release, order: Order) -> Path | None:
    """The file, or None if it is not ready yet and the caller should ask again."""
    path = path_of(release, order)
    if path.exists():
        return path
    path.parent.mkdir(parents=True, exist_ok=True)
    _raise_failure(path)
    if _is_small(release, order):
        try:
            make(release, order, patience=SECONDS_TO_WAIT)
        except Timeout:
            return None
        return path
    _commission(release, order)
    if _waiting_room.acquire(blocking=False):
        try:
            deadline = time.monotonic() + SECONDS_TO_WAIT
            while not path.exists() and time.monotonic() < deadline:
                _commission(release, order)
                time.sleep(0.2)
                _raise_failure(path)
        finally:
            _waiting_room.release()
    return path if path.exists() else None


def _is_small(release: Release, order: Order) -> bool:
    figures = release.statistics
    if order.format in reports.FILES and release.report.size > SMALL_FINDINGS:
        return False
    terms = max(figures["concepts"], sum(figures["languages"].get(order.language, ())[:2]))
    return figures["statements"] <= SMALL_STATEMENTS and (
        order.format != "pdf" or terms <= SMALL_PRINTED_TERMS
    )


def make(release: Release, order: Order, patience: float = -1) -> None:
    """The file appears whole or not at all. Whoever comes second waits, and then finds it there."""
    path = path_of(release, order)
    partial = path.with_suffix(".partial")
    with FileLock(path.with_suffix(".lock"), timeout=patience):
        if not path.exists():
            try:
                with partial.open("wb") as stream:
                    _write(release, order, stream)
                    stream.flush()
                    os.fsync(stream.fileno())
                partial.replace(path)
            except OSError as error:
                message = _("The file could not be written on the server: %(cause)s.")
                raise Unavailable(message % {"cause": error.strerror}) from error
            finally:
                partial.unlink(missing_ok=True)


def _write(release: Release, order: Order, stream: BinaryIO) -> None:
    vocabulary = release.vocabulary
    if order.format == "pdf":
        with translation.override(order.interface):
            thesaurus.write(Place(release, order.language or UNTAGGED, pinned=True), order.volume, stream)
        return
    if order.format in reports.FILES:
        with translation.override(order.interface):
            reports.write(release, order.format, stream)
        return
    graph = release.snapshot.graph()
    graph.prefixes = release.prefixes
    if order.labels:
        graph = with_labels(graph, order.labels)
    formats.write(
        graph, order.format, stream, language=vocabulary.language, base=minting.namespace_of(vocabulary)
    )


def note_failure(path: Path, error: Exception | None) -> None:
    """Leave word for the reader who is waiting. Without an error, the process died."""
    partial = path.with_suffix(".failing")
    partial.write_text(json.dumps([isinstance(error, InputError), str(error or "")]))
    partial.replace(path.with_suffix(".failed"))


def _raise_failure(path: Path) -> None:
    note = path.with_suffix(".failed")
    try:
        age, (is_unfit, message) = time.time() - note.stat().st_mtime, json.loads(note.read_text())
    except FileNotFoundError:
        return
    if age > _SECONDS_TO_REMEMBER_FAILURE:
        note.unlink(missing_ok=True)
    elif is_unfit:
        raise InputError(message)
    else:
        raise Unavailable(
            message or _("The file could not be made. Try again later, or take another format.")
        )


def _commission(release: Release, order: Order) -> None:
    """Start a process for it, unless one is at work. It inherits the lock, and frees it by ending."""
    with (_folder() / "workshop.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return
        command = [sys.executable, "-P", "-m", "django", "make_download", str(release.pk), json.dumps(order)]
        process = subprocess.Popen(command, pass_fds=[lock.fileno()], stdin=subprocess.DEVNULL)
    threading.Thread(target=_watch, args=[process, path_of(release, order)], daemon=True).start()


def _watch(process: subprocess.Popen[bytes], path: Path) -> None:
    if process.wait():
        note_failure(path, None)
