"""Proposes mappings between two vocabularies: names find the pairs, the hierarchy and rivals settle them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from registry.alignment.candidates import Index, Words, candidates
from registry.alignment.lexicon import PREFERRED, Lexicon, main_language
from registry.alignment.likeness import WORDS, Likeness, Scorer, is_same_name
from registry.alignment.outline import Outline
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.progress import Progress, portion, silent
from registry.rdf.namespaces import SKOS

DEFAULT_THRESHOLD = 0.78

LANGUAGES = gettext_noop("The names agree in %(languages)s languages.")
SYNONYM = gettext_noop("At least one of them is a synonym, not the preferred name.")
FOREIGN = gettext_noop("They are in different languages.")
ABOVE = gettext_noop("Their broader concepts match too.")
BELOW = gettext_noop("Some of their narrower concepts match too.")
OUTDONE = gettext_noop("Another concept fits better.")
AMBIGUOUS = gettext_noop("Other concepts fit as well.")

Pair = tuple[str, str]

_FLOOR = 0.3
_ANCHOR = 0.85
_EXACT = 0.87
_TIE = 0.015


@dataclass(frozen=True)
class Match:
    """`clauses` are `gettext_noop` sentences that take `params`: together they are the reason."""

    source: str
    target: str
    relation: str
    score: float
    clauses: tuple[str, ...]
    params: dict[str, str]
    same_name: bool = False

    @property
    def reason(self) -> str:
        return explain(self.clauses, self.params)


def explain(clauses: Collection[str], params: dict[str, str]) -> str:
    return " ".join(_(clause) % params for clause in clauses)


def match(
    source: Outline,
    target: Outline,
    threshold: float = DEFAULT_THRESHOLD,
    *,
    sources: Collection[str] | None = None,
    targets: Collection[str] | None = None,
    barred: Collection[Pair] = (),
    progress: Progress = silent,
) -> list[Match]:
    """Best first. `sources` and `targets` limit the concepts; a `barred` pair does not even compete."""
    progress(gettext_noop("Preparing names"), 0)
    untagged = main_language(source, target)
    probing, indexed = Lexicon(source, untagged, sources), Lexicon(target, untagged, targets)
    swapped = len(probing.chosen) < len(indexed.chosen)
    if swapped:
        probing, indexed, barred = indexed, probing, {(second, first) for first, second in barred}
    words = Words(indexed, probing)
    scorer = Scorer(probing, indexed, words)
    alike: dict[Pair, Likeness] = {}
    for pair in candidates(Index(indexed, words), probing, portion(progress, 0.25, 0.85)):
        if pair not in barred and (likeness := scorer.concepts(*pair)).score >= _FLOOR:
            alike[pair] = likeness
    progress(gettext_noop("Comparing hierarchies"), 0.85)
    anchors = _anchors(alike)
    for pair in _namesakes_below(anchors, probing, indexed):
        if pair not in barred and pair not in alike:
            alike[pair] = scorer.concepts(*pair)
    found = [
        _proposal(pair, alike[pair], score, clauses, swapped)
        for pair, score, clauses in _settled(alike, anchors, probing.outline, indexed.outline)
        if score >= threshold
    ]
    return sorted(found, key=lambda found: (-found.score, found.source, found.target))


def _anchors(alike: dict[Pair, Likeness]) -> dict[str, str]:
    """Strong pairs in which each concept is the other's only best."""
    scores = {pair: likeness.score for pair, likeness in alike.items() if likeness.score >= _ANCHOR}
    return {pair[0]: pair[1] for pair, lead, rivals in _standings(scores) if lead <= _TIE and rivals == 1}


