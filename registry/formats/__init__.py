"""Reading and writing RDF and tables. Imports no Django."""

import gzip
from collections.abc import Iterator
from pathlib import Path
from sys import intern

import pyoxigraph as ox

from registry.errors import InputError
from registry.formats.base import Reading, ReadOptions
from registry.formats.catalogue import FORMATS, SCHEMAS, Format, write
from registry.progress import Progress, silent
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, XSD
from registry.rdf.terms import Literal, Triple


def read(
    path: Path,
    options: ReadOptions | None = None,
    *,
    name: str = "",
    current: Graph | None = None,
    progress: Progress = silent,
) -> Reading:
    """Read any supported file. `name` is the user's name for it; `current` the vocabulary it will replace."""
    name = name or path.name
    syntax = ox.RdfFormat.from_extension(name.removesuffix(".gz").rpartition(".")[2]) or ox.RdfFormat.TURTLE

    def triples() -> Iterator[Triple]:
        with gzip.open(path) if name.endswith(".gz") else path.open("rb") as stream:
            for s, p, o, _graph in ox.parse(stream, syntax, lenient=True, base_iri="http://example.org/"):
                if isinstance(o, ox.Literal):
                    kind = o.datatype.value
                    plain = kind in (XSD.string, RDF.langString)
                    value = Literal(o.value, intern(o.language or ""), "" if plain else kind)
                else:
                    value = intern(o.value) if isinstance(o, ox.NamedNode) else str(o)
                yield intern(s.value) if isinstance(s, ox.NamedNode) else str(s), intern(p.value), value

    try:
        return Reading(Graph(triples()), syntax.name)
    except SyntaxError as error:
        raise InputError(str(error)) from error
