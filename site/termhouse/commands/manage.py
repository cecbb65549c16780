"""`termhouse manage`: Django's management commands, where there is no manage.py."""

import argparse

from termhouse import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs=argparse.REMAINDER, metavar="COMMAND …")


def run(arguments: argparse.Namespace) -> int:
    startup.prepare()
    from django.core.management import execute_from_command_line

    execute_from_command_line(["termhouse manage", *arguments.words])
    return 0
