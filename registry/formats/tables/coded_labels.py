"""Parts a code from the label that shares its cell or line, as in `01.2 Mammals`."""

import re
import unicodedata
from collections import defaultdict

from registry.formats.tables.entries import Draft, Entry
from registry.formats.tables.notations import looks_like_code, mostly_codes
from registry.formats.tables.report import Place, brief
from registry.i18n import gettext_noop
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Literal

Parts = tuple[str, str]
"""A code and a label."""

_NUMBERING = (
    r"第[一二三四五六七八九十百\d]+[编篇部]\s*",
    r"第[一二三四五六七八九十百\d]+章\s*",
    r"第[一二三四五六七八九十百\d]+节\s*",
    r"[一二三四五六七八九十]+[、.．]\s*",
    r"[(（][一二三四五六七八九十]+[)）]\s*",
    r"\d{1,4}(?:\.\s+|[、．](?!\d)\s*|\.(?=[\u3400-\u9fff]))",
    r"\d{1,4}[)）]\s*",
    r"[(（]\d{1,3}[)）]\s*",
    r"(?:[a-z]|[ivx]{1,5})[.)]\s+",
    r"(?:[A-Z]|[IVX]{1,5})[.)]\s+",
)
NUMBER = re.compile("|".join(f"({style})" for style in _NUMBERING))
"""The number of an item in a list, with a group for each style."""
_CODE_FIRST = re.compile(
    r"([!-~]+?)(?:\.?\s+[-–—:]\s+|[:：、]\s*(?![!-~])|[.:]?\s+|(?<=\d)(?=[\u3400-\u9fff])|(?<=^[A-Z])(?=[\u3400-\u9fff]))(\S.*)",
    re.DOTALL,
)
_CODE_LAST = re.compile(r"(.*\S)\s*[(\[（]([!-~]+)[)\]）]")
_WIDE_CODE = re.compile("[０-９Ａ-Ｚ][０-９Ａ-Ｚ．－]*")
_YEAR = re.compile(r"(1[4-9]\d\d|20[0-4]\d)([-–]\d{2,4})?")
_WORD = re.compile(r"[1-9][DGK]|\d+(st|nd|rd|th|s|-?[a-z]{2,}(-[a-z]+)*)")
_COUNTED = re.compile("(年代?|世纪|世紀|[号號型级級股岁歲])(?![鉴鑑龄齡金码碼票份权材])")
_UNIT = re.compile(r"([kMG]?Hz|[mck]m|[km]g|ml|inch)\b")
_SYSTEMATIC = re.compile(r"[A-Z]{0,3}0\d|\w+\.\d")


def code_first(text: str) -> Parts | None:
    if wide := _WIDE_CODE.match(text):
        text = unicodedata.normalize("NFKC", wide[0]) + text[wide.end() :]
    match = _CODE_FIRST.fullmatch(text)
    return (match[1], match[2]) if match and looks_like_code(match[1]) else None


def code_last(text: str) -> Parts | None:
    match = _CODE_LAST.fullmatch(text) if text[-1:] in ")]）" and len(text) < 300 else None
    return (match[2], match[1]) if match and looks_like_code(match[2]) else None


def without_words(found: list[Parts | None]) -> list[Parts | None]:
    """Without what only looks like a code: `3D printing`, `1848 revolutions`, `19世纪文学`."""
    parts = [part for part in found if part]
    if not parts:
        return found
    lower = sum(label[0].islower() for _code, label in parts)
    spoken = sum(bool(_WORD.fullmatch(code) or _YEAR.fullmatch(code)) for code, _label in parts)
    systematic = _systematic([code for code, _label in parts])
    rounded = all(code.endswith("0") for code, _label in parts) and not lower
    if not systematic and spoken > 0.7 * len(parts) and not rounded:
        return [None] * len(found)
    usual = spoken > 0.3 * len(parts) or lower > len(parts) / 2

    def is_word(code: str, label: str) -> bool:
        if _UNIT.match(label) or (not systematic and _COUNTED.match(label)):
            return True
        odd = _WORD.fullmatch(code) or _YEAR.fullmatch(code)
        return bool(odd and (label.startswith("年") or (label[0].islower() and not (usual and systematic))))

    return [None if part and is_word(*part) else part for part in found]


def _systematic(codes: list[str]) -> bool:
    """Whether many are padded with zeros, have dots, or begin with another."""
    stems = {code.rstrip("0") if len(code) > 2 else code for code in codes}
    built = (
        _SYSTEMATIC.match(code) or any(code[:size] in stems for size in range(1, len(code.rstrip("0"))))
        for code in codes[:2000]
    )
    return sum(map(bool, built)) >= 0.3 * len(codes[:2000])


