"""Finds slips of the keyboard.

Most rare words that are one edit from a common one are simply other words. So an edit counts only where it is
of a kind that typing produces and word-building does not: swapped or doubled letters, a letter dropped from a
long word, or a run of letters that the language otherwise lacks. Only Latin, Greek and Cyrillic text is read:
in scripts without vowels or spaces, nearly every edit gives another word.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property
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
_RARE, _COMMON = 2, 4
_MOST_TARGETS = _BATCH = 20_000
_VOWELS = set("aeiouy")
_UNREAD = {"zh", "ja", "ko", "th", "lo", "km", "my", "ar", "fa", "ur", "he", "hi", "bn", "ta"}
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
        self.name_like: set[str] = set()
        """Words that are never in lower case, and not just because a text begins with them."""
        counts, lower_case = self.counts, set()
        for chunk, count in self.chunks.items():
            bare = chunk.lstrip(_START)
            for written in (bare,) if bare.isalpha() and bare < "\u0500" else _words(bare):
                word = written.lower()
                counts[word] = counts.get(word, 0) + count
                if word == written:
                    lower_case.add(word)
                elif bare is chunk or chunk[-1] == "," or not written.istitle():
                    self.name_like.add(word)
        self.name_like = set() if language in _CAPITALISING_NOUNS else self.name_like - lower_case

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
        counts = self.counts
        common = sorted(w for w, n in counts.items() if n >= _COMMON and w not in self.name_like)
        common.sort(key=counts.__getitem__, reverse=True)
        return [*common[:_MOST_TARGETS], *(self.dictionary.frequent if self.dictionary else ())]

    def slips(self, exempt: set[str]) -> Iterator[tuple[str, str]]:
        """Each misspelled word, with its suggestion."""
        known, shortest = (self.dictionary.words, 5) if self.dictionary else (self.name_like, 6)
        rare = {w for w, n in self.counts.items() if n <= _RARE and len(w) >= shortest} - known - exempt
        for word, matches in _one_edit_away(rare, self._targets() if rare else []):
            if self.dictionary and any(are_regional_forms(word, match) for match in matches):
                continue
            most = max((self.counts.get(match, 0) for match in matches), default=0)
            likely = (m for m in matches if self.counts.get(m, 0) == most and self._is_slip(word, m))
            if suggestion := next(likely, ""):
                yield word, suggestion

    def _is_slip(self, word: str, target: str) -> bool:
        kind, place = _edit(word, target)
        if self.dictionary:
            return self._is_english_slip(self.dictionary, word, target, kind, place)
        # Without a dictionary, endings are grammar and beginnings are prefixes.
        if not 0 < place <= min(len(word), len(target)) - 3:
            return False
        if kind == "swap":
            return len(target) >= 8 or (len(target) == 7 and self._is_unheard_of(word, place))
        if kind == "double" or fold(word) == fold(target):
            return len(target) >= 7
        return len(target) >= 8 and (
            self._is_unheard_of(word, place) or (kind == "drop" and len(target) >= 10)
        )

    def _is_english_slip(self, dictionary: English, word: str, target: str, kind: str, place: int) -> bool:
        length, uses = len(target), self.counts.get(target, 0)
        # A technical term is often one letter from a word that has no place in its field.
        expected = uses > 0 or target in dictionary.everyday
        if word in self.name_like and uses < _COMMON and length < 9:
            return False
        if kind in ("swap", "double"):
            return expected or length >= 8
        if not 0 < place <= min(len(word), length) - 2 or not word.isascii() or dictionary.is_derived(word):
            return False
        if self._is_unheard_of(word, place):
            return length >= 7 or expected
        if not expected and length < 11:
            return False
        if kind == "replace":
            return length >= 8 and {word[place], target[place]} <= _VOWELS
        return length >= 8 or (uses >= _COMMON and length >= 6) or (kind == "drop" and length >= 7)

    def _is_unheard_of(self, word: str, place: int) -> bool:
        """Whether the letters around the edit stand together in no other word."""
        padded = f" {word} "
        runs = [padded[start : start + 3] for start in range(max(place - 1, 0), place + 2)]
        if self.dictionary:
            return any(
                not _occurs(run, self.dictionary.text, 3) and not _occurs(run, self._text, 2) for run in runs
            )
        return any(not _occurs(run, self._text, 2) for run in runs)


def _occurs(run: str, text: str, times: int) -> bool:
    place = -1
    return all((place := text.find(run, place + 1)) >= 0 for _time in range(times))


def _words(chunk: str) -> list[str]:
    return [] if _NOT_PROSE.search(chunk) else _WORD.findall(chunk)


def _one_edit_away(words: set[str], targets: list[str]) -> Iterator[tuple[str, list[str]]]:
    """One edit leaves the first three letters or the last three as they were, in all but short words."""
    heads: dict[str, list[str]] = {word[:3]: [] for word in words}
    tails: dict[str, list[str]] = {word[-3:]: [] for word in words}
    for target in targets:
        if len(target) > 4:
            if (head := target[:3]) in heads:
                heads[head].append(target)
            if (tail := target[-3:]) in tails:
                tails[tail].append(target)

    @cache
    def ending(tail: str, length: int) -> list[str]:
        return [target for target in tails[tail] if -2 < len(target) - length < 2]

    for word in words:
        near = heads[word[:3]] + ending(word[-3:], len(word))
        if near and (found := process.extract(word, near, scorer=OSA.distance, score_cutoff=1, limit=9)):
            yield word, [match[0] for match in found]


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
    languages = {language: both for language, both in languages.items() if language not in _UNREAD}
    wordings = [Wording(language, texts) for language, (_subjects, texts) in languages.items()]
    # A word that stands in two languages is a name or a loan.
    exempt = {word.lower() for word in survey.settings.accepted_words}
    seen: set[str] = set()
    for wording in wordings:
        if wording.language:
            exempt |= seen.intersection(wording.counts)
            seen.update(wording.counts)
    for wording in wordings:
        if slips := dict(wording.slips(exempt)):
            yield from _located(wording, slips, *languages[wording.language])


def _located(
    wording: Wording, slips: dict[str, str], subjects: list[str], texts: list[str]
) -> Iterator[Slip]:
    lowered = (c for c in wording.chunks if (w := c.lstrip(_START).lower()) in slips or not w.isalpha())
    chunks = {c.lstrip(_START) for c in lowered if not slips.keys().isdisjoint(_words(c.lower()))}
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
