"""Groups source concepts that are synonyms, strongest evidence first, and sets doubtful merges aside.

No group can run away. It takes at most one concept from each source; an ambiguous term or an abbreviation
never joins concepts by itself; and groups joined by entry terms must each share a term with all the others.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from registry.i18n import gettext_noop
from registry.metathesaurus.evidence import Evidence, Holder
from registry.metathesaurus.records import PREFERRED, SourceConcept
from registry.metathesaurus.rules import IGNORE, MERGE, QUEUE, Rules
from registry.progress import Progress, silent
from registry.rdf.graph import building
from registry.rdf.namespaces import SKOS
from registry.text import fold

# How many groups that share one term are compared with each other. This keeps the work linear.
_RIVALS = 6
# An ambiguous entry term of more groups than this is not worth a person's time.
_COMMON = 3


class Ground(NamedTuple):
    """Why two source concepts might be one: a key of `GROUNDS`, and the term where there is one."""

    one: int
    other: int
    kind: str
    term: str = ""


class Doubt(NamedTuple):
    ground: Ground
    reason: str
    """A key of `DOUBTS`."""


@dataclass
class Grouping:
    """Source concepts are named by their place in the list that was grouped."""

    groups: list[list[int]]
    merges: list[Ground]
    doubts: list[Doubt]


class _Shared(NamedTuple):
    one: Holder
    other: Holder
    objection: str


def group(
    concepts: Sequence[SourceConcept],
    rules: Rules,
    established: Iterable[Sequence[int]] = (),
    progress: Progress = silent,
) -> Grouping:
    """`established` groups, such as those that curators made, stay whole and apart, but can gain members."""
    with building():
        progress(gettext_noop("Indexing terms"), 0)
        grouper = _Grouper(Evidence(concepts, rules.languages), established)
        progress(gettext_noop("Grouping synonyms"), 0.4)
        grouper.join_matches(rules.exact_matches)
        if rules.preferred_terms:
            grouper.join_preferred()
        progress(gettext_noop("Grouping synonyms"), 0.7)
        if rules.entry_terms != IGNORE:
            grouper.join_entries(rules.entry_terms)
        return grouper.finish()


class _Grouper:
    def __init__(self, evidence: Evidence, established: Iterable[Sequence[int]]) -> None:
        self.evidence = evidence
        self.leaders = list(range(len(evidence.concepts)))
        self.sources = [1 << concept.source for concept in evidence.concepts]
        self.established: set[int] = set()
        self.merges: list[Ground] = []
        self.doubts: list[Doubt] = []
        for members in established:
            self.established.add(members[0])
            for member in members:
                self.leaders[member] = members[0]
                self.sources[members[0]] |= self.sources[member]

    def find(self, place: int) -> int:
        leaders = self.leaders
        while leaders[place] != place:
            leaders[place] = leaders[leaders[place]]
            place = leaders[place]
        return place

    def join(self, ground: Ground, objection: str = "") -> bool:
        """Merge two groups, or note why not."""
        one, other = self.find(ground.one), self.find(ground.other)
        if one == other:
            return True
        if self.sources[one] & self.sources[other]:
            objection = objection or "distinct"
        elif one in self.established and other in self.established:
            objection = objection or "established"
        if objection:
            self.doubts.append(Doubt(ground, objection))
            return False
        if other in self.established:
            one, other = other, one
        self.leaders[other] = one
        self.sources[one] |= self.sources[other]
        self.merges.append(ground)
        return True

    def join_matches(self, exact_matches: bool) -> None:
        places, concepts = self.evidence.places, self.evidence.concepts
        for first, *others in places.values():
            for other in others:
                self.join(Ground(first, other, "same"))
        if not exact_matches:
            return
        outside: dict[str, int] = {}
        for place, concept in enumerate(concepts):
            for target in () if concept.deprecated else concept.targets(SKOS.exactMatch):
                other = places[target][0] if target in places else outside.setdefault(target, place)
                if not concepts[other].deprecated:
                    self.join(Ground(other, place, "exact"))

    def join_preferred(self) -> None:
        """Equal spellings go first, so that a source's singular and plural each find their own."""
        buckets = [
            preferred
            for holders in self.evidence.shared.values()
            if len(preferred := [holder for holder in holders if holder[1].role == PREFERRED]) > 1
        ]
        varied = []
        for holders in buckets:
            spellings: dict[str, list[Holder]] = {}
            for holder in holders:
                spellings.setdefault(fold(holder[1].text), []).append(holder)
            for alike in spellings.values():
                self._join_holders(alike)
            if len(spellings) > 1:
                varied.append(holders)
        for holders in varied:
            self._join_holders(holders)

    def _join_holders(self, holders: list[Holder]) -> None:
        leaders = {self.find(place) for place, _term in holders}
        if len(leaders) < 2:
            return
        ambiguous = len(leaders & self.established) > 1 or self.evidence.is_ambiguous(holders)
        rivals: list[Holder] = []
        for holder in holders:
            joined = any(self._join_pair(rival, holder, ambiguous) for rival in rivals)
            if not joined and len(rivals) < _RIVALS:
                rivals.append(holder)

    def _join_pair(self, one: Holder, other: Holder, ambiguous: bool) -> bool:
        evidence = self.evidence
        if self.find(one[0]) == self.find(other[0]):
            return True
        if evidence.concepts[one[0]].source == evidence.concepts[other[0]].source:
            return False
        objection = "ambiguous" if ambiguous else ""
        short = evidence.is_abbreviation(one), evidence.is_abbreviation(other)
        if any(short) and (
            not all(short)
            or len(one[1].text) < 3
            or (evidence.spelled_out(*one) and evidence.spelled_out(*other))
        ):
            objection = "abbreviation"
        if objection and evidence.supports(one[0], other[0], one[1].form):
            objection = ""
        if not objection and evidence.translations_differ(one[0], other[0]):
            objection = "translation"
        return self.join(Ground(one[0], other[0], "preferred", one[1].text), objection)

    def join_entries(self, rule: str) -> None:
        pairs = self._entry_pairs()
        objections = {pair: self._weigh(shared, rule) for pair, shared in pairs.items()}
        joined: dict[int, list[int]] = {}
        for pair in sorted(pairs, key=lambda pair: -len(pairs[pair])):
            best = min(
                pairs[pair], key=lambda s: (s.objection, PREFERRED not in (s.one[1].role, s.other[1].role))
            )
            left, right = (joined.get(self.find(leader), [leader]) for leader in pair)
            objection = objections[pair]
            if not objection and any(
                objections.get((min(a, b), max(a, b)), "chain") for a in left for b in right
            ):
                objection = "chain"
            ground = Ground(best.one[0], best.other[0], "entry", best.one[1].text)
            if left is not right and self.join(ground, objection):
                joined[self.find(pair[0])] = left + right

    def _entry_pairs(self) -> dict[tuple[int, int], list[_Shared]]:
        """For two groups, the terms that they share and that at least one of them does not prefer."""
        evidence = self.evidence
        pairs: dict[tuple[int, int], list[_Shared]] = {}
        for holders in evidence.shared.values():
            groups: dict[int, Holder] = {}
            for holder in holders:
                leader = self.find(holder[0])
                if leader not in groups or holder[1].role == PREFERRED:
                    groups[leader] = holder
            if len(groups) < 2:
                continue
            objection = ""
            if any(map(evidence.is_abbreviation, groups.values())):
                objection = "abbreviation"
            elif len(groups) > _RIVALS or evidence.is_ambiguous(holders):
                objection = "ambiguous"
            for one, other in combinations(sorted(groups)[:_RIVALS], 2):
                preferring = (groups[one][1].role, groups[other][1].role).count(PREFERRED)
                if preferring == 2 or (objection and not preferring and len(groups) > _COMMON):
                    continue
                # A source that tells the two apart has answered the question.
                if not self.sources[one] & self.sources[other]:
                    pairs.setdefault((one, other), []).append(_Shared(groups[one], groups[other], objection))
        return pairs

    def _weigh(self, shared: list[_Shared], rule: str) -> str:
        """The objection to merging two groups on these terms, if there is one."""
        sound = [each for each in shared if not each.objection]
        if not sound:
            return shared[0].objection
        if rule in (MERGE, QUEUE):
            return "" if rule == MERGE else "entry"
        # Each lists the other's preferred term, or one does and they agree in a second language.
        names = [
            any(s.one[1].role == PREFERRED for s in sound),
            any(s.other[1].role == PREFERRED for s in sound),
        ]
        languages, wordings = zip(*(each.one[1].form.split(":", 1) for each in sound), strict=True)
        translated = len(set(languages)) > 1 and len(set(wordings)) > 1
        return "" if all(names) or (any(names) and translated) else "entry"

    def finish(self) -> Grouping:
        groups: dict[int, list[int]] = {}
        for place in range(len(self.leaders)):
            groups.setdefault(self.find(place), []).append(place)
        doubts: dict[frozenset[int], Doubt] = {}
        for doubt in self.doubts:
            if len(ends := frozenset(map(self.find, doubt.ground[:2]))) == 2:
                doubts.setdefault(ends, doubt)
        return Grouping(list(groups.values()), self.merges, list(doubts.values()))
