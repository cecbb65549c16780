"""Settles each column's meaning by looking at its cells, where the headings say too little or too much."""

import re
from collections.abc import Callable
from itertools import pairwise

from registry.formats.tables.cells import TRUTHS
from registry.formats.tables.entries import Draft
from registry.formats.tables.evidence import Evidence
from registry.formats.tables.headers import language_of, squeezed
from registry.formats.tables.level_columns import find_levels, level_run, make_levels, rank_levels
from registry.formats.tables.model import Column, Layout, Plan, Role, Row
from registry.formats.tables.names import expand
from registry.formats.tables.notations import looks_like_code
from registry.formats.tables.shapes import relation_column
from registry.formats.tables.term_rows import find_term_rows
from registry.formats.tables.values import class_of
from registry.rdf.namespaces import DCTERMS, OWL, RDF, SKOS, TH

_SINGLE = (Role.IRI, DCTERMS.identifier, SKOS.notation, Role.DEPTH, Role.PATH, Role.NUMBER)
_CODES = (SKOS.notation, DCTERMS.identifier)
_PREFERRED = re.compile("^pref|^(首选|优选|规范|标准|正式)")
_SECOND_TERM = re.compile(r"related|target|object|value|^to|[2b]$|相关|关联|目标|客体")


def settle(plan: Plan, body: list[tuple[int, Row]], draft: Draft) -> None:
    """Afterwards every column has a meaning, if only `Role.IGNORE`."""
    cells = Evidence(plan, body)
    if plan.layout == Layout.TERMHOUSE:
        pass
    elif not find_term_rows(cells) and _find_relations(cells):
        plan.layout = Layout.RELATIONS
    else:
        for column in plan.columns:
            if column.certainty < 3 and column.samples:
                column.meaning = _borne_out(column, cells, draft)
        _drop_rivals(cells)
        if plan.layout != Layout.TERMS:
            find_levels(cells)
        if not plan.having(SKOS.prefLabel, Role.LEVEL, Role.PATH) and not _find_edges(cells):
            _find_names(cells, draft)
        _find_spilled(cells)
        _find_headings(cells)
        rank_levels(cells)
    for column in plan.columns:
        column.meaning = column.meaning or Role.IGNORE


def _find_relations(cells: Evidence) -> bool:
    """Whether the rows are term, relation, term. If so, those three columns get their meanings."""
    plan = cells.plan
    if plan.chosen and plan.layout != Layout.RELATIONS:
        return False
    found = relation_column(cells.start)
    candidates = [c for c in plan.having(Role.RELATION) if c.certainty == 4 or plan.chosen]
    for column in plan.columns:
        if column.index == found and (column.certainty < 2 or column.meaning in (Role.RELATION, RDF.type)):
            candidates.append(column)
    candidates += plan.columns[1:2] if plan.chosen else []
    if not candidates:
        return False
    relation = candidates[0]
    free = [c for c in plan.columns if c is not relation and c.certainty < 4]
    terms = [c for c in free if c.meaning not in (Role.NUMBER, DCTERMS.identifier, Role.LANGUAGE)]
    if len(terms) + len(plan.columns) - len(free) < 3:
        return False
    before = [c for c in terms if c.index < relation.index][-2:]
    after = [c for c in terms if c.index > relation.index][:2]
    pair = [before[-1], after[0]] if before and after else before or after
    if [bool(_SECOND_TERM.search(squeezed(column.header))) for column in pair] == [True, False]:
        pair.reverse()
    for column in free:
        column.meaning = Role.IGNORE
    relation.meaning = Role.RELATION
    missing = [meaning for meaning in (SKOS.prefLabel, Role.TARGET) if not plan.having(meaning)]
    for column, meaning in zip(pair, missing, strict=False):
        column.meaning = meaning
    return True


