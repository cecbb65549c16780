"""Turns statements of term, relation and term into concepts. They come from tagged text or from rows."""

import re
from collections.abc import Iterable
from itertools import pairwise
from urllib.parse import quote

from registry.formats.tables import tagged
from registry.formats.tables.cells import split_at
from registry.formats.tables.entries import Draft, Entry, Link
from registry.formats.tables.headers import understand
from registry.formats.tables.joined_tags import with_spaced_tags
from registry.formats.tables.languages import assume_language
from registry.formats.tables.model import Plan, Role, Row, Sheet
from registry.formats.tables.outline import looks_like_title
from registry.formats.tables.report import Place, brief
from registry.formats.tables.rows import prepare
from registry.formats.tables.tagged import Dialect, Statement
from registry.formats.tables.tags import LINKING, tag_language, tag_meaning, without_heading_marks
from registry.formats.tables.values import COMMA_KEPT
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.namespaces import DCTERMS, MAPPINGS, NOTES, SKOS, TH
from registry.rdf.terms import Literal

_ANY_SEPARATOR = re.compile(r"[,;|#\n]|[^\x00-\x7f]")
_COMMA = re.compile(",")
_HAN_LIST = re.compile("[、，]|(?<=[\u3400-\u9fff])[,\\s]\\s*(?=[\u3400-\u9fff])")


def read_tagged(lines: list[str], plan: Plan, draft: Draft) -> None:
    typed = without_heading_marks(lines)
    lines = with_spaced_tags(typed)
    if row := next((row for row, line in enumerate(lines, 1) if line != typed[row - 1]), 0):
        message = gettext_noop(
            "Tags with no space after them were found, first in %(place)s: “%(text)s”. "
            "Check the terms that begin as a tag does."
        )
        draft.report.remark("tag", Place(plan.sheet, row), message, text=brief(typed[row - 1]))
    dialect = tagged.read_dialect(lines)
    found = tagged.statements(lines, dialect)
    for row, line in enumerate(lines, 1):
        if line.startswith("#") or (line.startswith("%") and not dialect.declared):
            _leave_out(Place(plan.sheet, row), line, draft)
    # A first line that has no relations, and that none points to, is a title.
    while len(found) > 2 and not found[0].tag and found[1].term != found[0].term and found[0].row < 6:
        alone = found[1].row > found[0].row + 1 and all(map(str.strip, lines[found[1].row : found[-1].row]))
        if not (alone or looks_like_title(found[0].term)):
            break
        if any(found[0].term.casefold() in later.value.casefold() for later in found):
            break
        _leave_out(Place(plan.sheet, found[0].row), found.pop(0).term, draft)
    dividers = _dividers(found)
    for row in dividers:
        _leave_out(Place(plan.sheet, row), lines[row - 1], draft)
    found = [statement for statement in found if statement.row not in dividers]
    language = dialect.language if re.fullmatch("[a-z]{2,3}", dialect.language) else ""
    language = language or assume_language([statement.term for statement in found], draft, Place(plan.sheet))
    _Thesaurus(plan, draft, language, dialect).read(found)


def _dividers(found: list[Statement]) -> list[int]:
    """The rows of the letters that head each part of an alphabetical list."""
    rows = [
        letter.row
        for letter, first in pairwise(found)
        if len(letter.term) == 1 and letter.term.isupper() and not letter.tag and not first.tag
        if first.term.upper().startswith(letter.term)
    ]
    return rows if len(rows) > 1 else []


def read_relations(sheet: Sheet, plan: Plan, body: list[tuple[int, Row]], draft: Draft) -> None:
    texts = prepare(sheet, plan, body, draft)
    columns = [
        next(iter(plan.having(meaning)), None) for meaning in (SKOS.prefLabel, Role.RELATION, Role.TARGET)
    ]
    terms, relations, targets = columns
    if not (terms and relations and targets):
        draft.report.problem(
            Place(plan.sheet),
            None,
            _("Choose a column each for the term, the relation, and the term that it points to."),
        )
        return
    found, term = [], ""
    for index, (number, _row) in enumerate(body):
        term = texts[terms.index][index] or term
        tag, value = texts[relations.index][index], texts[targets.index][index]
        place = Place(plan.sheet, number)
        if not term or bool(tag) != bool(value):
            draft.report.problem(
                place, terms if not term else targets if tag else relations, _("The cell is empty.")
            )
        elif tag and not (tag_meaning(tag) or tag_language(tag)):
            problem = _("“%(text)s” is not a known relation. Use BT, NT, RT, UF, USE or SN.")
            draft.report.problem(place, relations, problem % {"text": brief(tag)})
        else:
            found.append(Statement(number, term, tag, value))
    _Thesaurus(plan, draft, terms.language, Dialect()).read(found)


def _leave_out(place: Place, text: str, draft: Draft) -> None:
    message = gettext_noop("Left out %(place)s, which holds no concept: “%(text)s”.")
    draft.report.remark("left-out", place, message, text=brief(text))


