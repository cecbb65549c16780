"""What a column's heading says: its meaning, language, datatype and separator."""

import re
import unicodedata
from dataclasses import replace
from functools import cache, lru_cache

from registry.formats.tables.header_words import HEADINGS, LANGUAGE_NAMES, LIKELY_WORDS, RANKS
from registry.formats.tables.model import Column, Role
from registry.formats.tables.names import LINKS, WELL_KNOWN, expand
from registry.rdf.namespaces import DCTERMS, LABELS, NOTES, OWL, RDF, RDFS, SKOS, XL_LABELS
from registry.text import simplified

_PROPERTY = re.compile(
    r"(?P<inverse>\^)?(?P<name><[^<>\s]+>|[A-Za-z][\w.-]*:[^\s@^(]+)\s*"
    r"(?:@(?P<language>[\w-]+)|\^\^(?P<datatype><[^<>\s]+>|[^\s(]+))?\s*(?:\((?P<settings>.*)\))?\Z",
    re.DOTALL,
)
_TAG = r"[a-z]{2,3}(?:[-_](?:[a-z]{4}|[a-z]{2}|\d{3}))*"
_NUMERALS = "一二三四五六七八九十"
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"]
_CARDINALS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
_ROMANS = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"]
_NUMBERS = {"top": 1} | {
    word: n for series in (_NUMERALS, _ORDINALS, _CARDINALS, _ROMANS) for n, word in enumerate(series, 1)
}
_LEVEL = re.compile(
    r"(?:.*\b)?(?:level|lvl|lv|tier|l|niveau|nivel|ebene|depth|category|cat) ?(?P<a>\d{1,2})\b(?P<a_rest>.*)"
    rf"|(?:level|tier) (?P<e>{'|'.join(_CARDINALS + _ROMANS)})\b(?P<e_rest>.*)"
    rf"|(?P<b>\d{{1,2}}|{'|'.join(_ORDINALS)}|top)(?:st|nd|rd|th)? (?:level|tier)\b(?P<b_rest>.*)"
    rf"|第?(?P<c>\d{{1,2}}|[{_NUMERALS}]) ?[级层阶](?P<c_rest>.*)"
    rf"|(?:层级|级别|层次|分类|类目) ?(?P<d>\d{{1,2}}|[{_NUMERALS}])(?P<d_rest>.*)"
)
_CODE_WORD = re.compile(r"\b(code|notation|number)s?\b|代码|编码|代号|类号")
_ID_WORD = re.compile(r"\b(id|identifier|key|pid)s?\b|编号|id$")
_LABEL_WORD = re.compile(r"\b(name|label|title|term)s?\b|名称?$")
_STANDARD = {
    iri.lower(): iri
    for iri in (
        *LABELS,
        *XL_LABELS,
        *NOTES,
        *LINKS,
        *HEADINGS,
        RDFS.label,
        DCTERMS.title,
        DCTERMS.description,
    )
    if ":" in iri
}
_STANDARD[SKOS.preferredLabel.lower()] = SKOS.prefLabel


@lru_cache(maxsize=4096)
def words(heading: str) -> str:
    """A heading in lower case and Simplified script, with single spaces for all that parts its words."""
    text = simplified(unicodedata.normalize("NFKC", heading)).replace("(s)", "s").replace("(S)", "S")
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    return " ".join(re.sub(r"[\s_*:.?'’/\\`-]+", " ", text).lower().split())


def squeezed(heading: str) -> str:
    return words(heading).replace(" ", "")


@cache
def _known() -> dict[str, str]:
    return {squeezed(word): meaning for meaning, listed in HEADINGS.items() for word in listed.split(",")}


@cache
def _languages() -> dict[str, str]:
    named = {words(name): tag for tag, names in LANGUAGE_NAMES.items() for name in names.split(",")}
    return {**named, **{tag: tag for tag in LANGUAGE_NAMES if "-" not in tag}}


def standard_tag(tag: str) -> str:
    first, *rest = re.split("[-_ ]", tag.strip())
    cased = (
        part.title() if len(part) == 4 else part.upper() if len(part) == 2 else part.lower() for part in rest
    )
    return "-".join([first.lower(), *cased])


@lru_cache(maxsize=4096)
def language_of(text: str, *, marked: bool = False) -> str:
    """The tag for a language's name or code. Rare codes count only where `marked` as a language."""
    plain = words(text)
    if plain in _languages():
        return _languages()[plain]
    if re.fullmatch(_TAG, plain.replace(" ", "-")):
        first = plain.split()[0]
        if marked or (first in LANGUAGE_NAMES and not re.search(r" (name|term|code|note|id|no)\b", plain)):
            return standard_tag(plain)
    return ""


