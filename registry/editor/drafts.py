"""What one person changed on a sheet, and how that is carried over to a form that another saved meanwhile."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from functools import cached_property

from registry.editor.properties import LINKING, TEXT_OR_ADDRESS, Section
from registry.editor.sheets import Row, Sheet
from registry.rdf.namespaces import RDF, RDFS, SKOS, TH, XSD
from registry.rdf.terms import is_blank

Changes = Mapping[str, Row | None]
"""By key: a row's new content, or None to remove it. A key that the sheet lacks adds a row."""

ADDRESS = re.compile(r"(https?://|urn:|doi:)[^\s<>\"{}|\\^`]+\Z")
_DETAILS = {
    Section.LABELS: ("node", "source", "phonetic"),
    Section.NOTES: ("source",),
    Section.LABEL_RELATIONS: ("subject",),
    Section.MEMBERS: ("place",),
}


def _as_shown(text: str) -> tuple[str, ...]:
    """What a browser makes of a stored text, in a text area and in a field of one line."""
    lines = text.replace("\0", "\ufffd").replace("\r\n", "\n").replace("\r", "\n")
    return lines, lines.replace("\n", "")


def typed_row(sheet: Sheet, before: Row | None, typed: Mapping[str, str]) -> Row | None:
    """The row that a form's fields stand for; None if it is empty. What was not retyped stays exact."""
    predicate = typed.get("predicate") or (before.predicate if before else "")
    row = before or Row(sheet.catalogue.section(predicate, sheet.kind), predicate, "")
    values = {
        name: typed[name].replace("\r\n", "\n").strip()
        for name in ("value", "lang", *_DETAILS.get(row.section, ()))
        if name in typed and typed[name].replace("\r\n", "\n") not in _as_shown(getattr(row, name))
    }
    if row.node:
        values.pop("node", None)
    row = replace(row, predicate=predicate, **values)  # type: ignore[arg-type]
    if not row.value and "value" in values or not (before or row.value):
        return None
    if row.section == Section.LABELS:
        row = replace(row, is_resource=bool(typed.get("is_resource")))
    elif values.get("source") == "" and is_blank(row.node) and len(sheet.graph.about(row.node)) == 2:
        # The note was a resource only in order to have a source.
        row = replace(row, is_resource=False)
    if row.source or row.phonetic or (row.node and not (before and before.node)):
        row = replace(row, is_resource=True)
    if before is None or before.predicate != predicate:
        return _of_its_kind(sheet, row)
    return replace(row, datatype="") if row.lang and row.datatype else row


def _of_its_kind(sheet: Sheet, row: Row) -> Row:
    """A link, a typed value or text, as the property has it."""
    if row.section in LINKING or row.section == Section.LABEL_RELATIONS:
        return replace(row, is_link=True, lang="", datatype="")
    if row.section not in (Section.OTHERS, Section.NOTATIONS):
        return replace(row, datatype="") if row.lang else row
    kind = sheet.catalogue.range(row.predicate)
    if row.section == Section.NOTATIONS:
        siblings = (r.datatype for r in sheet.rows.values() if r.predicate == row.predicate)
        own = kind if kind.startswith(XSD.base) and kind != XSD.string else ""
        return replace(row, lang="", datatype=own or next(siblings, ""))
    if kind in (RDFS.Resource, SKOS.Concept) or (kind == TEXT_OR_ADDRESS and ADDRESS.match(row.value)):
        return replace(row, is_link=True, lang="", datatype="")
    if kind in (TEXT_OR_ADDRESS, RDF.langString):
        return replace(row, is_link=False, datatype="")
    return replace(row, is_link=False, lang="", datatype="" if kind == XSD.string else kind)


class Draft:
    """A sheet with changes that are not saved yet."""

    def __init__(self, sheet: Sheet, changes: Changes) -> None:
        self.sheet = sheet
        self.changes = {key: row for key, row in changes.items() if row != sheet.rows.get(key)}
        self._drop_relations_of_removed_labels()
        self._complete_related_labels()

    def _current(self) -> dict[str, Row]:
        return {key: row for key, row in {**self.sheet.rows, **self.changes}.items() if row}

    @cached_property
    def rows(self) -> dict[str, Row]:
        """As they will stand."""
        return self._current()

    def _drop_relations_of_removed_labels(self) -> None:
        removed = {key for key, row in self.changes.items() if row is None}
        for key, row in self.sheet.rows.items():
            if row.subject and key not in self.changes and {row.subject, row.value} & removed:
                self.changes[key] = None

    def _complete_related_labels(self) -> None:
        """Only labels that are resources can be related, and a misspelling is a hidden label."""
        rows = self._current()
        for key, relation in rows.items():
            if relation.section != Section.LABEL_RELATIONS:
                continue
            for end in (relation.subject, relation.value):
                label = self.changes.get(end) or rows.get(end)
                if label and label.section == Section.LABELS:
                    hide = key in self.changes and end == misspelling(relation)
                    if hide and label.predicate == SKOS.altLabel:
                        label = replace(label, predicate=SKOS.hiddenLabel)
                    if (label := replace(label, is_resource=True)) != rows[end]:
                        self.changes[end] = label

    def edits(self) -> Iterator[tuple[str, Row | None, Row | None]]:
        """Key, row before and row after."""
        return ((key, self.sheet.rows.get(key), row) for key, row in self.changes.items())

    def rebase(self, sheet: Sheet) -> "Draft":
        """The same changes on a later form. Where both changed one value, both versions become rows."""
        standing = {(row.predicate, row.term, row.subject): key for key, row in sheet.rows.items()}
        changes: dict[str, Row | None] = {}
        for key, before, after in self.edits():
            if before and key in sheet.rows:
                changes[key] = after and _merged(before, after, sheet.rows[key])
            elif after and (same := standing.get((after.predicate, after.term, after.subject))):
                blank = Row(after.section, after.predicate, after.value, after.lang, after.datatype)
                mine = replace(after, node=(before or blank).node)
                changes.setdefault(same, _merged(before or blank, mine, sheet.rows[same]))
            elif after:
                changes[key] = replace(after, node="") if before else after
        return Draft(sheet, changes)


def misspelling(relation: Row) -> str:
    """The key of the label that a relation calls misspelt, if any."""
    return {TH.misspellingOf: relation.subject, TH.correctFormOf: relation.value}.get(relation.predicate, "")


def _merged(base: Row, mine: Row, theirs: Row) -> Row:
    names = (field.name for field in fields(Row))
    return replace(theirs, **{n: getattr(mine, n) for n in names if getattr(mine, n) != getattr(base, n)})
