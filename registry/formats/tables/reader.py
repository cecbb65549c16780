"""Reads a spreadsheet or a text file from start to end."""

import gc
import re
import unicodedata
from collections import Counter
from dataclasses import replace
from pathlib import Path

from registry.errors import InputError
from registry.formats import limits
from registry.formats.base import DEFAULT_BASE, ReadOptions
from registry.formats.tables import metadata
from registry.formats.tables.assembly import assemble
from registry.formats.tables.captions import check_captions
from registry.formats.tables.cells import as_typed
from registry.formats.tables.choices import LANGUAGE_TAG, check_choices
from registry.formats.tables.decoding import decode
from registry.formats.tables.delimited import split_text
from registry.formats.tables.edits import apply_edits, complete_new_rows
from registry.formats.tables.entries import Draft
from registry.formats.tables.headers import language_of, squeezed, standard_tag
from registry.formats.tables.model import Layout, Plan, Sheet, Survey, TableError, TableReading
from registry.formats.tables.outline import read_outline
from registry.formats.tables.recognition import Body, filled_rows, lines_of, recognise
from registry.formats.tables.report import Place, Report
from registry.formats.tables.rows import read_rows
from registry.formats.tables.thesaurus import read_relations, read_tagged
from registry.formats.tables.values import WORDED
from registry.formats.tables.workbooks import is_workbook, open_workbook
from registry.formats.unpacking import Member
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.graph import Graph
from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos

_COMBINING = re.compile("[\u0300-\u036f\u3099\u309a\u1161-\u11c2]")
_GUIDE = re.compile(
    r"intro|readme|help|instruction|guide|about|changelog|legend|^notes?$|example|idranges|说明|帮助|示例|封面|目录"
)
_MARKED = re.compile("termhouse.?iri", re.IGNORECASE)


def read_tables(files: list[Member], options: ReadOptions, current: Graph | None = None) -> TableReading:
    """Several files are read as the sheets of one workbook. `current` is what they will replace."""
    check_choices(options.table)
    collecting = gc.isenabled()
    gc.disable()  # Millions of small objects are made, and none is garbage until the end.
    try:
        return _read(files, options, current)
    finally:
        if collecting:
            gc.enable()


def _read(files: list[Member], options: ReadOptions, current: Graph | None) -> TableReading:
    language = standard_tag(options.language) if options.language else ""
    if language and not LANGUAGE_TAG.match(language):
        raise InputError(
            _("“%(text)s” is not a language code such as en or zh.") % {"text": options.language}
        )
    report, survey = Report(), Survey()
    kind, sheets = _open_all(files, options, report, survey)
    draft = Draft(_as_namespace(options.base) or DEFAULT_BASE, language, options.table, report)
    planned = _plan(sheets, draft)
    survey.plans = [plan for _sheet, plan, _rows, _body in planned]
    for sheet, plan, rows, body in planned:
        _read_surroundings(sheet, plan, rows, body, draft)
    if not options.base:
        draft.base = _own_namespace(draft, current)
    try:
        for sheet, plan, _rows, body in planned:
            _read_sheet(sheet, plan, body, draft)
    except InputError as error:
        raise TableError(error.message, error.problems, survey) from error
    typed_in = {entry for entry in draft.entries if not entry.iri}
    if not options.base and draft.base == DEFAULT_BASE and (named := [e.iri for e in draft.entries if e.iri]):
        draft.base = _common_namespace(named)
    graph = assemble(draft, current, options.title)
    check_captions(draft, current)
    if options.table.get("skip_problems"):
        report.excuse()
    if report.problem_count:
        message = _("Some rows cannot be read. Mend them all, then try again. Faults found: %(count)s.")
        raise TableError(message % {"count": report.problem_count}, report.problems(), survey)
    if not draft.entries:
        raise TableError(_("The file holds no concepts."), [str(notice) for notice in report.close()], survey)
    if draft.exported:
        complete_new_rows(graph, draft, typed_in, current)
        if current is not None:
            graph = apply_edits(current, graph, draft, retyped=kind == "csv")
    _report_defaults(draft, options)
    return TableReading(graph, kind, report.close(), draft.repaired_iris, survey=survey)


