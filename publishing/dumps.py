"""Writes a release's dumps, and reads them back."""

import gzip
import hashlib
import io
import os
import shutil
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, BinaryIO, cast

from django.conf import settings

from publishing.models import Dump
from registry import formats, minting
from registry.errors import InputError
from registry.i18n import gettext_noop
from registry.models import Vocabulary
from registry.progress import Progress
from registry.rdf.graph import Graph
from registry.store.forms import plain

DUMPED = ("turtle", "rdfxml", "ntriples", "jsonld", "json", "xml")


class _Checksummed(io.RawIOBase):
    """Passes bytes on, counting and hashing them: in another thread, while the next are being made."""

    def __init__(self, target: gzip.GzipFile, thread: ThreadPoolExecutor) -> None:
        self.target = target
        self.thread = thread
        self.passing: Future[None] | None = None
        self.digest = hashlib.sha256()
        self.size = 0

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self.flush()
        self.passing = self.thread.submit(self._pass_on, bytes(data))
        return len(data)

    def flush(self) -> None:
        """Raises what the last write failed with."""
        passing, self.passing = self.passing, None
        if passing:
            passing.result()

    def _pass_on(self, data: bytes) -> None:
        self.digest.update(data)
        self.size += len(data)
        self.target.write(data)


def folder(vocabulary: Vocabulary, number: int) -> Path:
    return Path(settings.MEDIA_ROOT, "releases", str(vocabulary.pk), str(number))


def discard(vocabulary: Vocabulary, number: int) -> None:
    """Remove the files of a release that never came to be."""
    shutil.rmtree(folder(vocabulary, number), ignore_errors=True)


def write_all(vocabulary: Vocabulary, number: int, graph: Graph, progress: Progress) -> list[Dump]:
    """The files are safely on disk when this returns. Their rows are saved with the release."""
    discard(vocabulary, number)
    folder(vocabulary, number).mkdir(parents=True)
    written = []
    for done, name in enumerate(DUMPED):
        progress(gettext_noop("Writing the downloads"), done / len(DUMPED))
        written.append(_write(vocabulary, folder(vocabulary, number) / f"{name}.gz", name, graph))
    return written


def _write(vocabulary: Vocabulary, path: Path, name: str, graph: Graph) -> Dump:
    try:
        with path.open("wb") as file, ThreadPoolExecutor(1) as thread:
            with gzip.GzipFile("", "wb", compresslevel=2, fileobj=file, mtime=0) as packed:
                counter = _Checksummed(packed, thread)
                with io.BufferedWriter(counter, 1 << 20) as stream:
                    base = minting.namespace_of(vocabulary)
                    formats.write(
                        graph, name, cast(BinaryIO, stream), language=vocabulary.language, base=base
                    )
            file.flush()
            os.fsync(file.fileno())
    except InputError as error:
        path.unlink()
        return Dump(format=name, error=plain(str(error)))
    stored = path.relative_to(settings.MEDIA_ROOT).as_posix()
    return Dump(format=name, file=stored, size=counter.size, sha256=counter.digest.hexdigest())


def unpacked(dump: Dump) -> BinaryIO:
    if dump.error:
        raise InputError(dump.error)
    return cast(BinaryIO, gzip.open(dump.file.path))