def understand(heading: str, prefixes: dict[str, str] | None = None) -> Column:
    """A new column with all that its heading tells. Its meaning is empty where the heading is unknown."""
    heading = heading.strip()
    if not heading or len(heading) > 2000:
        return Column(header=heading)
    column = _as_property(heading, prefixes or WELL_KNOWN) if ":" in heading else None
    return replace(column or _as_words(heading), header=heading, samples=[])


def _as_property(heading: str, prefixes: dict[str, str]) -> Column | None:
    if (closed := expand(heading.replace(" ", ""), prefixes).lower()) in _STANDARD and heading[0] != "<":
        heading = f"<{_STANDARD[closed]}>"
    match = _PROPERTY.match(
        heading if "<" in heading else unicodedata.normalize("NFKC", heading).rstrip("* ")
    )
    if not match or not (iri := expand(match["name"], prefixes)):
        return None
    language = match["language"] or ""
    if language and heading.isupper():
        language = standard_tag(language)
    if match["name"][0] != "<":
        if (suffixed := re.fullmatch(r"(.*?[a-z])[_.-]([a-z]{2}(?:-\w+)?)", iri.lower())) and suffixed[
            1
        ] in _STANDARD:
            iri, language = suffixed.groups()
        iri = _STANDARD.get(iri.lower(), iri)
    if iri in (SKOS.Concept, SKOS.Collection):
        return Column(meaning=Role.IRI, certainty=1)
    column = Column(meaning=iri, language=language, inverse=bool(match["inverse"]), certainty=3)
    column.datatype = expand(match["datatype"] or "", prefixes)
    settings = (match["settings"] or "").strip()
    if found := re.search(r"""separator\s*=\s*["“'](.+?)["”']""", settings, re.IGNORECASE):
        column.separator = found[1].replace("\\n", "\n")
    if settings.lower() in ("iri", "text"):
        column.links = settings.lower() == "iri"
    elif "lookupcolumn" in settings.lower():
        column.links = True
    elif "subjectcolumn" in settings.lower():
        column.meaning = Role.IGNORE  # Its values are about another resource than the row's.
    elif not language:
        column.language = language_of(settings, marked=True)
    return column


def _as_words(heading: str) -> Column:
    return _from_words(heading) if len(heading) <= 120 else Column()


@lru_cache(maxsize=4096)
def _from_words(heading: str) -> Column:
    text = unicodedata.normalize("NFKC", heading).strip("* ")
    text = re.sub(r"(?i)^skos[ _.-]+(?=[a-z])", "", text)
    if meaning := _lookup(words(text)):
        return _column(meaning, words(text), "", 2)
    if language := language_of(text):
        return Column(meaning=SKOS.prefLabel, language=language, certainty=1)
    plain, language = _part_language(text)
    if meaning := _lookup(plain):
        return _column(meaning, plain, language, 2)
    if level := _as_level(plain, language):
        return level
    if not plain:
        return Column(meaning=SKOS.prefLabel if language else "", language=language, certainty=1)
    if (unnumbered := re.sub(r" ?\d+$", "", plain)) != plain and (meaning := _lookup(unnumbered)):
        return _column(meaning, unnumbered, language, 1)
    # A heading in two languages, such as "上位词 Broader".
    han, latin = re.sub(r"[\x00-\x7f]", "", plain), re.sub(r"[^\x00-\x7f]", "", plain)
    if han and (meaning := _lookup(han)) and meaning == _lookup(latin):
        return _column(meaning, plain, language, 2)
    if len(plain.split()) <= 5 and len(han) <= 10:
        for meaning, pattern in LIKELY_WORDS:
            if re.search(pattern, plain):
                return _column(meaning, plain, language, 1)
    return Column(language=language)


def _lookup(plain: str) -> str:
    key = plain.replace(" ", "")
    plural = key.endswith("s") and len(plain.rpartition(" ")[2]) > 2
    return _known().get(key) or (_known().get(key[:-1], "") if plural else "")


def _column(meaning: str, plain: str, language: str, certainty: int) -> Column:
    column = Column(meaning=meaning, language=language, certainty=certainty)
    if meaning in LINKS and meaning != RDF.type:
        hints = ((_CODE_WORD, SKOS.notation), (_ID_WORD, DCTERMS.identifier), (_LABEL_WORD, SKOS.prefLabel))
        column.refers_by = next((by for pattern, by in hints if pattern.search(plain)), "")
    if language and meaning in (DCTERMS.identifier, SKOS.notation, OWL.deprecated):
        column.language, column.certainty = "", 1
    return column


