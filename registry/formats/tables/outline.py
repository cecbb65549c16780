"""Reads a list: indented, bulleted or numbered, with or without notations."""

import re
from dataclasses import dataclass
from itertools import accumulate, pairwise, takewhile

from registry.errors import InputError
from registry.formats.tables.asides import is_footnote, is_sentence
from registry.formats.tables.cells import one_line, without_markdown
from registry.formats.tables.coded_labels import (
    NUMBER,
    code_first,
    code_last,
    starts_count,
    take_codes,
    without_words,
)
from registry.formats.tables.entries import Draft, Entry, Nesting
from registry.formats.tables.headers import understand
from registry.formats.tables.implied import code_parents, indentation, report_codes
from registry.formats.tables.languages import assume_language
from registry.formats.tables.list_entries import path_mark, take_references, take_translations
from registry.formats.tables.model import Layout, Plan
from registry.formats.tables.notations import looks_like_code, mostly_codes
from registry.formats.tables.report import Place, brief
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Literal

_LEAD = re.compile(
    r"(?P<indent>[\s│├└─┬┃┣┗━]*(?:[|`+\\]--+ ?|\|(?= )\s+)*)(?:(?P<heading>#{1,8}) +|"
    r"(?P<bullet>(?:[-*+.–—>]+[ \t]+)+|[•◦▪▫‣·●○■□◆◇➢►✓\uf0a7-\uf0fc]\s*|o\t|--+|\.\.+))?"
)
_CLOSE_BULLET = re.compile(r"^(\s*)([-*]+(?!.*\*$)|\.+|o(?= ))\s?(?![a-z]|[A-Z]{2,4}$)(?=[^\W\d])")
_DEFINED = re.compile(r"(.{1,100}?)(?:: | [–—-] |：) *(\S.*)")
_TITLE = re.compile(
    r"(?i)thesaurus|vocabular|taxonom|classification|glossar|\b(list|terms|export\w*|version|report|draft)\b"
    r"|[:：]|\b(19|20)\d\d\b|[词詞类類]表|分[类類]法|目[录錄]|清[单單]"
)
_PAGE_NUMBER = re.compile(r"(?<=[^\s.…]) ?[.…]{2,200} ?\d{1,4}$")
_RULE = re.compile(r"\s*([-=*_])\1{2,}\s*|\s*<!--.*-->\s*")
_MARKUP = re.compile(r"\s*(<[^\s<>]|[{}]\s*($|\")|@prefix|@base|PREFIX |%PDF|\{\\rtf)")


@dataclass(slots=True)
class Item:
    number: int
    depth: int
    text: str
    marked: bool
    heading: bool = False
    notation: str = ""
    definition: str = ""


def read_outline(lines: list[str], plan: Plan, draft: Draft) -> None:
    items = [
        _item(number, line)
        for number, line in enumerate(_with_plain_bullets(lines), 1)
        if line.strip() and not _RULE.fullmatch(line)
    ]
    if plan.header_row and sum(item.marked for item in items) < len(items) / 2:
        # Under a heading, the odd line that begins with a sign is a label, not a bullet.
        for item in items:
            line = lines[item.number - 1]
            item.depth, item.text, item.marked, item.heading = (
                indentation(line),
                one_line(line.strip()),
                False,
                False,
            )
    _find_definitions(items)
    items = _with_explanations(items, lines, plan, draft)
    items = _without_titles(
        [item for item in items if item.text and item.number != plan.header_row], plan, draft
    )
    if not plan.chosen:
        _refuse_prose(items, plan)
    for item, below in pairwise(items):
        if below.depth > item.depth:
            item.text = item.text.rstrip(":： ") or item.text
    _find_notations(items)
    place = Place(plan.sheet)
    language = understand(lines[plan.header_row - 1]).language if 0 < plan.header_row <= len(lines) else ""
    language = language or assume_language([item.text for item in items], draft, place)
    flat = len({item.depth for item in items}) < 2
    paths = path_mark([item.text for item in items]) if flat else ""
    if paths not in ("", " > "):
        message = gettext_noop("In %(place)s, each line was read as a path, parted by “%(mark)s”.")
        draft.report.remark("hierarchy", place, message, mark=paths)
    if not flat and max(item.depth for item in items) - min(item.depth for item in items) == 1:
        # A single space is an indent only where several lines have it.
        flat = (
            sum(item.depth != items[0].depth for item in items) == 1
            and len(items) > 2
            and not items[0].marked
        )
    entries, nesting, start = [], Nesting(), len(draft.entries)
    for item in items:
        steps = list(filter(str.strip, item.text.split(paths))) if paths else []
        if paths == "--":
            steps = list(accumulate(steps, "{}--{}".format))  # A subdivided heading keeps its whole text.
        *ancestors, text = steps or [item.text]
        entry = Entry(
            Place(plan.sheet, item.number), [Literal(text.strip(), language)], notation=item.notation
        )
        if item.notation:
            entry.pairs.append((SKOS.notation, Literal(item.notation)))
        if item.definition:
            entry.pairs.append((SKOS.definition, Literal(item.definition, language)))
        parent = None if flat else nesting.add(item.depth, entry)
        for ancestor in ancestors:
            above, parent = parent, draft.add(Entry(entry.place, [Literal(ancestor.strip(), language)]))
            parent.under(above)
        entry.under(parent)
        entries.append(draft.add(entry))
    if not any(item.notation for item in items):
        take_codes(draft.entries[start:], place, draft)
    take_translations(draft.entries[start:], place, draft)
    take_references(entries, place, draft)
    forced = plan.layout == Layout.CODES
    if (
        flat
        and not paths
        and (forced or not plan.chosen)
        and (parents := code_parents(entries, forced=forced))
    ):
        for entry, parent in parents.items():
            entry.under(parent)
        plan.layout = Layout.CODES
        report_codes(parents, place, draft)
    elif flat and not paths and items:
        draft.report.remark(
            "hierarchy",
            place,
            gettext_noop("Read %(place)s as a plain list: a concept on each line, and no hierarchy."),
        )


