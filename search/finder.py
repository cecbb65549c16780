"""Answers a search on either back end: hits with their matching terms, facets, and a better spelling."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from rapidfuzz.distance import OSA

from registry.errors import InputError
from registry.i18n import gettext as _
from search import modes, syntax
from search.analysis import analyse, is_solo, language_key, located
from search.backends.base import WINDOW, Found, Index
from search.entries import Entry, document
from search.fields import FACETS, Kind
from search.marking import Marked, Marker
from search.matching import matches
from search.modes import Mode, Plan, Wording
from search.query import All, Among, Node, in_language

LONGEST_QUERY = 500
_FEW = 5
_MOST_LANGUAGES = 40


@dataclass(frozen=True)
class Question:
    """`language` narrows the search to one language's texts. `reading` only says which the reader prefers."""

    text: str
    mode: Mode = Mode.AUTO
    language: str = ""
    reading: str = ""
    filters: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    offset: int = 0
    limit: int = 20
    facets: bool = False


@dataclass(frozen=True)
class Hit:
    entry: Entry
    match: Marked | None


@dataclass
class Answer:
    """`suggestion` is the "did you mean". `plan` is what was looked for in the end."""

    count: int = 0
    hits: list[Hit] = field(default_factory=list)
    facets: dict[str, dict[str, int]] = field(default_factory=dict)
    suggestion: str = ""
    plan: Plan | None = None


class Finder:
    """Searches the part of an index within `scope`. `load` gives the entries that may still be shown."""

    def __init__(
        self, index: Index | None, scope: Node, load: Callable[[list[int]], Mapping[int, Entry]]
    ) -> None:
        self.index = index
        self.scope = scope
        self.load = load

    def search(self, question: Question) -> Answer:
        question = _tidied(question)
        if not question.text:
            return Answer()
        wording = _wording(question)
        if question.mode is Mode.BOOLEAN or self._means_boolean(question, wording):
            return self.run(modes.boolean(question.text), question)
        if question.mode is Mode.AUTO:
            answer = self.run(wording.ordinary(), question)
            if answer.count >= _FEW or (answer.count and self._count(wording.exact(), question)):
                return answer
            return self._with_typos(wording.forgiving, question)
        if question.mode is Mode.FUZZY:
            return self._with_typos(wording.fuzzy, question)
        answer = self.run(wording.exact() if question.mode is Mode.EXACT else wording.prefix(), question)
        if not answer.count:
            near = replace(question, mode=Mode.FUZZY, offset=0, limit=_FEW, facets=False)
            answer.suggestion = self.search(near).suggestion
        return answer

    def complete(self, question: Question) -> list[Hit]:
        """Type-ahead. Looks inside labels only if too few begin with the text, and for typos last."""
        question = _tidied(question)
        if not question.text:
            return []
        wording = _wording(question)
        for plan in wording.widening():
            found = self._find(plan, question)
            if found.count >= question.offset + question.limit:
                break
        if not found.count:
            found = self._find(plan := wording.fuzzy(1), question)
        return self._hits(found, plan, question)

    def run(self, plan: Plan, question: Question) -> Answer:
        found = self._find(plan, question)
        hits = self._hits(found, plan, question)
        if "language" in found.facets:
            found.facets["language"] = self._languages(plan, question, found, hits)
        return Answer(found.count, hits, found.facets, plan=plan)

    def records(self, plan: Plan, question: Question, limit: int = WINDOW) -> list[int]:
        """The best matches as record numbers alone, for narrowing by what the index does not hold."""
        return self._find(plan, replace(question, offset=0, limit=limit, facets=False)).records

    def _means_boolean(self, question: Question, wording: Wording) -> bool:
        """A label such as `M*A*S*H` or `ROCK AND ROLL`, typed just as it is written, is not syntax."""
        if question.mode is not Mode.AUTO or not syntax.looks_boolean(question.text):
            return False
        same = self.load(self.records(wording.exact(), question, _FEW)).values()
        return not any(term.text.strip() == question.text for entry in same for term in entry.terms)

    def _within(self, question: Question) -> list[Node]:
        return [
            self.scope,
            *(Among(name, tuple(values)) for name, values in question.filters.items() if values),
        ]

    def _count(self, plan: Plan, question: Question) -> int:
        return self._find(plan, replace(question, offset=0, limit=0, facets=False)).count

    def _find(self, plan: Plan, question: Question) -> Found:
        if self.index is None:
            return Found(0, [])
        query, tiers = plan.condition or All(), plan.tiers
        if question.language:
            language = language_key(question.language)
            query, tiers = _in(query, language), tuple(in_language(tier, language) for tier in tiers)
        offset = min(question.offset, WINDOW)
        return self.index.search(
            All((query, *self._within(question))),
            tiers,
            offset=offset,
            limit=min(question.limit, WINDOW - offset),
            facets=FACETS if question.facets else (),
        )

    def _languages(self, plan: Plan, question: Question, found: Found, hits: list[Hit]) -> dict[str, int]:
        """How many concepts match in each language. The index's own facet only says which they have."""
        present = list(found.facets["language"])[:_MOST_LANGUAGES]
        if question.language or len(present) < 2 or self.index is None:
            return dict.fromkeys(
                [language_key(question.language)] if question.language else present, found.count
            )
        queries = {language: _in(plan.found, language) for language in present}
        if len(hits) == found.count:
            documents = [document(hit.entry, ()) for hit in hits]
            counts = {
                name: sum(matches(query, each) for each in documents) for name, query in queries.items()
            }
        else:
            counts = self.index.counts(All(tuple(self._within(question))), queries)
        return {language: count for language, count in sorted(counts.items(), key=lambda c: -c[1]) if count}

    def _hits(self, found: Found, plan: Plan, question: Question) -> list[Hit]:
        entries = self.load(found.records) if found.records else {}
        query = in_language(plan.found, language_key(question.language)) if question.language else plan.found
        marker = Marker(query, (question.language, question.reading))
        hits = [
            Hit(entries[record], marker.best(entries[record]))
            for record in found.records
            if record in entries
        ]
        # The index cannot tell "Polish" from "polish", or "résumé" from "resume".
        return sorted(hits, key=lambda hit: question.text not in hit.entry.texts(Kind.PREFERRED))

    def _with_typos(self, plan: Callable[[int], Plan], question: Question) -> Answer:
        """One typo in each word, or else two. Suggests only from hits, so nothing that may not be seen."""
        answer = self.run(plan(1), question)
        if not answer.count and plan(2) != plan(1):
            answer = self.run(plan(2), question)
        if answer.hits and not question.offset:
            answer.suggestion = _respelled(
                question.text, [hit.match for hit in answer.hits[:_FEW] if hit.match]
            )
        return answer


