"""Reads a sheet column by column: a row for each concept, levels in columns, or codes."""

import re
from itertools import pairwise

from registry.formats.tables.cells import SPREADSHEET_ERRORS, UNCALCULATED, unguard
from registry.formats.tables.entries import Draft, Entry, Nesting
from registry.formats.tables.headers import language_of, squeezed, standard_tag, understand
from registry.formats.tables.languages import assume_language
from registry.formats.tables.levels import Levels
from registry.formats.tables.meanings import meaning_name
from registry.formats.tables.model import Column, Layout, Plan, Role, Row, Sheet
from registry.formats.tables.notations import implied_parents
from registry.formats.tables.report import Place, brief
from registry.formats.tables.values import WORDED, taker
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.namespaces import DCTERMS, NOTES, RDF, SKOS

Body = list[tuple[int, Row]]
_ERRORS = SPREADSHEET_ERRORS | {UNCALCULATED}
_STRUCTURE = {
    Role.IGNORE,
    Role.LEVEL,
    Role.LEVEL_CODE,
    Role.PATH,
    Role.DEPTH,
    Role.LANGUAGE,
    Role.NOTE_LANGUAGE,
    Role.RELATION,
    Role.TARGET,
}
_NOT_CONCEPTS = (SKOS.Collection, SKOS.OrderedCollection, SKOS.ConceptScheme)


def prepare(sheet: Sheet, plan: Plan, body: Body, draft: Draft) -> dict[int, list[str]]:
    """Report what cannot be read, give columns their language, and return each column's trimmed cells."""
    texts = {
        c.index: [row[c.index].strip() for _number, row in body]
        for c in plan.columns
        if c.meaning != Role.IGNORE
    }
    for column in plan.columns:
        if column.meaning == Role.IGNORE:
            _report_ignored(column, sheet, plan, body, draft)
        elif not _ERRORS.isdisjoint(texts[column.index]):
            _report_errors(column, plan, body, texts[column.index], draft)
    exact = plan.layout == Layout.TERMHOUSE
    if exact and sheet.lines is not None:
        texts = {index: [text and unguard(text) for text in cells] for index, cells in texts.items()}
    several = len([column for column in plan.having(SKOS.prefLabel) if column.samples]) > 1 or any(
        c.language for c in plan.having(SKOS.prefLabel, Role.LEVEL)
    )
    for column in plan.columns:
        if column.language and not exact:
            column.language = standard_tag(column.language)
        if column.meaning in WORDED and not column.language and not (exact and column.certainty == 3):
            values = list(filter(None, texts[column.index]))
            column.language = assume_language(values, draft, Place(plan.sheet), beside_other=several)
        if column.certainty < 2 and column.meaning != Role.IGNORE and column.samples:
            message = gettext_noop("Judging by its heading and cells, %(place)s was read as: %(meaning)s.")
            draft.report.remark("column", Place(plan.sheet), message, column, meaning=meaning_name(column))
    return texts


def _report_ignored(column: Column, sheet: Sheet, plan: Plan, body: Body, draft: Draft) -> None:
    if (
        sheet.delimited
        and plan.header_row
        and column.index >= len(sheet.rows[plan.header_row - 1])
        and column.certainty < 4
    ):
        problem = _(
            "The row has more cells than the header. Put quotation marks around a value that holds the "
            "separator."
        )
        for number, row in body:
            if row[column.index].strip():
                draft.report.problem(Place(plan.sheet, number), column, problem)
    elif column.samples:
        if column.certainty == 4:
            message = gettext_noop("Left out %(place)s, as you asked.")
        else:
            message = gettext_noop(
                "Left out %(place)s, whose meaning is not known. It holds values such as “%(text)s”."
            )
        draft.report.remark("left-out", Place(plan.sheet), message, column, text=column.samples[0])


def _report_errors(column: Column, plan: Plan, body: Body, cells: list[str], draft: Draft) -> None:
    for index, text in enumerate(cells):
        if text in _ERRORS:
            if text == UNCALCULATED:
                problem = _(
                    "The formula has no saved result. Open the workbook in your spreadsheet program, "
                    "and save it again."
                )
            else:
                problem = _("The cell holds the spreadsheet error %(text)s.") % {"text": text}
            draft.report.problem(Place(plan.sheet, body[index][0]), column, problem)
            cells[index] = ""


