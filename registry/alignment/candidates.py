"""Finds the few concepts worth scoring against each other, through indexes and never through all pairs."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from rapidfuzz.distance import OSA

from registry.alignment.lexicon import PREFERRED, Lexicon, Term
from registry.i18n import gettext_noop
from registry.progress import Progress

# A name that more concepts share ("Other", "General") is matched only through their parents.
_MOST_NAMESAKES = 12
_LONGEST_POSTING = 300
_MOST_PARTIAL = 4
_SHORTEST_VARIANT = 8
_LONGEST_VARIANT = 40
# Letters that spelling traditions exchange: colour, paediatric, organise, sulphur, tyre.
_EXCHANGES = {"our": "or", "ae": "e", "oe": "e", "z": "s", "ph": "f", "y": "i", "k": "c"}
_EXCHANGED = re.compile("|".join(_EXCHANGES))


class Words:
    """How much each word says, and which words of the two vocabularies are spellings of one another."""

    def __init__(self, indexed: Lexicon, probing: Lexicon) -> None:
        known, asked = (Counter(t for term in side for t in term.tokens) for side in (indexed, probing))
        self._counts = known + asked
        self._total = len(indexed.chosen) + len(probing.chosen)
        self.variants = _variants(known.keys() - asked.keys(), asked.keys() - known.keys())
        """From a word that only the probing side uses to one that only the indexed side uses."""

    def weight(self, token: str) -> float:
        return math.log(2 + self._total / (self._counts[token] or 1))

    def respelled(self, term: Term) -> frozenset[str]:
        return frozenset([self.variants.get(token, token) for token in term.tokens])


def _variants(known: set[str], asked: set[str]) -> dict[str, str]:
    """Words that sound alike, and long ones that are one edit apart.

    The start of the latter must agree, or `micro-` would pass for `macro-`.
    """

    def sound(word: str) -> str:
        return _EXCHANGED.sub(lambda letters: _EXCHANGES[letters[0]], word)

    def keys(word: str) -> list[str]:
        if _SHORTEST_VARIANT <= len(word) <= _LONGEST_VARIANT and word.isalpha():
            return [word, *(word[:cut] + word[cut + 1 :] for cut in range(3, len(word)))]
        return []

    starts = {word[:3] for word in known}
    index = {key: word for word in sorted(known) for key in keys(word)}
    sounds = {sound(word): word for word in sorted(known) if len(word) > 4}
    found = {}
    for word in asked:
        if (alike := sounds.get(sound(word))) is not None:
            found[word] = alike
        elif word[:3] in starts:
            for key in keys(word):
                if key in index and OSA.distance(word, index[key]) == 1:
                    found[word] = index[key]
                    break
    return found


class Index:
    """One vocabulary's terms by spelling, by their set of words, and by each word."""

    def __init__(self, lexicon: Lexicon, words: Words) -> None:
        self._words = words
        self._whole: dict[object, list[str]] = defaultdict(list)
        self._postings: dict[str, dict[str, list[Term]]] = defaultdict(lambda: defaultdict(list))
        for term in sorted(lexicon, key=lambda term: len(term.tokens)):
            for key in {term.spelling, "".join(term.tokens), frozenset(term.tokens)}:
                if term.concept not in self._whole[key][-1:]:
                    self._whole[key].append(term.concept)
            for token in set(term.tokens):
                self._postings[term.lang][token].append(term)

    def equals(self, term: Term) -> Iterator[str]:
        for key in (term.spelling, "".join(term.tokens), self._words.respelled(term)):
            concepts = self._whole.get(key, ())
            if len(concepts) <= _MOST_NAMESAKES:
                yield from concepts

    def overlapping(self, term: Term) -> Iterator[str]:
        """The concepts whose terms, in the same language, share most words with this one."""
        postings = self._postings.get(term.lang)
        if postings is None:
            return
        tokens = sorted(self._words.respelled(term))
        shared: Counter[int] = Counter()
        met: dict[int, Term] = {}
        for token in tokens:
            # The shortest terms come first in a posting, and they are the likeliest.
            posting = postings.get(token, ())[:_LONGEST_POSTING]
            shared.update(map(id, posting))
            met.update(zip(map(id, posting), posting, strict=True))
        likeness = [
            (count / (len(tokens) + len(met[key].tokens)), met[key].concept)
            for key, count in shared.most_common(_MOST_PARTIAL * 5)
        ]
        for share, concept in sorted(likeness, reverse=True)[:_MOST_PARTIAL]:
            if share >= 0.25:
                yield concept


def candidates(index: Index, probing: Lexicon, progress: Progress) -> Iterator[tuple[str, str]]:
    """Pairs of a probing and an indexed concept: a bounded number for each term."""
    for number, (iri, terms) in enumerate(probing.terms.items()):
        if number % 2000 == 0:
            progress(gettext_noop("Comparing names"), number / len(probing.terms))
        if iri not in probing.chosen:
            continue
        found: set[str] = set()
        for term in terms:
            equals = set(index.equals(term))
            found |= equals
            if not equals and (term.weight == PREFERRED or not found):
                found.update(index.overlapping(term))
        for other in found:
            yield iri, other
