"""Finds the columns that are levels of a hierarchy, and puts them in order."""

import re
from collections import Counter
from itertools import pairwise, takewhile

from registry.formats.tables.evidence import Evidence
from registry.formats.tables.headers import squeezed
from registry.formats.tables.model import Column, Layout, Role
from registry.rdf.namespaces import DCTERMS, SKOS


def make_levels(columns: list[Column]) -> None:
    for column in columns:
        column.meaning, column.level, column.certainty = Role.LEVEL, 0, 0


def find_levels(cells: Evidence) -> None:
    """For a sheet whose headings name no levels and no parents, although one may seem to name the label."""
    plan = cells.plan
    if cells.used(Role.LEVEL, Role.LEVEL_CODE, Role.PATH):
        return
    if plan.layout == Layout.LEVELS:
        make_levels([c for c in plan.having("", SKOS.prefLabel) if c.certainty < 4])
        return
    named = any(column.certainty > 2 for column in plan.having(SKOS.prefLabel))
    if not (plan.chosen or named or cells.used(SKOS.broader) or _coded_levels(cells)):
        for label in cells.used(SKOS.prefLabel)[:1]:
            make_levels(_levels_after(label, cells) or _levels_before(label, cells))


def _coded_levels(cells: Evidence) -> bool:
    """Pairs of a code and its name, side by side, each pair dividing the one before."""
    meanings = ("", SKOS.prefLabel, SKOS.notation, SKOS.definition, DCTERMS.identifier)
    free = [column for column in cells.used(*meanings) if column.certainty < 3]
    pairs = [
        (code, name)
        for code, name in pairwise(free)
        if cells.coded(code, 0.95)
        and cells.wordy(name)
        and cells.determines(code, name)
        and cells.fill(code) > 0.9
    ]
    nested = all(cells.determines(lower[0], upper[0]) for upper, lower in pairwise(pairs))
    if len(pairs) < 2 or not nested or cells.distinct(pairs[0][0]) >= cells.distinct(pairs[-1][0]):
        return False
    for level, (code, name) in enumerate(pairs, 1):
        code.meaning, name.meaning = Role.LEVEL_CODE, Role.LEVEL
        code.level = name.level = level
        code.certainty = name.certainty = 0
    return True


def _levels_after(label: Column, cells: Evidence) -> list[Column]:
    """One heading over a staircase, or the same heading again: Term 1, Term 2."""

    def stem(column: Column) -> str:
        return re.sub(r"\d+", "", squeezed(column.header))

    stepped = cells.fill(label) < 0.8

    def continues(column: Column) -> bool:
        if stepped:
            return not column.meaning or (column.meaning == SKOS.narrower and column.certainty < 3)
        if column.meaning == SKOS.narrower:
            return column.certainty < 2 and label.header.lower().startswith("top")
        return not column.meaning and stem(column) == stem(label)

    following = takewhile(continues, (column for column in cells.plan.columns if column.index > label.index))
    run = [label, *following]
    if not stepped and run[-1].meaning == SKOS.narrower:
        return run
    run = level_run(run, cells)
    single = sum(sum(bool(row[column.index].strip()) for column in run) == 1 for row in cells.start)
    return run if single >= 0.9 * len(cells.start) or not stepped else []


def _levels_before(label: Column, cells: Evidence) -> list[Column]:
    """Two or more columns to the label's left, each of which divides the one before into more groups."""
    groups = [
        column
        for column in cells.used("", Role.CATEGORY)
        if column.index < label.index
        and column.certainty < 4
        and cells.wordy(column)
        and cells.fill(column) > 0.9
    ]
    nested = all(
        cells.determines(lower, upper) and cells.distinct(upper) < cells.distinct(lower)
        for upper, lower in pairwise([*groups, label])
    )
    return groups if nested and len(groups) > 1 and cells.distinct(groups[0]) > 1 else []


def level_run(columns: list[Column], cells: Evidence) -> list[Column]:
    """The first few columns, where they form a staircase or each row holds a path."""
    for size in range(min(len(columns), 40), 1, -1):
        run = columns[:size]
        shapes = [[i for i, column in enumerate(run) if row[column.index].strip()] for row in cells.start]
        shapes = [shape for shape in shapes if shape]
        if not shapes or not run[-1].samples or cells.length(run[-1]) > 50 or shapes[0][0]:
            continue
        whole = sum(shape[-1] - shape[0] + 1 == len(shape) for shape in shapes) >= 0.95 * len(shapes)
        steady = sum(b[0] <= a[-1] + 1 for a, b in pairwise(shapes)) >= 0.9 * (len(shapes) - 1)
        if whole and steady and all(_branches(run, depth, cells) for depth in range(1, size)):
            return run
    return []


def _branches(run: list[Column], depth: int, cells: Evidence) -> bool:
    """Whether the column before `depth` holds its parents, which are blank beside children, or repeated."""
    upper, lower = run[depth - 1].index, run[depth].index
    parents = [row[upper].strip() for row in cells.start if row[lower].strip()]
    counts = Counter(row[upper].strip() for row in cells.start)
    if sum(not parent or counts[parent] > 1 for parent in parents) >= 0.5 * len(parents):
        return True
    sparse = depth > 1 and len(parents) < 0.5 * len(cells.start)
    return sparse and cells.length(run[depth]) < 2 * cells.length(run[0])


def rank_levels(cells: Evidence) -> None:
    """Number the levels, and tell their codes from their names."""
    plan = cells.plan
    levels = plan.having(Role.LEVEL, Role.LEVEL_CODE)
    if not any(column.samples for column in levels):
        return
    for column in cells.used(""):
        if not column.header and column.index == levels[-1].index + 1 and _deepens(column, levels, cells):
            column.meaning = Role.LEVEL
            levels.append(column)
    if any(not a.level and b.level for a, b in pairwise(levels)):
        for column in levels:
            column.level = 0
    last = 0
    for before, column in zip([None, *levels], levels, strict=False):
        named_beside = any(other is not column and other.level == column.level > 0 for other in levels)
        if (
            column.certainty < 4
            and (named_beside or cells.used(SKOS.prefLabel))
            and cells.coded(column, 0.95)
        ):
            column.meaning = Role.LEVEL_CODE
        after_code = before is not None and before.meaning == Role.LEVEL_CODE and column.meaning == Role.LEVEL
        column.level = last = column.level or last + (not after_code)
    if not plan.chosen:
        plan.layout = Layout.LEVELS


def _deepens(column: Column, levels: list[Column], cells: Evidence) -> bool:
    """A column without a heading is one level more, unless it is filled at any depth, as notes are."""
    rows = [row for _number, row in cells.body if row[column.index].strip()]
    alone = all(not row[level.index].strip() for row in rows for level in levels)
    return alone or (
        all(row[level.index].strip() for row in rows for level in levels)
        and cells.length(column) < 30
        and len(rows) < len(cells.body) / 2
    )