def _split(texts: list[str], share: float) -> dict[str, Parts]:
    """Where nearly every text has a code, and those are no acronyms or parts of names (`B12 deficiency`)."""
    sample = texts[:: len(texts) // 200 + 1]
    for find in (code_first, code_last):
        if sum(map(bool, map(find, sample))) < 0.5 * len(sample):
            continue
        found = without_words([find(text) for text in texts])
        parts = {text: part for text, part in zip(texts, found, strict=True) if part}
        codes = [code for code, _label in parts.values()]
        if len(parts) < max(2, share * len(texts)) or not mostly_codes(codes):
            continue
        simple = all(re.fullmatch(r"[A-Z]|[IVX]+|[A-Z]?\d+", code) for code in codes)
        lower = sum(label[0].islower() for _code, label in parts.values()) > len(parts) / 2
        lettered = all(map(str.isalpha, codes)) and codes[0] not in ("A", "I")
        counted = len(set(map(len, codes))) == 1 or codes[0] in ("1", "I")
        counted &= len({label for _code, label in parts.values()}) > len(parts) / 2
        if _systematic(codes) or (simple and counted and not (lower or lettered) and find is code_first):
            return parts
    return {}


def take_codes(entries: list[Entry], place: Place, draft: Draft) -> None:
    """Turn the codes in labels into notations, where all labels have them, or all at one depth."""
    levels = _by_depth([entry for entry in entries if entry.labels])
    parts = _split(list(dict.fromkeys(text for texts in levels for text in texts)), 0.75)
    if not parts and len(levels) > 1:
        for texts in levels:
            parts |= _split(texts, 0.9)
    distinct = len({code for code, _label in parts.values()}) >= 0.9 * len(parts)
    if parts and distinct:
        for entry in entries:
            if entry.labels and (part := parts.get(entry.labels[0].text)) and entry.notation in ("", part[0]):
                _give_code(entry, *part)
        text, (code, label) = next(iter(parts.items()))
        message = gettext_noop(
            "In %(place)s, codes were parted from labels: “%(text)s” is “%(label)s”, with notation %(code)s."
        )
        draft.report.remark("notation", place, message, text=brief(text), label=brief(label), code=code)
    elif not _drop_numbers(entries, place, draft) and parts:
        message = gettext_noop(
            "In %(place)s, codes were left in labels such as “%(text)s”, because different terms share them."
        )
        draft.report.remark("notation", place, message, text=brief(next(iter(parts))))


def _by_depth(entries: list[Entry]) -> list[list[str]]:
    depths: dict[object, int] = {}
    levels: dict[int, dict[str, None]] = defaultdict(dict)
    for entry in entries:
        above = (depths.get(link.target, 0) for link in entry.links if link.predicate == SKOS.broader)
        depths[entry] = depth = next(above, 0) + 1
        levels[depth][entry.labels[0].text] = None
    return [list(texts) for texts in levels.values()]


def _give_code(entry: Entry, code: str, label: str) -> None:
    """Other rows may still name it by its whole cell."""
    first, *others = entry.labels
    entry.alias, entry.notation = entry.alias or first.text, code
    entry.pairs.append((SKOS.notation, Literal(code)))
    entry.labels = [Literal(label, first.lang)]
    for other in others:
        part = code_first(other.text) or code_last(other.text)
        entry.labels.append(Literal(part[1], other.lang) if part and part[0] == code else other)


def _drop_numbers(entries: list[Entry], place: Place, draft: Draft) -> bool:
    """Numbers that start again in each group, such as 1. and （一）, are bullets."""
    labelled = [entry for entry in entries if entry.labels]
    if not any(starts_count(entry.labels[0].text) for entry in labelled[:20]):
        return False
    numbered = [
        (entry, match)
        for entry in labelled
        if (match := NUMBER.match(entry.labels[0].text)) and match.string[match.end() :]
    ]
    if len(numbered) < max(2, 0.6 * len(labelled)) or all(match[0][0].isupper() for _e, match in numbered):
        return False
    for entry, match in numbered:
        entry.alias = entry.alias or match.string
        entry.labels[0] = Literal(match.string[match.end() :], entry.labels[0].lang)
    message = gettext_noop("In %(place)s, the numbers before labels such as “%(text)s” were left out.")
    draft.report.remark("notation", place, message, text=brief(numbered[0][1].string))
    return True


def starts_count(text: str) -> bool:
    return bool(NUMBER.match(text) and re.match(r"\W?[1aAiI一第]", text))
