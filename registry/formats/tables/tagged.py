"""Finds the statements in tagged thesaurus text: a term, then lines such as `BT animals` or `属 动物`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from registry.formats.tables.model import Role
from registry.formats.tables.tags import (
    HAN_TAG,
    LINKING,
    MEANINGS,
    Line,
    inline,
    is_plain_tag,
    parse_lines,
    tag_language,
    tag_meaning,
)
from registry.rdf.namespaces import NOTES, SKOS
from registry.text import has_han

_NEXT_TAG = re.compile(
    rf"(?:[;|]\s*(BT|NT|RT|UF|USE|SN)|(?:\s\s|[\t;；\u3000])\s*([SFCDY])|[;；\s]\s*({HAN_TAG}))"
    rf"(?:[:：]\s*|\s+(?!{HAN_TAG}\s))(?=\S)"
)


@dataclass(slots=True)
class Statement:
    """`tag` is empty for the line that heads a term's record."""

    row: int
    term: str
    tag: str = ""
    value: str = ""
    indent: int = 0


@dataclass
class Dialect:
    """What `%` lines at the top declare, as Biblio::Thesaurus writes them."""

    declared: bool = False
    language: str = ""
    relations: set[str] = field(default_factory=set)
    texts: set[str] = field(default_factory=set)


def read_dialect(lines: list[str]) -> Dialect:
    dialect = Dialect()
    for words in (line.split() for line in lines if line.startswith("%")):
        name, *rest = words
        if name.startswith("%baselang") and rest:
            dialect.language = rest[0].lower()
        elif name.startswith(("%desc", "%inv")):
            dialect.relations.update(rest[: 1 if name.startswith("%desc") else 2])
        elif name.startswith("%ext"):
            dialect.texts.update(rest)
        dialect.declared |= name.startswith(("%baselang", "%desc", "%inv", "%ext", "%top", "%lang", "%enc"))
    return dialect


def _in_paragraphs(lines: list[Line]) -> bool:
    """Whether each record has a paragraph to itself, so that a line without a tag continues the one above."""
    paragraphs: list[list[str]] = []
    for line in lines:
        if line.after_gap or not paragraphs:
            paragraphs.append([])
        paragraphs[-1].append(tag_meaning(line.tag) if line.value else "")
    # A tag that comes again after such a line shows that the line began another record.
    for tags in paragraphs:
        if any(tag and not tags[i - 1] and tag in tags[: i - 1] for i, tag in enumerate(tags) if i):
            return False
    tagged = [tags for tags in paragraphs if any(tags)]
    return len(tagged) > 2 and sum(not tags[0] for tags in tagged) > 0.8 * len(tagged)


class _Habits:
    """How this file sets its tags apart, which tells `RT PCR` as a term from `RT PCR` as a link."""

    def __init__(self, lines: list[Line], dialect: Dialect) -> None:
        # A line that stands at the top of indented tags is a term, although it be "NT scans".
        tags = [
            line
            for line, below in zip(lines, [*lines[1:], *lines[-1:]], strict=True)
            if is_plain_tag(line) and not (line.after_gap and below.indent > line.indent == 0)
        ]
        heads = [line for line in lines if not tag_meaning(line.tag)]
        self.declared, self.margin = (
            dialect.relations | dialect.texts,
            min((h.indent for h in heads), default=0),
        )
        self.indented = sum(line.indent > self.margin for line in tags) > 0.7 * len(tags)
        self.capitals = sum(line.tag.isupper() or not line.tag.isascii() for line in tags) >= len(tags) / 2
        self.letters = sum(len(line.tag) == 1 for line in tags) > len(tags) / 5
        self.marked = sum(line.marked for line in tags) > 0.9 * len(tags)
        self.inline = sum(bool(inline(line)) for line in lines) > 0.3 * len(lines)
        gaps = sum(line.after_gap for line in lines)
        self.spaced = gaps > 0.6 * sum(line.indent <= self.margin for line in heads)
        self.paragraphs = not self.indented and _in_paragraphs(lines)

    def is_tag(self, line: Line, hanging: bool) -> bool:
        """`hanging` says that the line is indented under the tag before it, as a further value is."""
        tag = line.tag
        if not tag or (self.indented and line.indent <= self.margin):
            return False
        meaning = tag_meaning(tag)
        if not line.value:
            bare = tag.isupper() and len(tag) > 1 and meaning in LINKING and not line.after_gap
            return bare or (line.marked and bool(meaning))
        if tag in self.declared or (meaning and line.marked):
            return True
        if self.marked and not line.marked and not (tag in MEANINGS and len(tag) > 1):
            return False
        if meaning and not tag.isascii():
            return True
        if meaning and len(tag) == 1:
            return self.letters and not hanging
        if meaning and tag.isupper() and (tag.rstrip("0123456789+") in MEANINGS or " " in tag):
            return True
        if meaning and not self.capitals:
            return not hanging
        inside = line.indent > self.margin or (self.spaced and not line.after_gap)
        custom = tag.isupper() and (line.marked or len(tag) > 1)
        return inside and not hanging and (custom or bool(tag_language(tag)))

    def continues(self, line: Line, last: Statement, tag_indent: int) -> bool:
        """Whether a line without a tag goes on with the tag above it."""
        if not last.value or self.paragraphs:
            return True
        if tag_meaning(last.tag) not in NOTES:
            return line.indent > max(self.margin, tag_indent - 2)
        return line.indent > self.margin or (line.text[0].islower() and last.term[:1].isupper())


