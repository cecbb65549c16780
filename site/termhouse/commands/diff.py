"""`termhouse diff`: compare two files."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

import orjson

from registry.errors import InputError
from registry.formats.writers.ntriples import literal
from registry.formats.writers.output import Spellings, send
from registry.rdf.difference import Change, Difference, compare, preferred_labels
from registry.rdf.namespaces import shorten
from registry.rdf.skos import Skos
from registry.rdf.terms import Triple
from registry.text import pick_label
from termhouse.commands.reading import add_read_arguments, read_file


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("old", type=Path, metavar="OLD")
    parser.add_argument("new", type=Path, metavar="NEW")
    parser.add_argument("--format", choices=["text", "json"], default="text")
    parser.add_argument(
        "--namespace", default="", metavar="IRI", help="compare only the concepts within this"
    )
    add_read_arguments(parser)


def run(arguments: Namespace) -> int:
    old, new = (_read(path, arguments) for path in (arguments.old, arguments.new))
    difference = compare(old, new)
    if arguments.format == "json":
        options = orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE
        sys.stdout.buffer.write(orjson.dumps(difference.as_json(), option=options))
    else:
        send(
            (f"{line}\n" for line in _Report(old, new, arguments.language).lines(difference)),
            sys.stdout.buffer,
        )
    sys.stdout.buffer.flush()
    return 0


def _read(path: Path, arguments: Namespace) -> Skos:
    try:
        graph = read_file(path, arguments).graph
    except InputError as error:
        if not error.message.startswith((f"{path} ", f"{path.name} ")):
            error.message = f"{path.name}: {error.message}"
        raise
    if not graph.subjects:
        raise InputError(f"{path.name} holds no statements.")
    return Skos(graph, arguments.namespace)


class _Report:
    def __init__(self, old: Skos, new: Skos, language: str) -> None:
        self.old, self.new, self.language = old, new, language
        self.names = Spellings(shorten)

    def lines(self, difference: Difference) -> Iterator[str]:
        if not difference:
            yield "No differences."
            return
        changed = difference.changed
        relabelled = [(change.iri, change.labels) for change in changed if change.labels]
        moved = [(change.iri, change.parents) for change in changed if change.parents]
        yield (
            f"{len(difference.added)} added, {len(difference.removed)} removed, {len(changed)} changed "
            f"({len(difference.deprecated)} deprecated, {len(relabelled)} relabelled, {len(moved)} moved)"
        )
        sections = {
            "Added": [self._name(iri) for iri in difference.added],
            "Removed": [self._name(iri) for iri in difference.removed],
            "Deprecated": [self._name(iri) for iri in difference.deprecated],
            "Relabelled": [self._relabelling(iri, *labels) for iri, labels in relabelled],
            "Moved": [self._move(iri, *parents) for iri, parents in moved],
            "Changed statements": [self._statements(c) for c in changed if c.added or c.removed],
            "Schemes, collections and other resources": [self._statements(c) for c in difference.others],
        }
        for heading, entries in sections.items():
            if entries:
                yield f"\n{heading}"
                yield from (f"  {entry}" for entry in entries)

    def _name(self, iri: str) -> str:
        label = pick_label(preferred_labels(self.new, iri) or preferred_labels(self.old, iri), self.language)
        return f"{_printable(label)} <{iri}>".lstrip()

    def _relabelling(self, iri: str, before: dict[str, str], after: dict[str, str]) -> str:
        return self._name(iri) + "".join(
            f"\n    {lang or 'no language'}: "
            + _printable(f"{before.get(lang, '(none)')} -> {after.get(lang, '(none)')}")
            for lang in sorted(before | after)
            if before.get(lang) != after.get(lang)
        )

    def _move(self, iri: str, before: list[str], after: list[str]) -> str:
        origin, target = (", ".join(map(self._name, parents)) or "the top" for parents in (before, after))
        return f"{self._name(iri)}\n    from {origin}\n    to   {target}"

    def _statements(self, change: Change) -> str:
        signed = [("-", triple) for triple in change.removed] + [("+", triple) for triple in change.added]
        return self._name(change.iri) + "".join(
            f"\n    {sign} {self._line(change.iri, t)}" for sign, t in signed
        )

    def _line(self, iri: str, triple: Triple) -> str:
        subject, predicate, value = triple
        shown = self.names[value] if isinstance(value, str) else literal(value, self.names)
        return f"{'' if subject == iri else subject} {self.names[predicate]} {shown}".lstrip()


def _printable(text: str) -> str:
    """A label must not move the terminal's cursor."""
    return text.translate(dict.fromkeys([*range(32), *range(127, 160)], " "))