def read_rows(sheet: Sheet, plan: Plan, body: Body, draft: Draft) -> None:
    exact = plan.layout == Layout.TERMHOUSE
    if exact:
        draft.exported[plan.sheet] = set()
    texts = prepare(sheet, plan, body, draft)
    collections = any(squeezed(column.header).startswith("collection") for column in plan.having(Role.IRI))
    kind = "" if exact else SKOS.Collection if collections else SKOS.Concept
    keys = plan.having(Role.IRI, DCTERMS.identifier)
    labels = plan.having(SKOS.prefLabel)
    loose, label_column = not (keys and labels), next(iter(labels), None)
    entries = [
        Entry(Place(plan.sheet, number), [], [], [], kind=kind, loose=loose, label_column=label_column)
        for number, _row in body
    ]
    stated = any(
        column.samples
        for column in plan.having(SKOS.broader, SKOS.narrower, Role.LEVEL, Role.LEVEL_CODE, Role.PATH)
    )
    for column in sorted(plan.columns, key=lambda column: column.meaning != Role.IRI):
        if column.meaning not in _STRUCTURE:
            cells = texts[column.index]
            take = taker(column, plan, list(filter(None, cells)), draft)
            languages = _row_languages(column, plan, texts, body, draft) or [column.language] * len(cells)
            for entry, text, language in zip(entries, cells, languages, strict=True):
                if text:
                    take(entry, text, language)
    if not exact:
        _take_types(plan, entries)
    if any(column.samples for column in plan.having(Role.LEVEL, Role.LEVEL_CODE, Role.PATH)):
        entries = Levels(plan, texts, draft).place(entries)
    elif not stated and not exact:
        _implied_hierarchy(plan, body, texts, entries, draft)
    for entry in entries:
        if not exact and _continues(entry) and draft.entries:
            draft.entries[-1].pairs.extend(entry.pairs)
            message = gettext_noop("The synonyms in %(place)s were given to the concept above.")
            draft.report.doubt("continued", entry.place, message)
        elif entry.links and any(link.predicate == Role.USE for link in entry.links):
            draft.entry_terms.append(entry)
        elif entry.labels or entry.iri or entry.pairs or entry.links:
            draft.entries.append(entry)
        else:
            message = gettext_noop("Left out %(place)s, which has nothing in the columns that were read.")
            draft.report.remark("left-out", entry.place, message)


def _continues(entry: Entry) -> bool:
    if entry.labels or entry.iri or entry.links or not entry.pairs:
        return False
    return all(predicate == SKOS.altLabel for predicate, _value in entry.pairs)


def _row_languages(
    column: Column, plan: Plan, texts: dict[int, list[str]], body: Body, draft: Draft
) -> list[str]:
    """Each cell's language, where another column gives it and the heading does not."""
    sources = [*plan.having(Role.NOTE_LANGUAGE) * (column.meaning in NOTES), *plan.having(Role.LANGUAGE)]
    if not sources or column.meaning not in WORDED or understand(column.header, draft.prefixes).language:
        return []
    languages = []
    for (number, _row), text in zip(body, texts[sources[0].index], strict=True):
        language = language_of(text, marked=True) if text else column.language
        if text and not language and column.meaning in (SKOS.prefLabel, SKOS.definition):
            problem = _("“%(text)s” is not a language code such as en or zh.") % {"text": brief(text)}
            draft.report.problem(Place(plan.sheet, number), sources[0], problem)
        languages.append(language)
    return languages


def _take_types(plan: Plan, entries: list[Entry]) -> None:
    """A row is a concept, unless it says that it is a collection, a scheme, or only something else."""
    if plan.having(RDF.type):
        for entry in entries:
            types = [value for predicate, value in entry.pairs if predicate == RDF.type]
            if types and SKOS.Concept not in types:
                other = SKOS.Concept if entry.labels else str(types[0])
                entry.kind = next((kind for kind in _NOT_CONCEPTS if kind in types), other)


