"""Scores two concepts by their names, from 0 to 1, and says why."""

import re
from typing import NamedTuple

from registry.alignment.candidates import Words
from registry.alignment.lexicon import PREFERRED, Lexicon, Term
from registry.i18n import gettext_noop

SAME = gettext_noop("“%(source)s” and “%(target)s” are the same name.")
FORM = gettext_noop("“%(source)s” and “%(target)s” differ only in word form.")
ORDER = gettext_noop("“%(source)s” and “%(target)s” have the same words in another order.")
SPELLING = gettext_noop("“%(source)s” and “%(target)s” differ only in spelling.")
BRACKETS = gettext_noop("“%(source)s” and “%(target)s” agree apart from what is in brackets.")
SYNONYMS = gettext_noop("“%(source)s” and “%(target)s” agree through a synonym of their broader concept.")
CONTEXT = gettext_noop("“%(source)s” and “%(target)s” differ only in words that a broader concept supplies.")
WORDS = gettext_noop("“%(source)s” and “%(target)s” share words.")

# Numbers, letters and negations: small words that make all the difference.
_DECISIVE = re.compile(r".*\d.*|[a-z]|[ivx]+|non|not|without|except|[非无不].?")
_HEAD_FIRST = {"ar", "ca", "es", "fa", "fr", "he", "id", "it", "pt", "ro", "vi"}
_OTHER_LANGUAGE = 0.86
_DISSENT = 0.22
_MOST_TERMS = 60


class Likeness(NamedTuple):
    """`wider` is 1 where the second name is of a wider class than the first, and -1 the other way round."""

    score: float
    reason: str = ""
    first: Term | None = None
    second: Term | None = None
    wider: int = 0
    languages: int = 0


UNLIKE = Likeness(0.0)


class Scorer:
    def __init__(self, probing: Lexicon, indexed: Lexicon, words: Words) -> None:
        self._probing, self._indexed, self._words = probing, indexed, words

    def concepts(self, first: str, second: str) -> Likeness:
        """The best pair of names, weakened by each shared language in which the names disagree."""
        best = UNLIKE
        by_language: dict[str, float] = {}
        others = self._indexed.terms[second][:_MOST_TERMS]
        for term in self._probing.terms[first][:_MOST_TERMS]:
            tokens = self._words.respelled(term)
            for other in others:
                if term.lang == other.lang:
                    score, reason, wider = self._terms(term, tokens, other)
                    by_language[term.lang] = max(score, by_language.get(term.lang, 0))
                elif term.spelling == other.spelling:
                    score, reason, wider = _OTHER_LANGUAGE, SAME, 0
                else:
                    continue
                score *= term.weight * other.weight
                if term.qualifier and other.qualifier and term.qualifier != other.qualifier:
                    score *= 0.85
                if score > best.score:
                    best = Likeness(score, _derivation(term, other, reason), term, other, wider)
        if not by_language:
            return best
        dissent = 1 - sum(by_language.values()) / len(by_language) / (max(by_language.values()) or 1)
        agreeing = sum(score >= 0.9 for score in by_language.values())
        return best._replace(score=best.score * (1 - _DISSENT * dissent), languages=agreeing)

    def _terms(self, term: Term, tokens: frozenset[str], other: Term) -> tuple[float, str, int]:
        if term.spelling == other.spelling:
            return 1.0, SAME, 0
        if "".join(term.tokens) == "".join(other.tokens):
            return 0.96, FORM, 0
        if tokens.isdisjoint(other.tokens):
            return 0.0, "", 0
        theirs = frozenset(other.tokens)
        if tokens == theirs:
            return (0.9, ORDER, 0) if theirs == set(term.tokens) else (0.88, SPELLING, 0)
        extra, lacking = tokens - theirs, theirs - tokens
        if any(map(_DECISIVE.fullmatch, extra | lacking)):
            trust = 0.7
        elif not (extra and lacking) and (
            extra <= self._indexed.context(other.concept) and lacking <= self._probing.context(term.concept)
        ):
            return 0.86, CONTEXT, 0
        else:
            trust = 0.92
        weight = self._words.weight
        shared = 2 * sum(map(weight, sorted(tokens & theirs)))
        dice = shared / (shared + sum(map(weight, sorted(extra | lacking))))
        # "Law libraries" are a kind of library, but not a kind of law.
        head = 0 if term.lang in _HEAD_FIRST else -1
        if term.tokens[head] == other.tokens[head]:
            return trust * dice, WORDS, bool(extra) - bool(lacking)
        return trust * dice * (1 if term.lang == "zh" else 0.93), WORDS, 0


def _derivation(term: Term, other: Term, reason: str) -> str:
    if reason == WORDS:
        return reason
    if term.qualifier or other.qualifier:
        return BRACKETS
    return SYNONYMS if term.implied or other.implied else reason


def is_same_name(likeness: Likeness) -> bool:
    """Whether the preferred names are equal, but for case, script and word form."""
    terms = (likeness.first, likeness.second)
    return likeness.reason in (SAME, FORM) and all(term and term.weight == PREFERRED for term in terms)
