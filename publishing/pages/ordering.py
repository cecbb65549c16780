"""The order of siblings, on pages, in the API and in print."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

T = TypeVar("T")
_DIGITS = re.compile(r"([0-9]+)")
# A classification keeps its order in spite of a stray concept without a code.
_SHARE_CODED = 0.8
_WIDEST_SPAN_OF_CODES = 1000


class Sibling(NamedTuple):
    """`key` is its label's key in the reader's alphabet."""

    position: int | None
    notation: str
    key: bytes


def by_value(notation: str) -> list[tuple[int, str]]:
    """A sort key in which runs of digits count as numbers."""
    parts = _DIGITS.split(notation.casefold())
    return [(len(p.lstrip("0")), p.lstrip("0")) if n % 2 else (0, p) for n, p in enumerate(parts)]


def _are_coded(siblings: Sequence[Sibling]) -> bool:
    """Whether nearly all have notations, and those are not serial numbers, which lie far apart."""
    codes = [sibling.notation for sibling in siblings if sibling.notation]
    if not codes or len(codes) < _SHARE_CODED * len(siblings):
        return False
    numbers = [int(code) for code in codes if code.isdecimal() and len(code) < 20]
    return len(numbers) < len(codes) or max(numbers) - min(numbers) <= _WIDEST_SPAN_OF_CODES


def arranged(items: Iterable[tuple[Sibling, T]]) -> list[T]:
    """Those that were put in order come first. The rest follow by their codes, or else by label."""
    pairs = list(items)
    are_coded = _are_coded([sibling for sibling, _item in pairs])

    def rank(pair: tuple[Sibling, T]) -> tuple[object, ...]:
        position, notation, key = pair[0]
        return position is None, position, are_coded and (not notation, by_value(notation)), key

    return [item for _sibling, item in sorted(pairs, key=rank)]