def _with_plain_bullets(lines: list[str]) -> list[str]:
    """`-Cats`, `.Cats` and `o Cats` are bullets only where many lines are so, unlike `-ism` and `.NET`."""
    sample = [line for line in lines[:2000] if line.strip()]
    if sum(bool(_CLOSE_BULLET.match(line)) for line in sample) < max(2, 0.4 * len(sample)):
        return lines
    return [_CLOSE_BULLET.sub(lambda match: f"{match[1]}{'-' * len(match[2])} ", line) for line in lines]


def _item(number: int, line: str) -> Item:
    lead = _LEAD.match(line)
    assert lead is not None
    text = one_line(line[lead.end() :].strip())
    if "...." in text or "……" in text:
        text = _PAGE_NUMBER.sub("", text)
    if lead["heading"] or lead["bullet"]:
        text = without_markdown(text)
        if text[:1] in "*`" and ":" not in text:
            code, space, rest = text.partition(" ")
            text = without_markdown(code) + space + rest
    if lead["heading"]:
        return Item(number, len(lead["heading"]) - 100, text.rstrip("# "), True, True)
    depth = len(lead["indent"].replace("\u3000", "  ").expandtabs(4))
    bullet = lead["bullet"] or ""
    # A repeated bullet, as in "-- term", is a depth of its own.
    return Item(number, depth + 2 * len("".join(bullet.split())), text, bool(bullet))


def _without_titles(items: list[Item], plan: Plan, draft: Draft) -> list[Item]:
    """Leave out a title or preface above the list, and paragraphs inside a bulleted one."""
    titles = [item for item in items if item.number < plan.header_row]
    if len(items) > 2 and not plan.header_row:
        first, second = items[:2]
        alone = first.heading and all(item.depth > first.depth for item in items[1:])
        if alone and (not second.heading or looks_like_title(first.text)):
            titles.append(first)
        plain = [item for item in items if not item.marked and not NUMBER.match(item.text)]
        titles += _among_bullets(items, plain) if len(plain) < len(items) / 2 else _preface(items)
    if len(items) > 2 and not is_footnote(items[1].text):
        titles += takewhile(lambda item: is_footnote(item.text) and not item.marked, reversed(items[2:]))
    numbers = {item.number for item in titles}
    for item in items:
        if item.number in numbers:
            message = gettext_noop("Left out %(place)s, which holds no concept: “%(text)s”.")
            draft.report.remark("left-out", Place(plan.sheet, item.number), message, text=brief(item.text))
    return [item for item in items if item.number not in numbers]


def _among_bullets(items: list[Item], plain: list[Item]) -> list[Item]:
    """Lines without a bullet are titles or paragraphs, unless they head groups of bullets."""
    bullet = next(item for item in items if item.marked or NUMBER.match(item.text))
    groups = any(item.number > bullet.number and not is_sentence(item.text) for item in plain)
    indented = bullet is items[1] and bullet.depth > 2 and bullet.number == items[0].number + 1
    if not (groups or indented):
        return plain
    return [item for item in plain if is_sentence(item.text)] + _preface(items)


def _preface(items: list[Item]) -> list[Item]:
    """The lines at the top that have nothing below them, and stand apart from the list."""
    first, second = items[:2]
    if _coded(first.text) or first.marked or second.depth > first.depth:
        return []
    gaps = [index for index in range(1, len(items)) if items[index].number > items[index - 1].number + 1]
    if gaps and gaps[0] < min(5, len(items) / 2) and (len(gaps) == 1 or looks_like_title(first.text)):
        above = items[: gaps[0]]
        level = all(item.depth <= first.depth for item in items[: gaps[0] + 1])
        if level and all(re.search("[:：]", item.text) for item in above[1:]):
            return above
    phrase = " " in first.text or (not first.text.isascii() and len(first.text) > 3)
    titled = (
        phrase and _TITLE.search(first.text) and not any(_TITLE.search(item.text) for item in items[1:20])
    )
    return [first] if titled or all(_coded(item.text) for item in items[1:200]) else []


def looks_like_title(text: str) -> bool:
    return len(text.split()) > 4 or _TITLE.search(text) is not None


