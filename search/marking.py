"""Finds which of a concept's terms answered a query, and which part of it to mark."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from search.analysis import analyse, code_key, language_key, located
from search.entries import Entry, Term, is_chinese
from search.fields import CODES, IN_A_LANGUAGE, LABELS, Form, Kind
from search.matching import token_test
from search.pinyin import readings
from search.query import How, Match, Node, wanted

_EXCERPT = 200
_ORDER = {kind: -place for place, kind in enumerate(Kind)}
_QUALITY = {How.EQUAL: 1.0, How.PREFIX: 0.9, How.PATTERN: 0.9, How.NEAR: 0.7}

Quality = tuple[float, int, float]
"""How well a term matches as a whole, in how many words, and in how many letters."""
Marks = dict[int, int]
"""For the number of a token, how many of its characters matched."""


@dataclass(frozen=True)
class Marked:
    """A term that matched. A hidden label has no text here: it is never shown."""

    kind: Kind
    text: str
    lang: str
    spans: tuple[tuple[int, int], ...] = ()

    def pieces(self) -> list[tuple[str, bool]]:
        """The text in runs that are marked or not. A long definition is cut down to around its first mark."""
        start, end = 0, len(self.text)
        if end > _EXCERPT and self.kind is Kind.DEFINITION:
            start = max(0, min(self.spans[0][0] - _EXCERPT // 4, end - _EXCERPT)) if self.spans else 0
            end = start + _EXCERPT
        found, place = [("…" if start else "", False)], start
        for first, last in self.spans:
            if last <= end:
                found += [(self.text[place:first], False), (self.text[first:last], True)]
                place = last
        found.append((self.text[place:end] + ("…" if end < len(self.text) else ""), False))
        return [piece for piece in found if piece[0]]


class Marker:
    """Runs a query's tests again, on the few concepts of one page of results."""

    def __init__(self, query: Node, languages: Sequence[str] = ()) -> None:
        self.tests: dict[Kind, list[Match]] = {kind: [] for kind in Kind}
        for match in dict.fromkeys(wanted(query)):
            for kind in match.kinds:
                self.tests[kind].append(match)
        self.languages = [language_key(tag) for tag in languages if tag]
        # Most terms match nothing, and these tell so quickly.
        direct = {match for kind in IN_A_LANGUAGE for match in self.tests[kind]}
        self._words = {match.tokens[0] for match in direct if match.how is How.EQUAL}
        self._stems = tuple({match.tokens[0] for match in direct if match.how is How.PREFIX})
        others = {
            (match.tokens, match.how): match for match in direct if match.how in (How.NEAR, How.PATTERN)
        }
        self._others = [token_test(replace(match, edits=2)) for match in others.values()]

    def best(self, entry: Entry) -> Marked | None:
        """The term that answers most of the query; of equals, the one that the reader would expect."""
        best = self._best([*entry.terms, Term(Kind.IDENTIFIER, entry.iri)], self.test)
        if self.tests[Kind.PINYIN] and (best is None or best[1].kind is Kind.DEFINITION):
            best = self._best(entry.terms, self._test_sound) or best
        if best is None:
            return None
        _rank, term, marks = best
        if term.kind is Kind.HIDDEN:
            return Marked(term.kind, "", "")
        return Marked(term.kind, term.text, term.lang, _spans(term, marks))

    def _best(
        self, terms: list[Term], test: Callable[[Term], tuple[Quality, Marks]]
    ) -> tuple[tuple, Term, Marks] | None:
        ranked = []
        for term in terms:
            quality, marks = test(term)
            if marks:
                familiar = language_key(term.lang) in self.languages
                whole, words, letters = quality
                fit = (term.kind is not Kind.DEFINITION, whole, words)
                rank = (*fit, familiar, letters, _ORDER[term.kind], -len(term.text))
                ranked.append((rank, term, marks))
        return max(ranked, key=lambda each: each[0], default=None)

    def test(self, term: Term) -> tuple[Quality, Marks]:
        """How well a term matches as it is written, and where."""
        tests = self.tests[term.kind]
        if term.kind in CODES:
            return _judged(tests, [code_key(term.text)], code_key(term.text))
        tokens, key = analyse(term.text)
        texts = (*tokens, key)
        if (
            self._words.isdisjoint(texts)
            and not any(text.startswith(self._stems) for text in texts)
            and not any(passes(text) for passes in self._others for text in texts)
        ):
            return (0, 0, 0), {}
        language = language_key(term.lang)
        return _judged([match for match in tests if match.language in ("", language)], tokens, key)

    def _test_sound(self, term: Term) -> tuple[Quality, Marks]:
        if term.kind not in LABELS or not is_chinese(term.text, language_key(term.lang)):
            return (0, 0, 0), {}
        tokens = analyse(term.text).tokens
        tried = (_judged(self.tests[Kind.PINYIN], list(way), "".join(way)) for way in readings(tokens))
        quality, marks = max(tried, key=lambda each: each[0])
        return quality, {number: len(tokens[number]) for number in marks}


def _judged(tests: list[Match], tokens: list[str], key: str) -> tuple[Quality, Marks]:
    marks: Marks = {}
    worth: dict[str, float] = {}
    whole = 0.0
    for match in tests:
        found = _marks(match, tokens, key)
        for number, length in found.items():
            marks[number] = max(length, marks.get(number, 0))
            worth[tokens[number]] = max(length * _QUALITY[match.how], worth.get(tokens[number], 0))
        if found and match.form is Form.WHOLE and match.how in (How.EQUAL, How.NEAR):
            whole = max(whole, 1 if match.tokens[0] == key else _QUALITY[match.how] / 2)
    return (whole, len(worth), sum(worth.values())), marks


def _marks(match: Match, tokens: list[str], key: str) -> Marks:
    text, size = match.tokens[0], len(match.tokens)
    if size > 1:
        starts = (
            n
            for n, token in enumerate(tokens)
            if token == text and tuple(tokens[n : n + size]) == match.tokens
        )
        return {number: len(tokens[number]) for start in starts for number in range(start, start + size)}
    passes = token_test(match)
    if match.form is not Form.WHOLE:
        tried = tokens[:1] if match.form is Form.HEAD else tokens
        prefix = match.how is How.PREFIX
        return {number: len(text if prefix else token) for number, token in enumerate(tried) if passes(token)}
    if not passes(key):
        return {}
    length = len(text.replace("_", "") if len(tokens) > 1 else text) if match.how is How.PREFIX else len(key)
    before = accumulate(map(len, tokens), initial=0)
    return {
        n: min(len(token), length - at)
        for n, (token, at) in enumerate(zip(tokens, before, strict=False))
        if at < length
    }


def _spans(term: Term, marks: Marks) -> tuple[tuple[int, int], ...]:
    tokens = [] if term.kind in CODES else located(term.text)
    if not tokens:
        return ((0, len(term.text)),)
    spans: list[tuple[int, int]] = []
    for number, token in enumerate(tokens):
        if number not in marks:
            continue
        # Folding may change a word's length (ß, ﬁ); such a word is marked whole.
        end = token.start + marks[number] if token.end - token.start == len(token.text) else token.end
        if spans and not term.text[spans[-1][1] : token.start].strip():
            spans[-1] = (spans[-1][0], end)
        else:
            spans.append((token.start, end))
    return tuple(spans)
