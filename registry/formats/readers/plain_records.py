"""Turns the records of plain JSON and plain XML back into statements, refusing what it does not know."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from registry.errors import InputError
from registry.formats.intake import Intake
from registry.formats.plain import LINKS, SECTIONS, TEXTS, Record, through
from registry.formats.readers.json_parser import as_list
from registry.i18n import gettext as _
from registry.rdf.namespaces import OWL, RDF, TRUE
from registry.rdf.terms import Literal, Triple

MOST_PROBLEMS = 20
_FIELDS = {"iri", "types", "deprecated", "implied", "other", *TEXTS, *LINKS}
_LITERAL_KEYS = {"text", "language", "datatype", "property"}
_TEXT_KEYS = _LITERAL_KEYS | {"resource", "alsoPlain"}


class BadRecord(Exception):
    """Why one record cannot be read."""


def check_keys(item: Any, allowed: set[str]) -> None:
    if not isinstance(item, dict):
        raise BadRecord(_("%(value).60r stands where an object belongs.") % {"value": item})
    for key in sorted(item.keys() - allowed):
        if close := get_close_matches(key[:50], allowed, 1):
            raise BadRecord(_("“%(key)s” is not known. Is it “%(close)s”?") % {"key": key, "close": close[0]})
        raise BadRecord(_("“%(key)s” is not known.") % {"key": key})


def check_version(version: Any) -> None:
    if str(version) not in ("1", "1.0"):
        raise BadRecord(_("only version 1 of this format can be read."))


def refusal(problems: list[tuple[int | None, str]]) -> InputError:
    lines = [
        _("Line %(line)s: %(reason)s") % {"line": line or 1, "reason": reason} for line, reason in problems
    ]
    return InputError(_("The file does not follow Termhouse's plain format."), lines)


def _string(item: Record, key: str, default: str | None = None) -> str:
    value = item.get(key, default)
    if not isinstance(value, str):
        raise BadRecord(_("“%(key)s” is missing, or is not one piece of text.") % {"key": key})
    return value


def _flag(item: Record, key: str) -> bool:
    if not isinstance(item.get(key, False), bool):
        raise BadRecord(_("“%(key)s” must be true or false.") % {"key": key})
    return item.get(key, False)


class RecordReader:
    def __init__(self, intake: Intake) -> None:
        self._intake = intake
        self.statements = 0

    def take(self, section: str, record: Any) -> None:
        subjects = self._intake.graph.subjects
        for subject, predicate, value in self._statements(section, record):
            subjects.setdefault(subject, []).append((predicate, value))
            self.statements += 1

    def _node(self, written: Any) -> str:
        if not isinstance(written, str) or not written:
            raise BadRecord(_("%(value).60r stands where an IRI belongs.") % {"value": written})
        return self._intake.blanks[written] if written.startswith("_:") else self._intake.iris[written]

    def _iri(self, item: Record, key: str, default: str = "") -> str:
        written = _string(item, key, "")
        return self._intake.iris[written] if written else default

    def _literal(self, entry: Record) -> Literal:
        lang, datatype = self._intake.tags[_string(entry, "language", "")], self._iri(entry, "datatype")
        if lang and datatype:
            raise BadRecord(_("a text cannot have both a language and a datatype."))
        return Literal(_string(entry, "text"), lang, datatype)

    def _statements(self, section: str, record: Any) -> Iterator[Triple]:
        check_keys(record, _FIELDS)
        subject = self._node(_string(record, "iri"))
        for kind in as_list(record.get("types", SECTIONS[section] or [])):
            yield subject, RDF.type, self._node(kind)
        if _flag(record, "deprecated"):
            yield subject, OWL.deprecated, TRUE
        implied = record.get("implied", {})
        check_keys(implied, set(LINKS) if implied else set())
        for field, values in record.items():
            if field in LINKS:
                skipped = set(map(self._node, as_list(implied.get(field, []))))
                targets = map(self._node, as_list(values))
                yield from ((subject, LINKS[field], target) for target in targets if target not in skipped)
            elif field in TEXTS:
                for entry in as_list(values):
                    yield from self._text(
                        subject, field, {"text": entry} if isinstance(entry, str) else entry
                    )
            elif field == "other":
                for entry in as_list(values):
                    is_link = isinstance(entry, dict) and "iri" in entry
                    check_keys(entry, {"property", "iri"} if is_link else _LITERAL_KEYS)
                    predicate = self._intake.iris[_string(entry, "property")]
                    yield subject, predicate, self._node(entry["iri"]) if is_link else self._literal(entry)

    def _text(self, subject: str, field: str, entry: Any) -> Iterator[Triple]:
        check_keys(entry, _TEXT_KEYS)
        text = self._literal(entry)
        if "resource" not in entry:
            yield subject, self._iri(entry, "property", TEXTS[field]), text
            return
        node, (usual, carrier) = self._node(entry["resource"]), through(field)
        yield subject, self._iri(entry, "property", usual), node
        yield node, carrier, text
        if _flag(entry, "alsoPlain"):
            yield subject, TEXTS[field], text
