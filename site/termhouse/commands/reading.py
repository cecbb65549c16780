"""The options and messages of every command that reads a vocabulary file."""

import gc
import json
import shutil
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from registry import formats
from registry.errors import InputError
from registry.formats.base import ANY_CONTEXT, Reading, ReadOptions
from registry.formats.iris import is_absolute


def add_read_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading files")
    group.add_argument(
        "--base",
        default="",
        metavar="IRI",
        help="resolve relative IRIs, and mint those of a table, under this",
    )
    group.add_argument(
        "--language", default="", metavar="TAG", help="the language of a table's text, where it names none"
    )
    group.add_argument(
        "--encoding", default="", metavar="NAME", help="such as gb18030, for a file that is not UTF-8"
    )
    group.add_argument(
        "--context",
        action="append",
        default=[],
        metavar="[ADDRESS=]FILE",
        help="a local copy of a JSON-LD context that the file names; may be repeated",
    )
    group.add_argument(
        "--table", default="", metavar="JSON_OR_FILE", help="corrections to a table's layout and columns"
    )


def _table(argument: str) -> dict[str, Any]:
    try:
        choices = json.loads(argument if argument.lstrip().startswith("{") else Path(argument).read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"--table cannot be read: {error}") from error
    if not isinstance(choices, dict):
        raise InputError("--table must be a JSON object.")
    return choices


def _context(argument: str) -> tuple[str, Any]:
    address, _equals, name = ("", "", argument) if Path(argument).exists() else argument.rpartition("=")
    try:
        return address or ANY_CONTEXT, json.loads(Path(name).read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"The context {name} cannot be read: {error}") from error


def read_options(arguments: Namespace) -> ReadOptions:
    if arguments.base and not is_absolute(arguments.base):
        raise InputError(
            f"--base must be a whole IRI, such as https://example.org/terms/, not “{arguments.base}”."
        )
    return ReadOptions(
        base=arguments.base or "",
        language=arguments.language or "",
        encoding=arguments.encoding or "",
        contexts=dict(map(_context, arguments.context)),
        table=_table(arguments.table or "{}"),
    )


def read_file(path: Path | str, arguments: Namespace) -> Reading:
    """Read a file, a pipe or `-` for standard input, and print what was repaired or assumed."""
    path, options = Path(path), read_options(arguments)
    if str(path) == "-" or path.is_fifo():
        with tempfile.NamedTemporaryFile() as copy, open(0 if str(path) == "-" else path, "rb") as pipe:
            shutil.copyfileobj(pipe, copy)
            copy.flush()
            reading = formats.read(Path(copy.name), options, name="input")
    else:
        reading = formats.read(path, options)
    gc.freeze()  # the statements live as long as the command: the collector need never look at them
    for notice in reading.notices:
        print(f"{path.name}: {notice}", file=sys.stderr)
    return reading
