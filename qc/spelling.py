"""Finds slips of the keyboard.

Most rare words that are one edit from a common one are simply other words. So an edit counts only where it is
of a kind that typing produces and word-building does not: swapped or doubled letters, a letter dropped from a
long word, or a run of letters that the language otherwise lacks. Scripts without vowels or spaces are left out.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from qc.characters import around
from qc.english import English, are_regional_forms, english
from qc.survey import Survey
from registry.rdf.namespaces import SKOS
from registry.text import fold

_WORD = re.compile("[A-Za-zÀ-ÖØ-öø-ɏ\u0300-\u036fΆ-ώЀ-ӿḀ-ỿ]+")
_NOT_PROSE = re.compile(r"[\d/@_\\<>=&]")
_START = "\2"
_RARE, _COMMON, _SHORTEST, _MOST_TARGETS, _BATCH = 2, 4, 5, 20_000, 20_000
_VOWELS = set("aeiouy")
_CAPITALISING_NOUNS = ("de", "lb")


class Slip(NamedTuple):
    concept: str
    word: str
    suggestion: str
    text: str
    language: str


class Wording:
    """The words of one language, as a vocabulary uses them."""

    def __init__(self, language: str, texts: list[str]) -> None:
        self.language = language
        self.chunks: Counter[str] = Counter()
        for start in range(0, len(texts), _BATCH):
            self.chunks.update((_START + f" {_START}".join(texts[start : start + _BATCH])).split())
        self.counts: dict[str, int] = {}
        self.lower_case: set[str] = set()
        self.name_like: set[str] = set()
        for chunk, count in self.chunks.items():
            for written in _words(chunk):
                word = written.lower()
                self.counts[word] = self.counts.get(word, 0) + count
                if word == written:
                    self.lower_case.add(word)
                elif chunk[0] != _START or chunk[-1] == "," or not written.istitle():
                    self.name_like.add(word)
        self.name_like -= self.lower_case

    @cached_property
    def dictionary(self) -> English | None:
        if self.language == "en":
            return english()
        if self.language:
            return None
        known = sum(count for word, count in self.counts.items() if word in english().words)
        return english() if known > 0.6 * sum(self.counts.values()) else None

    @cached_property
    def _text(self) -> str:
        return f" {' '.join(sorted(self.counts, key=self.counts.__getitem__)[-100_000:])} "

    def _targets(self) -> list[str]:
        common = sorted(
            (w for w, n in self.counts.items() if n >= _COMMON), key=lambda w: (-self.counts[w], w)
        )
        if self.language not in _CAPITALISING_NOUNS:
            common = [word for word in common if word not in self.name_like]
        return [*common[:_MOST_TARGETS], *(self.dictionary.frequent if self.dictionary else ())]

    def slips(self, exempt: set[str]) -> Iterator[tuple[str, str]]:
        """Each misspelled word, with its suggestion."""
        known = self.dictionary.words if self.dictionary else ()
        rare = [w for w, n in self.counts.items() if n <= _RARE and len(w) >= _SHORTEST and w not in known]
        # One edit leaves the first three letters or the last three as they were, in all but short words.
        heads: dict[str, list[str]] = {}
        tails: dict[str, list[str]] = {}
        for target in self._targets() if rare else ():
            if len(target) >= _SHORTEST:
                heads.setdefault(target[:3], []).append(target)
                tails.setdefault(target[-3:], []).append(target)
        for word in rare:
            near = [*heads.get(word[:3], ()), *tails.get(word[-3:], ())]
            if word in exempt or not near:
                continue
            matches = [
                m[0] for m in process.extract(word, near, scorer=OSA.distance, score_cutoff=1, limit=9)
            ]
            if self.dictionary and any(are_regional_forms(word, match) for match in matches):
                continue
            likely = [match for match in matches if self._is_slip(word, match)]
            if likely:
                yield word, max(likely, key=lambda match: self.counts.get(match, 0))

    def _is_slip(self, word: str, target: str) -> bool:
        kind, place = _edit(word, target)
        length, from_end = len(target), min(len(word), len(target)) - place
        uses = self.counts.get(target, 0)
        if self.dictionary:
            if word in self.name_like and uses < _COMMON and length < 9:
                return False
            if kind in ("swap", "double"):
                return True
            if not place or from_end < 2 or not word.isascii() or self.dictionary.is_derived(word):
                return False
            if self._is_unheard_of(word, place):
                return length >= 6 or uses >= _COMMON
            if kind == "replace":
                return length >= 8 and {word[place], target[place]} <= _VOWELS
            return length >= 8 or (uses >= _COMMON and length >= 6) or (kind == "drop" and length >= 7)
        # Without a dictionary, endings are grammar and beginnings are prefixes.
        if not place or from_end < 3 or (word in self.name_like and self.language not in _CAPITALISING_NOUNS):
            return False
        if kind in ("swap", "double") or fold(word) == fold(target):
            return length >= 7
        return length >= 8 and (self._is_unheard_of(word, place) or (kind == "drop" and length >= 10))

    def _is_unheard_of(self, word: str, place: int) -> bool:
        """Whether the letters around the edit stand together in no other word."""
        padded = f" {word} "
        runs = [padded[start : start + 3] for start in range(max(place - 1, 0), place + 2)]
        if self.dictionary:
            return any(self.dictionary.text.count(run) < 3 and self._text.count(run) < 2 for run in runs)
        return any(self._text.count(run) < 2 for run in runs)


def _words(chunk: str) -> list[str]:
    bare = chunk.lstrip(_START)
    return (
        [bare]
        if bare.isascii() and bare.isalpha()
        else []
        if _NOT_PROSE.search(bare)
        else _WORD.findall(bare)
    )


def _edit(word: str, target: str) -> tuple[str, int]:
    """What was done to the target to give the word, and where."""
    shorter, longer = sorted((word, target), key=len)
    place = next((n for n, letter in enumerate(shorter) if letter != longer[n]), len(shorter))
    if len(word) == len(target):
        return ("replace" if word[place + 1 :] == target[place + 1 :] else "swap"), place
    if place and longer[place] == longer[place - 1]:
        return "double", place
    return ("drop" if word is shorter else "add"), place


def misspellings(survey: Survey) -> Iterator[Slip]:
    by_tag: dict[str, tuple[list[str], list[str]]] = {}
    hidden, concepts = SKOS.hiddenLabel, survey.skos.concepts
    for subject, name, (text, tag, _datatype) in survey.texts():
        if name != hidden and subject in concepts:
            if tag not in by_tag:
                by_tag[tag] = by_tag.setdefault(tag.partition("-")[0].lower(), ([], []))
            by_tag[tag][0].append(subject)
            by_tag[tag][1].append(text)
    languages = {tag.partition("-")[0].lower(): both for tag, both in by_tag.items()}
    wordings = [Wording(language, texts) for language, (_subjects, texts) in languages.items()]
    # A word that stands in two languages is a name or a loan.
    spread = Counter(word for wording in wordings if wording.language for word in wording.counts)
    exempt = {word for word, n in spread.items() if n > 1} | {
        w.lower() for w in survey.settings.accepted_words
    }
    for wording in wordings:
        if slips := dict(wording.slips(exempt)):
            yield from _located(wording, slips, *languages[wording.language])


def _located(
    wording: Wording, slips: dict[str, str], subjects: list[str], texts: list[str]
) -> Iterator[Slip]:
    chunks = {
        c.lstrip(_START) for c in wording.chunks if not slips.keys().isdisjoint(map(str.lower, _words(c)))
    }
    found: dict[tuple[str, str], Slip] = {}
    for subject, text in zip(subjects, texts, strict=True):
        if not chunks.isdisjoint(text.split()):
            for word in _WORD.findall(text):
                if suggestion := slips.get(word.lower()):
                    suggestion = (
                        suggestion.upper()
                        if word.isupper()
                        else suggestion.capitalize()
                        if word.istitle()
                        else suggestion
                    )
                    slip = Slip(subject, word, suggestion, around(text, text.index(word)), wording.language)
                    found[subject, word.lower()] = min(slip, found.get((subject, word.lower()), slip))
    return iter(found.values())
