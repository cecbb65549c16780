"""Checks a draft row by row, at a cost that does not depend on the size of the vocabulary."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from itertools import product

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry.editor import link_checks
from registry.editor.drafts import Draft, misspelling
from registry.editor.problems import ERROR, WARNING, Problem
from registry.editor.properties import PROPERTY, Section, value_fault
from registry.editor.sheets import Row, Sheet
from registry.models import Kind, Record, Term
from registry.models.vocabularies import validate_iri, validate_language
from registry.rdf.namespaces import LABELS, RDFS, SKOS, XL_LABELS, XSD
from registry.store.forms import LONGEST_IRI, plain

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_FORMATS = {
    XSD.integer: (r"[+-]?[0-9]+", gettext_noop("Give a whole number, such as 12.")),
    XSD.decimal: (r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)", gettext_noop("Give a number, such as 1.5.")),
    XSD.boolean: (r"true|false|0|1", gettext_noop("Write true or false.")),
    XSD.date: (r"[0-9]{4}-[0-9]{2}-[0-9]{2}", gettext_noop("Give a date as year-month-day: 2024-05-31.")),
}
_NAMED = 3


def check(draft: Draft, severities: Mapping[str, str] | None = None) -> list[Problem]:
    """`severities` are the vocabulary's own, by the name of a check."""
    unusable = [
        Problem(key, message)
        for key, before, row in draft.edits()
        if row and (message := _fault(draft, before, row))
    ]
    skipped = {problem.key for problem in unusable}
    rows = {key: row for key, row in draft.rows.items() if key not in skipped}
    found = [*_unnamed(draft), *_labels(draft, rows), *_shared(draft, rows), *link_checks.check(draft, rows)]
    found += _misfits(draft, rows)
    chosen = ((problem, (severities or {}).get(problem.check, problem.severity)) for problem in found)
    return unusable + [p._replace(severity=ERROR if s == ERROR else WARNING) for p, s in chosen if s != "off"]


def is_iri(text: str) -> bool:
    with suppress(ValidationError):
        validate_iri(text)
        return not _CONTROL.search(text) and len(text.encode()) <= LONGEST_IRI
    return False


def _fault(draft: Draft, before: Row | None, row: Row) -> str:
    """Why a row cannot be stored at all."""
    sheet, old = draft.sheet, before or Row(row.section, "", "")
    if row.predicate != old.predicate and row.predicate not in sheet.catalogue.offered(
        row.section, sheet.kind
    ):
        return _("Choose a property from the list.")
    typed = (getattr(row, n) for n in ("value", "source", "phonetic") if getattr(row, n) != getattr(old, n))
    if found := _CONTROL.search("".join(typed)):
        return _("Remove the invisible control character U+%(code)04X.") % {"code": ord(found[0])}
    if row.lang != old.lang and row.lang and not validate_language.regex.match(row.lang):  # type: ignore[union-attr]
        return str(validate_language.message)
    if row.place and not re.fullmatch("[1-9][0-9]{0,8}", row.place):
        return _("A place is a whole number, from 1.")
    if row.section == Section.LABEL_RELATIONS:
        return _relation_fault(draft, old, row)
    if row.section == Section.LABELS:
        return _label_fault(draft, old, row)
    if row.is_link and row.value != old.value and not is_iri(row.value):
        if row.section == Section.OTHERS:
            return str(validate_iri.message)
        return _("Choose from the list that opens as you type, or paste a full IRI.")
    if row.datatype in _FORMATS and row.term != old.term and not _is_well_formed(row):
        return _(_FORMATS[row.datatype][1])
    return ""


def _is_well_formed(row: Row) -> bool:
    with suppress(ValueError):
        is_real = row.datatype != XSD.date or date.fromisoformat(row.value)
        return bool(is_real and re.fullmatch(_FORMATS[row.datatype][0], row.value))
    return False


def _label_fault(draft: Draft, old: Row, row: Row) -> str:
    is_xl = draft.sheet.catalogue.schema.meanings(row.predicate)[-1] in XL_LABELS
    if row.is_resource and row.predicate not in LABELS and not is_xl:
        return _("Only a preferred, alternative or hidden label can have an IRI and details of its own.")
    if row.node and row.node != old.node:
        if not is_iri(row.node):
            return str(validate_iri.message)
        repeated = sum(other.node == row.node for other in draft.rows.values()) > 1
        if repeated or draft.sheet.graph.about(row.node) or Record.objects.filter(iri=row.node).exists():
            return _("This IRI is in use already. Leave the field empty to have one made.")
    return ""


def _relation_fault(draft: Draft, old: Row, row: Row) -> str:
    labels = {key: label for key, label in draft.rows.items() if label.section == Section.LABELS}
    elsewhere = row.value == old.value and row.value not in draft.sheet.rows
    if row.subject not in labels or not (row.value in labels or elsewhere):
        return _("Choose two of the labels above.")
    if row.subject == row.value:
        return _("A label cannot be related to itself.")
    wrong = labels.get(misspelling(row))
    if wrong and draft.sheet.catalogue.meaning(wrong.predicate) != SKOS.hiddenLabel:
        return _("“%(text)s” cannot be a misspelling unless it is a hidden label.") % {"text": wrong.value}
    return ""


