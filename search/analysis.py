"""Turns text into tokens, in the same way for labels and queries, and for both back ends."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from registry.text import fold

UNTAGGED = "und"
LONGEST_TOKEN = 200

# Each of these is a token by itself: scripts that put no spaces between words, symbols, and the signs
# that tell C, C++ and C# apart.
_SOLO = (
    "+#\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u2190-\u2bff\u3005-\u3007\u3040-\u30ff\u3400-\u9fff"
    "\uac00-\ud7af\uf900-\ufaff\U0001f000-\U0001faff\U00020000-\U000323af"
)
_HAS_SOLO = re.compile(f"[{_SOLO}]")
_TOKEN = re.compile(f"[{_SOLO}]|[^ {_SOLO}]+")
_GAP_BESIDE_SOLO = re.compile(f"(?<=[{_SOLO}])_|_(?=[{_SOLO}])")


class _Folding(dict[int, str]):
    """A table for `str.translate`, filled as characters are met.

    Folding one character at a time is fast, and folds a part of a label just as it folds the whole.
    """

    def __missing__(self, code: int) -> str:
        character = chr(code)
        category = unicodedata.category(character)
        if character == "\u200b":
            folded = " "
        elif category == "Cf" or "\ufe00" <= character <= "\ufe0f":
            folded = ""
        elif category[0] in "LMN" or (character in "+#" or category[0] == "S") and is_solo(character):
            folded = fold(character)
        else:
            folded = " "
        self[code] = folded
        return folded


_FOLDING = _Folding()


class Analysed(NamedTuple):
    """`key` is the whole text as one token."""

    tokens: list[str]
    key: str


class Token(NamedTuple):
    text: str
    start: int
    end: int


def is_solo(text: str) -> bool:
    """Whether the text holds a character that is a token by itself."""
    return _HAS_SOLO.search(text) is not None


def folded(text: str) -> str:
    """Drop case, accents, width and the Traditional script, and turn punctuation into spaces."""
    return (text if text.isascii() else unicodedata.normalize("NFKC", text)).translate(_FOLDING)


def analyse(text: str) -> Analysed:
    plain = folded(text)
    tokens = plain.split()
    key = "_".join(tokens)
    if _HAS_SOLO.search(key):
        tokens, key = _TOKEN.findall(plain), _GAP_BESIDE_SOLO.sub("", key)
    if len(key) > LONGEST_TOKEN:
        return Analysed([token[:LONGEST_TOKEN] for token in tokens], key[:LONGEST_TOKEN])
    if not tokens and (signs := code_key(text)):
        return Analysed([signs], signs)
    return Analysed(tokens, key)


def code_key(text: str) -> str:
    """A notation, identifier or IRI as one token. Its punctuation counts: 1.10 is not 1-10."""
    return fold(text).replace(" ", "_")[-LONGEST_TOKEN:]


def pattern_key(pattern: str) -> str:
    """As the key of a text, but `*` and `?` stay."""
    pieces = re.split(r"([*?])", re.sub(r"\*+", "*", pattern))
    plain = "".join(piece if piece in ("*", "?") else folded(piece) for piece in pieces)
    return _GAP_BESIDE_SOLO.sub("", "_".join(plain.split()))[:LONGEST_TOKEN]


def located(text: str) -> list[Token]:
    """The tokens of a text, each with its place in the text as it was written."""
    plain: list[str] = []
    places: list[tuple[int, int]] = []
    for start, end in _clusters(text):
        plain.append(folded(text[start:end]))
        places += [(start, end)] * len(plain[-1])
    return [
        Token(found[0], places[found.start()][0], places[found.end() - 1][1])
        for found in _TOKEN.finditer("".join(plain))
    ]


def _clusters(text: str) -> Iterator[tuple[int, int]]:
    """The bounds of each character together with the accents that follow it."""
    start = 0
    for place in range(1, len(text)):
        if not unicodedata.combining(text[place]) and text[place] not in "\uff9e\uff9f":
            yield start, place
            start = place
    yield start, len(text)


@lru_cache(maxsize=1024)
def language_key(tag: str) -> str:
    """Search tells languages apart, but not their regions and scripts."""
    primary = re.match("[a-z]{1,8}", tag.strip().lower())
    return primary[0] if primary else UNTAGGED
