"""Writes the whole registry to one zip file while it runs, and fills an empty registry from such a file."""

import os
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import orjson
from django.conf import settings
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from registry.errors import InputError, Refused
from registry.progress import Progress
from termhouse import startup
from termhouse.keeping import tables

FORMAT = 1
MANIFEST = "termhouse-backup.json"
# Folders of files that are made again when they are asked for.
_CACHES = {"checking", "downloads", "reports", "sheets"}


@contextmanager
def _one_moment() -> Iterator[None]:
    """Read everything as it stands now, without keeping anyone from writing."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                yield
            return
        # `atomic` would take the write lock.
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def write(path: Path, progress: Progress) -> None:
    """Files are copied after the rows: each is whole before any row names it, and never changes."""
    draft = path.with_name(f"{path.name}.{os.getpid()}.part")
    loader = MigrationExecutor(connection).loader
    applied = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
    kept = tables.kept(loader.project_state(applied).apps)
    try:
        draft.touch(mode=0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            with _one_moment():
                for done, (name, model) in enumerate(kept.items()):
                    progress("Copying the database", 0.7 * done / len(kept))
                    with archive.open(f"tables/{name}.jsonl", "w", force_zip64=True) as member:
                        member.writelines(tables.read(model))
            progress("Copying the files", 0.7)
            for file in sorted(Path(settings.MEDIA_ROOT).rglob("*")):
                relative = file.relative_to(settings.MEDIA_ROOT)
                # What an unfinished publication takes away meanwhile was named by no row.
                with suppress(FileNotFoundError):
                    if file.is_file() and relative.parts[0] not in _CACHES:
                        packing = zipfile.ZIP_STORED if file.suffix == ".gz" else None
                        archive.write(file, f"files/{relative.as_posix()}", packing)
            manifest = {"format": FORMAT, "made": timezone.now(), "migrations": applied, "tables": list(kept)}
            archive.writestr(MANIFEST, orjson.dumps(manifest))
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def restore(path: Path, progress: Progress) -> None:
    """Bring the tables to the backup's version and fill them. The caller then upgrades them as usual."""
    try:
        with zipfile.ZipFile(path) as archive:
            progress("Verifying the backup", 0)
            manifest = _manifest(archive)
            progress("Preparing the database", 0.2)
            apps = _migrate_to({(app, name) for app, name in manifest["migrations"]})
            progress("Restoring the files", 0.3)
            _unpack_files(archive)
            progress("Restoring the database", 0.4)
            _fill(archive, manifest["tables"], apps)
    except zipfile.BadZipFile as error:
        raise InputError(f"{path} is not a whole Termhouse backup: {error}") from error


def _manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    if MANIFEST not in archive.namelist():
        raise zipfile.BadZipFile(f"it has no {MANIFEST}")
    if damaged := archive.testzip():
        raise zipfile.BadZipFile(f"{damaged} is damaged")
    manifest = orjson.loads(archive.read(MANIFEST))
    if manifest["format"] > FORMAT:
        raise InputError("The backup was made by a later version of Termhouse. Upgrade first.")
    return manifest


def _migrate_to(wanted: set[tuple[str, str]]) -> Any:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    replaced = {key for migration in loader.replacements.values() for key in migration.replaces}
    if unknown := wanted - loader.graph.nodes.keys() - replaced:
        raise InputError(
            f"The backup was made by a later version (it has {'.'.join(min(unknown))}). Upgrade first."
        )
    present = connection.introspection.table_names()
    with connection.cursor() as cursor:
        for table in {"registry_vocabulary", "registry_organization"}.intersection(present):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                raise Refused(
                    "This registry is in use. Restore into a new TERMHOUSE_HOME, or an empty database."
                )
    if (loader.applied_migrations.keys() & loader.graph.nodes.keys()) - wanted:
        raise Refused(
            "The backup is older than this database. Restore into a new TERMHOUSE_HOME, or an empty database."
        )
    if not present and wanted >= loader.graph.nodes.keys():
        startup.create_tables(executor)
        executor = MigrationExecutor(connection)
    targets = sorted(wanted & loader.graph.nodes.keys())
    latest = [
        key
        for key in targets
        if not any(c.key in wanted and c.key[0] == key[0] for c in loader.graph.node_map[key].children)
    ]
    return executor.migrate(latest).apps


def _unpack_files(archive: zipfile.ZipFile) -> None:
    root = Path(settings.MEDIA_ROOT).resolve()
    for name in archive.namelist():
        if name.startswith("files/") and not name.endswith("/"):
            target = (root / name.removeprefix("files/")).resolve()
            if not target.is_relative_to(root):
                raise zipfile.BadZipFile(f"{name} points outside the registry")
            target.parent.mkdir(parents=True, exist_ok=True)
            with archive.open(name) as source, target.open("wb") as copy:
                shutil.copyfileobj(source, copy)


@transaction.atomic
def _fill(archive: zipfile.ZipFile, names: list[str], apps: Any) -> None:
    """Migrations leave rows of their own, such as Wagtail's root page, and the backup's take their place."""
    kept = tables.kept(apps)
    with connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), list(kept), allow_cascade=True):
            cursor.execute(statement)
        for name in names:
            with archive.open(f"tables/{name}.jsonl") as member:
                tables.write(kept[name], iter(member))
        for statement in connection.ops.sequence_reset_sql(no_style(), list(kept.values())):
            cursor.execute(statement)
