"""`termhouse worker`: runs background jobs, and the housekeeping that finds interrupted or overdue work."""

import argparse
import itertools
import logging
import signal
import threading
import time

from termhouse import startup

logger = logging.getLogger(__name__)
HOUSEKEEPING_SECONDS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--parent", type=int, help=argparse.SUPPRESS)


def run(arguments: argparse.Namespace) -> int:
    startup.prepare()
    from django.core.management import call_command
    from django.db import DatabaseError, InterfaceError, connection

    threading.Thread(target=_keep_house, daemon=True).start()
    if arguments.parent:
        # An interrupted job runs again after a restart.
        startup.end_with(arguments.parent, signal.SIGKILL)
    while True:
        try:
            call_command(
                "db_worker", interval=0.25, reload=False, startup_delay=False, verbosity=0, skip_checks=True
            )
            return 0
        except (DatabaseError, InterfaceError) as error:
            logger.error("The database cannot be reached; trying again: %s", error)
            connection.close()
            time.sleep(3)


def _keep_house() -> None:
    from django.db import connection

    from workflows import periodic, upkeep

    for turn in itertools.count():
        try:
            upkeep.keep_house()
            if turn % (3600 // HOUSEKEEPING_SECONDS) == 0:
                periodic.start_due_reviews()
        except Exception as error:
            logger.error("Housekeeping failed, and will run again: %s", error)
        connection.close()
        time.sleep(HOUSEKEEPING_SECONDS)
