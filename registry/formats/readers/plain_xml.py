"""Termhouse's plain XML."""

from pathlib import Path
from typing import Any

from registry.formats.intake import Intake
from registry.formats.plain import LINKS, SECTIONS, TEXTS, Record
from registry.formats.readers.plain_records import (
    MOST_PROBLEMS,
    BadRecord,
    RecordReader,
    check_keys,
    check_version,
    refusal,
)
from registry.formats.readers.xml_parser import SEPARATOR, XML, XmlParser
from registry.i18n import gettext as _

_RECORDS = {section.removesuffix("s") for section in SECTIONS}
_CHILDREN = {"type", "other", *TEXTS, *LINKS}
_FLAGS = {"deprecated", "untyped", "implied", "alsoPlain"}
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


def _record(attributes: Record, children: list[tuple[str, Record]]) -> Record:
    check_keys(attributes, {"iri", "deprecated", "untyped"})
    record = dict(attributes)
    if record.pop("untyped", False):
        record["types"] = []
    for name, entry in children:
        check_keys({name: None}, _CHILDREN)
        if "iri" in entry and not entry["text"].strip():
            del entry["text"]
        if name == "type" or name in LINKS:
            if "iri" not in entry:
                raise BadRecord(_("“%(name)s” needs an iri attribute.") % {"name": name})
            check_keys(entry, {"iri", "implied"})
            if not entry.get("implied"):
                record.setdefault("types" if name == "type" else name, []).append(entry["iri"])
        else:
            record.setdefault(name, []).append(entry)
    return record


class _Reader:
    def __init__(self, intake: Intake) -> None:
        self.records = RecordReader(intake)
        self.parser = XmlParser()
        self.problems: list[tuple[int | None, str]] = []
        self._open: list[tuple[Record, int]] = []
        self._children: list[tuple[str, Record]] = []
        self._text: list[str] = []
        expat = self.parser.expat
        expat.StartElementHandler, expat.EndElementHandler = self._start, self._end
        expat.CharacterDataHandler = self._text.append

    def _start(self, name: str, given: dict[str, str]) -> None:
        if len(self._open) == 3:
            raise self.parser.error(_("a value holds only text. Write < as &lt;."))
        self._refuse_loose_text()
        attributes: dict[str, Any] = {}
        for key, value in given.items():
            if key == f"{XML}{SEPARATOR}lang":
                attributes["language"] = value
            elif SEPARATOR not in key:
                attributes[key] = _BOOLEANS.get(value, value) if key in _FLAGS else value
        self._open.append((attributes, self.parser.line))

    def _refuse_loose_text(self) -> None:
        if text := "".join(self._text).strip():
            reason = _("the text “%(text)s” stands where it is not the value of any property.")
            raise self.parser.error(reason % {"text": text[:60]})
        self._text.clear()

    def _end(self, name: str) -> None:
        name = name.rpartition(SEPARATOR)[2]
        attributes, line = self._open.pop()
        if len(self._open) == 2:
            self._children.append((name, {"text": "".join(self._text), **attributes}))
            self._text.clear()
            return
        self._refuse_loose_text()
        try:
            if self._open:
                check_keys({name: None}, _RECORDS)
                self.records.take(name + "s", _record(attributes, self._children))
            else:
                check_version(attributes.get("version", 1))
        except BadRecord as error:
            self.problems.append((line, f"{attributes.get('iri', name)}: {error}"))
            if len(self.problems) == MOST_PROBLEMS:
                raise refusal(self.problems) from error
        self._children.clear()


def read(path: Path, intake: Intake) -> None:
    reader = _Reader(intake)
    reader.parser.parse(path, lambda done: intake.advance(done, reader.records.statements))
    if reader.problems:
        raise refusal(reader.problems)
