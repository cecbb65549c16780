"""JSON-LD: a flat graph under a context of prefixes, with a line for each resource."""

from collections.abc import Iterator
from typing import IO, Any

import orjson

from registry.formats.iris import repair, repair_tag
from registry.formats.writers.output import Spellings, iris_of, prefixed, send, used_prefixes
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF


def _nodes(graph: Graph, prefixes: dict[str, str]) -> Iterator[str]:
    ids = Spellings(lambda node: node if node.startswith("_:") else repair(node))
    terms = Spellings(lambda node: prefixed(node, prefixes) or ids[node])
    tags = Spellings(repair_tag)
    rdf_type, separator = RDF.type, "\n"
    for subject, pairs in graph.subjects.items():
        node: dict[str, Any] = {"@id": ids[subject]}
        for predicate, value in pairs:
            key = terms[predicate]
            entry: Any
            if not isinstance(value, str):
                text, lang, datatype = value
                if lang:
                    entry = {"@value": text, "@language": tags[lang]}
                else:
                    entry = {"@value": text, "@type": terms[datatype]} if datatype else text
            elif predicate == rdf_type:
                key, entry = "@type", terms[value]
            else:
                entry = {"@id": ids[value]}
            if key not in node:
                node[key] = entry
            elif type(node[key]) is list:
                node[key].append(entry)
            else:
                node[key] = [node[key], entry]
        yield f"{separator}    {orjson.dumps(node).decode()}"
        separator = ",\n"


def write(graph: Graph, stream: IO[bytes]) -> None:
    iris = iris_of(graph)
    # A prefix that is also the scheme of some IRI would change that IRI's meaning.
    schemes = {"", *(iri.partition(":")[0] for iri in iris)}
    prefixes = {iri: prefix for iri, prefix in used_prefixes(graph, iris).items() if prefix not in schemes}
    context = orjson.dumps({prefix: iri for iri, prefix in prefixes.items()})
    stream.write(b'{\n  "@context": %s,\n  "@graph": [' % context)
    send(_nodes(graph, prefixes), stream)
    stream.write(b"\n  ]\n}\n")
