"""The one way in for a file: unpack it, recognise it, read it and name its blank nodes."""

import json
import os.path
import re
import tempfile
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from itertools import islice
from pathlib import Path

from registry.errors import InputError
from registry.formats import limits
from registry.formats.base import ANY_CONTEXT, Notice, Reading, ReadOptions
from registry.formats.recognition import TABLE, syntax_of
from registry.formats.unpacking import Member, Unpacker
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.progress import Progress, portion, silent
from registry.rdf.blank_nodes import name_blank_nodes, rename
from registry.rdf.graph import Graph, building
from registry.rdf.namespaces import SKOS

_UNREADABLE = {
    "html": gettext_noop("This is a web page, not a vocabulary. Look on that page for a file to download."),
    "other-xml": gettext_noop(
        "This XML is not RDF/XML, nor Termhouse's plain XML. Export it as SKOS instead."
    ),
    "binary": gettext_noop(
        "This is not a kind of file that Termhouse reads. Use SKOS, a spreadsheet or text."
    ),
}
_PAPERWORK = re.compile(r"(?i)(^|/)(read_?me|licen[cs]e|copying|change|notice|说明)[^/]*$")
_NEARLY_SKOS = re.compile(r"(?i)https?://(www\.)?w3\.org/(2004/02/skos/core|2008/05/skos[#/]|TR/skos)")
_TABLE_NAME = re.compile(r"(?i)(\.(csv|tsv|tab|xlsx|xlsm|xls|ods|txt|md)|(^|/)[^.]*)$")


def read(
    path: Path,
    options: ReadOptions | None = None,
    *,
    name: str = "",
    current: Graph | None = None,
    progress: Progress = silent,
) -> Reading:
    """Read any supported file. `name` is the user's name for it; `current` the vocabulary it will replace."""
    options = options or ReadOptions()
    with tempfile.TemporaryDirectory(prefix="termhouse-") as folder, building():
        members = _unpack(path, name, Path(folder))
        chosen, options, notices = _choose(members, options)
        if chosen[0][1] == TABLE:
            tables = import_module("registry.formats.tables")
            reading: Reading = tables.read_tables([member for member, _syntax in chosen], options, current)
        else:
            reading = _read_documents(chosen, options, Path(folder), progress, packed=len(members) > 1)
        reading.notices[:0] = notices + _mistaken_skos(reading.graph)
        name_blank_nodes(reading.graph)
    return reading


def _mistaken_skos(graph: Graph) -> list[Notice]:
    """A file that misspells the SKOS namespace is valid RDF, and has no concepts."""
    names = {name for pairs in islice(graph.subjects.values(), 1000) for name, _value in pairs}
    message = gettext_noop(
        "The file uses %(found)s, which is not part of SKOS, so it is kept but not understood. "
        "The SKOS namespace is %(namespace)s."
    )
    found = sorted(name for name in names if _NEARLY_SKOS.match(name) and not name.startswith(SKOS.base))
    return [Notice("namespace", message, {"found": name, "namespace": SKOS.base}) for name in found[:1]]


def recognise(path: Path, name: str = "") -> str:
    """A name in `FORMATS`, `nquads`, `trig`, or `table` for tables and text. A packed file is unpacked."""
    with tempfile.TemporaryDirectory(prefix="termhouse-") as folder:
        return _choose(_unpack(path, name, Path(folder)), ReadOptions())[0][0][1]


def _unpack(path: Path, name: str, folder: Path) -> list[Member]:
    try:
        path.open("rb").close()
    except OSError as error:
        message = _("%(name)s cannot be opened: %(reason)s.")
        raise InputError(message % {"name": name or path, "reason": error.strerror}) from error
    size = path.stat().st_size
    limits.FILE_SIZE.check(size)
    return Unpacker(folder, size).members(path, name or path.name)


def _choose(
    members: list[Member], options: ReadOptions
) -> tuple[list[tuple[Member, str]], ReadOptions, list[Notice]]:
    """The files to read, with their formats. In an archive, RDF goes before tables."""
    found = [(member, syntax_of(*member)) for member in members]
    if len(found) == 1:
        if found[0][1] in ("html", "other-xml") and found[0][0].name.lower().endswith((".xls", ".xlsx")):
            raise InputError(
                _(
                    "This is a web page or XML under a workbook's name, as some programs export. "
                    "Open it in your spreadsheet program, and save it as an Excel workbook (.xlsx)."
                )
            )
        if found[0][1] in _UNREADABLE:
            raise InputError(_(_UNREADABLE[found[0][1]]))
        return found, options, []
    contexts = {
        member: context for member, syntax in found if syntax == "jsonld" and (context := _context(member))
    }
    found = [(member, syntax) for member, syntax in found if member not in contexts]
    chosen = [
        (member, syntax) for member, syntax in found if syntax != TABLE and syntax not in _UNREADABLE
    ] or [
        (member, syntax)
        for member, syntax in found
        if syntax == TABLE and _TABLE_NAME.search(member.name) and not _PAPERWORK.search(member.name)
    ]
    if not chosen:
        raise InputError(_("The archive holds no vocabulary file."))
    supplied = {os.path.basename(member.name): context for member, context in contexts.items()}
    if len(supplied) == 1:
        supplied[ANY_CONTEXT] = next(iter(supplied.values()))
    message = gettext_noop("The archive's file %(name)s was left out.")
    taken = {member for member, _syntax in chosen}
    notices = [Notice("left-out-file", message, {"name": m.name}) for m, _syntax in found if m not in taken]
    return chosen, replace(options, contexts=supplied | options.contexts), notices


def _context(member: Member) -> object:
    """The content of a file that holds a JSON-LD context and nothing else."""
    if member.path.stat().st_size < 2**22:
        with suppress(ValueError, RecursionError):
            document = json.loads(member.path.read_bytes())
            if isinstance(document, dict) and document.keys() == {"@context"}:
                return document
    return None


def _read_documents(
    chosen: list[tuple[Member, str]], options: ReadOptions, folder: Path, progress: Progress, *, packed: bool
) -> Reading:
    from registry.formats.documents import read_document

    readings = []
    for place, (member, syntax) in enumerate(chosen):
        share = portion(progress, place / len(chosen), (place + 1) / len(chosen))
        try:
            readings.append(read_document(member.path, syntax, options, folder / "text", share))
        except InputError as error:
            if packed:
                error.message = f"{member.name}: {error.message}"
            raise
    return readings[0] if len(readings) == 1 else _merge(readings)


def _merge(readings: list[Reading]) -> Reading:
    """Each file has its own blank nodes."""
    whole = Reading(Graph(), readings[0].format)
    for number, reading in enumerate(readings):
        graph = reading.graph
        nodes = {node for triple in graph for node in triple if isinstance(node, str) and node[:2] == "_:"}
        rename(graph, {node: f"{node}-{number}" for node in nodes})
        for subject, pairs in graph.subjects.items():
            whole.graph.subjects.setdefault(subject, []).extend(pairs)
        whole.graph.prefixes = graph.prefixes | whole.graph.prefixes
        whole.notices += reading.notices
        whole.repaired_iris |= reading.repaired_iris
        whole.repaired_tags |= reading.repaired_tags
    whole.graph.drop_repeats()
    return whole
