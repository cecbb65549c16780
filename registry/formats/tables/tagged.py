"""Finds the statements in tagged thesaurus text: a term, then lines such as `BT animals` or `属 动物`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from registry.formats.tables.header_words import LANGUAGE_NAMES, TAGS
from registry.formats.tables.headers import understand
from registry.formats.tables.model import Role
from registry.formats.tables.notations import looks_like_code
from registry.rdf.namespaces import DCTERMS, MAPPINGS, NOTES, SKOS
from registry.text import simplified

LINKING = (SKOS.broader, SKOS.narrower, SKOS.related, Role.USE, SKOS.altLabel)
_TAGS = {tag: meaning for meaning, tags in TAGS.items() for tag in tags.split()}
_WORDED = {
    SKOS.prefLabel,
    *LINKING,
    *NOTES,
    *MAPPINGS,
    SKOS.hiddenLabel,
    SKOS.notation,
    DCTERMS.source,
    DCTERMS.identifier,
}
_HAN_TAG = "[属屬分参參代用族注註英]"
_LINE = re.compile(
    r"(?P<indent>\s*(?:[-*•] +)?)(?:"
    rf"(?P<pair>[A-Z] ?[(（]?{_HAN_TAG}[)）]?|{_HAN_TAG} ?[(（]?[A-Z][)）]?)(?:\s*[:：]\s*|\s+)"
    r"|(?P<words>[^\s:：][^:：\t]{0,24}?)\s*(?:[:：](?!//)|\t)\s*"
    r"|(?P<word>(?i:used? for|see also)|[A-Za-z_]{1,12}\d?\+?|[\u3400-\u9fff]{1,4})(?P<gap>\s+|$|(?<=\b[SFCDYZ])(?=[\u3400-\u9fff]))"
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
        return not _coded(parsed, tags) or len({line.tag for line in clear}) < len(clear) - 1
    # S, F, C, D and Y are also the classes of a classification, and "Use" is also a word.
    if not any(line.tag.upper() in ("BT", "NT") or not line.value.isascii() for line in tags):
        return False
    return len(tags) >= max(2, 0.25 * len(parsed)) and not _coded(parsed, tags) and parsed[0] is not tags[0]


def _coded(parsed: list[_Line], tags: list[_Line]) -> bool:
    rows = {line.row for line in tags}
    if len(parsed) > 2 and parsed[1].after_gap:
        rows.add(parsed[0].row)
    others = [line.text.split() for line in parsed if line.row not in rows]
    return sum(len(words) > 1 and looks_like_code(words[0]) for words in others) > 0.7 * len(others)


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


def statements(lines: list[str], dialect: Dialect) -> Iterator[Statement]:
    parsed = _lines(lines)
    tags = [line for line in parsed if _is_plain_tag(line)]
    heads = [line.indent for line in parsed if not tag_meaning(line.tag)] or [0]
    margin = min(heads)
    indented = sum(line.indent > margin for line in tags) > 0.7 * len(tags)
    capitals = sum(line.tag.isupper() or not line.tag.isascii() for line in tags) >= len(tags) / 2
    letters = sum(len(line.tag) == 1 for line in tags) > len(tags) / 5
    marked = sum(line.marked for line in tags) > 0.9 * len(tags)
    spaced = sum(line.after_gap for line in parsed) > 0.6 * sum(
        line.indent <= margin and not tag_meaning(line.tag) for line in parsed
    )
    inline = sum(bool(_inline(line)) for line in parsed) > 0.3 * len(parsed)

    def is_tag(line: _Line, term: str, last: Statement | None, last_indent: int) -> bool:
        tag = line.tag
        if tag_meaning(tag) == SKOS.prefLabel and line.marked and line.indent <= margin:
            return True
        if (
            not tag
            or not term
            or (indented and line.indent <= margin)
            or (marked and not line.marked and bool(line.value))
        ):
            return False
        if not line.value:
            return (
                tag.isupper()
                and len(tag) > 1
                and tag_meaning(tag) in LINKING
                and not line.after_gap
                or (line.marked and bool(tag_meaning(tag)))
            )
        if tag in dialect.relations or tag in dialect.texts:
            return True
        short = tag.upper().rstrip("0123456789+") in _TAGS
        cased = tag.isupper() or not tag.isascii() or not capitals or line.marked
        hanging = last is not None and bool(last.tag) and line.indent > last_indent + 1
        if (
            tag_meaning(tag)
            and cased
            and (short or line.marked or " " in tag or not tag.isascii() or not capitals and not hanging)
        ):
            return (len(tag) > 1 or not tag.isascii() or letters or line.marked) and (
                not hanging or len(tag) > 1 and (tag.isupper() or line.marked)
            )
        inside = line.indent > margin or (spaced and not line.after_gap)
        return (
            inside
            and not hanging
            and (tag.isupper() and (line.marked or len(tag) > 1) or bool(tag_language(tag)))
        )

    term, last, last_indent = "", None, 0
    for line in parsed:
        found = None
        if (
            (match := _inline(line))
            and line.indent <= margin
            and (inline or match[2] in ("USE", "用"))
            and not is_tag(line, term, last, last_indent)
        ):
            term = match[1].rstrip(":：")
            found = Statement(line.row, term, match[2], match[3])
        elif is_tag(line, term, last, last_indent):
            if (
                tag_meaning(line.tag) == SKOS.prefLabel
                and line.indent <= margin
                and line.marked
                and line.value
            ):
                term = line.value
                found = Statement(line.row, term)
            else:
                found, last_indent = Statement(line.row, term, line.tag, line.value), line.indent
        elif last and last.tag and not line.after_gap and (line.indent > margin or not last.value):
            wrapped = tag_meaning(last.tag) in NOTES or last.tag in dialect.texts
            if wrapped or not last.value:
                last.value = f"{last.value}{' ' if last.value[-1:].isascii() else ''}{line.text}".strip()
                continue
            found = Statement(line.row, term, last.tag, line.text)
        else:
            term = line.text
            found = Statement(line.row, term)
        if last:
            yield last
        last = found
    if last:
        yield last
