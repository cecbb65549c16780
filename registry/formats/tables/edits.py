"""Applies an edited export to the stored vocabulary: only what differs in its cells changes."""

from collections import defaultdict
from decimal import Decimal, InvalidOperation

from registry.formats.tables.cells import possible_dates
from registry.formats.tables.entries import Draft, Entry
from registry.formats.tables.export import Field, Grid
from registry.formats.tables.report import brief
from registry.i18n import gettext_noop
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, SKOS, SKOSXL, XL_LABELS
from registry.rdf.terms import Node, Triple, is_blank

_INVERSES = {SKOS.broader: SKOS.narrower, SKOS.related: SKOS.related, SKOS.topConceptOf: SKOS.hasTopConcept}
_INVERSES |= {inverse: predicate for predicate, inverse in _INVERSES.items()}


def complete_new_rows(sheet: Graph, draft: Draft, typed_in: set[Entry], current: Graph | None) -> None:
    """A row that someone added, with a label but no type, is a concept in the vocabulary's one scheme."""
    new = [
        e
        for e in draft.entries
        if not e.kind
        and e.labels
        and (e in typed_in or (current is not None and e.iri not in current.subjects))
    ]
    new = [entry for entry in new if not sheet.values(entry.iri, RDF.type)]
    if not new:
        return
    schemes = Grid(sheet if current is None else current).skos.schemes
    for entry in new:
        sheet.add(entry.iri, RDF.type, SKOS.Concept)
        if len(schemes) == 1 and not sheet.values(entry.iri, SKOS.inScheme):
            sheet.add(entry.iri, SKOS.inScheme, min(schemes))


def apply_edits(current: Graph, sheet: Graph, draft: Draft, *, retyped: bool) -> Graph:
    """A new graph. `retyped` says that the file is CSV, whose numbers and dates a spreadsheet respells."""
    return _Edit(current, sheet, draft, retyped).result()