def statements(lines: list[str], dialect: Dialect) -> list[Statement]:
    parsed = parse_lines(lines)
    habits = _Habits(parsed[:5000], dialect)
    found: list[Statement] = []
    term, tag_indent = "", 0
    for line in parsed:
        last = found[-1] if found and found[-1].tag else None
        flush = line.indent <= habits.margin
        if flush and line.marked and line.value and tag_meaning(line.tag) == SKOS.prefLabel:
            term = line.value
            found.append(Statement(line.row, term))
        elif last and line.tag == "AND" and line.value and tag_meaning(last.tag) == Role.USE:
            found.append(Statement(line.row, term, last.tag, line.value))
        elif term and habits.is_tag(line, bool(last) and line.indent > tag_indent + 1):
            found.append(Statement(line.row, term, line.tag, line.value))
            tag_indent = line.indent
        elif (
            flush
            and (habits.inline or " USE " in line.text or " 用 " in line.text)
            and (match := inline(line))
        ):
            term = match[1].rstrip(":：")
            found.append(Statement(line.row, term, match[2], match[3]))
        elif last and not line.after_gap and habits.continues(line, last, tag_indent):
            if not last.value or tag_meaning(last.tag) in NOTES or last.tag in dialect.texts:
                last.value = f"{last.value}{' ' * last.value[-1:].isascii()}{line.text}".strip()
            else:
                found.append(Statement(line.row, term, last.tag, line.text))
        else:
            term = line.text
            found.append(Statement(line.row, term, indent=line.indent))
    return _nested([part for statement in _join_chinese_headings(found) for part in _parted(statement)])


def _parted(statement: Statement) -> Iterator[Statement]:
    """Several tags on one line: `BT Animals; UF Felines`."""
    linking = tag_meaning(statement.tag) in LINKING
    first, *rest = _NEXT_TAG.split(statement.value) if linking else [statement.value]
    statement.value = first
    yield statement
    rest = [part for part in rest if part is not None]
    for tag, value in zip(rest[::2], rest[1::2], strict=True):
        yield Statement(statement.row, statement.term, tag, value)


def _nested(found: list[Statement]) -> list[Statement]:
    """Terms that are indented under others are narrower than those, unless one title stands above all."""
    path: list[Statement] = []
    links = []
    for head in (statement for statement in found if not statement.tag):
        path = [*(above for above in path if above.indent < head.indent - 1), head]
        if len(path) > 1 and not re.fullmatch("[A-Z]", path[-2].term):
            links.append(Statement(head.row, head.term, "BT", path[-2].term))
    return found + links if len({link.value for link in links}) > 1 else found


def _join_chinese_headings(found: list[Statement]) -> list[Statement]:
    """A Chinese thesaurus may print pinyin on the line above each term, and English on the line below."""

    def adjoin(upper: Statement, lower: Statement) -> bool:
        return not upper.tag and not lower.tag and lower.row == upper.row + 1

    links = [statement.value for statement in found[:5000] if tag_meaning(statement.tag) in LINKING]
    heads = [statement.term for statement in found[:5000] if not statement.tag]
    if sum(map(has_han, links)) < 0.8 * len(links) or sum(map(has_han, heads)) > 0.7 * len(heads):
        return found
    renamed: dict[str, str] = {}
    for index, statement in enumerate(found):
        if statement.tag:
            statement.term = renamed.get(statement.term, statement.term)
        elif has_han(statement.term):
            renamed = {}
        elif index and adjoin(above := found[index - 1], statement) and has_han(above.term):
            renamed = {statement.term: above.term}
            statement.term, statement.tag, statement.value = above.term, "EN", statement.term
        elif index + 1 < len(found) and adjoin(statement, below := found[index + 1]) and has_han(below.term):
            statement.term, statement.tag, statement.value = below.term, "Pinyin", statement.term
    return found