def _open_all(
    files: list[Member], options: ReadOptions, report: Report, survey: Survey
) -> tuple[str, list[Sheet]]:
    if len(files) == 1:
        return _open(*files[0], options, report, survey)
    sheets = []
    for path, name in files:
        try:
            kind, found = _open(path, name, options, report, survey)
        except InputError as error:
            error.message = f"{name}: {error.message}"
            raise
        sheets += [replace(sheet, name=f"{name}: {sheet.name}" if sheet.name else name) for sheet in found]
    return kind, sheets


def _open(
    path: Path, name: str, options: ReadOptions, report: Report, survey: Survey
) -> tuple[str, list[Sheet]]:
    limits.FILE_SIZE.check(path.stat().st_size)
    with path.open("rb") as stream:
        start = stream.read(8)
    if is_workbook(start):
        kind, sheets = open_workbook(path)
        for sheet in sheets:
            if not any(_MARKED.fullmatch(cell) for row in sheet.rows[:20] for cell in row):
                for row in sheet.rows:
                    if not (line := "".join(row)).isascii() and _COMBINING.search(line):
                        row[:] = map(_composed, row)
    else:
        text, survey.encoding = decode(path.read_bytes(), options.encoding, options.language, report)
        limits.ROWS.check(text.count("\n"))
        exported = _MARKED.search(text[:5000])
        if not exported:
            text = _composed(text).replace("\ufeff", "")
        separator = "" if exported else options.table.get("separator", "")
        sheets = [split_text(text, name.rpartition(".")[2].lower(), separator)]
        if not exported and sheets[0].delimited and re.search("""=""?[^"]|'[0-9]""", text):
            sheets[0].rows = [list(map(as_typed, row)) for row in sheets[0].rows]
        kind = "csv" if sheets[0].delimited else "text"
        limits.CELLS.check(len(sheets[0].rows) * max(map(len, sheets[0].rows), default=0))
    limits.ROWS.check(sum(len(sheet.rows) for sheet in sheets))
    return kind, sheets


def _composed(text: str) -> str:
    """Join letters and accents that were stored apart. Nothing else is normalised."""
    if not _COMBINING.search(text):
        return text
    return re.sub(f".{_COMBINING.pattern}+", lambda match: unicodedata.normalize("NFC", match[0]), text)


def _parts(sheet: Sheet) -> list[Sheet]:
    """Early VocExcel templates list collections below the concepts, under a header of their own."""
    firsts = [row[0].strip("* ").lower() if row else "" for row in sheet.rows]
    if "concept uri" not in firsts or "collection uri" not in firsts[firsts.index("concept uri") :]:
        return [sheet]
    cut = firsts.index("collection uri")
    cut -= firsts[cut - 1] == "collections"
    below = [[] if index < cut else row for index, row in enumerate(sheet.rows)]
    return [
        replace(sheet, rows=sheet.rows[:cut]),
        replace(sheet, name=f"{sheet.name} (2)".strip(), rows=below),
    ]


def _plan(sheets: list[Sheet], draft: Draft) -> list[tuple[Sheet, Plan, Body, Body]]:
    """Where some sheets have known headings, the others are taken for guides and lists of choices."""
    filled = [(part, rows) for sheet in sheets for part in _parts(sheet) if (rows := filled_rows(part))]
    for _sheet, rows in filled:
        if metadata.is_prefix_list(rows):
            metadata.read_prefix_list(rows, draft)
    planned = []
    for sheet, rows in filled:
        plan, body = recognise(sheet, rows, sheet.name if len(filled) > 1 else "", draft)
        planned.append((sheet, plan, rows, body))

    def standing(sheet: Sheet, plan: Plan) -> int:
        if sheet.lines is not None:
            return 2  # A text file of an archive.
        if sheet.hidden or _GUIDE.search(squeezed(sheet.name.rpartition(":")[2])):
            return 0
        known = sum(column.certainty > 1 for column in plan.columns)
        return 2 if known > 1 or plan.layout in (Layout.TAGGED, Layout.RELATIONS) else 1

    data = [
        (s, p)
        for s, p, _rows, _body in planned
        if p.layout not in (Layout.SCHEME, Layout.PREFIXES, Layout.SKIP)
    ]
    best = max((standing(sheet, plan) for sheet, plan in data), default=0)
    for sheet, plan in data:
        if not plan.chosen and standing(sheet, plan) < best:
            plan.layout, plan.columns, plan.header_row = Layout.SKIP, [], 0
    _name_languages(
        [plan for _sheet, plan in data if plan.having(*WORDED) and plan.layout != Layout.TERMHOUSE]
    )
    return planned