def _unnamed(draft: Draft) -> Iterator[Problem]:
    sheet = draft.sheet
    name = RDFS.label if sheet.kind == PROPERTY else SKOS.prefLabel
    had, has = (
        any(sheet.catalogue.meaning(row.predicate) == name and not row.is_link for row in rows.values())
        for rows in (sheet.rows, draft.rows)
    )
    if not has and sheet.record is None:
        yield Problem(Section.LABELS, _("Give a preferred label in at least one language."))
    elif not has and sheet.kind == PROPERTY and had:
        yield Problem(Section.NAMES, _("Give a label in at least one language."))
    elif not has and sheet.kind == Kind.CONCEPT:
        message = _("Give a preferred label in at least one language.")
        yield Problem(Section.LABELS, message, check="missing-label", is_new=had)


def _misfits(draft: Draft, rows: Mapping[str, Row]) -> Iterator[Problem]:
    """A property has one kind of value, and one that its parents can take."""
    ranges = {key: row.value for key, row in rows.items() if row.section == Section.RANGE}
    parents = {key: row.value for key, row in rows.items() if row.section == Section.PARENT}
    for key in ranges.keys() & draft.changes.keys() if len(ranges) > 1 else ():
        yield Problem(key, _("A property has one kind of value. Remove the other."))
    for (one, kind), (other, parent) in product(ranges.items(), parents.items()):
        fault = value_fault(draft.sheet.catalogue.meaning(parent), kind)
        if fault and (one in draft.changes or other in draft.changes):
            yield Problem(one, fault)


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _is_retyped(draft: Draft, key: str) -> bool:
    before, row = draft.sheet.rows.get(key), draft.rows[key]
    return before is None or (before.predicate, before.term) != (row.predicate, row.term)


def _labels(draft: Draft, rows: Mapping[str, Row]) -> Iterator[Problem]:
    """Of two rows that clash, the one that was typed is told so."""
    meaning = draft.sheet.catalogue.meaning
    preferred: dict[str, Row] = {}
    texts: dict[tuple[str, str], Row] = {}
    for key in sorted(rows, key=lambda key: _is_retyped(draft, key)):
        row, is_new = rows[key], _is_retyped(draft, key)
        if row.section in (Section.LABELS, Section.NOTES) and is_new and not (row.lang or row.datatype):
            yield Problem(key, _("It has no language."), WARNING, "language-tag")
        if row.section != Section.LABELS:
            continue
        lang, kind = row.lang.lower(), meaning(row.predicate)
        same = texts.setdefault((_folded(row.value), lang), row)
        if same is not row and same.value == row.value and meaning(same.predicate) != kind:
            message = _("This text is already another kind of label here. Keep one of the two.")
            yield Problem(key, message, check="label-kind-clash", is_new=is_new)
        elif kind == SKOS.prefLabel and preferred.setdefault(lang, row).value != row.value:
            message = _(
                "“%(text)s” is already the preferred label in this language. Make one an alternative."
            )
            said = message % {"text": preferred[lang].value}
            yield Problem(key, said, check="multiple-preferred-labels", is_new=is_new)
        elif same is not row:
            message = _("This repeats the label “%(text)s”.") % {"text": same.value}
            yield Problem(key, message, WARNING, "repeated-term", is_new=is_new)
    for key, row in rows.items():
        wrong = rows.get(misspelling(row))
        if wrong and meaning(wrong.predicate) != SKOS.hiddenLabel and key not in draft.changes:
            message = _("A misspelling is a hidden label.")
            yield Problem(misspelling(row), message, is_new=_is_retyped(draft, misspelling(row)))


def _shared(draft: Draft, rows: Mapping[str, Row]) -> Iterator[Problem]:
    """Labels and notations that were typed, and that other concepts have."""
    snapshot = draft.sheet.snapshot
    for key, row in rows.items():
        if row.section == Section.LABELS:
            lang, name = row.lang, "label-conflict"
            message = _("The concept “%(label)s” has this label too.")
        elif row.section == Section.NOTATIONS:
            lang, name = Term.NOTATION, "ambiguous-notation"
            message = _("The concept “%(label)s” has this notation too.")
        else:
            continue
        if draft.sheet.kind == Kind.CONCEPT and _is_retyped(draft, key):
            terms = snapshot.terms_like(plain(row.value), lang).exclude(record__iri=draft.sheet.iri)[:50]
            others = dict.fromkeys(term.record for term in terms if _folded(term.text) == _folded(row.value))
            for other in list(others)[:_NAMED]:
                is_taken = row.section == Section.NOTATIONS and _holds_code(other, row, draft)
                yield Problem(
                    key, message % {"label": other}, ERROR if is_taken else WARNING, name, other.iri
                )


def _holds_code(other: Record, row: Row, draft: Draft) -> bool:
    """A code is unique among the concepts in use of one scheme, and within one system of codes."""
    theirs = Sheet(draft.sheet.snapshot, other).rows.values()
    if other.deprecated or not any(r.section == row.section and _code(r) == _code(row) for r in theirs):
        return False
    ours, their = (
        {r.value for r in rows if r.section == Section.SCHEMES} for rows in (draft.rows.values(), theirs)
    )
    return bool(ours & their or not ours or not their)


def _code(row: Row) -> tuple[str, str]:
    return row.value, row.lang.lower() or row.datatype or XSD.string
