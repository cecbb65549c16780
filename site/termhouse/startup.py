"""Loads Django, and prepares the database on first use and after an upgrade."""

import fcntl
import os
import sys

from registry.errors import Unavailable


def load_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "termhouse.settings")
    django.setup()


def prepare() -> None:
    load_django()
    from django.conf import settings
    from django.core.management import call_command
    from django.db import OperationalError, connection
    from django.db.migrations.executor import MigrationExecutor

    from termhouse.editorial import create_first_pages

    try:
        with (settings.HOME / "migration.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            executor = MigrationExecutor(connection)
            if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                print("Preparing the database…", file=sys.stderr)
                call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
            create_first_pages()
    except OperationalError as error:
        raise Unavailable(f"The database cannot be used: {error}") from error
