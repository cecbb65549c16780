"""Settles each column's meaning by looking at its cells, where the headings say too little or too much."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache
from itertools import pairwise

from registry.formats.tables import tagged
from registry.formats.tables.cells import TRUTHS
from registry.formats.tables.entries import Draft
from registry.formats.tables.headers import language_of, squeezed, understand
from registry.formats.tables.languages import mostly_han
from registry.formats.tables.model import Column, Layout, Plan, Role, Row
from registry.formats.tables.names import expand
from registry.formats.tables.notations import looks_like_code, mostly_codes
from registry.formats.tables.values import class_of
from registry.rdf.namespaces import DCTERMS, OWL, RDF, SKOS

_SAMPLE = 5000
_SINGLE = (Role.IRI, DCTERMS.identifier, SKOS.notation, Role.DEPTH, Role.PATH, Role.NUMBER, Role.RELATION)


def _width(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _flush_left(rows: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
    """The first rows, without the empty columns to their left."""
    rows = rows[:_SAMPLE]
    left = min((row.index(next(filter(str.strip, row))) for _number, row in rows), default=0)
    return [(number, row[left:]) for number, row in rows] if left else rows


def title_rows(rows: list[tuple[int, Row]]) -> int:
    """How many rows at the top of a table without known headings are a title or other remarks."""
    rows = _flush_left(rows)
    for index in range(min(6, len(rows) - 2), 0, -1):
        gap = rows[index][0] > rows[index - 1][0] + 1
        above = [_width(row) for _number, row in rows[:index]]
        below = [_width(row) for _number, row in rows[index : index + 200]]
        recurs = rows[0][1][:1] == rows[index][1][:1] or any(
            looks_like_code(row[0].strip()) for _n, row in rows[:index]
        )
        if not recurs and (
            max(above) < min(below)
            or (
                gap and max(above) == 1 and index < 4 and all(row[0].strip() for _n, row in rows[: index + 1])
            )
        ):
            return index
    return 0


def unknown_header(rows: list[tuple[int, Row]]) -> int:
    """The number of a first row that is unlike the rest, although none of its words is known."""
    rows = _flush_left(rows[title_rows(rows) :])
    if len(rows) < 3:
        return 0
    (number, first), rest = rows[0], [row for _number, row in rows[1:]]
    cells = [cell.strip() for cell in first]
    columns = [[row[i].strip() for row in rest if i < len(row) and row[i].strip()] for i in range(len(cells))]
    if _width(first) < 2 or any(
        cell in values or re.search(r"://|^\d", cell) for cell, values in zip(cells, columns, strict=True)
    ):
        return 0
    for cell, values in zip(cells, columns, strict=True):
        if cell and values and (mostly_codes(values, 0.95) or all("://" in value for value in values)):
            return 0 if looks_like_code(cell) and (len(cell) < 3 or not cell.isalpha()) else number
    if (at := relation_column(rest)) is not None:
        return 0 if at < len(cells) and tagged.tag_meaning(cells[at]) else number
    full = all(cell for cell, values in zip(cells, columns, strict=True) if values)
    tops = Counter(columns[0])
    stepped = sum(_width(row) == 1 for row in rest) > 0.8 * len(rest)
    return number if full and rest[0][0].strip() and (stepped or (tops and min(tops.values()) > 1)) else 0


def relation_column(rows: list[Row]) -> int | None:
    """The column that holds BT, NT and their like, between or beside two columns of terms."""
    rows = [row for row in rows[:500] if _width(row) > 1]
    if len(rows) == 1 and sum(bool(understand(cell).meaning) for cell in rows[0][:50]) > 1:
        return None
    if sum(_width(row) >= 3 for row in rows) < max(1, len(rows) / 8):
        return None
    for index in range(min(max(map(len, rows)), 8)):
        values = [row[index].strip() for row in rows if index < len(row) and row[index].strip()]
        meanings = [meaning for value in values if (meaning := tagged.tag_meaning(value))]
        linking = {SKOS.broader, SKOS.narrower, SKOS.related, SKOS.altLabel, Role.USE} & set(meanings)
        grades = index != 1 and all(len(value) == 1 and value.isascii() for value in values)
        if linking and len(meanings) >= 0.6 * len(values) and len(values) >= 0.7 * len(rows) and not grades:
            return index
    return None


def settle(plan: Plan, body: list[tuple[int, Row]], draft: Draft) -> None:
    """Afterwards every column has a meaning, if only `Role.IGNORE`."""
    _Cells(plan, [row for _number, row in body[:: len(body) // _SAMPLE + 1]], body, draft).settle()


class _Cells:
    def __init__(self, plan: Plan, sample: list[Row], body: list[tuple[int, Row]], draft: Draft) -> None:
        self.plan, self.rows, self.draft = plan, sample, draft
        self.start = [row for _number, row in body[:_SAMPLE]]
        self.body = body
        self._values = cache(lambda index: [text for row in sample if (text := row[index].strip())])

    def values(self, column: Column) -> list[str]:
        return self._values(column.index)

    def fill(self, column: Column) -> float:
        return len(self.values(column)) / max(len(self.rows), 1)

    def variety(self, column: Column) -> float:
        return len(set(self.values(column))) / max(len(self.values(column)), 1)

    def used(self, *meanings: str) -> list[Column]:
        return [column for column in self.plan.having(*meanings) if column.samples]

    def wordy(self, column: Column) -> bool:
        values = self.values(column)
        return bool(values) and not mostly_codes(values) and sum("://" in v for v in values) < len(values) / 2

    def settle(self) -> None:
        plan = self.plan
        if plan.layout != Layout.TERMHOUSE:
            if self.relations():
                plan.layout = Layout.RELATIONS
            else:
                self.doubt_headings()
                self.find_names()
                self.rank_levels()
        for column in plan.columns:
            column.meaning = column.meaning or Role.IGNORE

    def relations(self) -> bool:
        plan = self.plan
        if plan.chosen and plan.layout != Layout.RELATIONS:
            return False
        found = relation_column(self.start)
        named = [c for c in plan.having(Role.RELATION) if c.certainty == 4 or plan.chosen]
        relation = next(
            iter(
                named
                or [
                    c
                    for c in plan.columns
                    if c.index == found and (c.certainty < 2 or c.meaning in (Role.RELATION, RDF.type))
                ]
            ),
            None,
        )
        if relation is None and plan.chosen and len(plan.columns) > 2:
            relation = plan.columns[1]
        rest = [c for c in plan.columns if c is not relation and c.certainty < 4 and c.samples]
        terms = [c for c in rest if c.meaning not in (Role.NUMBER, DCTERMS.identifier, Role.LANGUAGE)]
        if (
            relation is None
            or len(terms) + sum(c.certainty == 4 for c in plan.columns if c is not relation) < 2
        ):
            return False
        before = [c for c in terms if c.index < relation.index][-2:]
        after = [c for c in terms if c.index > relation.index][:2]
        pair = [before[-1], after[0]] if before and after else before or after
        second = re.compile(r"related|target|object|value|^to|[2b]$|相关|关联|目标|客体")
        if (
            len(pair) == 2
            and second.search(squeezed(pair[0].header))
            and not second.search(squeezed(pair[1].header))
        ):
            pair.reverse()
        for column in rest:
            column.meaning = Role.IGNORE
        relation.meaning = Role.RELATION
        missing = [meaning for meaning in (SKOS.prefLabel, Role.TARGET) if not plan.having(meaning)]
        for column, meaning in zip(pair, missing, strict=False):
            column.meaning = meaning
        return True

    def doubt_headings(self) -> None:
        """Forget a heading's meaning where the cells belie it, or a better column has it."""
        for column in self.plan.columns:
            if column.certainty < 3 and column.samples:
                column.meaning = self.borne_out(column)
        for meaning in _SINGLE:
            ranked = sorted(self.used(meaning), key=lambda c: (-c.certainty, -self.variety(c) * self.fill(c)))
            for column in ranked[1:]:
                column.meaning = column.meaning if column.certainty > 2 and meaning != Role.IRI else ""
        labels = sorted(
            self.used(SKOS.prefLabel),
            key=lambda c: (-c.certainty, "pref" not in c.header.lower(), not self.wordy(c)),
        )
        for column in labels[1:]:
            rivals = [
                c for c in labels[: labels.index(column)] if c.meaning and c.language == column.language
            ]
            if column.certainty < 3 and any(self.han(c) == self.han(column) for c in rivals):
                column.meaning = ""
        parents = self.used(SKOS.broader)
        if any(column.refers_by in (SKOS.notation, DCTERMS.identifier) for column in parents):
            for column in parents:
                covered = all(
                    any(row[c.index].strip() for c in parents if c is not column)
                    for row in self.rows
                    if row[column.index].strip()
                )
                if column.refers_by == SKOS.prefLabel and column.certainty < 3 and covered:
                    column.meaning = ""
        if parents and labels:
            for column in self.plan.having(Role.LEVEL, Role.LEVEL_CODE, Role.CATEGORY, Role.PATH, Role.DEPTH):
                column.meaning = column.meaning if column.certainty == 4 else ""

    def han(self, column: Column) -> bool:
        return mostly_han(self.values(column))

    def borne_out(self, column: Column) -> str:
        meaning, values = column.meaning, self.values(column)

        def most(test: Callable[[str], object]) -> bool:
            return sum(bool(test(value)) for value in values) >= 0.7 * len(values)

        if (
            meaning == DCTERMS.identifier
            and most(lambda v: expand(v, self.draft.prefixes))
            and column.certainty > 1
        ):
            return "" if self.used(Role.IRI) else Role.IRI
        if meaning == Role.NUMBER and any(re.fullmatch(r"\d+(\.\d*[1-9]\d*)+", value) for value in values):
            return SKOS.notation
        if meaning == Role.IRI and column.certainty == 1 and column is not self.plan.columns[0]:
            return ""
        if meaning in (DCTERMS.identifier, SKOS.notation) and column.certainty == 1:
            return meaning if self.fill(column) > 0.8 and self.variety(column) > 0.5 else ""
        tests: dict[str, Callable[[str], object]] = {
            RDF.type: lambda value: class_of(value, self.draft),
            Role.DEPTH: lambda value: re.search(r"\d|[一二三四五六七八九十]", value),
            Role.LANGUAGE: lambda value: language_of(value.split(",")[0], marked=True),
            Role.PATH: lambda value: not value.startswith("http") and not looks_like_code(value),
            Role.USE: lambda value: value.lower() not in TRUTHS,
            Role.CATEGORY: lambda value: not value.isdigit(),
            Role.RELATION: lambda value: False,
        }
        if meaning == Role.USE and self.fill(column) > 0.9:
            return ""
        if meaning == OWL.deprecated and "reason" not in column.header.lower():
            return meaning if most(lambda value: value.lower() in TRUTHS) or len(values) < 3 else ""
        return meaning if meaning not in tests or most(tests[meaning]) else ""

    def find_names(self) -> None:
        """Where no heading names the concepts, find their codes, levels or labels among the other columns."""
        labels = self.used(SKOS.prefLabel)
        unknown = self.used("")
        if self.plan.layout == Layout.LEVELS and not self.used(Role.LEVEL):
            self.make_levels(
                [c for c in self.plan.columns if not c.meaning or (c in labels and c.certainty < 4)]
            )
        elif labels and labels[0].certainty < 4 and self.fill(labels[0]) < 0.8 and not self.used(Role.LEVEL):
            following = [c for c in unknown if not c.header and c.index > labels[0].index]
            if len(run := self.level_run([labels[0], *following])) > 1:
                self.make_levels(run)
        if self.plan.having(SKOS.prefLabel, Role.LEVEL, Role.PATH) or any(
            c.certainty == 3 for c in self.plan.columns
        ):
            return
        if self.plan.layout == Layout.VOCEXCEL or (self.used(Role.IRI) and self.plan.key):
            return
        self.find_keys()
        words = [
            column for column in self.used("", Role.CATEGORY) if self.wordy(column) and column.certainty < 4
        ]
        if len(run := self.level_run(words)) > 1:
            self.make_levels(run)
        else:
            notes = [column for column in self.used(SKOS.definition) if column.certainty < 4]
            short = [column for column in notes if self.length(column) < 100]
            ranked = sorted(words + short, key=lambda c: (self.fill(c) * self.variety(c) < 0.6, c in short))
            lettered = [c for c in self.used("") if any(re.search(r"[^\W\d]", v) for v in self.values(c))]
            for label in (ranked or lettered)[:1]:
                label.meaning, label.certainty = SKOS.prefLabel, 0
                self.find_others(label)

    def length(self, column: Column) -> float:
        return sum(map(len, self.values(column))) / max(len(self.values(column)), 1)

    def find_keys(self) -> None:
        for column in self.used(""):
            if self.fill(column) > 0.8 and self.variety(column) > 0.6 and len(self.used("")) > 1:
                if all(expand(value, self.draft.prefixes) for value in self.values(column)) and not self.used(
                    Role.IRI
                ):
                    column.meaning = Role.IRI
                elif mostly_codes(self.values(column)) and not self.used(SKOS.notation):
                    column.meaning = SKOS.notation
                elif (
                    mostly_codes(self.values(column))
                    and self.counts_rows(first := self.used(SKOS.notation)[0])
                    and not first.certainty
                    and not self.refers_to(column, first)
                ):
                    first.meaning, column.meaning = Role.NUMBER, SKOS.notation

    def counts_rows(self, column: Column) -> bool:
        return all(row[column.index].strip() == str(number) for number, row in enumerate(self.start, 1))

    def refers_to(self, column: Column, key: Column) -> bool:
        known = {row[key.index].strip() for _number, row in self.body}
        others = [
            row[column.index].strip() for row in self.rows if row[column.index].strip() not in ("", "0")
        ]
        same = sum(row[column.index] == row[key.index] for row in self.rows)
        return (
            bool(others)
            and sum(value in known for value in others) >= 0.8 * len(others)
            and same < len(others) / 2
        )

    def find_others(self, label: Column) -> None:
        for column in self.used(""):
            keys = [label, *self.used(SKOS.notation, DCTERMS.identifier, Role.IRI, Role.NUMBER)]
            depths = (
                self.fill(column) == 1
                and all(v.isdigit() for v in self.values(column))
                and "0" not in self.values(column)
            )
            if (
                not self.used(SKOS.broader)
                and not depths
                and any(self.refers_to(column, key) for key in keys)
            ):
                column.meaning = SKOS.broader
            elif self.wordy(column) and not column.header:
                if (
                    self.han(column) != self.han(label)
                    and self.length(column) < 60
                    and len(self.used(SKOS.prefLabel)) < 2
                ):
                    column.meaning = SKOS.prefLabel
                elif self.length(column) > max(2 * self.length(label), 10) and not self.used(SKOS.definition):
                    column.meaning = SKOS.definition

    def level_run(self, columns: list[Column]) -> list[Column]:
        """The first few columns, where they form a staircase or each row holds a path."""
        for size in range(min(len(columns), 40), 1, -1):
            run = columns[:size]
            shapes = [[i for i, column in enumerate(run) if row[column.index].strip()] for row in self.start]
            shapes = [shape for shape in shapes if shape]
            if not shapes or self.length(run[-1]) > 50 or shapes[0][0]:
                continue
            whole = sum(shape[-1] - shape[0] + 1 == len(shape) for shape in shapes) >= 0.95 * len(shapes)
            steady = sum(b[0] <= a[-1] + 1 for a, b in pairwise(shapes)) >= 0.9 * (len(shapes) - 1)
            if whole and steady and all(self.branches(run, depth) for depth in range(1, size)):
                return run
        return []

    def branches(self, run: list[Column], depth: int) -> bool:
        """Whether the column before `depth` holds parents of this one: blank above its children, or repeated."""
        upper, lower = run[depth - 1].index, run[depth].index
        parents = [row[upper].strip() for row in self.start if row[lower].strip()]
        everywhere = Counter(row[upper].strip() for row in self.start)
        return sum(not parent or everywhere[parent] > 1 for parent in parents) >= 0.5 * len(parents) or (
            depth > 1
            and len(parents) < 0.5 * len(self.start)
            and self.length(run[depth]) < 2 * self.length(run[0])
        )

    def make_levels(self, columns: list[Column]) -> None:
        for column in columns:
            column.meaning, column.level, column.certainty = Role.LEVEL, 0, 0

    def rank_levels(self) -> None:
        """Number the levels from 1. A column without a heading, right after the last, is one more."""
        levels = self.plan.having(Role.LEVEL, Role.LEVEL_CODE)
        if not any(column.samples for column in levels):
            return
        for column in self.plan.columns:
            if (
                not column.meaning
                and not column.header
                and column.index == levels[-1].index + 1
                and self.length(column) < 60
            ):
                column.meaning = Role.LEVEL
                levels.append(column)
        if any(not a.level and b.level for a, b in pairwise(levels)):
            for column in levels:
                column.level = 0
        last = 0
        for before, column in zip([None, *levels], levels, strict=False):
            if (
                column.meaning == Role.LEVEL
                and column.certainty < 4
                and self.used(SKOS.prefLabel)
                and mostly_codes(self.values(column), 0.95)
            ):
                column.meaning = Role.LEVEL_CODE
            beside = before is not None and before.meaning == Role.LEVEL_CODE and column.meaning == Role.LEVEL
            column.level = last = column.level or last + (not beside)
        if not self.plan.chosen:
            self.plan.layout = Layout.LEVELS
