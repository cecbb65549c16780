"""N-Triples: one statement on each line."""

import re
from collections.abc import Iterable, Iterator
from typing import IO

from registry.formats.iris import repair, repair_tag
from registry.formats.writers.output import Spellings, send
from registry.rdf.graph import Graph
from registry.rdf.terms import Literal, Triple

_SPECIAL = re.compile(r'[\x00-\x1f"\\\x7f\x85\u2028\u2029\ufffe\uffff]')
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_tags = Spellings(repair_tag)


def _escape(match: re.Match[str]) -> str:
    return _ESCAPES.get(match[0]) or f"\\u{ord(match[0]):04X}"


def resource(node: str) -> str:
    return node if node.startswith("_:") else f"<{repair(node)}>"


def literal(value: Literal, names: Spellings) -> str:
    text, lang, datatype = value
    if '"' in text or "\\" in text or not text.isprintable():
        text = _SPECIAL.sub(_escape, text)
    if lang:
        return f'"{text}"@{_tags[lang]}'
    return f'"{text}"^^{names[datatype]}' if datatype else f'"{text}"'


def lines(triples: Iterable[Triple]) -> Iterator[str]:
    names = Spellings(resource)
    for s, p, o in triples:
        yield f"{names[s]} {names[p]} {names[o] if isinstance(o, str) else literal(o, names)} .\n"


def write(graph: Graph, stream: IO[bytes]) -> None:
    send(lines(graph), stream)
