"""`termhouse backup`: the whole registry in one file, while the site runs."""

import argparse
from pathlib import Path

from registry.errors import InputError
from termhouse import startup
from termhouse.commands.display import progress_bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip file to write")


def run(arguments: argparse.Namespace) -> int:
    """The database is not upgraded first, so a backup can be made between installing and upgrading."""
    startup.load_django()
    from django.conf import settings
    from django.db import connection

    from termhouse.keeping import backups

    with startup.database_needed(), progress_bar() as progress:
        if "registry_vocabulary" not in connection.introspection.table_names():
            raise InputError(f"There is no registry to back up in {settings.HOME}. Is TERMHOUSE_HOME set?")
        backups.write(arguments.file, progress)
    print(f"Wrote {arguments.file}")
    return 0
