"""A finding as it is kept: with its check, its severity in that run, and whether it was new."""

import zlib
from collections.abc import Iterable, Mapping
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

import orjson

from qc.catalogue import Check, declared
from qc.findings import Finding


class Entry(NamedTuple):
    check: str
    severity: str
    finding: Finding
    new: bool = False
    labels: Mapping[str, str] = {}
    """What to call its resources."""

    @property
    def declaration(self) -> Check:
        return declared(self.check)

    @property
    def key(self) -> str:
        return self.finding.key(self.check)

    @property
    def iri(self) -> str:
        return self.finding.resources[0] if self.finding.resources else ""

    def __str__(self) -> str:
        return self.finding.text(lambda iri: self.labels.get(iri, ""))


def pack(content: Any) -> bytes:
    return zlib.compress(orjson.dumps(content, default=tuple), 1)


def unpack(stored: bytes | memoryview) -> Any:
    return orjson.loads(zlib.decompress(stored))


def encode(entries: Iterable[Entry], labels: Mapping[str, str]) -> bytes:
    return pack(
        [[(check, severity, new, *finding) for check, severity, finding, new, _labels in entries], labels]
    )


def decode(stored: bytes | memoryview) -> list[Entry]:
    rows, labels = unpack(stored)
    shared: dict[str, str] = {}
    return [
        Entry(
            check,
            severity,
            Finding(tuple(resources), shared.setdefault(message, message), *rest),
            new,
            labels,
        )
        for check, severity, new, resources, message, *rest in rows
    ]


def may_mention(stored: bytes | memoryview, text: str, iris: set[str]) -> bool:
    """Whether a page holds the text anywhere, or names one of the resources. Far quicker than decoding it."""
    content = zlib.decompress(stored)
    if orjson.dumps(text.casefold())[1:-1].decode() in content.decode().casefold():
        return True
    return bool(iris) and not iris.isdisjoint(
        chain.from_iterable(map(itemgetter(3), orjson.loads(content)[0]))
    )


def identity(finding: Finding) -> tuple[Any, ...]:
    """Equal for equal findings of one check, and quicker than their keys."""
    return finding.resources, finding.message, orjson.dumps(finding.params) if finding.params else b""
