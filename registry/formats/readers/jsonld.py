"""JSON-LD. A remote context is never fetched: it is replaced by the copy that the user supplied."""

import json
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import pyoxigraph as ox

from registry.errors import InputError
from registry.formats import iris
from registry.formats.base import ANY_CONTEXT, MissingContext
from registry.formats.intake import KEPT, Intake, examples, syntax_error
from registry.formats.readers import quads
from registry.formats.readers.json_parser import JsonObject, as_list, line_of, load
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.graph import Graph
from registry.rdf.terms import is_blank

# JSON-LD drops the keys that its context does not define. Under this vocabulary they show, and are reported.
_UNDEFINED = "urn:undefined-key:"
_BATCH = 2000


class _Contexts:
    def __init__(self, supplied: dict[str, Any]) -> None:
        self.supplied = supplied
        self.ready: dict[str, list[Any]] = {}
        self.unaddressed_use = ""

    def adjust(self, item: JsonObject) -> JsonObject:
        if "@context" in item:
            item["@context"] = [part for entry in as_list(item["@context"]) for part in self._expand(entry)]
        if "@import" in item:
            imported = [part for part in self._expand(item.pop("@import")) if isinstance(part, dict)]
            item = {key: value for part in [*imported, item] for key, value in part.items()}
        datatype = item.get("@type")
        if type(datatype) is str and datatype.endswith(("xsd:string", "XMLSchema#string")):
            item["@type"] = datatype + KEPT
        return item

    def _expand(self, entry: Any) -> list[Any]:
        if not isinstance(entry, str):
            return [entry]
        if entry not in self.ready:
            self.ready[entry] = []  # a context that includes itself adds nothing
            document = self._copy_of(entry)
            if not (isinstance(document, dict) and "@context" in document):
                document = {"@context": document}
            self.ready[entry] = json.loads(json.dumps(document), object_hook=self.adjust)["@context"]
        return self.ready[entry]

    def _copy_of(self, address: str) -> Any:
        for key in (address, address.rpartition("/")[2]):
            if key in self.supplied:
                return self.supplied[key]
        if ANY_CONTEXT not in self.supplied or self.unaddressed_use:
            raise MissingContext(address)
        self.unaddressed_use = address
        return self.supplied[ANY_CONTEXT]


def _drop_undefined(intake: Intake) -> set[str]:
    """Remove the statements whose keys are undefined, and return those keys."""
    marked = {iri for iri in intake.iris.values() if iri.startswith(_UNDEFINED)}
    if not marked:
        return set()

    def restored(iri: str) -> str:
        return intake.iris[iri.removeprefix(_UNDEFINED)] if iri in marked else iri

    keys = {unquote(p.removeprefix(_UNDEFINED)) for _s, p, _o in intake.graph if p in marked}
    intake.graph = Graph(
        (s, p, restored(o) if isinstance(o, str) else o._replace(datatype=restored(o.datatype)))
        for s, p, o in intake.graph
        if p not in marked
    )
    intake.repaired_iris = {iri: form for iri, form in intake.repaired_iris.items() if iri not in marked}
    return keys


def _parse(context: list[Any], nodes: list[Any], intake: Intake) -> Any:
    # With the context first, the parser need not hold everything back until it has seen one.
    text = json.dumps({"@context": [{"@vocab": _UNDEFINED}, *context], "@graph": nodes})
    return ox.parse(text, ox.RdfFormat.JSON_LD, base_iri=intake.base, lenient=True)


def _faulty_line(path: Path, context: list[Any], nodes: list[Any], intake: Intake) -> int | None:
    for node in [JsonObject(), *nodes]:
        try:
            list(_parse(context, [node], intake))
        except SyntaxError:
            name = node.get("@id", node.get("id")) if isinstance(node, dict) else node
            return line_of(path, name) or line_of(path, "@context") or 1
    return None


def read(path: Path, intake: Intake) -> None:
    document = load(path, intake, _Contexts(intake.options.contexts).adjust)
    context: list[Any] = []
    if isinstance(document, dict):
        context = document.pop("@context", [])
        if document.keys() == {"@graph"}:
            document = document["@graph"]
        elif len(document) == 1 and any(c.get(*document) == "@graph" for c in context if isinstance(c, dict)):
            document = document.popitem()[1]
    nodes = as_list(document)
    statements = 0
    for start in range(0, len(nodes), _BATCH):
        batch = nodes[start : start + _BATCH]
        nodes[start : start + _BATCH] = [None] * len(batch)
        try:
            parsed = list(_parse(context, batch, intake))
        except SyntaxError as error:
            reason = error.msg.replace(KEPT, "").replace(_UNDEFINED, "")[:300]
            raise syntax_error(_faulty_line(path, context, batch, intake), reason) from error
        except MemoryError as error:
            raise InputError(_("The file holds a single value of more than 16 MB.")) from error
        quads.take(parsed, intake)
        statements += len(parsed)
        intake.advance((start + _BATCH) / len(nodes), statements)
    undefined = _drop_undefined(intake)
    # RDF/JSON has IRIs for keys, so it parses, but as blank nodes without their values.
    named = context or not all(map(is_blank, intake.graph.subjects))
    if undefined and not (intake.graph.subjects and named):
        message = _(
            "This JSON is not JSON-LD, nor Termhouse's plain JSON: no context defines its keys (%(keys)s)."
        )
        raise InputError(message % {"keys": examples(undefined)})
    if undefined:
        message = gettext_noop("The context does not define these keys, so they were left out: %(keys)s")
        intake.remark("undefined-key", message, keys=examples(undefined))
    for part in filter(lambda part: isinstance(part, dict), context):
        for prefix, value in part.items():
            if (
                isinstance(value, str)
                and value.endswith(("/", "#"))
                and iris.is_valid(value)
                and prefix[:1] != "@"
            ):
                intake.graph.prefixes[prefix] = value
