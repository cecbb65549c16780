"""Finds the statements in tagged thesaurus text: a term, then lines such as `BT animals` or `属 动物`."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from registry.formats.tables.header_words import LANGUAGE_NAMES, TAGS
from registry.formats.tables.headers import understand
from registry.formats.tables.model import Role
from registry.formats.tables.notations import mostly_codes
from registry.rdf.namespaces import DCTERMS, MAPPINGS, NOTES, SKOS, TH
from registry.text import has_han, simplified

LINKING = (SKOS.broader, SKOS.narrower, SKOS.related, Role.USE, SKOS.altLabel)
_TAGS = {tag: meaning for meaning, tags in TAGS.items() for tag in tags.split()}
_WORDED = {
    SKOS.prefLabel,
    *LINKING,
    *NOTES,
    *MAPPINGS,
    SKOS.hiddenLabel,
    TH.phonetic,
    SKOS.notation,
    DCTERMS.source,
    DCTERMS.identifier,
}
_HAN_TAG = "[属屬分参參代用族注註英]"
_LINE = re.compile(
    r"(?P<indent>\s*(?:[-*•] +)?)(?:"
    rf"(?P<pair>[A-Z] ?[(（]?{_HAN_TAG}[)）]?|{_HAN_TAG} ?[(（]?[A-Z][)）]?)(?:\s*[:：]\s*|\s+)"
    r"|(?P<words>[^\s:：][^:：\t]{0,24}?)\s*(?:[:：](?!//)|\t)\s*"
    r"|(?P<word>(?i:used? for|see also)|[A-Za-z_]{1,12}\d?\+?|[\u3400-\u9fff]{1,4})(?P<gap>\s+|$|"
    r"(?<=\b[SFCDYZ])(?=[\u3400-\u9fff]))"
    r")(?P<value>.*)",
    re.DOTALL,
)
_INLINE = re.compile(
    rf"\s*(\S.*?)\s+(BT|NT|RT|UF|USE|SN|{_HAN_TAG}|(?<=[\u3400-\u9fff]\s)[SFCDY](?=\s+[\u3400-\u9fff]))[:：]?\s+(\S.*)"
)


@dataclass(slots=True)
class Statement:
    """`tag` is empty for the line that heads a term's record."""

    row: int
    term: str
    tag: str = ""
    value: str = ""


@dataclass
class Dialect:
    """What `%` lines at the top declare, as Biblio::Thesaurus writes them."""

    declared: bool = False
    language: str = ""
    relations: set[str] = field(default_factory=set)
    texts: set[str] = field(default_factory=set)


@lru_cache(maxsize=4096)
def tag_meaning(tag: str) -> str:
    """A property or `Role` for BT, NT2, 属, "S (属)", "Broader term" and their like; otherwise nothing."""
    if len(tag) > 60:
        return ""
    plain = simplified(tag).upper().strip().rstrip(" :：.+")
    if found := _TAGS.get(plain) or _TAGS.get(re.sub(r"(?<=[A-Z]{2})\d$", "", plain)):
        return found
    if (han := re.sub(r"[A-Z()（） ]", "", plain)) in _TAGS and len(plain) < 7:
        return _TAGS[han]
    column = understand(tag)
    translation = column.meaning == SKOS.prefLabel and column.language
    return column.meaning if column.meaning in _WORDED and column.certainty > 1 and not translation else ""


def tag_language(tag: str) -> str:
    """For a line that gives a translation: EN, 英, "English"."""
    if tag in ("E", "英") or re.fullmatch(r"E ?[(（]?英[)）]?|英 ?[(（]?E[)）]?", tag):
        return "en"
    if len(tag) == 2 and tag.isascii():
        return tag.lower() if tag.isupper() and tag.lower() in LANGUAGE_NAMES else ""
    column = understand(tag)
    return column.language if column.meaning == SKOS.prefLabel else ""


@dataclass(slots=True)
class _Line:
    row: int
    text: str
    indent: int
    after_gap: bool
    tag: str = ""
    value: str = ""
    marked: bool = False
    """Whether a colon, a tab or a wide gap follows the tag, which no ordinary term has."""


def _lines(lines: list[str]) -> list[_Line]:
    found, after_gap = [], True
    for row, text in enumerate(lines, 1):
        if text.strip() and not text.startswith(("%", "#")):
            indent = len(text[: len(text) - len(text.lstrip())].replace("\u3000", "  ").expandtabs(8))
            line = _Line(row, text.strip(), indent, after_gap)
            match = _LINE.fullmatch(text.rstrip())
            if match and match["words"] and not (tag_meaning(match["words"]) or tag_language(match["words"])):
                match = _LINE.fullmatch(re.sub("[:：\t]", " ", text.rstrip())) or match
            if match:
                line.tag = (match["pair"] or match["words"] or match["word"]).strip()
                line.value = text.rstrip()[match.start("value") :].strip()
                line.marked = bool(
                    re.search(r"[:：\t]|\s\s", text[match.end("indent") : match.start("value")])
                ) or bool(match["pair"])
                line.indent += 2 * bool(match["indent"].strip())
            found.append(line)
        after_gap = not text.strip()
    return found


