"""Tells codes from words, and finds the hierarchy that a list of codes implies."""

import re
from collections import defaultdict
from itertools import pairwise

_CODE = re.compile(
    r"[\[{(]?(?:[A-Z]{1,4}(?:[.-][A-Z]{1,4})*"
    r"|(?=\S*\d)[A-Za-z]{0,5}[\d.+/:=_–-][\dA-Za-z.+/:=_()*†–-]*)[\]})]?\Z"
)
_TAIL = re.compile(r"(.*?)(\d{1,18})\Z", re.DOTALL)
_RANGE = re.compile(r"([A-Z]?)(\d{1,3})[-–]([A-Z]?)(\d{1,3})\Z")
_ROMAN = re.compile(r"(?=[IVX])X{0,3}(?:IX|IV|V?I{0,3})(?![A-Za-z])")
CODE_AS_DATE = re.compile(
    r"(19|20)\d\d-[01]\d-[0-3]\d|\d\d?-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)|\d\d?月\d\d?日"
)
_MARKS = ".-+/:_ "


def looks_like_code(text: str) -> bool:
    return len(text) <= 40 and _CODE.match(text) is not None


def mostly_codes(values: list[str], share: float = 0.8) -> bool:
    """Capitals alone, as in a list of acronyms, are codes only where they are short."""
    codes = [value for value in values if looks_like_code(value)]
    if not values or len(codes) < share * len(values):
        return False
    return any(not code.isalpha() for code in codes) or all(len(code) <= 3 for code in codes)


def implied_parents(codes: list[str], *, forced: bool = False) -> dict[str, str]:
    """Each code's parent among the codes, which come in the file's order.

    A parent is the longest code that the child begins with. Running numbers (9, 10, 11) imply nothing,
    unless `forced`.
    """
    stems = _stems(list(dict.fromkeys(codes)), forced)
    owners: dict[str, str] = {}
    for code, stem in stems.items():
        owners.setdefault(stem, code)
    holders = _holders(owners)
    found = {stem: _longest_start(stem, owners, holders, len(stem) - 1) for stem in owners}
    if list(stems.values()) == [_bare(code) for code in stems] or not forced:
        for stem, length in _running_numbers(owners, found, forced).items():
            found[stem] = _longest_start(stem, owners, holders, length)
    parents = {code: owners[found[stem]] for code, stem in stems.items() if found[stem]}
    if not forced and _by_chance(list(stems), parents):
        parents = {}
    _under_sections(list(stems), parents)
    return parents


def _by_chance(codes: list[str], parents: dict[str, str]) -> bool:
    """Years, numbers that go up in tens, and long lists in which only the odd code begins with another."""
    if all(re.fullmatch(r"(1[89]|20)[0-9][0-9]", code) for code in codes):
        return True
    if all(re.fullmatch("[1-9][0-9]*0", code) for code in codes) and len(set(map(len, codes))) > 1:
        return True
    marked = any(code[len(parent) : len(parent) + 1] in (".", "-") for code, parent in parents.items())
    return len(parents) < 0.15 * len(codes) and not marked


def _bare(code: str) -> str:
    return code.strip("[]{}").rstrip(".") or code


def _stems(codes: list[str], forced: bool) -> dict[str, str]:
    """Codes without brackets, and without the zeros that pad them to one width (110000, 110100)."""
    bare = {code: _bare(code) for code in codes}
    padded = {code: re.sub(r"(?<=\d{8})-\d$", "", stem) for code, stem in bare.items()}
    heads = {stem.partition(".")[0] for stem in padded.values()}
    if len(set(map(len, heads))) != 1 or not all(head.isascii() and head.isdigit() for head in heads):
        return _without_last_zeros(bare)
    width = len(next(iter(heads)))
    if not 1 < width < 19 or (width == 2 and len(heads) < len(codes)):
        return _without_last_zeros(bare)
    if not forced and _dense(sorted(map(int, heads)), 0.75):
        return _without_last_zeros(bare)
    trimmer = _trimmer(heads)
    return {code: stem if "." in stem else trimmer.sub("", stem) for code, stem in padded.items()}


def _without_last_zeros(bare: dict[str, str]) -> dict[str, str]:
    """For codes of one pattern whose top classes end in zeros: 1.0 and 1.1, A000 and A100, 11-0000."""
    stems = set(bare.values())
    if all(re.fullmatch(r"\d+(\.(0|[1-9]\d*))+", stem) for stem in stems):
        if len({stem.count(".") for stem in stems}) == 1:
            return {code: re.sub(r"(\.0)+$", "", stem) for code, stem in bare.items()}
        return bare
    parts = {stem: re.fullmatch(r"(.*(?:\W|\D(?=...)))([0-9]{2,8})", stem) for stem in stems}
    tails = {match[2] for match in parts.values() if match}
    if not all(parts.values()) or len(set(map(len, stems))) > 1 or len(set(map(len, tails))) > 1:
        return bare
    numbers = sorted(map(int, tails))
    if _dense(numbers, 0.75) or (numbers[0] and numbers[0] % 100):
        return bare
    trimmer = _trimmer(tails)
    trimmed = {s: m[1] + (trimmer.sub("", m[2]) if int(m[2]) else "") for s, m in parts.items() if m}
    return {code: trimmed[stem] for code, stem in bare.items()}


