"""Finds which of a concept's terms answered a query, and which part of it to mark."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import accumulate

from rapidfuzz.distance import OSA

from search.analysis import analyse, code_key, language_key, located
from search.entries import Entry, Term, is_chinese
from search.fields import CODES, LABELS, Form, Kind
from search.pinyin import readings
from search.query import How, Match, Node, wanted

_EXCERPT = 200
_ORDER = {kind: -place for place, kind in enumerate(Kind)}
_QUALITY = {How.EQUAL: 1.0, How.PREFIX: 0.9, How.PATTERN: 0.9, How.NEAR: 0.7}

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

    def best(self, entry: Entry) -> Marked | None:
        """The term that answers most of the query; of equals, the one that the reader would expect."""
        best: tuple[tuple, Term, Marks] | None = None
        for term in (*entry.terms, Term(Kind.IDENTIFIER, entry.iri)):
            quality, marks = self.test(term)
            if marks:
                familiar = language_key(term.lang) in self.languages
                rank = (
                    term.kind is not Kind.DEFINITION,
                    quality,
                    _ORDER[term.kind],
                    familiar,
                    -len(term.text),
                )
                if best is None or rank > best[0]:
                    best = rank, term, marks
        if best is None:
            return None
        _rank, term, marks = best
        if term.kind is Kind.HIDDEN:
            return Marked(term.kind, "", "")
        return Marked(term.kind, term.text, term.lang, _spans(term, marks))

    def test(self, term: Term) -> tuple[tuple[float, float], Marks]:
        """How well a term matches (as a whole, and in its parts), and where."""
        if not self.tests[term.kind]:
            return (0, 0), {}
        language = language_key(term.lang)
        tokens, key = (
            ([code_key(term.text)], code_key(term.text)) if term.kind in CODES else analyse(term.text)
        )
        marks: Marks = {}
        worth: dict[int, float] = {}
        whole = 0.0
        for match, found in self._matches(term.kind, language, tokens, key):
            for number, length in found.items():
                marks[number] = max(length, marks.get(number, 0))
                worth[number] = max(length * _QUALITY[match.how], worth.get(number, 0))
            if found and match.form is Form.WHOLE and match.how in (How.EQUAL, How.NEAR):
                whole = max(whole, 1 if match.tokens[0] == key else _QUALITY[match.how] / 2)
        distinct = {tokens[number]: value for number, value in worth.items()}
        return (whole, sum(distinct.values())), marks

    def _matches(
        self, kind: Kind, language: str, tokens: list[str], key: str
    ) -> Iterator[tuple[Match, Marks]]:
        for match in self.tests[kind]:
            if match.language in ("", language) or kind in CODES:
                yield match, _marks(match, tokens, key)
        if self.tests[Kind.PINYIN] and kind in LABELS and is_chinese(key, language):
            for reading in readings(tokens):
                for match in self.tests[Kind.PINYIN]:
                    found = _marks(match, list(reading), "".join(reading))
                    yield match, {number: len(tokens[number]) for number in found}


def _marks(match: Match, tokens: list[str], key: str) -> Marks:
    text, size = match.tokens[0], len(match.tokens)
    if size > 1:
        starts = (
            n
            for n, token in enumerate(tokens)
            if token == text and tuple(tokens[n : n + size]) == match.tokens
        )
        return {number: len(tokens[number]) for start in starts for number in range(start, start + size)}
    passes = _test(match)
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


def _test(match: Match) -> Callable[[str], bool]:
    text = match.tokens[0]
    if match.how is How.PREFIX:
        return lambda token: token.startswith(text)
    if match.how is How.PATTERN:
        return lambda token: fnmatchcase(token, text.replace("[", "[[]"))
    if match.how is How.NEAR:
        return lambda token: OSA.distance(token, text, score_cutoff=match.edits) <= match.edits
    return text.__eq__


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
