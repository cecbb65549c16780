"""Starts a process: loads Django, and prepares the database on first use and after an upgrade."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from filelock import FileLock

from registry.errors import Unavailable
from registry.rdf.graph import building

if TYPE_CHECKING:
    from django.db.migrations.executor import MigrationExecutor

_MIGRATED = "wagtailsearch"


def load_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "termhouse.settings")
    with building():
        django.setup()


def end_with(parent: int, how: signal.Signals) -> None:
    """A process that `termhouse serve` started does not outlive it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os.kill(os.getpid(), how)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def database_needed() -> Iterator[None]:
    from django.db import InterfaceError, OperationalError

    try:
        yield
    except (OperationalError, InterfaceError) as error:
        raise Unavailable(f"The database cannot be used: {error}") from error


def migrate() -> None:
    from django.core.management import call_command

    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def create_tables(executor: "MigrationExecutor") -> None:
    """An empty database gets its tables straight from the models: replaying Wagtail's past is slow.

    Wagtail's search has tables that only its migrations can make, so those are left to run.
    """
    from django.apps import apps
    from django.db import connection
    from wagtail.models import Collection

    with connection.schema_editor() as editor:
        for model in apps.get_models():
            options = model._meta
            if options.app_label != _MIGRATED and options.can_migrate(connection):
                editor.create_model(model)
        editor.create_model(executor.recorder.Migration)
        known = [*executor.loader.disk_migrations]
        known += [key for squashed in executor.loader.replacements.values() for key in squashed.replaces]
        executor.recorder.migration_qs.bulk_create(
            executor.recorder.Migration(app=app, name=name)
            for app, name in dict.fromkeys(known)
            if app != _MIGRATED
        )
    Collection.add_root(name="Root")


def prepare() -> None:
    load_django()
    from django.conf import settings
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    from termhouse.editorial import create_first_pages

    with database_needed(), FileLock(settings.HOME / "migration.lock"):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            print("Preparing the database…", file=sys.stderr)
            if not connection.introspection.table_names():
                create_tables(executor)
            migrate()
        create_first_pages()
