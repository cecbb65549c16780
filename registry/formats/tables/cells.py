"""A cell as text: several values in one, numbers as shown, dates, and yes or no."""

import json
import re
from datetime import date, datetime, time, timedelta

_STRONG = re.compile(r"[|;；｜\n]|##")
_NESTING = re.compile('[(\\[（【"]')
_QUOTED = re.compile(r'\s*("(?:[^"\\]|\\.)*+")[ \t]*(?:[|\n]|\Z)', re.DOTALL)
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]|_x[0-9A-Fa-f]{4}_")
_FORMULA = re.compile("'*[=+\\-@\t\r＝＋－＠]")
_PROTECTED = re.compile(r"""="([^"]*)"|'([0-9][0-9.-]*)""")
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_OPENING, _CLOSING = "([（【", ")]）】"
SPREADSHEET_ERRORS = frozenset(
    {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"}
)
UNCALCULATED = "#FORMULA!"
TRUTHS = {
    **dict.fromkeys(("true", "yes", "y", "1", "x", "是", "✓"), "true"),
    **dict.fromkeys(("false", "no", "n", "0", "否", "-"), "false"),
}


def as_text(value: object) -> str:
    """A workbook's value as a person would type it."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return value.isoformat() if isinstance(value, date | time) else str(value)


def is_padding(pattern: str) -> bool:
    """Whether a number format adds zeros, as `000` and `00.00` do."""
    return re.fullmatch(r"(?=..)0{1,30}(\.0{1,15})?", pattern.removesuffix("_ ")) is not None


def as_shown(number: float, pattern: str) -> str:
    """With the zeros that its format adds, but never rounded."""
    if is_padding(pattern):
        pattern = pattern.removesuffix("_ ")
        if float(shown := f"{number:0{len(pattern)}.{len(pattern.partition('.')[2])}f}") == number:
            return shown
    return as_text(number)


def one_line(text: str) -> str:
    """A label without the line breaks, tabs and no-break spaces that its cell was laid out with."""
    if text.isprintable():
        return text
    return re.sub(r" *[\r\n\t\xa0][\r\n\t\xa0 ]*", " ", text.strip("\u200b \xa0") or text)


def has_separator(text: str) -> bool:
    return _STRONG.search(text) is not None


def split_at(text: str, separator: re.Pattern[str] = _STRONG) -> list[str]:
    """Values between separators. One inside a pair of brackets or quotation marks does not count."""
    if not _NESTING.search(text):
        parts = separator.split(text)
        return (
            [text] if len(parts) == 1 else [value for part in parts if (value := part.strip().rstrip(",，"))]
        )
    parts, start, depth, quotes, seen = [], 0, 0, 0, 0
    paired = sum(map(text.count, _OPENING)) == sum(map(text.count, _CLOSING)) and text.count('"') % 2 == 0
    for match in separator.finditer(text):
        passed, seen = text[seen : match.start()], match.start()
        depth += sum(map(passed.count, _OPENING)) - sum(map(passed.count, _CLOSING))
        quotes += passed.count('"')
        if not paired or (depth <= 0 and quotes % 2 == 0):
            parts.append(text[start : match.start()])
            start = match.end()
    if not parts:
        return [text]
    trimmed = (part.strip().rstrip(",，").strip() for part in [*parts, text[start:]])
    return [part[1:-1] if re.fullmatch('"[^"]+"', part) else part for part in trimmed if part]


def join_exactly(values: list[str], *, multiline: bool) -> str:
    """A cell of an export. A value that could be mistaken is written in quotation marks, as in JSON."""
    return " | ".join(_quoted(value) if _needs_quotes(value, multiline) else value for value in values)


def _needs_quotes(value: str, multiline: bool) -> bool:
    return (
        not value
        or value[0] == '"'
        or "|" in value
        or value != value.strip()
        or value in SPREADSHEET_ERRORS
        or value == UNCALCULATED
        or (not value.isprintable() or "_x" in value)
        and (("\n" in value and not multiline) or _UNSAFE.search(value) is not None)
    )


def _quoted(value: str) -> str:
    return _UNSAFE.sub(lambda m: f"\\u{ord(m[0][0]):04x}{m[0][1:]}", json.dumps(value, ensure_ascii=False))


def split_exactly(cell: str, *, multiline: bool) -> list[str]:
    """The reverse of `join_exactly`. A line break parts values too, but for notes."""
    if "|" not in cell and cell[0] != '"' and (multiline or "\n" not in cell):
        return [cell]
    bare = re.compile(r"([^|]*)\|?" if multiline else r"([^|\n]*)[|\n]?")
    values, at = [], 0
    while at < len(cell):
        if (match := _QUOTED.match(cell, at)) and (value := _unquoted(match[1])) is not None:
            values.append(value)
        elif (match := bare.match(cell, at)) and match[1].strip():
            values.append(match[1].strip())
        at = match.end() if match else len(cell)
    return values


def _unquoted(text: str) -> str | None:
    try:
        return json.loads(text, strict=False).encode().decode()
    except ValueError:
        return None


def guard(cell: str) -> str:
    """Keep a spreadsheet from taking a CSV cell for a formula."""
    return "'" + cell if _FORMULA.match(cell) else cell


def unguard(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def as_typed(cell: str) -> str:
    """`="007"` and `'007` are ways to keep a spreadsheet from dropping zeros."""
    match = _PROTECTED.fullmatch(cell) if cell[:1] in ("=", "'") else None
    return match[1] or match[2] or "" if match else cell


def possible_dates(text: str) -> set[str]:
    """Each day, as ISO 8601, that the text could mean."""
    text = text.lower().removesuffix(" 00:00:00")
    if re.fullmatch(r"[2-6][0-9]{4}", text):
        return {(date(1899, 12, 30) + timedelta(int(text))).isoformat()}
    orders: list[tuple[str, ...]] = []
    if match := re.fullmatch(r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?", text):
        orders = [match.groups()]
    elif match := re.fullmatch(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})", text):
        orders = [(match[4], match[3], match[1])]
        if match[2] != ".":
            orders.append((match[4], match[1], match[3]))
    elif (match := re.fullmatch(r"(\d\d?)[ -]([a-z]{3})[a-z]*[ -](\d{4})", text)) and match[2] in _MONTHS:
        orders = [(match[3], str(_MONTHS.index(match[2]) // 4 + 1), match[1])]
    found = set()
    for year, month, day in orders:
        try:
            found.add(date(int(year), int(month), int(day)).isoformat())
        except ValueError:
            continue
    return found


def without_markdown(text: str) -> str:
    """`**Cats**`, `*Cats*` and `[Cats](#cats)` are all Cats."""
    if text[-1:] in "*_`":
        text = re.sub(r"^(\*\*|__|[*`])((?:(?!\1).)+)\1$", r"\2", text)
    return re.sub(r"^\[([^\]]+)\]\((?:https?:|#)\S*\)$", r"\1", text) if text[-1:] == ")" else text
