"""A row for each term: the rows of one concept share a key, and a column says which term is preferred."""

import re
from collections import Counter, defaultdict
from functools import lru_cache
from itertools import pairwise

from registry.formats.tables.cells import TRUTHS
from registry.formats.tables.entries import Draft, Entry, Link
from registry.formats.tables.evidence import Evidence
from registry.formats.tables.headers import language_of, squeezed, understand
from registry.formats.tables.model import Column, Layout, Plan, Role
from registry.formats.tables.names import CONCEPT_LINKS, LINKS
from registry.formats.tables.report import Place, brief
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.namespaces import DCTERMS, LABELS, NOTES, OWL, RDF, SKOS
from registry.rdf.terms import Literal

_KEYS = (Role.IRI, DCTERMS.identifier, SKOS.notation)
_KINDS = {
    SKOS.prefLabel: "p pref preferredterm main primary standard official authorized authorised mh "
    "首选 优选 正式 正式词 规范 主词 标准词 正名",
    SKOS.altLabel: "a s n np npt nd sy syn ab abbr acr et entry nonpref admitted admittedterm "
    "deprecated deprecatedterm alternate secondary fullform shortform 非首选 非优选 非正式 非正式词 "
    "同义 入口 全称 许用 许用术语",
    SKOS.hiddenLabel: "h 隐藏",
}
_KIND_OF = {word: kind for kind, listed in _KINDS.items() for word in listed.split()}
_ASKS_OTHER = re.compile("non|not|synonym|alt|非|同义|别名")
_ASKS = re.compile("pref|primary|^(is)?main|descriptor|issynonym|首选|优选|正式|主词|规范词|是否同义")
_PLAINLY = re.compile("pref|descriptor|首选|优选|正式|叙词")
_NAMES_KIND = re.compile("type|status|kind|role|tty|pref|flag|property|类型|类别|状态|性质|属性")
_OF_CONCEPT = re.compile("concept|^cu?id?$|概念")


@lru_cache(maxsize=1024)
def _kind(header: str, text: str) -> str:
    """The property that a row's term has, by its cell under this heading; nothing where that is unknown."""
    asked, answer = squeezed(header), TRUTHS.get(text.lower(), "") if text else "false"
    if answer and _ASKS.search(asked):
        return SKOS.prefLabel if (answer == "true") != bool(_ASKS_OTHER.search(asked)) else SKOS.altLabel
    if kind := _KIND_OF.get(squeezed(text)):
        return kind
    column = understand(text)
    known = column.certainty > 1 and ":" in column.meaning and column.meaning != OWL.deprecated
    return column.meaning if known else ""


def _is_flag(column: Column, cells: Evidence) -> bool:
    values = cells.values(column)
    if not values or cells.distinct(column) > 30:
        return False
    kinds = [_kind(column.header, value) for value in values]
    if sum(map(bool, kinds)) < 0.9 * len(kinds):
        return False
    asked, said = squeezed(column.header), {squeezed(value) for value in values}
    if _ASKS.search(asked) and all(value.lower() in TRUTHS for value in values):
        return bool(_PLAINLY.search(asked) or _shared_key(cells, column))
    if SKOS.prefLabel not in kinds or not set(kinds) - {"", SKOS.prefLabel}:
        return False
    # Single letters, and words such as "Primary" and "Deprecated", are also said of whole concepts.
    plain = any(map(_PLAINLY.search, said))
    if plain and set(kinds) <= {"", *LABELS} and "deprecated" not in said:
        return True
    return bool((plain or _NAMES_KIND.search(asked)) and _shared_key(cells, column))


def _shared_key(cells: Evidence, flag: Column | None) -> Column | None:
    """The column that the rows of one concept have in common."""
    found = []
    labels = [column for column in cells.used(SKOS.prefLabel) if column is not flag]
    rivals = [c for c in labels if len(labels) > 1 and squeezed(c.header) in ("concept", "概念")]
    for column in cells.used("", *_KEYS) + rivals * bool(flag):
        texts = [row[column.index].strip() for row in cells.start]
        named = bool(_OF_CONCEPT.search(squeezed(column.header)))
        if column is flag or not (column.meaning or named or (flag and column.index == 0)):
            continue
        keyed = column.meaning or cells.coded(column) or "://" in column.samples[0]
        filled = list(filter(None, texts))
        if keyed and (
            len(set(filled)) < len(filled) or (flag and texts[0] and len(filled) < 0.8 * len(texts))
        ):
            found.append((not named, column.meaning not in _KEYS[:2], column.index, column))
    return min(found)[-1] if found else None


