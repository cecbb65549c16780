"""Takes a line of tagged text apart, and tells such text from a list."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from registry.formats.tables.header_words import LANGUAGE_NAMES, TAGS
from registry.formats.tables.headers import understand
from registry.formats.tables.joined_tags import with_spaced_tags
from registry.formats.tables.model import Role
from registry.formats.tables.notations import mostly_codes
from registry.rdf.namespaces import DCTERMS, MAPPINGS, NOTES, SKOS, TH
from registry.text import simplified

LINKING = (SKOS.broader, SKOS.narrower, SKOS.related, Role.USE, SKOS.altLabel)
MEANINGS = {tag: meaning for meaning, tags in TAGS.items() for tag in tags.split()}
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
HAN_TAG = "[属屬分参參代用族注註英]"
_LINE = re.compile(
    r"(?P<indent>\s*(?:[-*•] +)?)(?:"
    rf"(?P<pair>[A-Z] ?[(（]?{HAN_TAG}[)）]?|{HAN_TAG} ?[(（]?[A-Z][)）]?)(?:\s*[:：]\s*|\s+)"
    r"|(?P<words>[^\s:：][^:：\t]{0,24}?)\s*(?:[:：](?!//)|\t)\s*"
    r"|(?P<word>(?i:used? for|see also)|[A-Za-z_]{1,12}\d?\+?|[\u3400-\u9fff]{1,4})(?:\s+|$)"
    r")(?P<value>.*)",
    re.DOTALL,
)
_DRESSED = re.compile(
    rf"^(\s*(?:[-*•] +)?)(?:(?:[【\[〔]|\*\*)(?P<fenced>[A-Z]{{1,3}}|{HAN_TAG}):?(?:[】\]〕]|\*\*)"
    r"|(?P<dotted>[BNRUS]\.[TFN]\.)|(?P<wide>[Ａ-Ｚ]{1,3})(?=[\s:：])"
    r"|(?P<dashed>[A-Z]{2,3}) +[-–—=]+>?(?= ))[:：]?\s*"
)
_INLINE = re.compile(
    rf"\s*(\S.*?)\s+(BT|NT|RT|UF|USE|SN|{HAN_TAG}|(?<=[\u3400-\u9fff]\s)[SFCDY](?=\s+[\u3400-\u9fff]))[:：]?\s+(\S.*)"
)


@lru_cache(maxsize=4096)
def tag_meaning(tag: str) -> str:
    """A property or `Role` for BT, NT2, 属, "S (属)", "Broader term" and their like; otherwise nothing."""
    if len(tag) > 60:
        return ""
    plain = simplified(tag).upper().strip().rstrip(" :：.+")
    if found := MEANINGS.get(plain) or MEANINGS.get(re.sub(r"(?<=[A-Z]{2})\d$", "", plain)):
        return found
    if (han := re.sub(r"[A-Z()（） ]", "", plain)) in MEANINGS and len(plain) < 7:
        return MEANINGS[han]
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
class Line:
    row: int
    text: str
    indent: int
    after_gap: bool
    tag: str = ""
    value: str = ""
    marked: bool = False
    """Whether a colon, a tab or a wide gap follows the tag, which no ordinary term has."""


def _undressed(match: re.Match[str]) -> str:
    """【属】, **BT**, B.T., Ｓ and `BT -` as plain tags."""
    tag = unicodedata.normalize("NFKC", match[match.lastgroup or 0]).replace(".", "")
    return f"{match[1]}{tag}: " if tag_meaning(tag) else match[0]


def without_heading_marks(lines: list[str]) -> list[str]:
    """In Markdown, a heading that tags follow is a term. Other lines that begin with # are comments."""
    plain, below = list(lines), ""
    for index in reversed(range(len(lines))):
        if (heading := re.match("#+ +", lines[index])) and any(
            tag_meaning(b.tag) for b in parse_lines([below])
        ):
            plain[index] = lines[index][heading.end() :]
        below = lines[index] if lines[index].strip() else below
    headings = sum(line.startswith("#") for line in lines)
    return plain if sum(line.startswith("#") for line in plain) < headings / 2 else lines


def parse_lines(lines: list[str]) -> list[Line]:
    found, after_gap = [], True
    for row, text in enumerate(lines, 1):
        if text.strip() and not text.startswith(("%", "#")):
            text = _DRESSED.sub(_undressed, text)
            indent = len(text[: len(text) - len(text.lstrip())].replace("\u3000", "  ").expandtabs(8))
            line = Line(row, text.strip(), indent, after_gap)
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


def is_plain_tag(line: Line) -> bool:
    """Whether the line begins with a linking tag, and not merely a word such as "Use" or "Related"."""
    short = line.tag.upper().rstrip("0123456789") in MEANINGS
    return (
        bool(line.value)
        and tag_meaning(line.tag) in LINKING
        and (line.marked or short or line.indent > 0 or not line.tag.isascii())
    )


def is_tagged(lines: list[str]) -> bool:
    parsed = parse_lines(with_spaced_tags(lines))
    tags = [line for line in parsed if is_plain_tag(line)]
    if sum(bool(inline(line)) for line in parsed) > 0.6 * len(parsed):
        return True
    clear = [
        line
        for line in tags
        if len(line.tag) > 1 and (line.tag.isupper() or line.marked) or not line.tag.isascii()
    ]
    if clear:
        clear += [line for line in parsed if line.marked and tag_meaning(line.tag) in NOTES]
    if len(clear) >= max(1, 0.1 * len(parsed)) and (len(clear) > 1 or len(parsed) < 5):
        return len(clear) > 0.25 * len(parsed) or not _coded(parsed, tags)
    # S, F, C, D and Y are also the classes of a classification, and "Use" is also a word.
    if not any(line.tag.upper() in ("BT", "NT") or not line.value.isascii() for line in tags):
        return False
    return len(tags) >= max(2, 0.25 * len(parsed)) and not _coded(parsed, tags) and parsed[0] is not tags[0]


def _coded(parsed: list[Line], tags: list[Line]) -> bool:
    rows = {line.row for line in tags}
    if len(parsed) > 2 and parsed[1].after_gap:
        rows.add(parsed[0].row)
    others = [line.text.split() for line in parsed if line.row not in rows]
    return mostly_codes([words[0] if len(words) > 1 else "" for words in others], 0.7)


def inline(line: Line) -> re.Match[str] | None:
    return (
        None
        if len(line.text) > 2000 or is_plain_tag(line) and line.tag.isupper()
        else _INLINE.fullmatch(line.text)
    )