class _Edit:
    def __init__(self, current: Graph, sheet: Graph, draft: Draft, retyped: bool) -> None:
        self.grid, self.sheet, self.draft, self.retyped = Grid(current), sheet, draft, retyped
        self.current = current
        self.removed: set[Triple] = set()
        self.added: list[Triple] = []

    def result(self) -> Graph:
        rows = {entry.iri: entry for entry in self.draft.entries}
        for subject in dict.fromkeys([*rows, *self.sheet.subjects]):
            if set(self.sheet.about(subject)) != set(self.current.about(subject)):
                self.compare(subject, rows.get(subject))
        self.mirror()
        gone = self.deleted(rows)
        loose = {value for _s, _p, value in self.removed if isinstance(value, str)}
        loose.update(
            value for subject in gone for _p, value in self.current.about(subject) if isinstance(value, str)
        )
        graph = Graph(prefixes=dict(self.current.prefixes))
        touched = {subject for subject, _p, _o in self.removed}
        for subject, pairs in self.current.subjects.items():
            if subject not in gone:
                kept = (
                    pairs
                    if subject not in touched
                    else [pair for pair in pairs if (subject, *pair) not in self.removed]
                )
                if kept := [pair for pair in kept if pair[1] not in gone or pair[0] == RDF.first]:
                    graph.subjects[subject] = kept
        graph.update(self.added)
        self.drop_parts(graph, loose)
        return graph

    def compare(self, subject: str, row: Entry | None) -> None:
        """A column that the sheet lacks changes nothing."""
        before = self.grid.cells(subject)
        after: dict[Field, list[str]] = defaultdict(list)
        for predicate, value in self.sheet.about(subject):
            after[Field.of(predicate, value)].append(value if isinstance(value, str) else value.text)
        columns = self.draft.exported.get(row.place.sheet, set()) if row else set()
        for field in dict.fromkeys([*after, *(field for field in before if field in columns)]):
            old, new = dict.fromkeys(before.get(field, ())), dict.fromkeys(after.get(field, ()))
            lost = [text for text in old if text not in new] if field in columns else []
            gained = [text for text in new if text not in old]
            if self.retyped and row and len(lost) == len(gained) == 1 and _respelled(lost[0], gained[0]):
                message = gettext_noop(
                    "In %(place)s, “%(new)s” looks like a spreadsheet's spelling of “%(old)s”, "
                    "which was kept."
                )
                self.draft.report.remark(
                    "respelled", row.place, message, old=brief(lost[0]), new=brief(gained[0])
                )
                continue
            for text in lost:
                self.remove(subject, field, text, gained)
            self.added.extend((subject, field.predicate, field.node(text)) for text in gained)

    def remove(self, subject: str, field: Field, text: str, gained: list[str]) -> None:
        """An XL label whose text was replaced keeps its node, and all that is said of it."""
        value = field.node(text)
        self.removed.add((subject, field.predicate, value))
        for predicate, node in self.current.about(subject):
            if (
                XL_LABELS.get(predicate) == field.predicate
                and isinstance(node, str)
                and value in self.grid.xl_forms.get(node, ())
            ):
                if not gained:
                    self.removed.add((subject, predicate, node))
                    continue
                replacement = field.node(
                    gained[0] if (subject, field.predicate, value) in self.current else gained.pop(0)
                )
                self.removed.add((node, SKOSXL.literalForm, value))
                self.added.append((node, SKOSXL.literalForm, replacement))

    def mirror(self) -> None:
        """A link that is stated from both ends changes at both, though only one cell was edited."""
        added = set(self.added)
        for subject, predicate, value in list(self.removed):
            if (
                predicate in _INVERSES
                and isinstance(value, str)
                and (value, _INVERSES[predicate], subject) not in added
            ):
                self.removed.add((value, _INVERSES[predicate], subject))
        mutual: dict[str, bool] = {}
        for subject, predicate, value in list(self.added):
            if predicate in _INVERSES and isinstance(value, str) and value in self.sheet.subjects:
                if predicate not in mutual:
                    backward = {(b, a) for a, b in self.grid.skos.links(_INVERSES[predicate])}
                    forward = set(self.grid.skos.links(predicate))
                    mutual[predicate] = len(forward & backward) > len(forward) / 2
                if mutual[predicate]:
                    self.added.append((value, _INVERSES[predicate], subject))

    def deleted(self, rows: dict[str, Entry]) -> set[str]:
        """Resources whose row is gone. A file without any row for schemes and the like leaves those alone."""
        own = self.grid.skos.own
        others_shown = any(iri not in own and iri in self.current.subjects for iri in rows)
        gone = [
            s
            for s in self.current.subjects
            if s not in rows and (s in own or others_shown) and self.grid.shows(s) and self.grid.cells(s)
        ]
        if gone:
            message = gettext_noop(
                "Resources whose row is no longer in the sheet were removed, "
                "with the links to them: %(count)s, such as %(iri)s."
            )
            self.draft.report.notice("removed", message, count=len(gone), iri=gone[0])
        return set(gone)

    def drop_parts(self, graph: Graph, loose: set[str]) -> None:
        """Blank nodes and XL labels go with the last statement that pointed to them."""
        waiting = [node for node in loose if is_blank(node) or node in self.grid.xl_forms]
        if not waiting:
            return
        users: dict[Node, set[str]] = defaultdict(set)
        for subject, _predicate, value in graph:
            if isinstance(value, str) and (is_blank(value) or value in self.grid.xl_forms):
                users[value].add(subject)
        for node in waiting:
            if not users[node]:
                for _predicate, value in graph.subjects.pop(node, ()):
                    if isinstance(value, str) and is_blank(value):
                        users[value].discard(node)
                        waiting.append(value)


def _respelled(old: str, new: str) -> bool:
    """As Excel saves CSV: 007 as 7, 01.10 as 1.1, true as TRUE, 2024-01-31 as 1/31/2024."""
    if old in ("true", "false"):
        return new == old.upper()
    try:
        return len(new) < len(old) and Decimal(old) == Decimal(new.replace(",", "."))
    except InvalidOperation:
        return old in possible_dates(new)