def _part_language(text: str) -> tuple[str, str]:
    """The heading's words without its language and bracketed asides, and that language."""
    language = ""
    if match := re.search(r"@\s*([A-Za-z]{2,3}(?:[-_]\w+)*)", text):
        language, text = standard_tag(match[1]), text[: match.start()] + text[match.end() :]
    for aside in re.findall(r"[(\[【]([^()\[\]【】]*)[)\]】]", text):
        two_letters = bool(re.fullmatch(r"(?!id|bt|nt|rt|uf|sn)[a-z]{2}([-_]\w+)*", aside.strip().lower()))
        language = language or language_of(aside, marked=two_letters)
    plain = words(re.sub(r"[(\[【][^()\[\]【】]*[)\]】]", " ", text))
    if language or _lookup(plain):
        return plain, language
    parts = plain.split()
    for size in (2, 1):
        if len(parts) > size:
            if language := language_of(" ".join(parts[-size:])):
                return " ".join(parts[:-size]).removesuffix(" in"), language
            if language := language_of(" ".join(parts[:size])):
                return " ".join(parts[size:]), language
    for name in sorted(_languages(), key=len, reverse=True):
        if not name.isascii() and len(name) > 1 and name in plain:
            return plain.replace(name, "").strip(), _languages()[name]
    if len(parts) > 1 and len(parts[-1]) == 2 and parts[-1] not in ("id", "no", "of", "by", "to", "on", "at"):
        stem = " ".join(parts[:-1])
        if _lookup(stem) in (*LABELS, *NOTES) and parts[-1].isascii() and parts[-1].isalpha():
            return stem, parts[-1]
    return plain, ""


def _as_level(plain: str, language: str) -> Column | None:
    match = _LEVEL.fullmatch(plain)
    if not match:
        return None
    name = next(name for name in "abcde" if match[name])
    number, rest = match[name], match[f"{name}_rest"]
    if re.search(r"descr|defin|note|说明|定义|描述|备注", rest):
        return None
    level = int(number) if number.isdecimal() else _NUMBERS[number]
    coded = _CODE_WORD.search(plain) or _ID_WORD.search(plain)
    return Column(
        meaning=Role.LEVEL_CODE if coded else Role.LEVEL, language=language, level=level, certainty=2
    )


def understand_row(cells: list[str], prefixes: dict[str, str]) -> list[Column]:
    """Columns for a whole header, in which "Category" beside "Subcategory" turns out to be a level."""
    columns = [understand(cell, prefixes) for cell in cells]
    stems = []
    for index, column in enumerate(columns):
        column.index = index
        plain = (
            _part_language(column.header)[0] if 0 < len(column.header) < 60 and column.certainty < 3 else ""
        )
        coded = bool(_CODE_WORD.search(plain) or _ID_WORD.search(plain))
        stem = _LABEL_WORD.sub("", _ID_WORD.sub("", _CODE_WORD.sub("", plain))).replace(" ", "")
        stems.append((stem, coded))
    present = {stem for stem, _coded in stems}
    series = max(_series(), key=lambda ranks: len(present.intersection(ranks)))
    if present.intersection(("grandparent", "grandchild")):
        series = ["greatgrandparent", "grandparent", "parent", "child", "grandchild", "greatgrandchild"]
    if len(present.intersection(series)) > 1:
        for column, (stem, coded) in zip(columns, stems, strict=True):
            if stem in series:
                column.meaning = Role.LEVEL_CODE if coded else Role.LEVEL
                column.level, column.certainty = series.index(stem) + 1, 2
    else:
        _name_top_level(columns)
    return columns


def _name_top_level(columns: list[Column]) -> None:
    """Before "Level 2", with no level 1, stands the top level, under any name: "Top term", "类目"."""
    levels = [column for column in columns if column.meaning == Role.LEVEL]
    if levels and min(column.level for column in levels) == levels[0].level == 2 and levels[0].index:
        top = columns[levels[0].index - 1]
        if top.header and top.meaning in ("", SKOS.prefLabel, Role.CATEGORY) and top.certainty < 3:
            top.meaning, top.level, top.certainty = Role.LEVEL, 1, 1


@cache
def _series() -> list[list[str]]:
    return [[squeezed(name) for name in ranks.split(",")] for ranks in RANKS]