class _Thesaurus:
    def __init__(self, plan: Plan, draft: Draft, language: str, dialect: Dialect) -> None:
        self.plan, self.draft, self.language, self.dialect = plan, draft, language, dialect
        self.terms: dict[str, Entry] = {}
        self.folded: dict[str, Entry] = {}
        self.chains: dict[tuple[str, int], Entry] = {}
        self.odd_tags: set[str] = set()
        self.comma_reported = False

    def term(self, text: str, row: int, *, heading: bool = False) -> Entry:
        """A reference may differ in case from its heading; two headings that differ are two terms."""
        text = " ".join(text.split())
        entry = self.terms.get(text) or (None if heading else self.folded.get(text.casefold()))
        if entry is None:
            entry = self.terms[text] = Entry(Place(self.plan.sheet, row), [Literal(text, self.language)])
            self.folded.setdefault(text.casefold(), entry)
        return entry

    def read(self, statements: Iterable[Statement]) -> None:
        listed = [
            (statement, self.term(statement.term, statement.row, heading=True)) for statement in statements
        ]
        headings = set(self.terms.values())
        for statement, entry in listed:
            if statement.tag and statement.value:
                self.take(statement, entry)
            else:
                self.chains.clear()
        replaced = {
            label.text
            for entry in self.terms.values()
            for p, label in entry.pairs
            if p == SKOS.altLabel and isinstance(label, Literal)
        }
        linked = {link.target for entry in self.terms.values() for link in entry.links}
        for text, entry in self.terms.items():
            if any(link.predicate == Role.USE for link in entry.links):
                self.draft.entry_terms.append(entry)
            elif text not in replaced or entry.links or entry.pairs or entry in linked:
                self.draft.entries.append(entry)
        if implied := [text for text, entry in self.terms.items() if entry not in headings]:
            message = gettext_noop(
                "Terms that are only pointed to became concepts too: %(count)s in %(place)s, "
                "such as “%(text)s”."
            )
            self.draft.report.remark(
                "implied", Place(self.plan.sheet), message, count=len(implied), text=brief(implied[0])
            )

    def values(self, text: str) -> list[str]:
        """A comma parts terms where the file's dialect says so, or where each part is a known term."""
        if text.casefold() in self.folded or not _ANY_SEPARATOR.search(text):
            return [text]
        found = []
        for value in split_at(text):
            parts = [value]
            if value.casefold() not in self.folded:
                parts = split_at(value, _HAN_LIST)
                at_commas = split_at(value, _COMMA)
                if len(parts) == 1 and (
                    self.dialect.declared or all(p.casefold() in self.folded for p in at_commas)
                ):
                    parts = at_commas
                elif len(parts) == 1 < len(at_commas) and not self.comma_reported:
                    self.comma_reported = True
                    self.draft.report.remark(
                        "separator", Place(self.plan.sheet), COMMA_KEPT, text=brief(value)
                    )
            found.extend(parts)
        return found

    def take(self, statement: Statement, entry: Entry) -> None:
        tag, text, row = statement.tag, statement.value, statement.row
        meaning, place = tag_meaning(tag), Place(self.plan.sheet, row)
        language = understand(tag).language if meaning and len(tag) > 3 else ""
        language = language or self.language
        if meaning == SKOS.altLabel or meaning == SKOS.hiddenLabel:
            entry.pairs.extend((meaning, Literal(value, language)) for value in self.values(text))
        elif meaning in LINKING:
            # NT2 hangs from the NT1 before it.
            level = int(tag[-1]) if tag[-1] in "123456789" else 0
            subject = self.chains.get((meaning, level - 1), entry) if level > 1 else entry
            for value in self.values(text):
                target = self.chains[meaning, level] = self.term(value, row)
                subject.links.append(Link(meaning, target))
        elif meaning in NOTES:
            entry.pairs.append((meaning, Literal(text, language)))
        elif meaning in (SKOS.notation, TH.phonetic, DCTERMS.identifier, DCTERMS.source, *MAPPINGS):
            entry.pairs.append((meaning, (meaning in MAPPINGS and self.draft.iri(text)) or Literal(text)))
        elif meaning == Role.IGNORE:
            self.report_tag(
                tag,
                place,
                gettext_noop(
                    "Left out the lines tagged %(tag)s, which name a top term or a group. "
                    "The first is %(place)s."
                ),
            )
        elif meaning == SKOS.prefLabel:
            entry.pairs.append((SKOS.altLabel, Literal(text, language)))
        elif (other := tag_language(tag)) and tag not in self.dialect.relations:
            taken = any(label.lang == other for label in entry.labels)
            if taken:
                entry.pairs.append((SKOS.altLabel, Literal(text, other)))
            else:
                entry.labels.append(Literal(text, other))
        else:
            self.take_custom(statement, entry, place)

    def take_custom(self, statement: Statement, entry: Entry, place: Place) -> None:
        predicate = f"{self.draft.base}property/{quote(statement.tag, safe='')}"
        self.draft.base_used = True
        self.report_tag(
            statement.tag,
            place,
            gettext_noop(
                "The tag %(tag)s, first in %(place)s, is not part of SKOS. "
                "It was kept as a property of this vocabulary."
            ),
        )
        if statement.tag in self.dialect.relations - self.dialect.texts:
            entry.links.extend(
                Link(predicate, self.term(value, place.row)) for value in self.values(statement.value)
            )
        else:
            entry.pairs.append((predicate, Literal(statement.value)))

    def report_tag(self, tag: str, place: Place, message: str) -> None:
        if tag not in self.odd_tags:
            self.odd_tags.add(tag)
            self.draft.report.remark("tag", place, message, tag=tag)
