"""Finds Chinese thesaurus tags that have no space after them: `属动物`, `S动物`, `BT动物`."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from registry.text import has_han

_TAG = "[属屬分参參代用族注註英]|BT|NT|RT|UF|USE|SN|[SFCDYZ]"
_TAGGED = re.compile(rf"({_TAG})(\s*[:：]\s*|\s+|)(\S.*)")
_PAIRED = re.compile("[A-Z] ?[(（]?[属屬分参參代用族注註英][)）\\s:：]|.[(（]?[A-Z][)）\\s:：]")
_WORD = re.compile(
    "分[子析类類布佈配离離解化泌裂娩散支数數段割工级級辨形光馏餾权權词詞红紅]|代[数數谢謝理码碼表词詞替价價]"
    "|[参參][数數考与與加观觀照量议議谋謀]|用[户戶途具品量地电電水药藥语語法工]|[属屬][性地]|族[群谱譜]"
    "|[注註][射意册冊释釋塑音]|英[语語国國文雄格镑鎊]|C语言|C語言|[SFCDYZ][型形波区區染盘盤]"
)
"""Common words that begin as a tag does."""
_UPWARD = ("属", "屬", "S", "BT")


class _Line(NamedTuple):
    number: int
    indent: int
    text: str
    tag: str = ""
    gap: str = ""
    value: str = ""


def _line(number: int, line: str) -> _Line:
    text = line.strip()
    indent = len(line[: len(line) - len(line.lstrip())].replace("\u3000", "  ").expandtabs(8))
    match = _TAGGED.fullmatch(text)
    if not match or (not match[2] and _PAIRED.match(text)):
        return _Line(number, indent, text)
    return _Line(number, indent, text, *match.groups())


def with_spaced_tags(lines: list[str]) -> list[str]:
    """The same lines, with a space after each tag. Where a line stands tells 代数 the term from 代 + 数."""
    if not any(map(has_han, lines[:200])):
        return lines
    parsed = [_line(number, line) for number, line in enumerate(lines) if line.strip()]
    if len(parsed) > 2 and parsed[1].number > parsed[0].number + 1:
        del parsed[0]  # A title.
    if inline := _inline(parsed):
        return [inline.get(number, line) for number, line in enumerate(lines)]
    joined = _joined(parsed)
    if not joined:
        return lines
    gap = next((line.gap for line in parsed if line.gap), " ")
    spaced = list(lines)
    for line in joined:
        spaced[line.number] = lines[line.number].replace(line.tag, line.tag + gap, 1)
    return spaced


def _inline(parsed: list[_Line]) -> dict[int, str]:
    """Whole records on a line each: `猫 属动物 分家猫`."""
    found: dict[int, str] = {}
    tags: set[str] = set()
    for line in parsed:
        term, *rest = re.split(r"[\s;；]+", line.text)
        parts = [m for part in rest if (m := _TAGGED.fullmatch(part)) and has_han(m[3])]
        if rest and len(parts) == len(rest) and has_han(term):
            found[line.number] = f"{term} " + "；".join(f"{part[1]} {part[3]}" for part in parts)
            tags.update(part[1] for part in parts)
    return found if len(found) > 0.6 * len(parsed) and not tags.isdisjoint(_UPWARD) else {}


def _joined(parsed: list[_Line]) -> list[_Line]:
    tagged = [line for line in parsed[1:] if line.tag]
    terms = [line for line in parsed if not line.tag]
    # In a classification, S农业科学 stands among A马克思主义 and S1农业基础科学.
    if len(tagged) < 0.2 * len(parsed) or sum(line.text[0].isascii() for line in terms) > 0.7 * len(terms):
        return []
    texts, values = {line.text for line in parsed}, Counter(line.value for line in tagged)

    def known(line: _Line) -> bool:
        return line.value in texts or values[line.value] > 1

    def plain(line: _Line) -> bool:
        return has_han(line.text) and (not _WORD.match(line.text) or (known(line) and len(line.value) > 1))

    sure = [line for line in tagged if line.gap or plain(line)]
    if not sure:
        return []
    margin = min(line.indent for line in [parsed[0], *terms])
    indent = Counter(line.indent for line in sure).most_common(1)[0][0]
    heads = {b.number for a, b in pairwise(parsed) if b.number > a.number + 1}
    spaced = sum(bool(line.gap) for line in sure)
    paragraphs = sum(line.number not in heads for line in terms) <= 0.3 * len(terms) + 1 and bool(heads)
    inside = [line for line in tagged if not line.gap and line.indent <= indent + 1]
    if indent > margin:
        found = [line for line in inside if line.indent > margin and (plain(line) or not spaced)]
    elif paragraphs:
        found = [line for line in inside if line.number not in heads and (plain(line) or not spaced)]
    else:
        test = known if spaced > len(sure) / 2 else plain
        found = [line for line in inside if test(line) and line.text not in values]
    found = [line for line in found if has_han(line.text) or line.tag in ("D", "Y", "UF", "USE")]
    upward = any(line.tag in _UPWARD for line in sure) and (len(sure) > 1 or len(parsed) == 2)
    borne_out = sum(map(known, sure)) >= max(2, 0.3 * len(sure))
    enough = len(sure) >= max(0.2 * len(parsed), 0.5 * len(tagged))
    return found if enough and (spaced > 1 or upward or borne_out) else []