def _standings(scores: dict[Pair, float]) -> Iterator[tuple[Pair, float, int]]:
    """Each pair, how far the best rival at either end leads it, and how many pairs share the lead there."""
    best: dict[tuple[int, str], float] = defaultdict(float)
    for pair, score in scores.items():
        for end in enumerate(pair):
            best[end] = max(best[end], score)
    tied = Counter(
        end for pair, score in scores.items() for end in enumerate(pair) if best[end] - score <= _TIE
    )
    for pair, score in scores.items():
        ends = list(enumerate(pair))
        yield pair, max(best[end] for end in ends) - score, max(tied[end] for end in ends)


def _namesakes_below(anchors: dict[str, str], first: Lexicon, second: Lexicon) -> Iterator[Pair]:
    """Children of one name under matched parents, all the way down. They become anchors in turn."""

    def children(lexicon: Lexicon, parent: str) -> dict[str, str]:
        below = (term for child in lexicon.outline.children.get(parent, ()) for term in lexicon.terms[child])
        return {term.spelling: term.concept for term in below if term.weight == PREFERRED}

    waiting = sorted(anchors.items())
    taken = set(anchors.values())
    for parent, other_parent in waiting:
        others = children(second, other_parent)
        for spelling, child in children(first, parent).items() if others else ():
            other = others.get(spelling)
            if other is not None and child in first.chosen and other in second.chosen:
                yield child, other
                if child not in anchors and other not in taken:
                    anchors[child] = other
                    taken.add(other)
                    waiting.append((child, other))


def _settled(
    alike: dict[Pair, Likeness], anchors: dict[str, str], first: Outline, second: Outline
) -> Iterator[tuple[Pair, float, list[str]]]:
    """Final scores: raised by matching neighbours, lowered by rivals."""
    above_anchors = {
        (parent, other_parent)
        for child, other in anchors.items()
        for parent in first.parents.get(child, ())
        for other_parent in second.parents.get(other, ())
    }
    scores, support = {}, {}
    for pair, likeness in alike.items():
        counterparts = [anchors[iri] for iri in first.ancestors(pair[0]) if iri in anchors]
        clauses, bonus = [], 0.0
        if counterparts and not set(counterparts).isdisjoint(second.ancestors(pair[1])):
            parents = second.parents.get(pair[1], ())
            direct = any(anchors.get(iri) in parents for iri in first.parents.get(pair[0], ()))
            clauses.append(ABOVE)
            bonus += 0.05 if direct else 0.02
        if pair in above_anchors:
            clauses.append(BELOW)
            bonus += 0.04
        scores[pair], support[pair] = likeness.score * 0.95 + bonus, clauses
    for pair, lead, rivals in _standings(scores):
        score, clauses = scores[pair], support[pair]
        if lead > _TIE:
            score, clauses = score * 0.8, [*clauses, OUTDONE]
        elif rivals > 1:
            score, clauses = score * (0.97 if rivals == 2 else 0.8), [*clauses, AMBIGUOUS]
        yield pair, round(min(score, 1.0), 3), clauses


def _proposal(pair: Pair, likeness: Likeness, score: float, clauses: list[str], swapped: bool) -> Match:
    first, second, wider = likeness.first, likeness.second, likeness.wider
    assert first and second
    if swapped:
        pair, first, second, wider = (pair[1], pair[0]), second, first, -wider
    if likeness.reason != WORDS:
        relation = SKOS.exactMatch if score >= _EXACT else SKOS.closeMatch
    elif score >= DEFAULT_THRESHOLD:
        relation = SKOS.closeMatch
    else:
        relation = {1: SKOS.broadMatch, 0: SKOS.relatedMatch, -1: SKOS.narrowMatch}[wider]
    reason = [likeness.reason]
    if first.lang != second.lang:
        reason.append(FOREIGN)
    if any(term.weight != PREFERRED and not (term.qualifier or term.implied) for term in (first, second)):
        reason.append(SYNONYM)
    if likeness.languages > 1:
        reason.append(LANGUAGES)
    params = {"source": first.text, "target": second.text, "languages": str(likeness.languages)}
    return Match(*pair, relation, score, (*reason, *clauses), params, is_same_name(likeness))
