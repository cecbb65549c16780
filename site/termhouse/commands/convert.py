"""`termhouse convert`: write a file in another format."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from registry import formats
from registry.errors import InputError
from termhouse.commands.reading import add_read_arguments, read_file


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--to", required=True, choices=list(formats.FORMATS), help="the format to write")
    parser.add_argument("--output", "-o", type=Path, metavar="F", help="write here, not to standard output")
    parser.add_argument(
        "--labels", choices=["plain", "xl", "both"], help="give plain SKOS labels, SKOS-XL labels or both"
    )
    add_read_arguments(parser)


def run(arguments: Namespace) -> int:
    graph = read_file(arguments.file, arguments).graph
    if not graph.subjects:
        raise InputError(f"{arguments.file.name} holds no statements.")
    if arguments.labels:
        from registry.rdf.label_forms import with_labels

        graph = with_labels(graph, arguments.labels)
    if arguments.to in ("csv", "xlsx"):
        from registry.formats.tables import left_out

        if count := left_out(graph):
            warning = "statements about blank nodes and label resources have no place in a table"
            print(
                f"{arguments.file.name}: {count} {warning}. Every other format holds them.", file=sys.stderr
            )
    choices = {"language": arguments.language, "base": arguments.base}
    output: Path | None = arguments.output
    if output is None:
        formats.write(graph, arguments.to, sys.stdout.buffer, **choices)
        sys.stdout.buffer.flush()
    elif output.exists() and (output.is_symlink() or not output.is_file()):
        with output.open("wb") as stream:
            formats.write(graph, arguments.to, stream, **choices)
    else:
        # A refusal must leave an earlier file of this name as it was.
        draft = output.with_name(f".{output.name}.part")
        try:
            with draft.open("wb") as stream:
                formats.write(graph, arguments.to, stream, **choices)
            draft.replace(output)
        finally:
            draft.unlink(missing_ok=True)
    return 0