def _in(query: Node, language: str) -> Node:
    return All((Among("language", (language,)), in_language(query, language)))


def _wording(question: Question) -> Wording:
    return Wording(question.text, language_key(question.reading) if question.reading else "")


def _tidied(question: Question) -> Question:
    if len(question.text) > LONGEST_QUERY:
        raise InputError(_("A query can have at most %(count)s characters.") % {"count": LONGEST_QUERY})
    text = question.text.encode(errors="replace").decode().replace("\0", " ").strip()
    return replace(question, text=text if analyse(text).key else "")


def _respelled(text: str, marked: list[Marked]) -> str:
    """A label that is one typo from the text, or else the text with a label's words for its wrong ones."""
    key = analyse(text).key
    for match in marked:
        if match.kind not in (Kind.PREFERRED, Kind.ALTERNATIVE):
            continue
        label = analyse(match.text).key
        if key in label if is_solo(key) else f"_{key}" in f"_{label}":
            return ""
        if OSA.distance(key, label) == 1:
            return match.text
        words = {token.text: match.text[token.start : token.end] for token in located(match.text)}
        respelled = text
        for token in reversed(located(text)):
            nearest = min(words, key=lambda word: OSA.distance(word, token.text), default="")
            if len(token.text) > 3 and 0 < OSA.distance(nearest, token.text) <= 2:
                word = words[nearest].lower() if text.islower() else words[nearest]
                respelled = respelled[: token.start] + word + respelled[token.end :]
        if respelled != text:
            return respelled
    return ""
