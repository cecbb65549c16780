"""What each search mode looks for, and how it ranks what it finds."""

from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import combinations, groupby

from search import syntax
from search.analysis import analyse, code_key, is_solo, pattern_key
from search.fields import CODES, IN_A_LANGUAGE, LABELS, OTHER_LABELS, Form, Kind
from search.pinyin import readings, syllables, without_tones
from search.query import All, Either, How, Match, Node, Tiers, all_of, any_of, wanted

_PREFERRED = (Kind.PREFERRED,)
_PINYIN = (Kind.PINYIN,)
_SHORT_STEM, _LONG_STEM = 3, 4
_MOST_WORDS = 16


class Mode(StrEnum):
    AUTO = "auto"
    EXACT = "exact"
    PREFIX = "prefix"
    FUZZY = "fuzzy"
    BOOLEAN = "boolean"


@dataclass(frozen=True)
class Plan:
    """A hit meets one of the tiers. Where there is a `condition`, that decides, and the tiers only rank."""

    tiers: Tiers
    condition: Node | None = None

    @property
    def found(self) -> Node:
        return self.condition or Either(self.tiers)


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
        return Plan((*self._in_readers_language(ways[0]), *ways))

    def widening(self) -> list[Plan]:
        """Ever more prefixes. Each plan's hits are the first hits of the next."""
        start = self._start(_PREFERRED)
        preferred = (*self.exact().tiers, *self._in_readers_language(start), start)
        notation = Match((Kind.NOTATION,), Form.WHOLE, (self.code,), How.PREFIX)
        starts = (*preferred, self._start(OTHER_LABELS), notation, self._sound(How.PREFIX))
        words = (*starts, self._stems(_PREFERRED), self._stems(OTHER_LABELS), self._syllables())
        return [Plan(preferred), Plan(starts), Plan(words)]

    def prefix(self) -> Plan:
        """Labels and notations that begin with the text, then labels whose words begin as its words do."""
        return self.widening()[-1]

    def ordinary(self) -> Plan:
        """Every word, somewhere in the labels or definitions. The last word may be unfinished."""
        return Plan((*self._in_labels(_LONG_STEM), *self._elsewhere()))

    def forgiving(self, edits: int) -> Plan:
        """As `ordinary`, with shorter unfinished words, and with typos after its matches in labels."""
        return Plan((*self._in_labels(_SHORT_STEM), *self._typos(edits), *self._elsewhere()))

    def fuzzy(self, edits: int) -> Plan:
        typos = self._typos(edits)
        words = (self._phrase(_PREFERRED), self._phrase(OTHER_LABELS))
        return Plan((*self.exact().tiers, *typos[:2], *words, *typos[2:], self._syllables()))

    def resembling(self) -> Plan:
        """As `forgiving`, then labels that lack one of the words: a cell may say more than a label."""
        fewer = combinations(self.words, len(self.words) - 1) if 1 < len(self.words) <= 6 else ()
        keys = [analyse(" ".join("".join(word) for word in words)).key for words in fewer]
        return Plan(
            (*self.forgiving(2).tiers, Either(tuple(Match(LABELS, Form.WHOLE, (key,)) for key in keys)))
        )

    def _in_labels(self, stem: int) -> Tiers:
        first = Match(_PREFERRED, Form.HEAD, (self.words[0][0],))
        return (
            *self.exact().tiers,
            All((first, self._phrase(_PREFERRED))),
            self._phrase(_PREFERRED),
            self._phrase(OTHER_LABELS),
            self._loosely(_PREFERRED, stem),
            self._loosely(OTHER_LABELS, stem),
        )

    def _elsewhere(self) -> Tiers:
        unfinished = self._sound(How.PREFIX) if len(self.key) > _LONG_STEM else Either()
        return (Either((self._syllables(), unfinished)), self._loosely(IN_A_LANGUAGE))

    def _in_readers_language(self, match: Match) -> Tiers:
        return (replace(match, language=self.reading),) if self.reading else ()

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

    def _loosely(self, kinds: tuple[Kind, ...], stem: int = 0) -> Node:
        parts = []
        for number, word in enumerate(self.words, 1):
            ways = [Match(kinds, Form.WORDS, form) for form in (word, *_other_number(word))]
            if number == len(self.words) and 0 < stem <= len(word[0]):
                ways.append(Match(kinds, Form.WORDS, word, How.PREFIX))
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

    def _typos(self, edits: int) -> Tiers:
        """The whole label with one typo, which may be in a space; then every word, each with its typos."""
        chinese = is_solo(self.key)
        how = How.NEAR if len(self.key) >= (2 if chinese else 3) else How.EQUAL
        groups = (_PREFERRED, OTHER_LABELS)
        tiers: list[Node] = [Match(kinds, Form.WHOLE, (self.key,), how, 1) for kinds in groups]
        if chinese:
            # A wrong Chinese character mostly sounds like the right one.
            sounds = {"".join(reading) for reading in readings(self.tokens)}
            tiers.append(Either(tuple(Match(_PINYIN, Form.WHOLE, (sound,)) for sound in sorted(sounds))))
        tiers += [all_of(_near(kinds, word, edits) for word in self.words) for kinds in groups]
        if is_solo(self.key[0]) and len(self.tokens) > 2:
            tiers += [Match(kinds, Form.WORDS, tuple(self.tokens[1:])) for kinds in groups]
        return tuple(tiers)