def _coded(text: str) -> bool:
    return code_first(text) is not None


def _refuse_prose(items: list[Item], plan: Plan) -> None:
    """Any text could be read as a list of terms. That would be a false success."""
    sample = items[:1000]
    odd = sum(
        bool(
            is_sentence(item.text)
            and not _coded(item.text)
            or _MARKUP.match(item.text)
            or re.search(r"[\x00-\x08]|\s[;.]$", item.text)
        )
        for item in sample
    )
    if sample and (
        odd > 0.4 * len(sample) or (len(sample) == 1 and not sample[0].marked and not plan.header_row)
    ):
        raise InputError(
            _(
                "No vocabulary was recognised: the text is not RDF, a table, "
                "a list of terms or a tagged thesaurus. It begins “%(text)s”."
            )
            % {"text": brief(sample[0].text)}
        )


def _find_definitions(items: list[Item]) -> None:
    """A glossary: on most lines, a term is followed by a colon or a dash, and by a good deal more."""
    parts = [(item, match) for item in items if (match := _DEFINED.fullmatch(item.text))]
    explained = sum(len(m[2]) > 1.5 * len(m[1]) and not looks_like_code(m[1]) for _item, m in parts)
    if explained >= max(2, 0.6 * len(items)):
        for item, match in parts:
            item.text, item.definition = match[1].strip("*_"), match[2]


def _with_explanations(items: list[Item], lines: list[str], plan: Plan, draft: Draft) -> list[Item]:
    """Definitions that follow their terms after a tab, or as sentences on the lines below."""
    explained = []
    for item in items:
        if "\t" in (line := lines[item.number - 1].strip()) and not item.definition:
            term, _tab, rest = line.rpartition("\t")
            term, rest = _item(0, term).text, one_line(rest.strip())
            worded = re.search(r"[^\W\d]", term) and not (
                looks_like_code(term) or NUMBER.fullmatch(f"{term} ")
            )
            if worded and term != "o" and len(rest) > 1.5 * len(term) and (" " in rest or not rest.isascii()):
                explained.append((item, term, rest))
    if len(explained) < max(2, 0.3 * len(items)):
        explained = []
    for item, term, rest in explained:
        item.text, item.definition = term, rest
    first = explained[0][0] if explained else None

    def explains(item: Item) -> bool:
        return is_sentence(item.text) and not (item.marked or _coded(item.text) or NUMBER.match(item.text))

    pairs = sum(explains(below) and not explains(item) for item, below in pairwise(items))
    if pairs >= max(2, 0.6 * (len(items) - sum(map(explains, items)))):
        terms: list[Item] = []
        for item in items:
            titled = len(terms) == 1 and looks_like_title(terms[0].text)
            if terms and explains(item) and not titled:
                terms[-1].definition = f"{terms[-1].definition} {item.text}".strip()
                first = first or terms[-1]
            else:
                terms.append(item)
        items = terms
    if first:
        message = gettext_noop("In %(place)s, text after a term was read as its definition: “%(text)s”.")
        draft.report.remark("definition", Place(plan.sheet), message, text=brief(first.definition))
    return items


def _find_notations(items: list[Item]) -> None:
    """Codes count only where nearly every line has one, so that "3D printing" stays a label."""
    firsts = without_words([code_first(item.text) for item in items])
    codes = [part[0] if part else "" for part in firsts]
    numbers = [NUMBER.match(item.text) for item in items]
    numbered = sum(map(bool, numbers))
    distinct = len(set(filter(None, codes))) >= 0.9 * sum(map(bool, codes))
    listed = [code for code, item in zip(codes, items, strict=True) if not item.heading]
    if mostly_codes(listed or codes, 0.75) and distinct and numbered < len(items):
        # Brackets are part of a notation only where they set some apart from the others.
        brackets = "[]" if all(code[0] == "[" for code in codes if code) else ""
        for item, part in zip(items, firsts, strict=True):
            if part:
                item.notation, item.text = part[0].strip(brackets), part[1]
    elif numbered >= 0.3 * len(items) and any(starts_count(item.text) for item in items):
        _take_numbering(items, numbers)
    else:
        lasts = without_words([code_last(item.text) for item in items])
        codes = [part[0] if part else "" for part in lasts]
        if mostly_codes(codes, 0.9) and len(set(codes)) >= 0.9 * len(codes) and not "".join(codes).isalpha():
            for item, part in zip(items, lasts, strict=True):
                if part:
                    item.notation, item.text = part


def _take_numbering(items: list[Item], numbers: list[re.Match[str] | None]) -> None:
    """Numbers such as 1. and (a) are bullets. Without indents, each new style is one level deeper."""
    flat = len({item.depth for item in items}) < 2
    styles: list[int | None] = []
    for item, match in zip(items, numbers, strict=True):
        style = match.lastindex if match else None
        if match and item.text[match.end() :]:
            item.text = item.text[match.end() :]
        if flat:
            styles = styles[: styles.index(style) + 1] if style in styles else [*styles, style]
            item.depth = 2 * len(styles)