def _borne_out(column: Column, cells: Evidence, draft: Draft) -> str:
    """The heading's meaning, unless the cells belie it."""
    meaning, values = column.meaning, cells.values(column)
    ours = column.certainty > 1 or column is cells.plan.columns[0]

    def most(test: Callable[[str], object]) -> bool:
        return sum(bool(test(value)) for value in values) >= 0.7 * len(values)

    if meaning == DCTERMS.identifier and most(lambda value: expand(value, draft.prefixes)):
        return Role.IRI if ours and not cells.used(Role.IRI) else ""
    if meaning == Role.NUMBER and any(re.fullmatch(r"\d+(\.\d*[1-9]\d*)+", value) for value in values):
        return SKOS.notation
    if meaning in _CODES and column.certainty == 1:
        return meaning if cells.fill(column) > 0.8 and cells.variety(column) > 0.5 else ""
    whole = meaning == TH.position and all(re.fullmatch(r"[0-9]{1,9}(\.0)?", value) for value in values)
    tests: dict[str, Callable[[str], object]] = {
        RDF.type: lambda value: class_of(value, draft),
        Role.IRI: lambda value: ours or re.search("concept|term", column.header, re.IGNORECASE),
        Role.DEPTH: lambda value: re.search(r"\d|[一二三四五六七八九十]", value),
        Role.LANGUAGE: lambda value: language_of(value.split(",")[0], marked=True),
        Role.PATH: lambda value: not value.startswith("http") and not looks_like_code(value),
        Role.USE: lambda value: value.lower() not in TRUTHS and cells.fill(column) <= 0.9,
        SKOS.prefLabel: lambda value: squeezed(column.header) != "preferred" or value.lower() not in TRUTHS,
        Role.CATEGORY: lambda value: not value.isdigit(),
        TH.position: lambda value: whole,
        Role.RELATION: lambda value: False,
        OWL.deprecated: lambda value: value.lower() in TRUTHS or "reason" in column.header.lower(),
    }
    return meaning if meaning not in tests or most(tests[meaning]) else ""


def _drop_rivals(cells: Evidence) -> None:
    """Where two columns claim what only one can have, the surer keeps it."""
    for meaning in _SINGLE:
        ranked = sorted(cells.used(meaning), key=lambda c: (-c.certainty, -cells.distinct(c)))
        for column in ranked[1:]:
            column.meaning = column.meaning if column.certainty > 2 and meaning != Role.IRI else ""
    labels = cells.used(SKOS.prefLabel)
    labels.sort(key=lambda c: (-c.certainty, "pref" not in c.header.lower(), not cells.wordy(c)))
    taken = set()
    for column in labels:
        language = column.language or cells.han(column)
        if language in taken and column.certainty < 3:
            column.meaning = ""
            if column is labels[1] and _PREFERRED.search(squeezed(labels[0].header)):
                _find_variants(labels[0], column, cells)
        taken.add(language)
    parents = cells.used(SKOS.broader)
    coded = [column for column in parents if column.refers_by in _CODES]
    for column in parents:
        if coded and column.refers_by == SKOS.prefLabel and column.certainty < 3:
            rows = (row for _number, row in cells.body if row[column.index].strip())
            if all(any(row[other.index].strip() for other in coded) for row in rows):
                column.meaning = ""
    if parents and labels:
        for column in cells.plan.having(Role.LEVEL, Role.LEVEL_CODE, Role.CATEGORY, Role.PATH, Role.DEPTH):
            column.meaning = column.meaning if column.certainty == 4 else ""


def _find_variants(preferred: Column, term: Column, cells: Evidence) -> None:
    """`Term, Preferred term`: each row gives a term, and the one that stands for it."""
    if term.certainty < 2 or preferred.certainty > 2:
        return
    if cells.fill(preferred) < cells.fill(term):
        term.meaning, preferred.meaning, preferred.certainty = SKOS.prefLabel, Role.USE, 1
    elif cells.distinct(preferred) < cells.distinct(term):
        term.meaning, term.certainty = SKOS.altLabel, 1


def _find_spilled(cells: Evidence) -> None:
    """Synonyms that go on to the right, a cell each, under no heading."""
    for before, column in pairwise(cells.plan.columns):
        if before.meaning == SKOS.altLabel and not (column.meaning or column.header):
            rows = (row for _number, row in cells.body if row[column.index].strip())
            if all(row[before.index].strip() for row in rows) and cells.length(column) < 40:
                column.meaning, column.language = before.meaning, before.language


