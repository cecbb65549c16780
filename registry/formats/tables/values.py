"""Makes, for each column, the function that puts one of its cells into an entry."""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial

from registry.formats.tables import cells
from registry.formats.tables.entries import Caption, Draft, Entry, Link
from registry.formats.tables.export import Field
from registry.formats.tables.header_words import LANGUAGE_NAMES
from registry.formats.tables.headers import squeezed, standard_tag, words
from registry.formats.tables.model import Column, Layout, Plan, Role
from registry.formats.tables.names import CAPTIONED, CONCEPT_LINKS, LINKS, PREFIXED, escaped, has_scheme
from registry.formats.tables.report import Place, brief
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.namespaces import DCTERMS, LABELS, NOTES, OWL, RDF, RDFS, SKOS, TH, XL_LABELS, XSD
from registry.rdf.terms import Literal

Taker = Callable[[Entry, str, str], None]
"""Takes the entry, a cell's text, and the language of that text."""

WORDED = {
    *LABELS,
    *XL_LABELS,
    *NOTES,
    RDFS.label,
    RDFS.comment,
    DCTERMS.title,
    DCTERMS.description,
    Role.QUALIFIER,
    Role.LEVEL,
    Role.PATH,
    Role.CATEGORY,
    Role.TARGET,
}
"""Meanings whose text is in some language."""
NOTHING = frozenset({"-", "--", "–", "—", "/", "n/a", "none", "null", "nil", "nan", "\\n", "无", "無"})
COMMA_KEPT = gettext_noop(
    "In %(place)s, a comma was taken as part of a value, as in “%(text)s”. Put ; or | between values."
)
_CLASSES = {
    **dict.fromkeys(("concept", "skosconcept", "概念"), SKOS.Concept),
    **dict.fromkeys(("collection", "skoscollection", "集合"), SKOS.Collection),
    **dict.fromkeys(("conceptscheme", "skosconceptscheme", "scheme"), SKOS.ConceptScheme),
}
_DATES = (DCTERMS.created, DCTERMS.modified, DCTERMS.issued, DCTERMS.date)
_COMMA = re.compile(r"，|(?<!\d),|,(?!\d)")
_VOCEXCEL = re.compile(r"(?<!\d),|,(?!\d)|[|\n]")
_WIDE_COMMA = re.compile(r"[、，]|(?<=[\u3400-\u9fff]{2})\s+(?=[\u3400-\u9fff]{2})")
_TAGGED = re.compile(r'(?:"(.+)"|([^@]*[^@\s]))@(([a-z]{2,3})(?:-[A-Za-z]{2,4}){0,2})', re.DOTALL)
_NOTE_SEPARATOR = re.compile("##")
_LABEL_AFTER_IRI = re.compile(r"(\S+:\S+) +\(.*\)", re.DOTALL)
_NEXT_IRI = re.compile(
    r"(?:\s*(?:[,;|，；]|##)\s*|\s+)(?=<?[A-Za-z][\w.+-]*://|urn:)|(?:\s*[,;|]\s+|\s*\n\s*|\s*(?:##|\|)\s*|[,;](?=[\w-]+:))"
)


def class_of(text: str, draft: Draft) -> str:
    return _CLASSES.get(squeezed(text)) or draft.iri(text)


def without_label(text: str) -> str:
    """`ex:12 (a label)`, as voc4cat writes it, is `ex:12`; and `A label <urn:x:12>` is its IRI."""
    if text[-1:] == ">" and (captioned := CAPTIONED.fullmatch(text)):
        return f"<{captioned[2]}>"
    return match[1] if text[-1:] == ")" and (match := _LABEL_AFTER_IRI.fullmatch(text)) else text


def _worded(text: str, language: str) -> Literal:
    """`Cats@en` and `"Cats"@en` name their own language."""
    if "@" in text and (match := _TAGGED.fullmatch(text)) and (match[1] or match[4] in LANGUAGE_NAMES):
        return Literal(match[1] or match[2], standard_tag(match[3]))
    return Literal(text, language)


def chosen_splitter(column: Column) -> Callable[[str], list[str]] | None:
    if not column.separator:
        return None
    if column.separator == "none":
        return lambda text: [text]
    mark = "\n" if column.separator == "newline" else column.separator
    return lambda text: [value for part in text.split(mark) if (value := part.strip())]


