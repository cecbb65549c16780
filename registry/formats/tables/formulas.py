"""Works out the simple text formulas of a workbook that was saved without their results."""

import re
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from registry.formats.tables.model import column_index

Lookup = Callable[[str, int, int], str]
"""The text of a cell, by sheet name (empty for the formula's own), row index and column index."""

_TOKEN = re.compile(
    r"""\s*(?:"(?P<text>(?:[^"]|"")*)"|(?:_xlfn\.)?(?P<call>[A-Z]+)\(|(?P<number>\d+)|(?P<sign>[&,()+=-])"""
    r"""|(?:(?P<sheet>'[^']+'|\w+)!)?\$?(?P<column>[A-Z]{1,3})\$?(?P<row>\d+))""",
    re.IGNORECASE,
)
_LONGEST = 32_767


def _substitute(text: str, old: str, new: str) -> str:
    if text.count(old) * len(new) > _LONGEST:
        raise ValueError(text)
    return text.replace(old, new) if old else text


def _padded(number: str, pattern: str) -> str:
    if set(pattern) != {"0"}:
        raise ValueError(pattern)
    return str(int(number)).zfill(len(pattern))


_FUNCTIONS: dict[str, Any] = {
    "CONCAT": lambda *parts: "".join(parts),
    "CONCATENATE": lambda *parts: "".join(parts),
    "ENCODEURL": lambda text: quote(text, safe=""),
    "HYPERLINK": lambda address, text="": text or address,
    "IF": lambda test, then, otherwise="": then if test not in ("", "0", "FALSE") else otherwise,
    "LEFT": lambda text, count="1": text[: int(count)],
    "LEN": lambda text: str(len(text)),
    "LOWER": str.lower,
    "PROPER": str.title,
    "RIGHT": lambda text, count="1": text[max(len(text) - int(count), 0) :],
    "SUBSTITUTE": _substitute,
    "TEXT": _padded,
    "TRIM": lambda text: " ".join(text.split()),
    "UPPER": str.upper,
}


def evaluate(formula: str, row: int, lookup: Lookup) -> str | None:
    """The result, or `None` where the formula is beyond joining and reshaping text."""
    try:
        parser = _Parser(formula, row, lookup)
        result = parser.comparison()
    except (ValueError, TypeError, LookupError, RecursionError):
        return None
    return None if parser.tokens else result


class _Parser:
    def __init__(self, formula: str, row: int, lookup: Lookup) -> None:
        self.row, self.lookup = row, lookup
        self.tokens = list(_TOKEN.finditer(formula))[::-1]
        if sum(len(token[0]) for token in self.tokens) != len(formula.rstrip()):
            raise ValueError(formula)

    def take(self, signs: str) -> str:
        sign = self.tokens[-1]["sign"] if self.tokens else None
        return self.tokens.pop()["sign"] if sign and sign in signs else ""

    def comparison(self) -> str:
        value = self.joined()
        return str(value.lower() == self.joined().lower()).upper() if self.take("=") else value

    def joined(self) -> str:
        value = self.total()
        while self.take("&") and len(value) <= _LONGEST:
            value += self.total()
        if len(value) > _LONGEST:
            raise ValueError(len(value))
        return value

    def total(self) -> str:
        value = self.single()
        while sign := self.take("+-"):
            value = str(int(value) + int(sign + self.single()))
        return value

    def single(self) -> str:
        token = self.tokens.pop()
        if token["text"] is not None:
            return token["text"].replace('""', '"')
        if token["column"]:
            sheet = (token["sheet"] or "").strip("'")
            return self.lookup(sheet, int(token["row"]) - 1, column_index(token["column"]))
        if token["number"]:
            return token["number"]
        if not token["call"] and token["sign"] != "(":
            raise ValueError(token[0])
        arguments = []
        while not self.take(")"):
            arguments.append(self.comparison())
            self.take(",")
        name = (token["call"] or "CONCAT").upper()
        return str(self.row + 1) if name == "ROW" and not arguments else _FUNCTIONS[name](*arguments)