def _near(kinds: tuple[Kind, ...], word: tuple[str, ...], edits: int) -> Node:
    if len(word) > 3:
        # A long run of Chinese may be several words, which a label has apart or in another order.
        return all_of(Match(kinds, Form.WORDS, (character,)) for character in word[:_MOST_WORDS])
    if len(word[0]) < 4 or word[0].isdigit():
        return Match(kinds, Form.WORDS, word)
    return Match(kinds, Form.WORDS, word, How.NEAR, 1 if len(word[0]) < 6 else edits)


def _other_number(word: tuple[str, ...]) -> list[tuple[str, ...]]:
    """The likely English singular of a plural, or plural of a singular. A wrong guess matches nothing."""
    text = word[0]
    if len(text) < _SHORT_STEM or not text.isascii() or not text.isalpha():
        return []
    if text.endswith("ies"):
        return [(text[:-3] + "y",), (text[:-1],)]
    if text.endswith(("ches", "shes", "sses", "xes")):
        return [(text[:-2],)]
    if text.endswith("s"):
        return [(text[:-1],)] if len(text) > _SHORT_STEM and not text.endswith("ss") else []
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
    plain = [term for term in terms if term.how is How.EQUAL]
    for kinds, ranking in ((_PREFERRED, terms), (OTHER_LABELS, plain)):
        tiers.append(Either(tuple(replace(term, kinds=kinds) for term in ranking if kinds[0] in term.kinds)))
    return Plan((*tiers, All()), found)


def whole_label(text: str, kinds: tuple[Kind, ...] = (*LABELS, Kind.NOTATION)) -> Plan:
    """Labels that fit a text with `*` in it from end to end, as Skosmos searches."""
    labels = tuple(kind for kind in kinds if kind in LABELS)
    if not text.strip("* "):
        return Plan((All(),))
    key = pattern_key(text.replace("?", " ")) if "*" in text else analyse(text).key
    one_stem = key.endswith("*") and key[:-1].isalnum() and analyse(key[:-1]).tokens == [key[:-1]]
    ways = [syntax.pattern(labels, Form.HEAD if one_stem else Form.WHOLE, key)]
    if Kind.NOTATION in kinds:
        ways.append(syntax.pattern((Kind.NOTATION,), Form.WHOLE, code_key(text)))
    exact = Match(labels, Form.WHOLE, (key.strip("*"),))
    return Plan((exact, All()), Either(tuple(ways)))
