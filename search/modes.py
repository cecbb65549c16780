"""What each search mode looks for, and how it ranks what it finds."""

from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import groupby

from search import syntax
from search.analysis import analyse, code_key, is_solo, pattern_key
from search.fields import CODES, IN_A_LANGUAGE, LABELS, OTHER_LABELS, Form, Kind
from search.pinyin import syllables, without_tones
from search.query import All, Either, How, Match, Node, Tiers, all_of, any_of, wanted

_PREFERRED = (Kind.PREFERRED,)
_PINYIN = (Kind.PINYIN,)
_SHORTEST_STEM = 3
_MOST_WORDS = 16


class Mode(StrEnum):
    AUTO = "auto"
    EXACT = "exact"
    PREFIX = "prefix"
    FUZZY = "fuzzy"
    BOOLEAN = "boolean"


@dataclass(frozen=True)
class Plan:
    """`found` decides what is a hit. `tiers` only rank the hits."""

    found: Node
    tiers: Tiers


class Wording:
    """The ways in which a concept can answer to some plain text. `reading` is the reader's language."""

    def __init__(self, text: str, reading: str = "") -> None:
        self.tokens, self.key = analyse(text)
        self.code = code_key(text)
        self.reading = reading
        # A run of Chinese characters is looked for as one word.
        self.words: list[tuple[str, ...]] = []
        for piece in text.split():
            for solo, run in groupby(analyse(piece).tokens, is_solo):
                tokens = tuple(run)
                self.words += [tokens] if solo else [(token,) for token in tokens]
        self.words = self.words[:_MOST_WORDS] or [(self.key,)]

    def exact(self) -> Plan:
        ways = (self._whole(_PREFERRED), self._code(), self._whole(OTHER_LABELS), self._sound(How.EQUAL))
        return Plan(Either(ways), (*self._in_readers_language(), *ways))

    def beginning(self) -> Plan:
        """Labels and notations that begin with the text."""
        ways = (
            self._start(_PREFERRED),
            self._start(OTHER_LABELS),
            Match((Kind.NOTATION,), Form.WHOLE, (self.code,), How.PREFIX),
            self._sound(How.PREFIX),
        )
        return Plan(Either((*ways, self._code())), (*self.exact().tiers, *ways))

    def prefix(self) -> Plan:
        """As `beginning`, then labels with words that begin as the words of the text do."""
        first = self.beginning()
        ways = (self._stems(_PREFERRED), self._stems(OTHER_LABELS), self._syllables())
        return Plan(Either((first.found, *ways)), (*first.tiers, *ways))

    def ordinary(self) -> Plan:
        """Every word, somewhere in the labels or definitions. The last word may be unfinished."""
        exact = self.exact()
        sound = Either((self._syllables(), self._sound(How.PREFIX) if len(self.key) > 4 else Either()))
        tiers = (
            *exact.tiers,
            All((self._start(_PREFERRED), self._phrase(_PREFERRED))),
            self._phrase(_PREFERRED),
            self._phrase(OTHER_LABELS),
            self._loosely(_PREFERRED),
            self._loosely(LABELS),
            sound,
        )
        return Plan(Either((exact.found, self._loosely(IN_A_LANGUAGE), sound)), tiers)

    def forgiving(self) -> Plan:
        """As `ordinary`, and after its matches in labels, those of `fuzzy`."""
        ordinary, typos = self.ordinary(), self._typos()
        return Plan(Either((ordinary.found, *typos)), (*ordinary.tiers[:-1], *typos, ordinary.tiers[-1]))

    def fuzzy(self) -> Plan:
        exact, typos = self.exact(), self._typos()
        words = (self._phrase(_PREFERRED), self._phrase(OTHER_LABELS), self._syllables())
        return Plan(Either((exact.found, *typos, words[2])), (*exact.tiers, *typos[:2], *words, *typos[2:]))

    def _in_readers_language(self) -> Tiers:
        return (replace(self._whole(_PREFERRED), language=self.reading),) if self.reading else ()

    def _whole(self, kinds: tuple[Kind, ...]) -> Match:
        return Match(kinds, Form.WHOLE, (self.key,))

    def _code(self) -> Match:
        return Match(CODES, Form.WHOLE, (self.code,))

    def _start(self, kinds: tuple[Kind, ...]) -> Match:
        return Match(kinds, Form.HEAD if len(self.tokens) == 1 else Form.WHOLE, (self.key,), How.PREFIX)

    def _phrase(self, kinds: tuple[Kind, ...]) -> Match:
        return Match(kinds, Form.WORDS, tuple(self.tokens) or (self.key,))

    def _stems(self, kinds: tuple[Kind, ...]) -> Node:
        return all_of(
            Match(kinds, Form.WORDS, word, How.EQUAL if is_solo(word[0]) else How.PREFIX)
            for word in self.words
        )

    def _loosely(self, kinds: tuple[Kind, ...]) -> Node:
        parts = []
        for number, word in enumerate(self.words, 1):
            ways = [Match(kinds, Form.WORDS, form) for form in (word, *_other_number(word))]
            if number == len(self.words) and len(word[0]) >= _SHORTEST_STEM:
                labels = tuple(kind for kind in kinds if kind in LABELS)
                ways.append(Match(labels, Form.WORDS, word, How.PREFIX))
            parts.append(any_of(ways))
        return all_of(parts)

    def _sound(self, how: How) -> Node:
        typed = without_tones("".join(self.tokens))
        if not (typed.isascii() and typed.isalnum()):
            return Either()
        if how is How.PREFIX and len(typed) <= 2:
            return Match(_PINYIN, Form.HEAD, (typed,), how)
        return Match(_PINYIN, Form.WHOLE, (typed,), how)

    def _syllables(self) -> Node:
        return Either(tuple(Match(_PINYIN, Form.WORDS, way) for way in syllables(self.tokens) if way))

    def _typos(self) -> Tiers:
        """The whole label with one typo, which may be in a space; then every word, each with its typos."""
        edits = 1 if len(self.key) >= (2 if is_solo(self.key) else 3) else 0
        whole = [
            Match(kinds, Form.WHOLE, (self.key,), How.NEAR, edits) for kinds in (_PREFERRED, OTHER_LABELS)
        ]
        words = [all_of(_near(kinds, word) for word in self.words) for kinds in (_PREFERRED, LABELS)]
        return (*whole, *words)


