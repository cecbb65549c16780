"""Prepares Turtle and its relatives for pyoxigraph, as a stream.

That parser lower-cases language tags, drops `xsd:string` and stops at a backslash in an IRI; when lenient, it
reads on past an unclosed quote or bracket. One pattern skips all that is ordinary, and stops at these.
"""

import io
import re
from collections.abc import Generator, Iterator
from typing import IO

from registry.formats import iris, limits
from registry.formats.intake import KEPT, Intake, syntax_error, too_deep
from registry.i18n import gettext as _

_BLOCK = 2**20
_LONGEST_TERM = 16 * 2**20  # pyoxigraph's own bound
_ORDINARY = rb"""
    [^"'<\#@^\\\[\]()]++
  | <[^\x00-\x20<>\\\xc2\xe2\xe3]*+>
  | "(?!"")[^"\\\n\r]*+(?:\\.[^"\\\n\r]*+)*+"
  | @(?:[a-z]++(?:-[a-z0-9]++)*+(?![\w-])|prefix|base)
  | \^\^(?!\s*+(?:[\w.-]*+:string|<[^>\s\#]*+\#string>))
  | \"\"\"(?:[^"\\]++|\\[\s\S]|"(?!""))*+\"\"\"
  | '(?!'')[^'\\\n\r]*+(?:\\.[^'\\\n\r]*+)*+'
  | '''(?:[^'\\]++|\\[\s\S]|'(?!''))*+'''
  | \#[^\n\r]*+
  | \\.
"""
_NEXT = re.compile(
    rb"""(?: %s | \[(?:%s)*+\] )*+ (?:
        (?P<tag> @[\w-]++ )
      | (?P<open> [\[(] ) | (?P<close> [\])] )
      | (?P<string> \^\^\s*+ (?:[\w.-]*+:string[\w-]*+ | <[^>\s\#]*+\#string>) )
      | (?P<iri> <[^<>\n\r]*+> | <\s*+[^<>\s]++\s*+> )
      | (?P<long> \"\"\" | ''' )
      | (?P<other> [\s\S] )
      | \Z )"""
    % (_ORDINARY, _ORDINARY),
    re.X,
)
_UNICODE_ESCAPE = re.compile(r"\\u[0-9A-Fa-f]{4}|\\U00(?:0[0-9A-Fa-f]|10)[0-9A-Fa-f]{4}")


class TurtleSource:
    def __init__(self, file: IO[bytes], intake: Intake) -> None:
        self._file, self._intake = file, intake
        self._line = 1
        self._depth = 0
        self._deepest = limits.NESTING.value
        self._stand_ins: dict[bytes, bytes] = {}
        self._blocks = self._prepared()
        self._ready = io.BytesIO()
        self.failure: Exception | None = None
        """What ended the stream early. It is kept here, so that an earlier syntax error is told first."""

    def read(self, size: int = -1) -> bytes:
        while not (data := self._ready.read(size)):
            try:
                self._ready = io.BytesIO(next(self._blocks))
            except StopIteration:
                break
            except Exception as error:
                self.failure = error
                break
        return data

    def _prepared(self) -> Iterator[bytes]:
        waiting = b""
        while data := self._file.read(_BLOCK):
            block = waiting + data + self._file.readline()
            used = yield from self._prepare(block)
            self._line += block.count(b"\n", 0, used)
            waiting = block[used:]
            if len(waiting) > _LONGEST_TERM:
                break
        if waiting:
            raise syntax_error(
                self._line, _("a text that begins with three quotation marks is never closed.")
            )

    def _prepare(self, block: bytes) -> Generator[bytes, None, int]:
        """Returns how much was used: a long string that is still open waits for the next block."""
        pieces, copied, used = list[bytes](), 0, len(block)
        for match in _NEXT.finditer(block):
            kind = match.lastgroup
            if kind is None:
                break
            start, end = match.span(kind)
            if kind == "tag":
                tag = block[start:end]
                pieces += (block[copied:start], self._stand_ins.get(tag) or self._stand_in(tag))
                copied = end
            elif kind == "close":
                self._depth -= 1
            elif kind == "open" and self._depth < self._deepest:
                self._depth += 1
            elif kind == "string":
                cut = end - block.endswith(b">", 0, end)
                pieces += (block[copied:cut], KEPT.encode())
                copied = cut
            elif kind == "iri":
                pieces += (block[copied:start], self._iri(block[start:end]))
                copied = end
            elif kind == "long":
                used = start
                break
            else:
                line_start = max(block.rfind(b"\n", 0, start) + 1, copied)
                yield b"".join([*pieces, block[copied:line_start]])
                line = self._line + block.count(b"\n", 0, start)
                raise (
                    too_deep(line)
                    if kind == "open"
                    else syntax_error(line, _reason(block[start : start + 2]))
                )
        yield b"".join([*pieces, block[copied:used]])
        return used

    def _stand_in(self, written: bytes) -> bytes:
        if written.lower() in (b"@prefix", b"@base"):
            return written.lower()
        tags, stand_in = self._intake.tags, f"x-written-{len(self._stand_ins)}"
        tags[stand_in] = tags[written[1:].decode()]
        self._stand_ins[written] = b"@" + stand_in.encode()
        return self._stand_ins[written]

    def _iri(self, token: bytes) -> bytes:
        """Blanks around an IRI must go before it is resolved. Other faults are left for the intake."""
        written = _UNICODE_ESCAPE.sub(lambda match: chr(int(match[0][2:], 16)), token[1:-1].decode())
        written = written.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        trimmed = written.strip()
        if trimmed != written and iris.is_absolute(trimmed):
            trimmed = self._intake.resolve(written, "")
        elif trimmed != written:
            self._intake.resolve(written, self._intake.base)
        escaped = re.sub(r"[\x00-\x20<>\\]", lambda match: f"\\u{ord(match[0]):04X}", trimmed)
        return b"<%s>%s" % (escaped.encode(), b"\n" * token.count(b"\n"))


def _reason(start: bytes) -> str:
    if start == b"<<":
        return _("statements about statements (RDF-star) are not supported.")
    if start.startswith(b"<"):
        return _("an IRI that begins with < is not closed with >.")
    if start[:1] in b"\"'":
        return _("a quotation mark is not closed on the same line.")
    return _("the character %(character)s does not belong here.") % {"character": chr(start[0])}