def _find_edges(cells: Evidence) -> bool:
    """A sheet of `Parent ID, Child ID` links the concepts of another sheet."""
    children = [column for column in cells.used(SKOS.narrower) if column.refers_by in _CODES]
    parents = cells.used(SKOS.broader)
    if not (cells.plan.key and len(children) == 1 and parents) or cells.used(*_CODES, Role.IRI):
        return False
    if children[0].certainty > 2 or any(map(cells.wordy, cells.used(""))):
        return False
    children[0].meaning = children[0].refers_by
    for column in (*children, *parents):
        column.certainty = max(column.certainty, 2)
    return True


def _find_headings(cells: Evidence) -> None:
    """A category that is named only on the first row of each group holds for the whole group."""
    labels = cells.used(SKOS.prefLabel)
    if cells.used(SKOS.broader, SKOS.notation, Role.LEVEL, Role.PATH, Role.DEPTH):
        return
    for column in cells.used(Role.CATEGORY)[:1]:
        first = labels and column.index < labels[0].index and cells.start[0][column.index].strip()
        if first and column.certainty < 4 and cells.fill(column) <= 0.7 and cells.variety(column) == 1:
            make_levels([column])


def _find_names(cells: Evidence, draft: Draft) -> None:
    """Where no heading names the concepts, find their codes, levels or labels among the other columns."""
    plan = cells.plan
    supplement = plan.layout == Layout.VOCEXCEL or (cells.used(Role.IRI) and plan.key)
    if supplement or any(column.certainty == 3 for column in plan.columns):
        return
    _find_keys(cells, draft)
    words = [
        column for column in cells.used("", Role.CATEGORY) if cells.wordy(column) and column.certainty < 4
    ]
    if not cells.used(SKOS.broader) and (run := level_run(words, cells)):
        make_levels(run)
        return
    notes = [c for c in cells.used(SKOS.definition) if c.certainty < 4 and cells.length(c) < 100]
    if plan.key and cells.used(DCTERMS.identifier):
        # Another sheet may hold the labels.
        notes = [column for column in notes if not re.match("def|定义", squeezed(column.header))]
    children = cells.used(SKOS.narrower) if cells.used(SKOS.broader) else []
    ranked = sorted(
        words + notes,
        key=lambda c: (
            cells.fill(c) < 0.95,
            cells.variety(c) < 0.6,
            c in notes and not cells.used(*_CODES),
            c.index,
        ),
    )
    lettered = [c for c in cells.used("") if any(re.search(r"[^\W\d]", value) for value in cells.values(c))]
    for label in (children if children and not words else ranked or lettered)[:1]:
        label.meaning, label.certainty = SKOS.prefLabel, 0
        find_levels(cells)
        if label.meaning == SKOS.prefLabel:
            _find_others(label, cells)


def _find_keys(cells: Evidence, draft: Draft) -> None:
    for column in cells.used(""):
        if cells.fill(column) < 0.8 or cells.variety(column) < 0.6 or len(cells.used("")) < 2:
            continue
        notation = next(iter(cells.used(SKOS.notation)), None)
        if all(expand(value, draft.prefixes) for value in cells.values(column)) and not cells.used(Role.IRI):
            column.meaning = Role.IRI
        elif not cells.coded(column) or re.fullmatch(r"\d{4}-\d\d-\d\d", cells.values(column)[0]):
            continue
        elif notation is None:
            column.meaning = SKOS.notation
        elif not notation.certainty and cells.counts_rows(notation) and not cells.refers_to(column, notation):
            notation.meaning, column.meaning = Role.NUMBER, SKOS.notation


def _find_others(label: Column, cells: Evidence) -> None:
    """Beside a label that was guessed: parents, a translation, a definition."""
    keys = [label, *cells.used(*_CODES, Role.IRI, Role.NUMBER)]
    for column in cells.used(""):
        values = cells.values(column)
        depths = cells.fill(column) == 1 and all(map(str.isdigit, values)) and "0" not in values
        if not cells.used(SKOS.broader) and not depths and any(cells.refers_to(column, key) for key in keys):
            column.meaning = SKOS.broader
        elif cells.wordy(column) and not column.header:
            translates = cells.han(column) != cells.han(label) and cells.length(column) < 60
            if translates and len(cells.used(SKOS.prefLabel)) < 2:
                column.meaning = SKOS.prefLabel
            elif cells.length(column) > max(2 * cells.length(label), 10) and not cells.used(SKOS.definition):
                column.meaning = SKOS.definition