def _near(kinds: tuple[Kind, ...], word: tuple[str, ...]) -> Node:
    if len(word) > 3:
        # A long run of Chinese may be several words, which a label has apart or in another order.
        return all_of(Match(kinds, Form.WORDS, (character,)) for character in word[:_MOST_WORDS])
    if len(word[0]) < 4 or word[0].isdigit():
        return Match(kinds, Form.WORDS, word)
    return Match(kinds, Form.WORDS, word, How.NEAR, 1 if len(word[0]) < 7 else 2)


def _other_number(word: tuple[str, ...]) -> list[tuple[str, ...]]:
    """The likely English singular of a plural, or plural of a singular. A wrong guess matches nothing."""
    text = word[0]
    if len(text) < _SHORTEST_STEM or not text.isascii() or not text.isalpha():
        return []
    if text.endswith("ies"):
        return [(text[:-3] + "y",), (text[:-1],)]
    if text.endswith(("ches", "shes", "sses", "xes")):
        return [(text[:-2],)]
    if text.endswith("s"):
        return [(text[:-1],)] if len(text) > _SHORTEST_STEM and not text.endswith("ss") else []
    return [(text[:-1] + "ies",), (text + "s",)] if text.endswith("y") else [(text + "s",)]


def boolean(query: str) -> Plan:
    """Concepts whose whole label is one of the terms come first, then those with a term in a label."""
    found = syntax.parse(query)
    terms = [match for match in wanted(found) if match.form is Form.WORDS and Kind.PINYIN not in match.kinds]
    keys = [analyse(" ".join(match.tokens)).key for match in terms if match.how is How.EQUAL]
    keys.append(analyse(query).key)
    tiers: list[Node] = [
        Either(tuple(Match(kinds, Form.WHOLE, (key,)) for key in keys))
        for kinds in (_PREFERRED, OTHER_LABELS)
    ]
    for kinds in (_PREFERRED, OTHER_LABELS):
        tiers.append(Either(tuple(replace(term, kinds=kinds) for term in terms if kinds[0] in term.kinds)))
    return Plan(found, tuple(tiers))


def whole_label(text: str, kinds: tuple[Kind, ...] = (*LABELS, Kind.NOTATION)) -> Plan:
    """Labels that fit a text with `*` in it from end to end, as Skosmos searches."""
    labels = tuple(kind for kind in kinds if kind in LABELS)
    key = pattern_key(text.replace("?", " "))
    ways = [syntax.pattern(labels, Form.WHOLE, key)]
    if Kind.NOTATION in kinds:
        ways.append(syntax.pattern((Kind.NOTATION,), Form.WHOLE, code_key(text)))
    exact = Match(labels, Form.WHOLE, (key.strip("*"),))
    return Plan(Either(tuple(ways)) if key.strip("*") else All(), (exact,))