def _implied_hierarchy(
    plan: Plan, body: Body, texts: dict[int, list[str]], entries: list[Entry], draft: Draft
) -> None:
    """From indented labels, codes and a column of depths, unless the user chose another layout."""
    place = Place(plan.sheet)
    depths = _depths(plan, body, texts)
    forced = plan.chosen and plan.layout == Layout.CODES
    by_code = {} if plan.chosen and not forced else code_parents(entries, forced=forced)
    found = bool(by_code)
    if not plan.having(Role.DEPTH) and len(depths) - depths.count(min(depths, default=0)) <= len(by_code) / 2:
        depths = []  # Stray spaces before a few labels.
    walked = any(a > b for a, b in pairwise(depths))
    nesting = Nesting()
    for index, entry in enumerate(entries):
        parent = by_code.get(entry)
        if depths and not forced:
            above = nesting.add(depths[index], entry)
            parent = above if walked or not parent else parent
        entry.under(parent)
    if depths and not forced:
        message = gettext_noop("In %(place)s, the hierarchy was taken from the order and depth of the rows.")
        draft.report.remark("hierarchy", place, message)
    elif found:
        plan.layout = Layout.CODES
        report_codes(by_code, place, draft)
    if found or depths:
        for column in plan.having(Role.CATEGORY):
            if column.certainty < 4:
                column.meaning = Role.IGNORE
                draft.report.remark(
                    "left-out",
                    place,
                    gettext_noop("Left out %(place)s: the hierarchy is given otherwise."),
                    column,
                )
                for entry in entries:
                    entry.links = [link for link in entry.links if link.column is not column]


def _depths(plan: Plan, body: Body, texts: dict[int, list[str]]) -> list[int]:
    depths: list[int] = []
    for column in plan.having(Role.DEPTH)[:1]:
        found = (re.search(r"\d{1,3}|[一二三四五六七八九十]", text) for text in texts[column.index])
        depths = [
            0 if not m else int(m[0]) if m[0].isdecimal() else "一二三四五六七八九十".index(m[0]) + 1
            for m in found
        ]
    if not depths and not (plan.chosen and plan.layout == Layout.CODES):
        for column in plan.having(SKOS.prefLabel, SKOS.notation):
            indents = [indentation(row[column.index]) // 2 for _number, row in body]
            depths = depths if len(set(indents)) < 2 or indents[0] > min(indents) else indents
    # Rows sorted by depth say nothing of which parent each has.
    sorted_by_depth = (
        all(a <= b for a, b in pairwise(depths)) and depths[:1] == depths[1:2] and len(set(depths)) > 2
    )
    return [] if len(set(depths)) < 2 or sorted_by_depth else depths


def indentation(text: str) -> int:
    lead = text[: len(text) - len(text.lstrip())]
    return len(lead.replace("\u3000", "  ").expandtabs(4))


def code_parents(entries: list[Entry], *, forced: bool = False) -> dict[Entry, Entry]:
    """By notation; by identifier too, where identifiers are like 1.2.3 or the user asked for it."""
    codes = {entry: entry.notation for entry in entries if entry.notation}
    if not codes:
        codes = {entry: entry.identifier for entry in entries if entry.identifier}
    parents = implied_parents(list(codes.values()), forced=forced)
    if not forced and not any(entry.notation for entry in codes):
        padded = any(code.startswith("0") for code in parents.values())
        if not padded and not any(
            code.startswith((f"{parent}.", f"{parent}-")) for code, parent in parents.items()
        ):
            return {}
    owners = {code: entry for entry, code in reversed(codes.items())}
    return {entry: owners[parents[code]] for entry, code in codes.items() if code in parents}


def report_codes(parents: dict[Entry, Entry], place: Place, draft: Draft) -> None:
    child, parent = next(iter(parents.items()))
    message = gettext_noop(
        "In %(place)s, the hierarchy was taken from the codes: %(child)s is under %(parent)s."
    )
    draft.report.remark(
        "hierarchy",
        place,
        message,
        child=child.notation or child.identifier,
        parent=parent.notation or parent.identifier,
    )
