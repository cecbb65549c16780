"""`termhouse match SOURCE TARGET`: propose mappings between two files."""

import argparse
import sys
from pathlib import Path

import orjson

from registry import formats
from registry.alignment import records, sssom
from registry.alignment.matcher import DEFAULT_THRESHOLD, Match, match
from registry.alignment.outline import Outline
from registry.errors import InputError
from registry.rdf.skos import Skos
from registry.rdf.terms import local_name
from termhouse.commands.reading import add_read_arguments, read_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="SOURCE", help="the vocabulary to map from")
    parser.add_argument("target", type=Path, metavar="TARGET", help="the vocabulary to map to")
    parser.add_argument("--format", choices=["text", "json", "sssom", "turtle"], default="text")
    parser.add_argument(
        "--threshold",
        type=_score,
        default=DEFAULT_THRESHOLD,
        metavar="X",
        help="the lowest score to report, from 0 to 1 (default: %(default)s)",
    )
    add_read_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    source, target = _outline(arguments.source, arguments), _outline(arguments.target, arguments)
    matches = match(source, target, arguments.threshold)
    language = arguments.language or ""
    proposed = [
        records.Record(
            *(found.source, found.relation, found.target),
            *(source.label(found.source, language), target.label(found.target, language)),
            justification="CompositeMatching",
            score=found.score,
            comment=found.reason,
        )
        for found in matches
    ]
    stream = sys.stdout.buffer
    if arguments.format == "json":
        stream.write(orjson.dumps([_json(found) for found in matches], option=orjson.OPT_INDENT_2) + b"\n")
    elif arguments.format == "sssom":
        sssom.write(proposed, stream)
    elif arguments.format == "turtle":
        formats.write(records.to_graph(proposed), "turtle", stream)
    else:
        stream.writelines(_text(record).encode() for record in proposed)
    stream.flush()
    sizes = f"{len(source.names):,} and {len(target.names):,} concepts"
    print(f"Mappings proposed between {sizes}: {len(matches):,}.", file=sys.stderr)
    return 0


def _score(text: str) -> float:
    try:
        if 0 <= (score := float(text)) <= 1:
            return score
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to 1")


def _outline(path: Path, arguments: argparse.Namespace) -> Outline:
    skos = Skos(read_file(path, arguments).graph)
    if not skos.own:
        raise InputError(f"{path} holds no concepts.")
    return Outline.of(skos)


def _json(found: Match) -> dict[str, object]:
    return {
        "source": found.source,
        "target": found.target,
        "relation": local_name(found.relation),
        "score": found.score,
        "reason": found.reason,
    }


def _text(record: records.Record) -> str:
    relation = local_name(record.relation)
    lines = [
        f"{record.score:.2f}  {record.source_label}  {relation}  {record.target_label}",
        f"      <{record.source}> <{record.target}>",
        f"      {record.comment}",
    ]
    return "".join("".join(c if c.isprintable() else " " for c in line) + "\n" for line in lines)
