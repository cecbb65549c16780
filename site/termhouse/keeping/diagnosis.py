"""What `termhouse doctor` examines. Each examination yields the faults it finds, with how to mend them."""

import hashlib
import shutil
import subprocess
import zlib
from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import partial
from typing import Any, NamedTuple

from django.conf import settings
from django.core.mail import get_connection
from django.db import connection
from django.utils import timezone

from publishing import dumps
from publishing.models import Dump, Release
from publishing.sparql import stores
from qc.pdf import render_pdf
from registry.errors import Unavailable
from registry.models import Record, Term, Upload, Vocabulary
from registry.rdf.descriptions import decode, fingerprint
from registry.store.forms import term_key
from registry.store.snapshot import Snapshot
from search import engine, indexing
from workflows.models import Job

FROM_BACKUP = "Restore the latest backup into a new home (termhouse restore FILE)."
LOW_SPACE = 1 << 30


class Fault(NamedTuple):
    what: str
    remedy: str
    serious: bool = True


def database() -> Iterator[Fault]:
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA quick_check(5)")
            yield from (
                Fault(f"SQLite reports: {row[0]}", FROM_BACKUP) for row in cursor.fetchall() if row[0] != "ok"
            )


def statements() -> Iterator[Fault]:
    rows = Record.objects.values_list("vocabulary__token", "iri", "fingerprint", "content__statements")
    for token, iri, expected, stored in rows.iterator(2000):
        try:
            intact = fingerprint(decode(iri, stored)) == expected
        except (ValueError, TypeError):
            intact = False
        if not intact:
            yield Fault(f"The statements of {iri} in {token} do not match their checksum.", FROM_BACKUP)
    for release in Release.objects.select_related("vocabulary"):
        if release.snapshot.concepts().count() != release.statistics["concepts"]:
            yield Fault(
                f"Release {release} no longer has the concepts that it was published with.", FROM_BACKUP
            )


def _sha256(open_file: Callable[[], Any]) -> str | None:
    try:
        with open_file() as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (OSError, EOFError, zlib.error):
        return None


def files() -> Iterator[Fault]:
    remedy = "Copy files/{0} from a backup (it is a zip file) to " + str(settings.MEDIA_ROOT) + "/{0}."
    for dump in Dump.objects.filter(error="").select_related("release__vocabulary"):
        if _sha256(partial(dumps.unpacked, dump)) != dump.sha256:
            what = f"The {dump.format} download of release {dump.release} is missing or damaged."
            yield Fault(what, remedy.replace("{0}", str(dump.file)))
    for upload in Upload.objects.select_related("vocabulary"):
        if _sha256(upload.file.open) != upload.sha256:
            what = f"The upload {upload.name} of {upload.vocabulary.token} is missing or damaged."
            yield Fault(what, remedy.replace("{0}", str(upload.file)))


def derived_tables() -> Iterator[Fault]:
    for vocabulary in Vocabulary.objects.filter(revision__gt=0):
        for snapshot in (Snapshot.working(vocabulary), Snapshot.released(vocabulary)):
            if not snapshot.roots().exists() and snapshot.concepts().exists():
                yield Fault(
                    f"The top concepts of {vocabulary.token} are not listed.", "Run: termhouse rebuild"
                )
        sample = Term.objects.filter(vocabulary=vocabulary).values_list("text", "lang", "sort_key")[:200]
        if any(term_key(text, lang) != bytes(key) for text, lang, key in sample):
            yield Fault(
                f"The terms of {vocabulary.token} were sorted by other rules.", "Run: termhouse rebuild"
            )


def search_index() -> Iterator[Fault]:
    generation, remedy = engine.live_generation(), "Run: termhouse rebuild --only-index"
    try:
        engine.backend().names()
        if generation and not indexing.is_there(generation):
            yield Fault("The search index is gone.", remedy)
        elif late := list(indexing.behind(generation).values_list("token", flat=True)[:10]):
            yield Fault(
                f"The search index is behind for {', '.join(late)}.",
                f"A running worker catches up. {remedy}",
                False,
            )
    except Unavailable as error:
        yield Fault(
            str(error),
            "Start Elasticsearch, or correct ELASTICSEARCH_URL. Indexing then catches up by itself.",
        )


def sparql_store() -> Iterator[Fault]:
    if reason := stores.failure():
        yield Fault(f"The SPARQL store could not be built: {reason}", "Run: termhouse rebuild")


def workers() -> Iterator[Fault]:
    overdue = Job.objects.filter(
        status=Job.Status.WAITING, created__lt=timezone.now() - timedelta(minutes=15)
    )
    if count := overdue.count():
        yield Fault(
            f"Jobs waiting for over 15 minutes: {count}.", "Run termhouse serve, or termhouse worker.", False
        )


def mail() -> Iterator[Fault]:
    try:
        with get_connection():
            return
    except OSError as error:
        yield Fault(f"The mail server does not answer: {error}", "Correct EMAIL_URL, or unset it.")


def fonts() -> Iterator[Fault]:
    try:
        render_pdf("")
    except Unavailable as error:
        yield Fault("PDF files cannot be made.", str(error), False)
        return
    lister = shutil.which("fc-list")
    if lister and not subprocess.run([lister, ":lang=zh-cn"], capture_output=True, check=False).stdout:
        yield Fault(
            "No font has Chinese characters, so PDF files cannot show them.", "Install fonts-noto-cjk.", False
        )


def disk() -> Iterator[Fault]:
    if (free := shutil.disk_usage(settings.HOME).free) < LOW_SPACE:
        yield Fault(f"Only {free >> 20} MB are free in {settings.HOME}.", "Free some space.", False)


EXAMINATIONS = {
    "Database": database,
    "Statements and releases": statements,
    "Downloads and uploads": files,
    "Terms and top concepts": derived_tables,
    "Search index": search_index,
    "SPARQL store": sparql_store,
    "Job workers": workers,
    "Mail": mail,
    "PDF and fonts": fonts,
    "Disk space": disk,
}
