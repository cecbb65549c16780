"""Reads and writes SSSOM TSV: a commented YAML header with the prefixes, then one mapping a row."""

import codecs
import csv
import io
import re
import uuid
from collections.abc import Sequence
from datetime import date
from typing import Any, BinaryIO

import yaml

from registry.alignment.records import EQUIVALENCES, RELATIONS, Record
from registry.errors import InputError
from registry.i18n import gettext as _
from registry.rdf.namespaces import OWL, RDF, RDFS, SKOS

_BUILT_IN = {
    "owl": OWL.base,
    "rdf": RDF.base,
    "rdfs": RDFS.base,
    "semapv": "https://w3id.org/semapv/vocab/",
    "skos": SKOS.base,
    "sssom": "https://w3id.org/sssom/",
}
_REQUIRED = ("subject_id", "predicate_id", "object_id")
_COLUMNS = (
    *("subject_id", "subject_label", "predicate_id", "object_id", "object_label", "mapping_justification"),
    *("author_label", "mapping_date", "confidence", "comment"),
)
_PREDICATES = {
    **{relation: relation for relation in RELATIONS},
    **dict.fromkeys(EQUIVALENCES, SKOS.exactMatch),
    RDFS.subClassOf: SKOS.broadMatch,
}
_NO_LICENCE = _BUILT_IN["sssom"] + "license/unspecified"
_FULL_IRI = re.compile(r"[a-z][a-z0-9+.-]*://|urn:", re.IGNORECASE)
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|\\^`]')
_MOST_PROBLEMS = 50


def write(records: Sequence[Record], stream: BinaryIO, title: str = "") -> None:
    prefixes = {base: prefix for prefix, base in _BUILT_IN.items()}

    def curie(iri: str) -> str:
        cut = max(iri.rstrip("/#:").rfind(mark) for mark in "/#:") + 1
        return f"{prefixes.setdefault(iri[:cut], f'ns{len(prefixes) - len(_BUILT_IN) + 1}')}:{iri[cut:]}"

    rows = [
        (
            *(curie(record.source), _cell(record.source_label), curie(record.relation)),
            *(curie(record.target), _cell(record.target_label), f"semapv:{record.justification}"),
            *(_cell(record.author), record.made, record.score, _cell(record.comment)),
        )
        for record in records
    ]
    content = "\n".join(f"{record.source} {record.relation} {record.target}" for record in records)
    header = {
        "curie_map": {prefix: base for base, prefix in prefixes.items()},
        "mapping_set_id": uuid.uuid5(uuid.NAMESPACE_URL, content).urn,
        **({"mapping_set_title": " ".join(title.split())} if title else {}),
        "license": _NO_LICENCE,
    }
    text = io.StringIO()
    for line in yaml.safe_dump(header, allow_unicode=True, sort_keys=False, width=10_000).splitlines():
        text.write(f"#{line}\n")
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows([_COLUMNS, *rows])
    stream.write(text.getvalue().encode())


def _cell(text: str) -> str:
    """On one line, and never a formula to a spreadsheet."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def is_sssom(start: bytes, name: str) -> bool:
    """By its name, or by its first bytes."""
    return name.lower().endswith((".tsv", ".csv")) or b"predicate_id" in start.replace(b"\0", b"")


def read(content: bytes) -> tuple[list[Record], int]:
    """The mappings, and the number of rows that deny a mapping or say that there is none."""
    lines = io.StringIO(_decode(content), newline=None).readlines()
    top = next((n for n, line in enumerate(lines) if line.strip('\t\n ,;"')[:1] not in ("", "#")), len(lines))
    metadata = _metadata(lines[:top])
    prefixes = {**_BUILT_IN, **metadata.get("curie_map", {})}
    rows = csv.reader(lines[top:], delimiter=max("\t,;", key="".join(lines[top : top + 1]).count))
    records, denials, problems = [], 0, []
    try:
        columns = [name.strip().lower() for name in next(rows, [])]
        if missing := [name for name in _REQUIRED if name not in columns]:
            message = _("This is not an SSSOM table: line %(line)s lacks the column %(columns)s.")
            raise InputError(message % {"line": top + 1, "columns": ", ".join(missing)})
        for cells in rows:
            row = {name: cell.strip() for name, cell in zip(columns, cells, strict=False) if cell.strip()}
            if row.get("predicate_modifier") == "Not" or "sssom:NoTermFound" in row.values():
                denials += 1
            elif row:
                try:
                    records.append(_record({**metadata, **row}, prefixes, top + rows.line_num))
                except InputError as error:
                    problems.append(_at(top + rows.line_num, error))
    except csv.Error as error:
        problems.append(_at(top + rows.line_num, error))
    if problems:
        message = _("Rows that cannot be read: %(count)s. Mend them and try again.")
        raise InputError(message % {"count": len(problems)}, problems[:_MOST_PROBLEMS])
    return records, denials


def _at(line: int, problem: object) -> str:
    return _("Line %(line)s: %(problem)s") % {"line": line, "problem": problem}


def _decode(content: bytes) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        problem = _("the text is not UTF-8. Save the file as UTF-8 and try again.")
        raise InputError(_at(content.count(b"\n", 0, error.start) + 1, problem)) from error


def _metadata(lines: list[str]) -> dict[str, Any]:
    """Spreadsheets pad the header's lines with separators, and quote some of them."""
    text = "\n".join(line.rstrip("\t\n,;").strip('"').removeprefix("#") for line in lines)
    try:
        # The base loader makes nothing but text, lists and dictionaries: a prefix `NO` stays a word.
        found = yaml.load(text, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        line = getattr(getattr(error, "problem_mark", None), "line", 0) + 1
        raise InputError(_at(line, _("the header is not valid YAML."))) from error
    found = found if isinstance(found, dict) else {}
    prefixes = found.get("curie_map") or {}
    if not isinstance(prefixes, dict) or not all(isinstance(base, str) for base in prefixes.values()):
        raise InputError(_("The header's curie_map must give an address for each prefix."))
    return {"curie_map": prefixes, "mapping_date": found.get("mapping_date", "")}


def _record(row: dict[str, Any], prefixes: dict[str, str], line: int) -> Record:
    source, predicate, target = (_expand(row.get(name, ""), name, prefixes) for name in _REQUIRED)
    if predicate not in _PREDICATES:
        raise InputError(_("“%(value)s” is not a SKOS mapping relation.") % {"value": row["predicate_id"]})
    return Record(
        source,
        _PREDICATES[predicate],
        target,
        row.get("subject_label", ""),
        row.get("object_label", ""),
        re.split("[:/]", row.get("mapping_justification", "UnspecifiedMatching"))[-1],
        row.get("author_label") or row.get("author_id", ""),
        _date(row["mapping_date"]),
        _confidence(row.get("confidence", "")),
        row.get("comment", ""),
        line,
    )


def _expand(value: str, column: str, prefixes: dict[str, str]) -> str:
    if not value:
        raise InputError(_("%(column)s is empty.") % {"column": column})
    iri = value.removeprefix("<").removesuffix(">")
    prefix, colon, rest = iri.partition(":")
    if colon and prefix in prefixes and not rest.startswith("//"):
        iri = prefixes[prefix] + rest
    elif not _FULL_IRI.match(iri):
        raise InputError(_("the prefix of “%(value)s” is not in the header's curie_map.") % {"value": value})
    if _NOT_IN_IRI.search(iri):
        raise InputError(_("“%(value)s” is not a valid IRI.") % {"value": value})
    return iri


def _date(value: object) -> date | None:
    try:
        return date.fromisoformat(value[:10]) if value and isinstance(value, str) else None
    except ValueError:
        raise InputError(_("write the date “%(value)s” as year-month-day.") % {"value": value}) from None


def _confidence(value: str) -> float | None:
    if not value:
        return None
    try:
        if 0 <= (number := float(value.replace(",", "."))) <= 1:
            return number
    except ValueError:
        pass
    raise InputError(_("the confidence “%(value)s” is not a number from 0 to 1.") % {"value": value})
