"""A merged concept, and the preferred terms and definitions that are recommended for it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from registry.i18n import gettext, gettext_noop
from registry.metathesaurus.records import ENTRY, HIDDEN, PREFERRED, SourceConcept, Term
from registry.metathesaurus.rules import RANK
from registry.rdf.namespaces import SKOS

REASONS = {
    "only": gettext_noop("It is the only preferred term, and comes from %(source)s."),
    "all": gettext_noop("All %(total)s sources prefer it."),
    "most": gettext_noop("%(votes)s of %(total)s sources prefer it, more than any other term."),
    "rank": gettext_noop("The sources differ, and %(source)s ranks highest."),
    "entry": gettext_noop("No source prefers a term here. This is an entry term of %(source)s."),
}


class Placed(NamedTuple):
    """A term, with the source and the source concept that it comes from."""

    source: int
    concept: str
    term: Term


class Recommendation(NamedTuple):
    text: str
    reason: str
    source: int
    votes: int
    total: int

    def explained(self, source: str) -> str:
        return gettext(REASONS[self.reason]) % {"source": source, "votes": self.votes, "total": self.total}


class Definition(NamedTuple):
    """`source` is the IRI of a source vocabulary, or a citation in words."""

    text: str
    lang: str
    source: str


@dataclass(slots=True)
class MergedConcept:
    """`terms` are those of the members, but for any that a curator moved. Members are in order of rank."""

    iri: str
    members: list[SourceConcept]
    terms: list[Placed]
    preferred: dict[str, str]
    definitions: list[Definition] = field(default_factory=list)
    categories: list[str] = field(default_factory=list)
    identifier: str = ""
    successor: str = ""
    """For an identifier that is no longer used, the concept that it was merged into."""


def terms_of(members: Iterable[SourceConcept]) -> list[Placed]:
    return [Placed(member.source, member.iri, term) for member in members for term in member.terms]


def recommend(terms: Sequence[Placed], preference: str) -> dict[str, Recommendation]:
    """A term for each language in which a source prefers one. Failing any, entry terms stand in."""
    for role in (PREFERRED, ENTRY, HIDDEN):
        ballots: dict[str, dict[str, list[Placed]]] = {}
        for placed in terms:
            if placed.term.role == role:
                ballots.setdefault(placed.term.lang, {}).setdefault(placed.term.form, []).append(placed)
        if ballots:
            return {lang: _elect(list(forms.values()), preference) for lang, forms in ballots.items()}
    return {}


def _elect(candidates: list[list[Placed]], preference: str) -> Recommendation:
    """Spellings of one normalised form vote together, and the highest source's spelling is taken."""
    tally = sorted((-len({placed.source for placed in voters}), min(voters)) for voters in candidates)
    against, best = min(tally, key=lambda each: each[1]) if preference == RANK else tally[0]
    total = len({placed.source for voters in candidates for placed in voters})
    if best.term.role != PREFERRED:
        reason = "entry"
    elif len(tally) == 1:
        reason = "only" if total == 1 else "all"
    else:
        reason = "most" if preference != RANK and against < tally[1][0] else "rank"
    return Recommendation(best.term.text, reason, best.source, -against, total)


def recommend_definitions(members: Iterable[SourceConcept], sources: Sequence[str]) -> list[Definition]:
    """In each language, that of the highest source which gives one."""
    found: dict[str, Definition] = {}
    for member in members:
        for note in member.notes:
            if note.property == SKOS.definition:
                found.setdefault(note.lang, Definition(note.text, note.lang, sources[member.source]))
    return list(found.values())