def _name_languages(plans: list[Plan]) -> None:
    """A sheet for each language, named after it."""
    names = (re.sub(r"\.\w{2,4}$", "", plan.sheet).rpartition(":")[2] for plan in plans)
    languages = [language_of(name) or language_of(re.split("[_ /-]", name)[-1]) for name in names]
    if all(languages) and len(set(languages)) > 1:
        for plan, language in zip(plans, languages, strict=True):
            for column in plan.having(*WORDED):
                column.language = column.language or language


def _read_surroundings(sheet: Sheet, plan: Plan, rows: Body, body: Body, draft: Draft) -> None:
    """Everything that is not a row of data is either used or reported."""
    if plan.layout == Layout.SKIP:
        message = (
            gettext_noop("Left out %(place)s, as you asked.")
            if plan.chosen
            else gettext_noop("Left out %(place)s, which does not look like a part of the vocabulary.")
        )
        draft.report.remark("left-out", Place(sheet.name), message)
    elif plan.layout == Layout.PREFIXES:
        metadata.read_prefix_list(rows, draft)
    elif plan.layout == Layout.SCHEME:
        metadata.read_scheme(sheet.name, rows, draft, whole_sheet=True)
    elif len(body) + bool(plan.header_row) < len(rows):
        taken = {plan.header_row, *(number for number, _row in body)}
        metadata.read_scheme(
            sheet.name, [(number, row) for number, row in rows if number not in taken], draft
        )
    if plan.columns and not plan.header_row and body:
        message = gettext_noop("No header was found, so %(place)s was read as data.")
        draft.report.remark("header", Place(sheet.name, body[0][0]), message)


def _read_sheet(sheet: Sheet, plan: Plan, body: Body, draft: Draft) -> None:
    if plan.layout in (Layout.SKIP, Layout.SCHEME, Layout.PREFIXES):
        return
    if plan.layout == Layout.TAGGED:
        read_tagged(lines_of(sheet), plan, draft)
    elif plan.layout == Layout.RELATIONS:
        read_relations(sheet, plan, body, draft)
    elif plan.columns:
        read_rows(sheet, plan, body, draft)
    else:
        read_outline(lines_of(sheet, cells=True), plan, draft)


def _as_namespace(iri: str) -> str:
    return iri if not iri or iri[-1] in "/#:_-=" else iri + ("/" if "/" in iri else ":")


def _common_namespace(iris: list[str]) -> str:
    return Counter(re.sub(r"(?<=[/#:])[^/#:]*$", "", iri) for iri in iris).most_common(1)[0][0]


def _own_namespace(draft: Draft, current: Graph | None) -> str:
    if current is not None and (own := sorted(Skos(current).own)):
        return _common_namespace(own)
    return _as_namespace(next(iter(draft.schemes.values()), "")) or DEFAULT_BASE


def _report_defaults(draft: Draft, options: ReadOptions) -> None:
    if draft.base_used and not options.base:
        message = gettext_noop(
            "Concepts without an IRI were given one under %(base)s. "
            "Name a namespace to use another (on the command line: --base)."
        )
        draft.report.notice("base", message, base=draft.base)
    if any(not label.lang for entry in draft.entries if entry.kind == SKOS.Concept for label in entry.labels):
        message = gettext_noop(
            "Some labels have no language, because the file names none. "
            "Choose one to mark them (on the command line: --language)."
        )
        draft.report.notice("no-language", message)
