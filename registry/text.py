"""Comparing, sorting and choosing text in any language."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

import icu

_HAN = re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af]")
# Marks that are accents. Those of Indic and South-East Asian scripts are vowels, and stay.
_ACCENTS = re.compile("[\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0670\u0640]")
_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i"})
_KEY_LENGTH = 200


def has_han(text: str) -> bool:
    return not text.isascii() and _HAN.search(text) is not None


@cache
def _transform(name: str) -> Any:
    return icu.Transliterator.createInstance(name)


def simplified(text: str) -> str:
    return _transform("Traditional-Simplified").transliterate(text) if has_han(text) else text


def pinyin(text: str) -> str:
    """Syllables with tone marks, separated by spaces."""
    return _transform("Han-Latin").transliterate(text)


def fold(text: str) -> str:
    """Drop case, accents, character width, extra spacing and the Traditional script."""
    if not text.isascii():
        bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
        text = simplified(unicodedata.normalize("NFC", bare).translate(_LETTERS))
    return " ".join(text.lower().split())


class Alphabet:
    """One language's order and index letters."""

    def __init__(self, lang: str) -> None:
        # Chinese of any script or region is filed by pinyin.
        locale = icu.Locale("zh" if lang.split("-")[0] == "zh" else lang[:35].replace("-", "_") or "en")
        index = icu.AlphabeticIndex(locale)
        index.addLabels(icu.Locale("en"))
        self._index = index.buildImmutableIndex()
        self._collator = icu.Collator.createInstance(locale)
        self._collator.setStrength(icu.Collator.PRIMARY)
        self._collator.setAttribute(icu.UCollAttribute.NUMERIC_COLLATION, icu.UCollAttributeValue.ON)
        self._buckets: dict[str, bytes] = {}

    def key(self, text: str) -> bytes:
        """Sorts bytewise, ignoring case and accents. Its first byte numbers the index letter."""
        text = " ".join(text.split())
        start = text[:2]
        bucket = self._buckets.get(start)
        if bucket is None:
            bucket = self._buckets[start] = bytes([min(self._index.getBucketIndex(start), 254)])
        return bucket + self._collator.getSortKey(text)[:_KEY_LENGTH]

    def letter(self, bucket: int) -> str:
        """The heading for keys that begin with this byte; `#` for digits, signs and other scripts."""
        label = self._index.getBucket(bucket)[0]
        return "#" if label == "…" else label


@lru_cache(maxsize=256)
def alphabet(lang: str) -> Alphabet:
    return Alphabet(lang)


def pick_language(available: Iterable[str], *wanted: str) -> str | None:
    """For each wanted tag: itself, its shorter forms, then its variants. Then English, untagged, any."""
    tags = list(available)
    for tag in (*filter(None, wanted), "en"):
        parts = tag.lower().split("-")
        for length in range(len(parts), 0, -1):
            stem = "-".join(parts[:length])
            if stem in tags:
                return stem
            if variants := [other for other in tags if other.startswith(stem + "-")]:
                return min(variants)
    return min(tags, default=None)


def pick_label(labels: Mapping[str, str], *wanted: str) -> str:
    """The label to show, from a mapping of lower-case language tag to text."""
    lang = pick_language(labels, *wanted)
    return "" if lang is None else labels[lang]
