"""Levels in columns: a staircase, a full path on each row, or anything between."""

import re

from registry.formats.tables.cells import one_line, split_at
from registry.formats.tables.entries import Draft, Entry
from registry.formats.tables.model import Column, Plan, Role
from registry.formats.tables.report import Place, brief
from registry.formats.tables.values import chosen_splitter
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.namespaces import NOTES, SKOS
from registry.rdf.terms import Literal

Step = tuple[int, tuple[str, ...]]
"""A level's rank, and its cells in one row."""
_BLANKS = {"-", "--", "–", "—", "/", "N/A", "n/a", "NULL"}
_LISTED = re.compile("[;；|]")
_PATH_MARKS = (" > ", ">>", "::", "→", "»", ">", "|", " -- ", " / ", "\\", "/", "--")


def path_separator(texts: list[str]) -> str:
    return next(
        (mark for mark in _PATH_MARKS if sum(mark in text for text in texts) >= 0.3 * len(texts)), ">"
    )


def level_described(column: Column, plan: Plan) -> int:
    """The level whose notes or synonyms a column holds, where each level is followed by its own."""
    levels = [level for level in plan.having(Role.LEVEL, Role.LEVEL_CODE) if level.samples]
    if not levels or not (column.meaning in NOTES or column.meaning == SKOS.altLabel):
        return 0
    numbered = re.search(r"(?i)(?:level|tier|\bl) ?(\d\d?)\b|([一二三四五六七八九])[级級]", column.header)
    if numbered:
        number = int(numbered[1]) if numbered[1] else "一二三四五六七八九".index(numbered[2]) + 1
        return number if any(level.level == number for level in levels) else 0
    before = [level.level for level in levels if level.index < column.index]
    return before[-1] if before and before[-1] < levels[-1].level else 0


