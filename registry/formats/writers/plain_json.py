"""Plain JSON, for people without RDF tools."""

from typing import IO

import orjson

from registry.formats.plain import FORMAT_NAME, SECTIONS, Records
from registry.formats.writers.output import send
from registry.rdf.graph import Graph


def write(graph: Graph, stream: IO[bytes]) -> None:
    records = Records(graph)
    stream.write(f'{{\n  "format": "{FORMAT_NAME}",\n  "version": 1'.encode())
    for section in SECTIONS:
        stream.write(f',\n  "{section}": ['.encode())
        lines = (orjson.dumps(record).decode() for record in records.section(section))
        send((f"{',' if place else ''}\n    {line}" for place, line in enumerate(lines)), stream)
        stream.write(b"\n  ]")
    stream.write(b"\n}\n")
