"""Reads a sheet column by column: a row for each concept, levels in columns, or codes."""

from registry.formats.tables.cells import SPREADSHEET_ERRORS, UNCALCULATED, unguard
from registry.formats.tables.coded_labels import take_codes
from registry.formats.tables.entries import Draft, Entry
from registry.formats.tables.headers import language_of, squeezed, standard_tag, understand
from registry.formats.tables.implied import code_parents, implied_hierarchy, report_codes
from registry.formats.tables.languages import assume_language
from registry.formats.tables.levels import Levels, level_described
from registry.formats.tables.list_entries import take_translations
from registry.formats.tables.meanings import meaning_name
from registry.formats.tables.model import Column, Layout, Plan, Role, Row, Sheet
from registry.formats.tables.notations import CODE_AS_DATE
from registry.formats.tables.report import Place, brief
from registry.formats.tables.term_rows import gather_terms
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
    Role.TERM_KIND,
}
_DITTO = {'"', "''", "〃", "″", "”", "ditto", "Ditto", "同上"}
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
    for column in plan.having(Role.LEVEL, Role.LEVEL_CODE, Role.CATEGORY, SKOS.broader) if not exact else ():
        cells = texts[column.index]
        for index in range(1, len(cells)) if not _DITTO.isdisjoint(cells) else ():
            if cells[index] in _DITTO:
                cells[index] = cells[index - 1]
    for column in plan.having(SKOS.notation, DCTERMS.identifier, Role.LEVEL_CODE) if not exact else ():
        _report_dates(column, plan, body, texts[column.index], draft)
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


def _report_dates(column: Column, plan: Plan, body: Body, cells: list[str], draft: Draft) -> None:
    """A spreadsheet takes a code such as 1-2 for a date."""
    dated = [index for index, text in enumerate(cells) if CODE_AS_DATE.fullmatch(text)]
    for index in dated if len(dated) < sum(map(bool, cells)) else ():
        message = gettext_noop(
            "“%(text)s” in %(place)s looks like a code that a spreadsheet turned into a date. "
            "Format the column as text, and type the code again."
        )
        draft.report.doubt("date", Place(plan.sheet, body[index][0]), message, column, text=cells[index])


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
    levelled = any(column.samples for column in plan.having(Role.LEVEL, Role.LEVEL_CODE, Role.PATH))
    notes: dict[int, list[Entry]] = {}
    for column in sorted(plan.columns, key=lambda column: column.meaning != Role.IRI):
        if column.meaning not in _STRUCTURE:
            cells = texts[column.index]
            take = taker(column, plan, list(filter(None, cells)), draft)
            languages = _row_languages(column, plan, texts, body, draft) or [column.language] * len(cells)
            takers = entries
            if levelled and (level := level_described(column, plan)):
                takers = notes.setdefault(level, [Entry(entry.place) for entry in entries])
            for entry, text, language in zip(takers, cells, languages, strict=True):
                if text:
                    take(entry, text, language)
    if not exact:
        _take_types(plan, entries)
        _drop_own_labels(plan, entries)
    if not exact and (plan.layout == Layout.TERMS or plan.having(Role.TERM_KIND)):
        entries = gather_terms(plan, texts, entries, draft)
        linked = any(link.predicate in (SKOS.broader, SKOS.narrower) for e in entries for link in e.links)
        if not linked and (parents := code_parents(entries)):
            for entry, parent in parents.items():
                entry.under(parent)
            report_codes(parents, Place(plan.sheet), draft)
    elif levelled:
        entries = Levels(plan, texts, draft).place(entries, notes)
        if _may_hold_codes(plan):
            take_codes(entries, Place(plan.sheet), draft)
            take_translations(entries, Place(plan.sheet), draft)
    elif not exact:
        if _may_hold_codes(plan) and not any(entry.notation for entry in entries):
            take_codes(entries, Place(plan.sheet), draft)
        if _may_hold_codes(plan):
            take_translations(entries, Place(plan.sheet), draft)
        if not stated:
            implied_hierarchy(plan, body, texts, entries, draft)
    for entry in entries:
        if not exact and _continues(entry) and draft.entries:
            draft.entries[-1].pairs.extend(entry.pairs)
            draft.entries[-1].links.extend(entry.links)
            if entry.links:
                message = gettext_noop("The terms in %(place)s were given to the concept above.")
            else:
                message = gettext_noop("The synonyms in %(place)s were given to the concept above.")
            draft.report.doubt("continued", entry.place, message)
        elif entry.links and any(link.predicate == Role.USE for link in entry.links):
            draft.entry_terms.append(entry)
        elif entry.labels or entry.iri or entry.pairs or entry.links:
            draft.entries.append(entry)
        else:
            message = gettext_noop("Left out %(place)s, which has nothing in the columns that were read.")
            draft.report.remark("left-out", entry.place, message)


def _may_hold_codes(plan: Plan) -> bool:
    """A cell stays whole under a property's own name, and where the user chose no separator."""
    named = plan.having(SKOS.prefLabel, Role.LEVEL, Role.PATH)
    return not any(column.certainty == 3 or column.separator == "none" for column in named)


def _drop_own_labels(plan: Plan, entries: list[Entry]) -> None:
    """A column of all terms, beside one of preferred terms, has those too."""
    if any(understand(column.header).meaning == SKOS.prefLabel for column in plan.having(SKOS.altLabel)):
        for entry in entries:
            entry.pairs = [
                (p, value) for p, value in entry.pairs if p != SKOS.altLabel or value not in entry.labels
            ]


def _continues(entry: Entry) -> bool:
    """A row without a label that holds only more synonyms, or narrower or related terms."""
    if entry.labels or entry.iri or not (entry.pairs or entry.links):
        return False
    return all(
        said[0] in (SKOS.altLabel, SKOS.narrower, SKOS.related) for said in (*entry.pairs, *entry.links)
    )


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