def _trimmer(numbers: set[str]) -> re.Pattern[str]:
    """Two digits to a level show as a zero that is followed by another digit: 110100."""
    width = len(next(iter(numbers)))
    paired = width % 2 == 0 and width > 2 and any(re.match(r"(\d\d)+0[1-9]", number) for number in numbers)
    return re.compile(r"(?<=..)(00)+$" if paired else r"(?<=.)0+$")


def _dense(numbers: list[int], share: float) -> bool:
    return len(numbers) >= share * (numbers[-1] - numbers[0] + 1)


def _ranges(owners: dict[str, str]) -> dict[str, list[str]]:
    """The codes that each range stands for, the widest range first: `31-33` is 31, 32 and 33."""
    spans: dict[str, list[str]] = {}
    order = {stem: place for place, stem in enumerate(owners)}
    for stem in owners:
        match = _RANGE.match(stem)
        if not match or len(match[2]) != len(match[4]) or bool(match[1]) != bool(match[3]):
            continue
        # After a code 31, `31-33` is a child of it.
        if match[1] or order.get(match[2], len(order)) > order[stem]:
            first, last, width = match[1] + match[2], match[3] + match[4], len(match[2])
            letters = map(chr, range(ord(first[0]), ord(last[0]) + 1)) if match[1] else [""]
            codes = (f"{letter}{number:0{width}}" for letter in letters for number in range(10**width))
            if len(covered := [code for code in codes if first <= code <= last]) > 1:
                spans[stem] = covered
    return dict(sorted(spans.items(), key=lambda span: -len(span[1])))


def _holders(owners: dict[str, str]) -> dict[str, str]:
    """The narrowest range around each code, and around each range. A range that is in none has ""."""
    holders: dict[str, str] = {}
    for stem, covered in _ranges(owners).items():
        around = holders.get(covered[0], "")
        holders[stem] = around if around == holders.get(covered[-1]) else ""
        holders.update(dict.fromkeys(covered, stem))
    return holders


def _longest_start(stem: str, owners: dict[str, str], holders: dict[str, str], longest: int) -> str:
    if holders.get(stem):
        return holders[stem]
    if stem in holders:
        longest = min(longest, len(re.split("[-–]", stem)[0]) - 1)
    # II is not under I, wherever Roman numerals count the top classes.
    roman = _ROMAN.match(stem) if "II" in owners and "IA" not in owners else None
    for length in range(min(longest, 60), roman.end() - 1 if roman else 0, -1):
        start = stem[:length]
        # Where 1.1 is divided as 1.1.1, the code 1.11 is its sibling.
        if "." in start and stem[length].isdigit() and f"{start}.1" in owners:
            continue
        if start in owners or holders.get(start):
            return start if start in owners else holders[start]
    return ""


def _running_numbers(owners: dict[str, str], found: dict[str, str], forced: bool) -> dict[str, int]:
    """Codes whose last number merely counts, as in 1.9, 1.10, each with the length of the rest."""
    groups: dict[str, list[str]] = defaultdict(list)
    for stem in owners:
        if match := _TAIL.match(stem):
            groups[match[1]].append(match[2])
    by_level = all(len(a) <= len(b) for a, b in pairwise(owners))
    counting = {}
    for start, tails in groups.items():
        nested = [tail for tail in tails if len(found[start + tail]) > len(start)]
        if not nested or (forced and not start.endswith(tuple(_MARKS))):
            continue
        numbers = [int(tail) for tail in tails]
        unpadded = len(set(numbers)) == len(numbers) and not any(
            tail[0] == "0" and len(tail) > 1 for tail in tails
        )
        ascending = numbers == sorted(numbers) and tails != sorted(tails)
        in_order = tails == sorted(tails)
        if (
            unpadded
            and (
                (_dense(sorted(numbers), 0.9 if in_order else 0.55) and len(numbers) > 3)
                or (ascending and not by_level)
                or (not in_order and {1, 10} <= set(numbers) and max(numbers) < 100)
            )
        ) or (start.endswith(".") and nested == ["10"] and unpadded):
            counting.update({start + tail: len(start) for tail in nested})
    return counting


def _under_sections(codes: list[str], parents: dict[str, str]) -> None:
    """Lettered sections hold the numbered divisions that follow them: A, 01, 02, B, 05."""
    tops = [code for code in codes if code not in parents]
    lettered = [code.rstrip(".").isalpha() for code in tops]
    if not tops or not lettered[0] or (len(tops) > 2 and lettered[1] and lettered[2]):
        return
    section = ""
    for code, is_section in zip(tops, lettered, strict=True):
        if is_section:
            section = code
        elif code[0].isdigit():
            parents[code] = section
