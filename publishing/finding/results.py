"""A hit as it is shown: in the language that suits its reader, with its vocabulary and matching term."""

from dataclasses import dataclass, field
from functools import cached_property

from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from publishing.routing import query_string, route_path
from registry.models import Record, State
from registry.text import pick_language
from search.audiences import Audience
from search.entries import CURRENT
from search.fields import Kind
from search.finder import Hit, Question

STATUSES = {CURRENT: _("In use"), **{state.value: state.label for state in (State.SUPERSEDED, State.RETIRED)}}
_KINDS = {
    Kind.PREFERRED: _("Preferred label"),
    Kind.ALTERNATIVE: _("Alternative label"),
    Kind.NOTATION: _("Notation"),
    Kind.IDENTIFIER: _("Identifier"),
    Kind.DEFINITION: _("Definition"),
}


@dataclass
class Result:
    hit: Hit
    record: Record
    languages: tuple[str, ...]
    parents: list[str] = field(default_factory=list)

    @cached_property
    def label(self) -> str:
        return self.record.label(*self.languages)

    @cached_property
    def lang(self) -> str:
        return pick_language(self.record.labels, *self.languages) or ""

    @property
    def heading(self) -> list[tuple[str, bool]]:
        """The label, in runs that are marked or not."""
        match = self.hit.match
        return match.pieces() if match and match.text.strip() == self.label else [(self.label, False)]

    @property
    def via(self) -> str:
        """The kind of the matching term, where that is not the label shown and may be shown."""
        match = self.hit.match
        return str(_KINDS.get(match.kind, "")) if match and match.text.strip() != self.label else ""

    @property
    def definition(self) -> str:
        terms = reversed(self.hit.entry.terms)
        definitions = {term.lang: term.text for term in terms if term.kind is Kind.DEFINITION}
        return definitions.get(pick_language(definitions, self.lang, *self.languages) or "", "")

    @property
    def status(self) -> str:
        """Empty for a concept in use."""
        return "" if self.hit.entry.status == CURRENT else str(STATUSES[self.hit.entry.status])

    @property
    def url(self) -> str:
        return self._address("concept")

    @property
    def hierarchy_url(self) -> str:
        return self._address("hierarchy")

    @property
    def vocabulary_url(self) -> str:
        return route_path("vocabulary", self.record.vocabulary.token)

    def _address(self, route: str) -> str:
        path = route_path(route, self.record.vocabulary.token)
        return path + query_string(iri=self.record.iri, lang=self.lang)


def results(audience: Audience, hits: list[Hit], question: Question, chosen: str = "") -> list[Result]:
    """Unless the reader has `chosen` a language, someone who types Chinese is answered in Chinese."""
    found = []
    for hit in hits:
        record = audience.records[hit.entry.record]
        typed = hit.match.lang if hit.match else ""
        wanted = (chosen, typed, question.language, get_language() or "", record.vocabulary.language)
        found.append(Result(hit, record, tuple(filter(None, wanted))))
    return found


def add_parents(audience: Audience, found: list[Result]) -> None:
    parents = audience.parents([result.record.pk for result in found])
    for result in found:
        above = parents.get(result.record.pk, [])[:3]
        result.parents = [parent.label(result.lang, *result.languages) for parent in above]
