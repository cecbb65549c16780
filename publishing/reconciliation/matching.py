"""Finds and scores the concepts that a cell of a table may stand for."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, Field
from rapidfuzz import fuzz

from publishing.finding.results import Result, add_parents, results
from publishing.reconciliation.properties import NAMES, Properties
from registry.rdf.namespaces import SKOS
from registry.store.snapshot import Snapshot
from search.analysis import analyse, code_key
from search.audiences import Public
from search.entries import CURRENT, Entry
from search.fields import CODES, Kind
from search.finder import LONGEST_QUERY, Question
from search.modes import Wording

_CONSIDERED, _MOST = 15, 100
_EXACT = {Kind.PREFERRED: 100, Kind.NOTATION: 98, Kind.IDENTIFIER: 98, Kind.ALTERNATIVE: 95, Kind.HIDDEN: 92}
_SURE, _BEST_INEXACT = 90, 85
_NAMING = ("notation", "identifier", "prefLabel", "altLabel")


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value in (None, "") else [value]


class Reference(BaseModel):
    id: str


class Condition(BaseModel):
    """Another column of the same row, as a property of the concept."""

    pid: str
    v: Annotated[list[Reference | str | bool | int | float], BeforeValidator(_listed)]

    @property
    def texts(self) -> list[str]:
        return [value.id if isinstance(value, Reference) else str(value) for value in self.v]


class CellQuery(BaseModel):
    query: str | int | float = ""
    type: Annotated[list[str], BeforeValidator(_listed)] = []
    type_strict: Literal["any", "should", "all"] = "any"
    limit: float = Field(5, ge=0, allow_inf_nan=False)
    properties: list[Condition] = Field([], max_length=20)

    @property
    def text(self) -> str:
        named = (text for each in self.properties if each.pid in _NAMING for text in each.texts)
        return (str(self.query).strip() or next(named, ""))[:LONGEST_QUERY]


class Matcher:
    """A vocabulary's concept schemes are offered as its types."""

    def __init__(self, snapshot: Snapshot, lang: str) -> None:
        self.audience = Public([snapshot.vocabulary])
        self.properties = Properties(snapshot, lang)
        self.lang = lang

    def candidates(self, cell: CellQuery) -> list[dict[str, Any]]:
        if not analyse(cell.text).key:
            return []
        limit, types = int(min(cell.limit, _MOST)), [name for name in cell.type if name != SKOS.Concept]
        is_scheme = all(name in self.properties.types for name in types)
        narrowing = {"scheme" if is_scheme else "type": types if SKOS.Concept not in cell.type else []}
        question = Question(cell.text, reading=self.lang, filters=narrowing, limit=max(limit, _CONSIDERED))
        wording, finder = Wording(cell.text), self.audience.complete_finder()
        hits = finder.run(wording.resembling(), question).hits
        if cell.type_strict == "all":
            hits = [hit for hit in hits if {*types} <= {*hit.entry.schemes, *hit.entry.types}]
        found = results(self.audience, hits, question, self.lang)
        scored = sorted(zip(self._scores(cell, found), found, strict=True), key=lambda pair: -pair[0])
        add_parents(self.audience, [result for _score, result in scored[:limit]])
        # Only one exact and undisputed candidate that is still in use is matched without a person's look.
        top = [score for score, _result in scored[:2]] + [0, 0]
        is_sure = top[0] >= _SURE and top[1] < top[0]
        return [
            self.entity(result) | {"score": score, "match": is_sure and not place, "type": self.types(result)}
            for place, (score, result) in enumerate(scored[:limit])
        ]

    def entity(self, result: Result) -> dict[str, Any]:
        about = [result.status, "; ".join(result.parents), result.definition[:200]]
        return {"id": result.record.iri, "name": result.label, "description": " · ".join(filter(None, about))}

    def types(self, result: Result) -> list[dict[str, str]]:
        names = self.properties.types
        return [
            {"id": iri, "name": names[iri]}
            for iri in (SKOS.Concept, *result.hit.entry.schemes)
            if iri in names
        ]

    def _scores(self, cell: CellQuery, found: list[Result]) -> list[float]:
        scores = [_likeness(cell.text, result.hit.entry) for result in found]
        for condition in cell.properties:
            if condition.texts and condition.pid in NAMES:
                agreeing = self.properties.agreeing(
                    [result.record for result in found], condition.pid, condition.texts
                )
                scores = [
                    s if r.record.iri in agreeing else s * 0.8 for s, r in zip(scores, found, strict=True)
                ]
        return [round(score, 1) for score in scores]


def _likeness(text: str, entry: Entry) -> float:
    """From 0 to 100. Only an equal label or code, of a concept in use, reaches 90."""
    key, code = analyse(text).key, code_key(text)
    best = 100.0 if text == entry.iri else 0.0
    for kind, written, _lang in entry.terms:
        if kind in CODES:
            best = max(best, _EXACT[kind] * (code_key(written) == code))
        elif kind in _EXACT and (label := analyse(written).key) == key:
            best = max(best, _EXACT[kind])
        elif kind in _EXACT:
            reordered = fuzz.token_sort_ratio(key.replace("_", " "), label.replace("_", " "))
            best = max(best, max(fuzz.ratio(key, label), reordered) * _BEST_INEXACT * _EXACT[kind] / 10_000)
    return best if entry.status == CURRENT else best * 0.85