class Levels:
    """Walks the rows, keeping the path of the last one: a row that starts further right hangs from it."""

    def __init__(self, plan: Plan, texts: dict[int, list[str]], draft: Draft) -> None:
        self.plan, self.texts, self.draft = plan, texts, draft
        columns = [column for column in plan.having(Role.LEVEL, Role.LEVEL_CODE) if column.samples]
        self.ranks = [
            [c for c in columns if c.level == level] for level in sorted({c.level for c in columns})
        ]
        self.paths = [] if columns else plan.having(Role.PATH)[:1]
        self.nodes: dict[tuple[Entry | None, tuple[str, ...]], Entry] = {}
        self.made: list[Entry] = []

    def steps(self) -> list[list[Step]]:
        if self.paths:
            cells = self.texts[self.paths[0].index]
            mark = self.paths[0].separator or path_separator(list(filter(None, cells)))
            parts = ((part.strip() for part in text.split(mark)) for text in cells)
            return [[(rank, (part,)) for rank, part in enumerate(filter(None, row))] for row in parts]
        by_rank = [zip(*(self.texts[column.index] for column in rank), strict=True) for rank in self.ranks]
        return [
            [(rank, cells) for rank, cells in enumerate(row) if any(cells) and cells[0] not in _BLANKS]
            for row in zip(*by_rank, strict=True)
        ]

    def leaves(self, rows: list[Entry]) -> dict[str, list[str]]:
        """The cells of the last level that list several terms."""
        if not self.ranks or len(self.ranks[-1]) > 1 or self.ranks[-1][0].meaning != Role.LEVEL:
            return {}
        column = self.ranks[-1][0]
        cells = list(filter(None, self.texts[column.index]))
        if split := chosen_splitter(column):
            return {cell: split(cell) for cell in cells}
        listed = [cell for cell in cells if _LISTED.search(cell) or "、" in cell]
        if len(listed) < max(1, len(cells) / 2):
            return {}
        # 、 also joins the parts of one name, and a row with an identifier or a note is about one term.
        parts = {cell: split_at(cell, _LISTED) for cell in listed if _LISTED.search(cell)}
        if any(row.labels or row.pairs or row.iri for row in rows):
            parts = {}
        if parts:
            message = gettext_noop("In %(place)s, a cell such as “%(text)s” was read as several terms.")
        else:
            message = gettext_noop(
                "In %(place)s, a cell such as “%(text)s” was read as one term. "
                "Choose the column's separator if it lists several."
            )
        self.draft.report.remark("separator", Place(self.plan.sheet), message, column, text=brief(listed[0]))
        return parts

    def place(self, rows: list[Entry], notes: dict[int, list[Entry]]) -> list[Entry]:
        """All entries: one for each level of each path, holding what its row says in the other columns.

        `notes` has, by level, what each row says of that level alone.
        """
        leaves = self.leaves(rows)
        path: list[tuple[int, Entry]] = []
        all_steps = self.steps()
        described: set[Entry] = set()
        for index, (row, steps) in enumerate(zip(rows, all_steps, strict=True)):
            if steps:
                while path and path[-1][0] >= steps[0][0]:
                    path.pop()
                self.check_start(steps[0][0], path, row.place)
            for rank, cells in steps:
                parent = path[-1][1] if path else None
                if leaves and rank == len(self.ranks) - 1 and leaves.get(cells[0]):
                    *others, last = leaves[cells[0]]
                    for other in others:
                        self.make(parent, rank, (other,), row.place)
                    cells = (last,)
                path.append(
                    (rank, self.nodes.get((parent, cells)) or self.make(parent, rank, cells, row.place))
                )
            node = path[-1][1] if path else None
            for level, said in notes.items():
                owners = (entry for rank, entry in path if self.ranks[rank][0].level == level)
                owner = next(owners, row)
                owner.pairs += [pair for pair in said[index].pairs if pair not in owner.pairs]
            if not steps and not row.labels:
                self.made.append(row)
            elif node is None or self.is_leaf(row, node):
                row.under(node)
                for _rank, above in path:
                    # A concept with a code of its own is not the heading above it that has the same words.
                    above.loose = above.loose and above.labels != row.labels
                self.made.append(row)
            elif row.labels or row.pairs or row.links or row.iri:
                if node in described and (row.iri, row.identifier, row.notation) != (
                    node.iri,
                    node.identifier,
                    node.notation,
                ):
                    # The same path again with another identifier is another concept.
                    node = self.make(path[-2][1] if len(path) > 1 else None, *steps[-1], row.place)
                    path[-1] = (steps[-1][0], node)
                described.add(node)
                _absorb(node, row)
        return self.made

    def check_start(self, rank: int, path: list[tuple[int, Entry]], place: Place) -> None:
        if rank and not path:
            self.draft.report.problem(place, self.ranks[rank][0], _("No row above gives this term a parent."))
        elif rank and path[-1][0] < rank - 1:
            message = gettext_noop(
                "A level is skipped in %(place)s. The term was put under the nearest one above."
            )
            self.draft.report.doubt("hierarchy", place, message, self.ranks[rank][0])

    def make(self, parent: Entry | None, rank: int, cells: tuple[str, ...], place: Place) -> Entry:
        node = Entry(place, label_column=next(iter(self.plan.having(SKOS.prefLabel)), None))
        for column, text in zip(self.paths or self.ranks[rank], cells, strict=True):
            if text and column.meaning == Role.LEVEL_CODE:
                node.notation = text
                node.pairs.append((SKOS.notation, Literal(text)))
            elif text:
                node.labels.append(Literal(one_line(text), column.language))
        if parent and node.labels == parent.labels and node.notation == parent.notation:
            node = parent  # A short path that was padded with its last term.
        else:
            node.under(parent)
            self.made.append(node)
        self.nodes[parent, cells] = node
        return node

    @staticmethod
    def is_leaf(row: Entry, node: Entry) -> bool:
        """A label beside the levels is one level more, unless it repeats or translates the last."""
        languages = {label.lang for label in node.labels}
        return any(label.lang in languages for label in row.labels) and set(row.labels).isdisjoint(
            node.labels
        )


def _absorb(node: Entry, row: Entry) -> None:
    node.labels.extend(label for label in row.labels if label not in node.labels)
    node.pairs.extend(row.pairs)
    node.links.extend(row.links)
    node.iri, node.identifier, node.alias = row.iri, row.identifier, row.alias
    node.notation, node.qualifier, node.place = row.notation or node.notation, row.qualifier, row.place