def taker(column: Column, plan: Plan, texts: list[str], draft: Draft) -> Taker:
    """`texts` are all of the column's cells that are not empty."""
    meaning, report = column.meaning, draft.report
    split = chosen_splitter(column) or (lambda text: [text])
    exact = plan.layout == Layout.TERMHOUSE
    if meaning == Role.IRI:
        return _iri_taker(column, plan, texts, draft)
    if exact and ":" in meaning:
        return _exact_taker(column, plan, draft)
    if (
        meaning in CONCEPT_LINKS
        or meaning in (Role.USE, Role.CATEGORY, Role.COLLECTION)
        or (column.links and meaning not in LINKS)
    ):
        return lambda entry, text, language: entry.links.append(Link(meaning, text, column))
    meaning = XL_LABELS.get(meaning, meaning)
    whole_numbers = meaning in (DCTERMS.identifier, Role.NUMBER) and all(
        re.fullmatch(r"\d+\.0", t) for t in texts
    )

    def label(entry: Entry, text: str, language: str) -> None:
        parts = [_worded(part, "") for part in cells.split_at(text)] if "@" in text else []
        tagged = parts and all(part.lang for part in parts)
        entry.labels.extend(parts if tagged else [Literal(cells.one_line(text), language)])

    def key(name: str, entry: Entry, text: str, language: str) -> None:
        text = text[:-2] if whole_numbers else text
        setattr(entry, name, getattr(entry, name) or text)
        if name != "alias":
            entry.pairs.extend((meaning, Literal(value, "", column.datatype)) for value in split(text))

    def qualifier(entry: Entry, text: str, language: str) -> None:
        entry.qualifier = text
        entry.pairs.append((SKOS.scopeNote, Literal(text, language)))

    def outside(entry: Entry, text: str, language: str) -> None:
        for part in split(text) if column.separator else cells.split_at(text, _NEXT_IRI):
            if iri := class_of(part, draft) if meaning == RDF.type else draft.iri(without_label(part)):
                entry.pairs.append((meaning, iri))
            elif part.lower() not in NOTHING:
                problem = _("“%(text)s” is not an IRI, or its prefix is not declared.")
                report.problem(entry.place, column, problem % {"text": brief(part)})

    def truth(entry: Entry, text: str, language: str) -> None:
        answer = cells.TRUTHS.get(text.lower())
        if answer is None and "reason" in words(column.header):
            entry.pairs.append((SKOS.historyNote, Literal(text, language)))
        elif answer is None:
            report.problem(
                entry.place, column, _("“%(text)s” is neither yes nor no.") % {"text": brief(text)}
            )
        if answer != "false":
            entry.pairs.append((meaning, Literal("true", "", XSD.boolean)))

    def day(entry: Entry, text: str, language: str) -> None:
        if len(days := cells.possible_dates(text)) == 1:
            entry.pairs.append((meaning, Literal(days.pop(), "", XSD.date)))
        elif re.fullmatch(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d\S*", text):
            entry.pairs.append((meaning, Literal(text.replace(" ", "T"), "", XSD.dateTime)))
        else:
            entry.pairs.append((meaning, Literal(text)))
            message = gettext_noop(
                "“%(text)s” in %(place)s is no clear date, and was kept as text. Write dates as 2024-01-31."
            )
            report.remark("date", entry.place, message, column, text=brief(text))

    def position(entry: Entry, text: str, language: str) -> None:
        if number := re.fullmatch(r"0*([0-9]{1,9})(\.0+)?", text):
            entry.pairs.append((meaning, Literal(number[1], "", XSD.integer)))
        else:
            report.problem(
                entry.place, column, _("“%(text)s” is not a whole number.") % {"text": brief(text)}
            )

    def synonyms(entry: Entry, text: str, language: str) -> None:
        if text.lower() not in NOTHING:
            entry.pairs.extend((meaning, _worded(value, language)) for value in split(text))

    def other(entry: Entry, text: str, language: str) -> None:
        if meaning in NOTES and column.certainty < 3 and len(text) < 5 and text.lower() in NOTHING:
            return
        may_link = not (column.datatype or meaning in WORDED or column.language or column.links is False)
        for value in split(text):
            iri = draft.iri(value) if may_link and " " not in value else ""
            literal = Literal(value, "", column.datatype) if column.datatype else _worded(value, language)
            entry.pairs.append((meaning, iri or literal))

    if meaning in (SKOS.altLabel, SKOS.hiddenLabel):
        split = chosen_splitter(column) or _synonym_splitter(column, plan, texts, draft)
        return synonyms
    if not column.separator and column.certainty == 3 and any("##" in text for text in texts):
        split = partial(cells.split_at, separator=_NOTE_SEPARATOR)
    if column.inverse:
        return lambda entry, text, language: entry.links.append(Link(meaning, text, column))
    takers: dict[str, Taker] = {
        SKOS.prefLabel: label,
        DCTERMS.identifier: partial(key, "identifier"),
        SKOS.notation: partial(key, "notation"),
        Role.NUMBER: partial(key, "alias"),
        Role.QUALIFIER: qualifier,
        OWL.deprecated: truth,
        TH.position: position,
        **dict.fromkeys(_DATES if column.datatype in ("", XSD.date) else (), day),
        **dict.fromkeys(LINKS, outside),
    }
    if meaning == TH.phonetic:
        column.links = False
    return takers.get(meaning, other)


def _synonym_splitter(
    column: Column, plan: Plan, texts: list[str], draft: Draft
) -> Callable[[str], list[str]]:
    """A comma may part two synonyms or belong to one ("Art, Modern"), so the choice is always reported."""
    strong = sum(map(cells.has_separator, texts))
    commas = [
        text
        for text in texts
        if "," in text and not cells.has_separator(text) and len(cells.split_at(text, _COMMA)) > 1
    ]
    plural = bool(re.search(r"s\b", words(column.header))) and column.certainty < 3
    at_commas = len(commas) > strong and plural

    if plan.layout == Layout.VOCEXCEL and sum("," in t for t in texts) > sum(";" in t for t in texts):
        return partial(cells.split_at, separator=_VOCEXCEL)

    def split(text: str) -> list[str]:
        if cells.has_separator(text):
            return cells.split_at(text)
        parts = [text] if text.isascii() else cells.split_at(text, _WIDE_COMMA)
        return (
            cells.split_at(text, _COMMA)
            if len(parts) == 1 and "," in text and (at_commas or re.search("[\u3400-\u9fff],", text))
            else parts
        )

    if commas:
        if len(split(commas[0])) > 1:
            message = gettext_noop("In %(place)s, a comma was taken to separate values, as in “%(text)s”.")
        else:
            message = COMMA_KEPT
        draft.report.remark("separator", Place(plan.sheet), message, column, text=brief(commas[0]))
    return split


def _iri_taker(column: Column, plan: Plan, texts: list[str], draft: Draft) -> Taker:
    """A name that is no IRI, or whose prefix is not declared, goes into the vocabulary's namespace."""
    exact = plan.layout == Layout.TERMHOUSE
    names = (PREFIXED.match(without_label(text)) for text in texts if not text.startswith("http"))
    unknown = Counter(name[1] for name in names if name and not draft.iri(name[0]))
    for rank, prefix in enumerate(sorted(unknown, key=lambda prefix: (-unknown[prefix], prefix))):
        draft.declare(prefix, draft.base + (f"{prefix}/" if rank else ""))
        draft.base_used = True
        message = gettext_noop(
            "The prefix “%(prefix)s:” in %(place)s is not declared, and was taken as %(iri)s."
        )
        draft.report.remark(
            "prefix", Place(plan.sheet), message, column, prefix=prefix, iri=draft.prefixes[prefix]
        )

    def take(entry: Entry, text: str, language: str) -> None:
        text = "".join(cells.split_exactly(text, multiline=False)) if exact else without_label(text)
        entry.iri = draft.iri(text)
        if not entry.iri:
            entry.iri, entry.alias, draft.base_used = draft.base + escaped(text.lstrip("#/")), text, True

    return take


def _exact_taker(column: Column, plan: Plan, draft: Draft) -> Taker:
    links = (
        column.links
        if column.links is not None
        else column.meaning in LINKS and not (column.datatype or column.language)
    )
    field = Field(column.meaning, links, column.language, column.datatype)
    draft.exported[plan.sheet].add(field)
    predicate, multiline = field.predicate, field.multiline

    def take(entry: Entry, text: str, language: str) -> None:
        for value in cells.split_exactly(text, multiline=multiline):
            if not links:
                literal = Literal(value, column.language, column.datatype)
                entry.pairs.append((predicate, literal))
                if predicate == SKOS.prefLabel:
                    entry.labels.append(literal)
                elif predicate == SKOS.notation:
                    entry.notation = value
            elif value[-1:] == ">" and (captioned := CAPTIONED.fullmatch(value)):
                iri = draft.iri(f"<{captioned[2]}>")
                entry.pairs.append((predicate, iri))
                draft.captions.append(Caption(entry.place, column, captioned[1], iri))
            elif has_scheme(value.strip("<>")) and (iri := draft.iri(value)):
                entry.pairs.append((predicate, iri))
            else:
                entry.links.append(Link(predicate, value, column))

    return take
