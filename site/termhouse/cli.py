"""The `termhouse` command. Only the chosen command's module is imported, so file commands load no Django."""

import argparse
import os
import sys
from importlib import import_module

from registry.errors import InputError, Refused, TermhouseError

COMMANDS = {
    "serve": "run the web server and the job worker",
    "check": "report on the quality of a file",
    "convert": "write a file in another format",
    "import": "load a file into the registry, and optionally publish it",
    "export": "write out a release",
    "diff": "compare two files",
    "match": "propose mappings between two files",
    "merge": "merge files into a metathesaurus",
    "worker": "run the job worker alone",
    "rebuild": "rebuild the search index and everything else that is derived",
    "backup": "write the whole registry to one file",
    "restore": "fill an empty registry from a backup",
    "doctor": "verify checksums, indexes, servers and fonts",
    "manage": "run a Django management command",
}


def main(argv: list[str] | None = None) -> int:
    """Exit status: 0 done, 1 blocked by findings, 2 unusable input or arguments, 3 a fault of the machine."""
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(prog="termhouse", description="A registry for SKOS vocabularies.")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary.capitalize() + ".")
        if argv[:1] == [name]:
            module = import_module(f"termhouse.commands.{'import_' if name == 'import' else name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(argv)
    try:
        return arguments.run(arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except (TermhouseError, OSError) as error:
        print(f"termhouse: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError | Refused | FileNotFoundError | IsADirectoryError) else 3
