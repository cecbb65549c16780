"""Cuts text into cells: CSV with any usual separator, Markdown tables, or plain lines."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from registry.errors import InputError
from registry.formats.tables.cells import without_markdown
from registry.formats.tables.export import is_marker
from registry.formats.tables.headers import understand
from registry.formats.tables.model import Row, Sheet
from registry.formats.tables.notations import looks_like_code
from registry.i18n import gettext as _

_SEPARATORS = "\t,;|，；"
_HINT = re.compile(r'"?sep=(.)"?[ \t,;]*(?=\n)', re.IGNORECASE)
_FENCE = re.compile(r"^(?:```|~~~)[\w-]*[ \t]*$", re.MULTILINE)
_RULE = re.compile(r"^[ \t]*\|?[ \t]*:?-+:?[ \t]*\|[ \t|:-]*$", re.MULTILINE)
_LISTED = re.compile(r"[ \t\u3000]+\S|[-*+•#]+ ")

csv.field_size_limit(2**31 - 1)


def split_text(text: str, extension: str, separator: str = "") -> Sheet:
    """`separator` is the user's choice, where there is one; "none" keeps each line whole."""
    text = (
        text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
        .replace("\0", "")
        .rstrip("\x1a")
    )
    if text.lstrip().startswith(("```", "~~~")) or extension == "md":
        text = _FENCE.sub("", text)
    if hint := _HINT.match(text):
        separator, text = separator or hint[1], text[hint.end() :]
    lines = text.split("\n")
    if not separator and (rule := _RULE.search(text[:20_000])) and "|" in text[: rule.start()]:
        return Sheet("", [_markdown_row(line) for line in lines])
    chosen, separator = separator, separator or _find_separator(text[:200_000], extension)
    if len(separator) == 1 and separator not in '"\n\r':
        return Sheet("", _parse(text, separator), lines=lines, delimited=True)
    if not chosen and (aligned := _aligned_rows(lines)):
        return Sheet("", aligned)
    if extension in ("csv", "tsv"):
        # One column, whose cells are quoted where they hold a comma.
        rows = _parse(text, "\0")
        return Sheet("", rows, lines=[row[0] if row else "" for row in rows])
    return Sheet("", [[line] for line in lines], lines=lines)


def _aligned_rows(lines: list[str]) -> list[Row]:
    """Columns that are lined up with spaces under known headings."""
    for number, line in enumerate(lines[:5]):
        headings = list(re.finditer(r"\S+(?: \S+)*", line[:500]))
        if len(headings) > 1 and all(understand(heading[0]).certainty > 1 for heading in headings[:2]):
            starts = [0, *(heading.start() for heading in headings[1:])]
            rows = [_aligned_row(below, starts) for below in lines[number:]]
            return [[above] for above in lines[:number]] + rows if all(rows) else []
    return []


def _aligned_row(line: str, starts: list[int]) -> Row:
    """Nothing where the line does not keep to the columns."""
    cells = re.split(r"\s{2,}", line.strip())
    if len(cells) == len(starts):
        return cells
    if any(0 < start < len(line) and not line[start - 1].isspace() for start in starts):
        return []
    return [line[start:end].strip() for start, end in zip(starts, [*starts[1:], None], strict=True)]


def _markdown_row(line: str) -> Row:
    if _RULE.match(line):
        return []
    cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))
    return [re.sub(r"<br ?/?>", "\n", without_markdown(cell.strip()).replace("\\|", "|")) for cell in cells]


def _parse(text: str, separator: str) -> list[Row]:
    if '"' not in text:
        return [line.split(separator) for line in text.split("\n")]
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=separator, strict=True))
    except csv.Error:
        return _parse_untidy(text, separator)
    spaced = f'{separator} "' in text and any(cell.startswith(' "') for row in rows for cell in row)
    return _parse_untidy(text, separator) if spaced else rows


def _parse_untidy(text: str, separator: str) -> list[Row]:
    """For stray quotes. One that is never closed would swallow the rows after it, so it is refused."""
    mark = re.escape(separator)
    field = re.compile(f'(?: *"([^"]*+(?:""[^"]*+)*+)" *|([^{mark}\n]*))({mark}|\n|\\Z)')
    rows: list[Row] = []
    row: Row = []
    for match in field.finditer(text):
        quoted, bare, end = match.groups()
        if bare and bare.lstrip().startswith('"') and bare.count('"') == 1 and separator != "\t":
            raise InputError(
                _("In row %(row)s, a quotation mark opens a cell and is never closed.")
                % {"row": len(rows) + 1}
            )
        row.append(bare if quoted is None else quoted.replace('""', '"'))
        if end != separator:
            rows.append(row)
            row = []
    return rows


def _is_heading(cell: str) -> bool:
    """An address is far more often a value, and a list of them has separators of its own."""
    return "://" not in cell and "urn:" not in cell and bool(understand(cell).meaning)


def _find_separator(sample: str, extension: str) -> str:
    """The one that shows known headings; failing that, the one that gives rows of one width."""
    lines = [line for line in sample.split("\n", 500)[:500] if line.strip()]
    listed = sum(bool(_LISTED.match(line)) for line in lines) > len(lines) / 5
    tabular = extension in ("csv", "tsv", "tab")
    best, best_score = "", (0, 0.0)
    for separator in _SEPARATORS:
        if separator not in sample:
            continue
        reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
        rows = [row for row in islice(reader, 500) if any(cell.strip() for cell in row)]
        wide = [row for row in rows if len(row) > 1]
        if not wide:
            continue
        if any(is_marker(cell) for row in wide[:20] for cell in row):
            return separator
        known = max(sum(map(_is_heading, row[:200])) for row in wide[:40])
        steady = Counter(map(len, wide)).most_common(1)[0][1] / len(rows)
        titled = len(wide) > 2 and len(rows[0]) == 1 and sample.lstrip().partition("\n")[2][:1] == "\n"
        share = len(wide) / (len(rows) - titled)
        coded = sum(looks_like_code(row[0].strip()) for row in wide) >= 0.8 * len(wide)
        stepped = sum(not row[0] for row in wide) >= 0.5 * len(wide) and separator != "\t"
        # In prose a comma is followed by a space; between cells it seldom is.
        prose = sample.count(separator + " ") >= 0.9 * sample.count(separator) or not separator.isascii()
        alone = bool(rows) and len(rows[0]) == 1 and understand(rows[0][0]).certainty > 1
        if known >= 2 and (share > 0.5 or tabular or not listed):
            fits = True
        elif separator == "\t":
            fits = share >= 0.5 and (tabular or not listed)
        elif tabular:
            fits = stepped or (share >= 0.6 and (coded or not prose or (share > 0.9 and not alone)))
        else:
            fits = not listed and share >= 0.7 and (coded or stepped or (not prose and share > 0.9))
        score = (known if known >= 2 else 0, steady + share + coded + 0.1 * (separator == "\t"))
        if fits and score > best_score:
            best, best_score = separator, score
    return best
