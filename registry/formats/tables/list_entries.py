"""What the lines of a list say besides a term: a path, a translation, or a reference to another term."""

import re
from collections import Counter

from registry.formats.tables.entries import Draft, Entry, Link
from registry.formats.tables.model import Role
from registry.formats.tables.report import Place, brief
from registry.i18n import gettext_noop
from registry.rdf.namespaces import SKOS
from registry.rdf.terms import Literal

_PATH_MARKS = (">>", ">", "::", "→", "»", "--", "\\", "/")
_SEE = re.compile(
    r"(?:(.+?)[,.，]?\s+\(?)?(?:(see also|[参參][见見])|see|use|[见見]):?\s+(.+)", re.IGNORECASE
)
_TRANSLATED = re.compile(
    r"([^(（]*[\u3400-\u9fff])\s*(?:[(（]\s*([A-Za-z][ -~]*?)\s*[)）]|\s([A-Za-z][ -~]*))", re.DOTALL
)


def path_mark(texts: list[str]) -> str:
    """What parts the steps of a path. A slash does only where paths begin alike, unlike `Input/output`."""
    if sum(" > " in text for text in texts) > 0.4 * len(texts):
        return " > "
    for mark in _PATH_MARKS:
        paths = [text for text in texts if mark in text and "://" not in text]
        if len(paths) > max(1, 0.4 * len(texts)):
            starts = Counter(text.strip(mark).partition(mark)[0].strip() for text in texts)
            shared = sum(starts[text.strip(mark).partition(mark)[0].strip()] > 1 for text in paths)
            if shared >= 0.7 * len(paths):
                return mark
    return ""


def take_references(entries: list[Entry], place: Place, draft: Draft) -> None:
    """`Kitties, see Cats`, or `see also Dogs` below a term, where the list has the term that is named."""
    named = {entry.labels[0].text.casefold(): entry for entry in entries}
    lines, replaced, example = set(), set(), ""
    for entry in entries:
        text, language, _datatype = entry.labels[0]
        match = _SEE.fullmatch(text) if " " in text and len(text) < 300 else None
        if not match:
            continue
        names = match[3].rstrip(".") if not match[1] or "(" in match[3] else match[3].rstrip(".)")
        targets = [named.get(name.strip().casefold()) for name in re.split("[;；]", names)]
        above = next((link.target for link in entry.links if link.predicate == SKOS.broader), None)
        source = entry if match[1] else above
        # "Use cases" below "Design" is a term, although the list has "Cases".
        worded = match[1] or not re.match("Use |See (?!also)", text)
        if not (all(targets) and worded and isinstance(source, Entry)) or re.search(
            r"\w (use|Use|See) ", text
        ):
            continue
        example = example or text
        if match[1]:
            entry.labels[0] = Literal(match[1], language)
        else:
            lines.add(entry)
        source.links += [Link(SKOS.related if match[2] else Role.USE, t) for t in targets if t]
        if not match[2]:
            replaced.add(source)
    if example:
        message = gettext_noop(
            "In %(place)s, lines such as “%(text)s” were read as references to other terms."
        )
        draft.report.remark("reference", place, message, text=brief(example))
        draft.entry_terms += [entry for entry in entries if entry in replaced]
        draft.entries = [entry for entry in draft.entries if entry not in lines and entry not in replaced]


def take_translations(entries: list[Entry], place: Place, draft: Draft) -> None:
    """`水稻 rice` or `水稻（rice）`, where nearly every label is so."""
    single = [entry for entry in entries if len(entry.labels) == 1]

    def split(entry: Entry) -> re.Match[str] | None:
        text = entry.labels[0].text
        return _TRANSLATED.fullmatch(text) if not text.isascii() and len(text) < 300 else None

    sample = single[:: len(single) // 200 + 1]
    words = [match for entry in sample if (match := split(entry)) and re.search("[a-z]{2}", match[0])]
    if len(words) < max(2, 0.8 * len(sample)) or len(single) < 0.8 * len(entries):
        return
    other = "" if draft.language.startswith(("zh", "ja", "ko")) else draft.language
    for entry in single:
        if match := split(entry):
            language = entry.labels[0].lang if entry.labels[0].lang not in ("", other) else "zh"
            entry.alias = entry.alias or match[0]
            entry.labels = [Literal(match[1], language), Literal(match[2] or match[3], other or "en")]
    message = gettext_noop(
        "In %(place)s, labels such as “%(text)s” were parted into Chinese and a translation (%(language)s)."
    )
    draft.report.remark("translation", place, message, text=brief(words[0][0]), language=other or "en")
