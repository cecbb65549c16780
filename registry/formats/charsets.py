"""Brings an RDF, JSON or XML file to UTF-8. An encoding that nothing marks is asked for, never guessed."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from registry.errors import InputError
from registry.formats.base import Notice
from registry.i18n import gettext as _
from registry.i18n import gettext_noop

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    "\ufeff".encode("gb18030"): "gb18030",
}
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
# Files that declare the first are very often in the second, which contains it.
_WIDER = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "iso8859-1": "cp1252", "ascii": "cp1252"}


class _Undecodable(InputError):
    pass


def marked_encoding(head: bytes) -> str:
    """From a byte-order mark, or from the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2].count(0), head[1:400:2].count(0)
    if max(even, odd) > min(len(head), 400) / 8 and min(even, odd) <= max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _codec(name: str) -> str:
    try:
        b"a".decode(name, "ignore")  # refuses codecs that are not for text, such as zip
        return codecs.lookup(name).name
    except (LookupError, ValueError) as error:
        raise InputError(_("The encoding “%(name)s” is not known.") % {"name": name}) from error


def _decoded(path: Path, encoding: str) -> Iterator[str]:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    with path.open("rb") as file:
        while True:
            block = file.read(2**20)
            try:
                text = decoder.decode(block, final=not block)
            except UnicodeError as error:
                if isinstance(error, UnicodeDecodeError):
                    line += error.object[: error.start].count(b"\n")
                message = _(
                    "The text on line %(line)s is not valid %(encoding)s. Save the file as UTF-8, or name "
                    "its encoding (on the command line: --encoding gb18030, big5, windows-1252 …)."
                )
                name = encoding.removesuffix("-sig").upper()
                raise _Undecodable(message % {"line": line, "encoding": name}) from error
            if not block:
                return
            line += text.count("\n")
            yield text


def _transcode(path: Path, encoding: str, copy: Path) -> Path:
    with copy.open("wb") as file:
        for text in _decoded(path, encoding):
            file.write((text if file.tell() else text.lstrip("\ufeff")).encode(errors="replace"))
    return copy


def as_utf8(path: Path, chosen: str, copy: Path) -> tuple[Path, list[Notice]]:
    """The file itself where it is plain UTF-8; else `copy`, filled with its text."""
    with path.open("rb") as file:
        head = file.read(1024)
    if marked := marked_encoding(head):
        return _transcode(path, marked, copy), []
    declaration = _DECLARATION.match(head)
    named = chosen or (declaration[1].decode() if declaration else "utf-8")
    try:
        is_ascii = all([text.isascii() for text in _decoded(path, "utf-8")])  # noqa: C419 (must read it all)
    except _Undecodable:
        encoding = _codec(named)
        if encoding.startswith("utf"):
            raise
        try:
            return _transcode(path, _WIDER.get(encoding, encoding), copy), []
        except _Undecodable:
            return _transcode(path, encoding, copy), []
    if is_ascii and named.lower().startswith(("iso-2022", "iso2022", "hz")):
        return _transcode(path, _codec(named), copy), []
    if is_ascii or named.lower().startswith("utf"):
        return path, []
    message = gettext_noop("The file is said to be in %(encoding)s, but is UTF-8, and was read as that.")
    return path, [Notice("encoding", message, {"encoding": named})]