def find_term_rows(cells: Evidence) -> bool:
    """Whether the rows are terms. If so, the columns of the key, the term and its kind get their meanings."""
    plan = cells.plan
    if plan.layout not in (Layout.ROWS, Layout.TERMS) or (
        plan.chosen and plan.layout == Layout.ROWS and not plan.having(Role.TERM_KIND)
    ):
        return False
    free = (c for c in cells.used("", RDF.type, Role.RELATION, Role.CATEGORY, *LABELS) if c.certainty < 3)
    flag = next(iter(plan.having(Role.TERM_KIND)), None) or next(
        (c for c in free if _is_flag(c, cells)), None
    )
    key = _shared_key(cells, flag)
    terms = [column for column in cells.used(SKOS.prefLabel) if column is not flag and column is not key]
    if key and not terms:
        terms = [c for c in cells.used("") if c not in (flag, key) and cells.wordy(c)][:1]
    if not terms or not (flag or plan.chosen or (key and _mostly_shared(key, terms[0], cells))):
        return False
    if flag and flag.certainty < 4:
        flag.meaning, flag.certainty, flag.language = Role.TERM_KIND, min(flag.certainty, 1), ""
    terms[0].meaning = SKOS.prefLabel
    if key:
        if key.meaning not in _KEYS:
            key.meaning, key.certainty = Role.IRI if "://" in key.samples[0] else DCTERMS.identifier, 0
        elif key.certainty == 1:
            key.certainty = 0  # Its values repeat, which must not count against it.
        for other in cells.used(*_KEYS[:2]):
            if other is not key and other.certainty < 4 and cells.distinct(other) > cells.distinct(key):
                other.meaning = Role.IGNORE  # It names the term, not the concept.
    for column in cells.used("") if not cells.used(Role.LANGUAGE) else ():
        if all(map(language_of, cells.values(column))):
            column.meaning, column.certainty = Role.LANGUAGE, 0
            break
    if not plan.chosen:
        plan.layout = Layout.TERMS
    return True


def _mostly_shared(key: Column, term: Column, cells: Evidence) -> bool:
    """Whether so many keys have several terms in one language that it is no slip."""
    languages = cells.used(Role.LANGUAGE)[:1]
    if key.meaning == SKOS.notation or not (languages or _OF_CONCEPT.search(squeezed(key.header))):
        return False
    terms: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for row in cells.start:
        terms[tuple(row[column.index].strip() for column in (key, *languages))].add(row[term.index].strip())
    shared = {names[0] for names, texts in terms.items() if len(texts) > 1 and names[0]}
    return len(shared) >= max(2, 0.25 * len({names[0] for names in terms}))


