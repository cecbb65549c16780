"""Loads Django, and prepares the database on first use and after an upgrade."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock

from registry.errors import Unavailable
from registry.rdf.graph import building


def load_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "termhouse.settings")
    with building():
        django.setup()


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
            migrate()
        create_first_pages()
