"""Prefixes, and what a workbook says about the vocabulary as a whole."""

import re

from registry.formats.tables.cells import possible_dates
from registry.formats.tables.entries import Draft
from registry.formats.tables.headers import squeezed, understand
from registry.formats.tables.model import Row, Sheet
from registry.formats.tables.names import WELL_KNOWN
from registry.formats.tables.report import Place, brief
from registry.i18n import gettext_noop
from registry.rdf.namespaces import DCTERMS, LABELS, NOTES, OWL, PREFIXES, RDFS, SKOS, XSD
from registry.rdf.terms import Literal, Node

_SCHEME_IRI = re.compile(
    r"(concept)?(scheme|vocabulary|vocab|graph)?(iri|uri)|(skos)?conceptscheme|词表(iri|uri)"
)
_SCHEME_SHEETS = ("conceptscheme", "scheme", "vocabulary", "metadata", "词表信息")
_KEYS = {
    **dict.fromkeys(("title", "name", "preferredlabel", "标题", "名称", "词表名称"), SKOS.prefLabel),
    **dict.fromkeys(("description", "definition", "描述", "简介"), SKOS.definition),
    **dict.fromkeys(("created", "createddate", "creationdate", "创建日期"), DCTERMS.created),
    **dict.fromkeys(("modified", "modifieddate", "修改日期"), DCTERMS.modified),
    **dict.fromkeys(("version", "versionnumber", "版本"), OWL.versionInfo),
    **dict.fromkeys(("provenance", "historynote"), SKOS.historyNote),
    **dict.fromkeys(("license", "licence", "许可"), DCTERMS.license),
    **dict.fromkeys(("creator", "作者"), DCTERMS.creator),
    **dict.fromkeys(("publisher", "发布者"), DCTERMS.publisher),
    "custodian": WELL_KNOWN["dcat"] + "contactPoint",
    "cataloguepid": RDFS.seeAlso,
}
_WORDED = {*LABELS, *NOTES, DCTERMS.title, DCTERMS.description, RDFS.label, RDFS.comment}
_DECLARATION = re.compile(r"@?prefix\s+([\w.-]*):?\s+(<?\w+:\S+?>?)(?:\s*\.)?", re.IGNORECASE)

Rows = list[tuple[int, Row]]


def _cells(row: Row) -> Row:
    return [cell.strip() for cell in row if cell.strip()]


def is_prefix_list(rows: Rows) -> bool:
    starts = ([squeezed(cell) for cell in _cells(row)[:2]] for _number, row in rows[:4])
    return any(
        len(s) == 2 and s[0] in ("prefix", "前缀") and re.match("namespace|uri|iri|命名空间", s[1])
        for s in starts
    )


def is_scheme_sheet(sheet: Sheet, rows: Rows) -> bool:
    """A short sheet of names and values, one of which is the vocabulary's IRI or title."""
    if len(rows) > 60 or any(
        sum(understand(cell).certainty > 1 for cell in row[:50]) > 2 for _n, row in rows
    ):
        return False
    keys = [squeezed(_cells(row)[0]) for _number, row in rows]
    known = sum(key in _KEYS for key in keys)
    named = squeezed(sheet.name.rpartition(":")[2]) in _SCHEME_SHEETS or any(
        key.startswith("vocabulary") for key in keys if _SCHEME_IRI.fullmatch(key)
    )
    return named and known + any(map(_SCHEME_IRI.fullmatch, keys)) >= 2


def _declaration(row: Row) -> tuple[str, str] | None:
    match = _DECLARATION.fullmatch(" ".join(_cells(row)[:3]))
    return (match[1], match[2]) if match else None


def read_prefixes(rows: Rows, draft: Draft) -> None:
    """Rows such as `PREFIX | ex | http://example.org/`."""
    for _number, row in rows:
        if found := _declaration(row):
            draft.declare(*found)


def read_prefix_list(rows: Rows, draft: Draft) -> None:
    for _number, row in rows:
        cells = _cells(row)
        if len(cells) > 1 and re.fullmatch(r"[\w.-]*:?", cells[0]) and re.match(r"<?\w+:\S", cells[1]):
            draft.declare(cells[0], cells[1])
    draft.declared = {prefix: base for prefix, base in draft.declared.items() if prefix not in PREFIXES}


def read_scheme(sheet: str, rows: Rows, draft: Draft, *, whole_sheet: bool = False) -> None:
    """Names and values, on a sheet of their own or above a header. Other rows are reported as left out."""
    start = min((row.index(next(filter(str.strip, row))) for _number, row in rows), default=0)
    for number, row in rows:
        if _declaration(row):
            continue
        name, value = ([cell.strip() for cell in row[start : start + 2]] + ["", ""])[:2]
        key, column = squeezed(name), understand(name, draft.prefixes)
        predicate = column.meaning if column.certainty == 3 and ":" in column.meaning else ""
        if (
            sum(understand(cell, draft.prefixes).certainty == 3 and "://" not in cell for cell in row[:50])
            > 2
        ):
            predicate = ""  # A second row of headings.
        predicate = predicate or (_KEYS.get(key, "") if whole_sheet or sheet in draft.schemes else "")
        if _SCHEME_IRI.fullmatch(key) and draft.iri(value):
            draft.schemes[sheet] = draft.iri(value)
        elif predicate and value:
            language = column.language or (draft.language if predicate in _WORDED else "")
            node = _value(predicate, value, language, column.datatype, draft)
            draft.scheme_pairs.setdefault(sheet, []).append((predicate, node))
        elif value or not whole_sheet:
            message = gettext_noop("Left out %(place)s, which holds no concept: “%(text)s”.")
            draft.report.remark(
                "left-out", Place(sheet, number), message, text=brief(" | ".join(_cells(row)))
            )


def _value(predicate: str, text: str, language: str, datatype: str, draft: Draft) -> Node:
    if predicate not in _WORDED and not datatype and not language:
        if " " not in text and (iri := draft.iri(text)):
            return iri
        if (
            predicate in (DCTERMS.created, DCTERMS.modified, DCTERMS.issued)
            and len(days := possible_dates(text)) == 1
        ):
            return Literal(days.pop(), "", XSD.date)
    return Literal(text, "" if datatype else language, datatype)
