"""Plain XML, for people without RDF tools: the records of plain JSON, as elements."""

from collections.abc import Iterator
from typing import IO, Any

from registry.formats.plain import LINKS, SECTIONS, Record, Records
from registry.formats.recognition import PLAIN_XML_NAMESPACE
from registry.formats.writers.output import send
from registry.formats.writers.xml_text import DECLARATION, attribute, content, refuse_control_characters
from registry.rdf.graph import Graph


def _entry(name: str, entry: dict[str, Any]) -> str:
    attributes = "".join(
        f' {key}="{"true" if value is True else attribute(value)}"'
        for key, value in entry.items()
        if key != "text"
    )
    if "text" not in entry:
        return f"    <{name}{attributes}/>\n"
    return f"    <{name}{attributes}>{content(entry['text'])}</{name}>\n"


def _children(record: Record) -> Iterator[str]:
    for field, values in record.items():
        if field == "types":
            yield from (_entry("type", {"iri": iri}) for iri in values)
        elif field in LINKS:
            implied = set(record.get("implied", {}).get(field, ()))
            for iri in values:
                yield _entry(field, {"iri": iri, "implied": True} if iri in implied else {"iri": iri})
        elif field not in ("iri", "implied", "deprecated"):
            yield from (_entry(field, entry) for entry in values)


def _element(name: str, record: Record) -> str:
    flags = ' deprecated="true"' if "deprecated" in record else ""
    flags += ' untyped="true"' if record.get("types") == [] else ""
    return f'  <{name} iri="{attribute(record["iri"])}"{flags}>\n{"".join(_children(record))}  </{name}>\n'


def write(graph: Graph, stream: IO[bytes]) -> None:
    refuse_control_characters(graph, "XML")
    records = Records(graph)
    stream.write(f'{DECLARATION}<vocabulary xmlns="{PLAIN_XML_NAMESPACE}" version="1">\n'.encode())
    for section in SECTIONS:
        send((_element(section.removesuffix("s"), record) for record in records.section(section)), stream)
    stream.write(b"</vocabulary>\n")