def _is_plain_tag(line: _Line) -> bool:
    """Whether the line begins with a linking tag, and not merely a word such as "Use" or "Related"."""
    short = line.tag.upper().rstrip("0123456789") in _TAGS
    return (
        bool(line.value)
        and tag_meaning(line.tag) in LINKING
        and (line.marked or short or line.indent > 0 or not line.tag.isascii())
    )


def is_tagged(lines: list[str]) -> bool:
    parsed = _lines(lines)
    tags = [line for line in parsed if _is_plain_tag(line)]
    if sum(bool(_inline(line)) for line in parsed) > 0.6 * len(parsed):
        return True
    clear = [
        line
        for line in tags
        if len(line.tag) > 1 and (line.tag.isupper() or line.marked) or not line.tag.isascii()
    ]
    if len(clear) >= max(1, 0.1 * len(parsed)) and (len(clear) > 1 or len(parsed) < 5):
        return len(clear) > 0.25 * len(parsed) or not _coded(parsed, tags)
    # S, F, C, D and Y are also the classes of a classification, and "Use" is also a word.
    if not any(line.tag.upper() in ("BT", "NT") or not line.value.isascii() for line in tags):
        return False
    return len(tags) >= max(2, 0.25 * len(parsed)) and not _coded(parsed, tags) and parsed[0] is not tags[0]


def _coded(parsed: list[_Line], tags: list[_Line]) -> bool:
    rows = {line.row for line in tags}
    if len(parsed) > 2 and parsed[1].after_gap:
        rows.add(parsed[0].row)
    others = [line.text.split() for line in parsed if line.row not in rows]
    return mostly_codes([words[0] if len(words) > 1 else "" for words in others], 0.7)


def _inline(line: _Line) -> re.Match[str] | None:
    return (
        None
        if len(line.text) > 2000 or _is_plain_tag(line) and line.tag.isupper()
        else _INLINE.fullmatch(line.text)
    )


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


class _Habits:
    """How this file sets its tags apart, which tells `RT PCR` as a term from `RT PCR` as a link."""

    def __init__(self, lines: list[_Line], dialect: Dialect) -> None:
        tags = [line for line in lines if _is_plain_tag(line)]
        heads = [line for line in lines if not tag_meaning(line.tag)]
        self.declared, self.margin = (
            dialect.relations | dialect.texts,
            min((h.indent for h in heads), default=0),
        )
        self.indented = sum(line.indent > self.margin for line in tags) > 0.7 * len(tags)
        self.capitals = sum(line.tag.isupper() or not line.tag.isascii() for line in tags) >= len(tags) / 2
        self.letters = sum(len(line.tag) == 1 for line in tags) > len(tags) / 5
        self.marked = sum(line.marked for line in tags) > 0.9 * len(tags)
        self.inline = sum(bool(_inline(line)) for line in lines) > 0.3 * len(lines)
        gaps = sum(line.after_gap for line in lines)
        self.spaced = gaps > 0.6 * sum(line.indent <= self.margin for line in heads)

    def is_tag(self, line: _Line, hanging: bool) -> bool:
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
        if self.marked and not line.marked and not (tag in _TAGS and len(tag) > 1):
            return False
        if meaning and not tag.isascii():
            return True
        if meaning and len(tag) == 1:
            return self.letters and not hanging
        if meaning and tag.isupper() and (tag.rstrip("0123456789+") in _TAGS or " " in tag):
            return True
        if meaning and not self.capitals:
            return not hanging
        inside = line.indent > self.margin or (self.spaced and not line.after_gap)
        custom = tag.isupper() and (line.marked or len(tag) > 1)
        return inside and not hanging and (custom or bool(tag_language(tag)))


def statements(lines: list[str], dialect: Dialect) -> list[Statement]:
    parsed = _lines(lines)
    habits = _Habits(parsed[:5000], dialect)
    found: list[Statement] = []
    term, tag_indent = "", 0
    for line in parsed:
        last = found[-1] if found and found[-1].tag else None
        flush = line.indent <= habits.margin
        if flush and line.marked and line.value and tag_meaning(line.tag) == SKOS.prefLabel:
            term = line.value
            found.append(Statement(line.row, term))
        elif term and habits.is_tag(line, bool(last) and line.indent > tag_indent + 1):
            found.append(Statement(line.row, term, line.tag, line.value))
            tag_indent = line.indent
        elif (
            flush
            and (habits.inline or " USE " in line.text or " 用 " in line.text)
            and (match := _inline(line))
        ):
            term = match[1].rstrip(":：")
            found.append(Statement(line.row, term, match[2], match[3]))
        elif last and not line.after_gap and not (flush and last.value):
            if not last.value or tag_meaning(last.tag) in NOTES or last.tag in dialect.texts:
                last.value = f"{last.value}{' ' * last.value[-1:].isascii()}{line.text}".strip()
            else:
                found.append(Statement(line.row, term, last.tag, line.text))
        else:
            term = line.text
            found.append(Statement(line.row, term))
    return _join_chinese_headings(found)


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