def gather_terms(plan: Plan, texts: dict[int, list[str]], rows: list[Entry], draft: Draft) -> list[Entry]:
    """An entry for each concept. A term that is not preferred, and has no key, goes with the one above."""
    flag = next(iter(plan.having(Role.TERM_KIND)), None)
    cells = texts[flag.index] if flag else [""] * len(rows)
    kinds = [_kind(flag.header, text) if flag else "" for text in cells]
    # Where only the preferred terms are marked, the others are not; and the other way round.
    blank = SKOS.altLabel if SKOS.prefLabel in kinds else SKOS.prefLabel
    keys = _keys(rows, kinds)
    keyed, sizes = any(keys), Counter(keys)
    names = [row.labels[0].text.casefold() for row in rows if row.labels]
    alphabetical = not keyed and len(names) > 4 and all(a <= b for a, b in pairwise(names))
    concepts: dict[object, Entry] = {}
    above = None
    for row, key, text, kind in zip(rows, keys, cells, kinds, strict=True):
        alone = sizes[key] == 1 if key else not (above and _targets(row) <= _targets(above))
        if alone and kind == SKOS.altLabel and [link.predicate for link in row.links] == [SKOS.broader]:
            row.links = [row.links[0]._replace(predicate=Role.USE)]
            message = gettext_noop(
                "The term in %(place)s is not preferred, and became a label of its parent."
            )
            draft.report.doubt("term", row.place, message)
        if any(link.predicate == Role.USE for link in row.links):
            concepts[row] = row
            continue
        if flag and text and not kind:
            message = gettext_noop(
                "“%(text)s” in %(place)s is not a known kind of term, and was taken as not preferred."
            )
            draft.report.doubt("term", row.place, message, flag, text=brief(text))
        kind = kind or (SKOS.altLabel if text else blank)
        translates = keyed and above and not _languages(above) & _languages(row)
        follows = not key and (kind != SKOS.prefLabel or translates) and not alphabetical
        concept = above = above if above and follows else concepts.setdefault(key or row, row)
        if follows and concept is not row and not keyed:
            message = gettext_noop("The synonyms in %(place)s were given to the concept above.")
            draft.report.doubt("continued", row.place, message)
        terms, row.labels = row.labels, []
        if concept is not row:
            concept.pairs += row.pairs
            concept.links += row.links
            concept.notation = concept.notation or row.notation
        for term in terms:
            _add_term(concept, kind, term, row, flag, draft)
    for concept in concepts.values():
        _ensure_label(concept, draft)
    if not flag:
        message = gettext_noop(
            "In %(place)s, rows with one identifier were taken as one concept, "
            "and its first term in each language as the preferred one."
        )
        draft.report.remark("term", Place(plan.sheet), message)
    return list(concepts.values())


def _targets(entry: Entry) -> set[object]:
    return {link.target for link in entry.links}


def _languages(entry: Entry) -> set[str]:
    return {label.lang for label in entry.labels}


def _keys(rows: list[Entry], kinds: list[str]) -> list[str]:
    """A notation is no key where it is a class that holds several preferred terms."""
    preferred = {
        (row.notation, row.labels[0])
        for row, kind in zip(rows, kinds, strict=True)
        if kind == SKOS.prefLabel and row.labels and row.notation
    }
    classes = len({(notation, label.lang) for notation, label in preferred}) < 0.9 * len(preferred)
    return [row.iri or row.identifier or ("" if classes else row.notation) for row in rows]


def _add_term(
    concept: Entry, kind: str, term: Literal, row: Entry, flag: Column | None, draft: Draft
) -> None:
    if kind == SKOS.prefLabel:
        rival = next((label for label in concept.labels if label.lang == term.lang), None)
        if rival is None:
            concept.labels.append(term)
        elif rival != term:
            concept.pairs.append((SKOS.altLabel, term))
            if flag:
                message = gettext_noop(
                    "“%(text)s” in %(place)s became an alternative label: "
                    "its concept already has the preferred label “%(other)s”."
                )
                draft.report.doubt("term", row.place, message, text=brief(term.text), other=brief(rival.text))
    elif kind in CONCEPT_LINKS:
        concept.links.append(Link(kind, term.text, row.label_column))
    elif kind in LABELS or kind in NOTES:
        concept.pairs.append((kind, term))
    elif (iri := draft.iri(term.text)) or kind not in LINKS:
        concept.pairs.append((kind, iri or Literal(term.text)))
    else:
        problem = _("“%(text)s” is not an IRI, or its prefix is not declared.")
        draft.report.problem(row.place, row.label_column, problem % {"text": brief(term.text)})


def _ensure_label(concept: Entry, draft: Draft) -> None:
    others = (value for p, value in concept.pairs if p == SKOS.altLabel and isinstance(value, Literal))
    if not concept.labels and (first := next(others, None)):
        concept.labels.append(first)
        concept.pairs.remove((SKOS.altLabel, first))
        message = gettext_noop(
            "“%(text)s” in %(place)s is not marked as preferred, but its concept has no other term that is. "
            "It became the preferred label."
        )
        draft.report.doubt("term", concept.place, message, text=brief(first.text))
