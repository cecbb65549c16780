"""`termhouse restore`: fill an empty registry, on SQLite or PostgreSQL, from a backup of either."""

import argparse
from pathlib import Path

from termhouse import startup
from termhouse.commands.display import progress_bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file that `termhouse backup` wrote")


def run(arguments: argparse.Namespace) -> int:
    startup.load_django()
    from registry.models import Link, Record, Root, Term, Vocabulary
    from registry.store import sql
    from search import indexing
    from termhouse.keeping import backups

    with startup.database_needed(), progress_bar() as progress:
        backups.restore(arguments.file, progress)
        startup.migrate()
        sql.refresh_statistics(Record, Link, Term, Root)
        print(f"Vocabularies restored: {Vocabulary.objects.count()}")
        indexing.rebuild(progress)
    return 0
