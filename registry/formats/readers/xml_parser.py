"""Runs expat over a file, within the limits, and without opening anything that the file names."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from xml.parsers import expat

from registry.errors import InputError
from registry.formats import limits
from registry.formats.intake import syntax_error
from registry.i18n import gettext as _

SEPARATOR = "\x1f"
"""Between namespace, local name and prefix, in the names that handlers are given."""
XML = "http://www.w3.org/XML/1998/namespace"
_BLOCK = 2**16
_FREE_EXPANSION = 2**22
_REFERENCE = re.compile(rb"&([^#&;<>\s]{1,200});")
_PREDEFINED = {b"amp", b"lt", b"gt", b"quot", b"apos"}
_MOST_ENTITIES = 5000  # expat follows a chain of entities on the C stack


class XmlParser:
    """Set handlers on `expat`, then call `parse`. The file must be UTF-8, whatever it declares."""

    def __init__(self) -> None:
        self.expat = expat.ParserCreate("utf-8", SEPARATOR)
        self.expat.buffer_text = True
        self.expat.EntityDeclHandler = self._declare
        self.expat.ExternalEntityRefHandler = self._refuse_external
        self.expat.SkippedEntityHandler = self._refuse_unknown
        self.expat.NotStandaloneHandler = self._note_outside_declarations
        self.expat.EndDoctypeDeclHandler = self._measure_entities
        self._entities: dict[bytes, bytes] = {}
        self._sizes: dict[bytes, int] = {}
        self._declared_outside = False
        self._skipped_lines = 0

    @property
    def line(self) -> int:
        return self.expat.CurrentLineNumber + self._skipped_lines

    def error(self, reason: str) -> InputError:
        return syntax_error(self.line, reason)

    def parse(self, path: Path, report: Callable[[float], None]) -> None:
        size, expanded, step = path.stat().st_size, 0, _BLOCK
        with path.open("rb") as file:
            first = file.read(_BLOCK)
            block = first.lstrip()  # blank lines above the declaration are common, and harmless
            self._skipped_lines = first.count(b"\n", 0, len(first) - len(block))
            try:
                while block:
                    known, before = bool(self._sizes), self.expat.CurrentByteIndex
                    if known:
                        expanded = self._count(block, expanded, size)
                    self.expat.Parse(block, False)
                    if not known and (self._sizes or self._declared_outside):
                        expanded = self._count(block, expanded, size)
                    report(file.tell() / size)
                    # expat scans an unfinished tag again with each block, so blocks grow while it is in one.
                    step = step * 2 if self.expat.CurrentByteIndex == before else _BLOCK
                    block = file.read(step)
                self.expat.Parse(b"", True)
            except expat.ExpatError as error:
                reason = expat.ErrorString(error.code)
                if "amplification" in reason:
                    raise limits.ENTITY_RATIO.refusal() from error
                if reason in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
                    reason = _("the file ends before all of its elements are closed.")
                elif reason == expat.errors.XML_ERROR_UNDEFINED_ENTITY:
                    reason = _("an entity such as &nbsp; is not declared. Type the character itself.")
                elif reason == expat.errors.XML_ERROR_INVALID_TOKEN:
                    reason = _("column %(column)s is not valid XML. In text, write & as &amp; and < as &lt;.")
                    reason %= {"column": error.offset + 1}
                raise syntax_error(error.lineno + self._skipped_lines, reason) from error
            finally:
                del self.expat  # its handlers lead back here, and would keep the whole graph alive

    def _count(self, block: bytes, expanded: int, size: int) -> int:
        for name, uses in Counter(_REFERENCE.findall(block)).items():
            expanded += uses * self._sizes.get(name, 0)
            # With declarations elsewhere, expat drops an unknown entity from an attribute without a word.
            if self._declared_outside and name not in self._sizes and name not in _PREDEFINED:
                self._refuse_unknown(name.decode(errors="replace"), False)
        if expanded > _FREE_EXPANSION:
            limits.ENTITY_RATIO.check(expanded / size)
        return expanded

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_rest: str | None) -> None:
        if not is_parameter:
            self._entities.setdefault(name.encode(), (value or "").encode())
        if len(self._entities) > _MOST_ENTITIES:
            raise self.error(_("more than %(limit)s entities are declared.") % {"limit": _MOST_ENTITIES})

    def _measure_entities(self) -> None:
        """Work out each entity's full length, without expanding any."""
        waiting = {name: _REFERENCE.findall(value) for name, value in self._entities.items()}
        for _level in range(min(limits.NESTING.value, 50)):
            for name, inner in list(waiting.items()):
                if not any(other in waiting for other in inner):
                    self._sizes[name] = len(self._entities[name]) + sum(self._sizes.get(n, 0) for n in inner)
                    limits.ENTITY_SIZE.check(self._sizes[name])
                    del waiting[name]
        if waiting:
            reason = _("the entity “%(name)s” contains itself, or too long a chain of others.")
            raise self.error(reason % {"name": min(waiting).decode()})

    def _note_outside_declarations(self) -> int:
        self._declared_outside = True
        return 1

    def _refuse_external(
        self, _context: str | None, _base: str | None, address: str | None, _id: str | None
    ) -> int:
        reason = _(
            "the external entity “%(address)s” is used, and those are never read. Put its text in the file."
        )
        raise self.error(reason % {"address": address})

    def _refuse_unknown(self, name: str, is_parameter: bool) -> None:
        if not is_parameter:
            reason = _(
                "the entity “%(name)s” is not declared in the file, and external entities are never read."
            )
            raise self.error(reason % {"name": name})
