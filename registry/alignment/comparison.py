"""Compares two vocabularies: their sizes by level, what they share, and what only one of them covers."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from registry.alignment.matcher import Match, match
from registry.alignment.outline import Outline
from registry.progress import Progress, silent

DEFAULT_SIMILARITY = 0.7

SAME, SIMILAR, ONLY_FIRST, ONLY_SECOND = KINDS = ("same", "similar", "only-first", "only-second")


class Category(NamedTuple):
    """`labels` and `parent` map a language tag to a preferred label."""

    iri: str
    code: str
    level: int
    labels: dict[str, str]
    parent: dict[str, str]


class Row(NamedTuple):
    """`branch` counts the categories that the other vocabulary lacks from here down, where it lacks all."""

    kind: str
    first: Category | None
    second: Category | None
    score: float | None = None
    clauses: tuple[str, ...] = ()
    params: dict[str, str] | None = None
    branch: int = 0


class Tally(NamedTuple):
    """The categories of one vocabulary at one level. Each is counted once, under its best counterpart."""

    total: int
    same: int
    similar: int
    alone: int


class Level(NamedTuple):
    level: int
    first: Tally
    second: Tally


@dataclass
class Result:
    levels: list[Level]
    rows: list[Row]


def compare(
    first: Outline,
    second: Outline,
    threshold: float = DEFAULT_SIMILARITY,
    first_levels: Collection[int] = (),
    second_levels: Collection[int] = (),
    progress: Progress = silent,
) -> Result:
    """No levels means all of them. Equal preferred names are the same whatever the threshold."""
    sources, targets = _at_levels(first, first_levels), _at_levels(second, second_levels)
    found = match(first, second, 0, sources=sources, targets=targets, progress=progress)
    rows = [
        Row(
            SAME if pair.same_name else SIMILAR,
            _category(first, pair.source),
            _category(second, pair.target),
            pair.score,
            pair.clauses,
            pair.params,
        )
        for pair in _best([pair for pair in found if pair.same_name or pair.score >= threshold])
    ]
    rows.sort(key=lambda row: (row.kind != SAME, 0 if row.kind == SAME else -(row.score or 0), _order(row)))
    kinds_first = {row.first.iri: row.kind for row in reversed(rows) if row.first}
    kinds_second = {row.second.iri: row.kind for row in reversed(rows) if row.second}
    only_first = [Row(ONLY_FIRST, it, None, branch=n) for it, n in _lacking(first, sources, kinds_first)]
    only_second = [Row(ONLY_SECOND, None, it, branch=n) for it, n in _lacking(second, targets, kinds_second)]
    tallies = _tallies(first, sources, kinds_first), _tallies(second, targets, kinds_second)
    empty = Tally(0, 0, 0, 0)
    return Result(
        [
            Level(n, tallies[0].get(n, empty), tallies[1].get(n, empty))
            for n in sorted(tallies[0] | tallies[1])
        ],
        [*rows, *sorted(only_first, key=_order), *sorted(only_second, key=_order)],
    )


def _best(pairs: list[Match]) -> Iterator[Match]:
    """Each category's best counterpart, from pairs that come best first."""
    sources, targets = set(), set()
    for pair in pairs:
        if pair.source not in sources or pair.target not in targets:
            sources.add(pair.source)
            targets.add(pair.target)
            yield pair


def _order(row: Row) -> tuple[int, str, str]:
    category = row.first or row.second
    assert category
    return category.level, category.code, category.iri


def _at_levels(outline: Outline, levels: Collection[int]) -> set[str]:
    return {iri for iri, level in outline.levels.items() if not levels or level in levels}


def _category(outline: Outline, iri: str) -> Category:
    parents = outline.parents.get(iri)
    above = outline.labels(parents[0]) if parents else {}
    return Category(iri, outline.codes.get(iri, ""), outline.levels[iri], outline.labels(iri), above)


def _lacking(outline: Outline, chosen: set[str], matched: Collection[str]) -> list[tuple[Category, int]]:
    touched = list(matched)
    shared = set(touched)
    for iri in touched:
        above = [parent for parent in outline.parents.get(iri, ()) if parent not in shared]
        shared.update(above)
        touched.extend(above)
    levels = outline.levels
    sizes: Counter[str] = Counter()
    # Deepest first. A category with several parents counts under one of them.
    for iri in sorted(levels, key=lambda iri: -levels[iri]):
        sizes[iri] += iri in chosen
        if parent := next((up for up in outline.parents.get(iri, ()) if levels[up] < levels[iri]), None):
            sizes[parent] += sizes[iri]
    return [(_category(outline, iri), 0 if iri in shared else sizes[iri]) for iri in chosen - set(matched)]


def _tallies(outline: Outline, chosen: set[str], kinds: dict[str, str]) -> dict[int, Tally]:
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    for iri in chosen:
        counts[outline.levels[iri]][kinds.get(iri, "")] += 1
    return {level: Tally(n.total(), n[SAME], n[SIMILAR], n[""]) for level, n in counts.items()}
