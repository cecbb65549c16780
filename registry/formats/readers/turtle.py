"""Turtle, TriG, N-Triples and N-Quads."""

import re
from itertools import islice
from pathlib import Path

import pyoxigraph as ox

from registry.errors import InputError
from registry.formats.intake import KEPT, NO_BASE, Intake, syntax_error
from registry.formats.readers import quads
from registry.formats.readers.turtle_source import TurtleSource
from registry.i18n import gettext as _

_BATCH = 50_000


class Misparsed(InputError):
    """A syntax error, with its line, so that the guess that got further can be the one reported."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(syntax_error(line or None, reason).message)
        self.line = line


def read(path: Path, intake: Intake, syntax: ox.RdfFormat = ox.RdfFormat.TRIG) -> None:
    """TriG takes in all of Turtle and N-Triples, so only N-Quads needs another `syntax`."""
    size = path.stat().st_size or 1
    with path.open("rb") as file:
        source = TurtleSource(file, intake)
        parser = ox.parse(source, syntax, base_iri=intake.base, lenient=True)  # type: ignore[arg-type]
        statements = 0
        try:
            for first in parser:
                quads.take([first], intake)
                intake.advance(file.tell() / size, statements)
                quads.take(islice(parser, _BATCH), intake)
                statements += _BATCH + 1
        except SyntaxError as error:
            # Where the source stopped early, the parser only complains of the sudden end.
            if not source.failure or "Unexpected end" not in error.msg:
                reason = re.sub(r"^Parser error [^:]*: ", "", error.msg).replace(KEPT, "")
                raise Misparsed(error.lineno or 0, reason[:300]) from error
        except MemoryError as error:
            if "buffer" not in str(error):
                raise
            raise InputError(_("The file holds a single value of more than 16 MB.")) from error
    if source.failure:
        raise source.failure
    intake.graph.prefixes.update((k, v) for k, v in parser.prefixes.items() if not v.startswith(NO_BASE))


def read_quads(path: Path, intake: Intake) -> None:
    read(path, intake, ox.RdfFormat.N_QUADS)
