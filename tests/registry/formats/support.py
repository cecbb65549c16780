"""Reading and writing bytes, and random vocabularies."""

import io
import tempfile
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from registry import formats
from registry.formats.base import ReadOptions
from registry.rdf.blank_nodes import name_blank_nodes
from registry.rdf.graph import Graph
from registry.rdf.namespaces import OWL, RDF, RDFS, SKOS, SKOSXL, TRUE, XSD
from registry.rdf.terms import Literal
from tests.support import EX

LOSSLESS = ["turtle", "ntriples", "rdfxml", "jsonld", "json", "xml"]
RDF_XML = f'<rdf:RDF xmlns:rdf="{RDF.base}" xmlns:skos="{SKOS.base}" xmlns:ex="{EX}">\n%s\n</rdf:RDF>\n'


def quick(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def read(content, name="upload", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return formats.read(path, ReadOptions(**options), name=name)


def written(graph, format):
    stream = io.BytesIO()
    formats.write(graph, format, stream)
    return stream.getvalue()


def named(triples):
    graph = Graph(triples)
    name_blank_nodes(graph)
    return graph


_iris = st.sampled_from(
    [EX + name for name in ("a", "b", "c.", "词", "q?x=1&y='2'", "d#e", "")] + ["skos:x", "urn:x:1"]
)
_nodes = _iris | st.sampled_from([f"_:n{number}" for number in range(5)])
_awkward = [
    '"',
    '"""',
    "'",
    "\\",
    "\r\n",
    "\t",
    " ",
    "<b>",
    "&amp;",
    "]]>",
    '"@en-GB',
    "\x85",
    "\u2028",
    "=1",
    "007",
]
_texts = st.lists(
    st.sampled_from(_awkward) | st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn"]), max_size=4),
    max_size=3,
).map("".join)
_datatypes = [XSD.string, XSD.integer, XSD.double, XSD.boolean, RDF.XMLLiteral, RDF.JSON, EX + "code"]
_literals = (
    st.builds(Literal, _texts, st.sampled_from(["", "en", "en-GB", "zh-Hans-CN", "DE"]), st.just(""))
    | st.builds(Literal, _texts, st.just(""), st.sampled_from(_datatypes))
    | st.just(TRUE)
)
_properties = st.sampled_from(
    [
        *(
            RDF.type,
            RDF.first,
            RDF.rest,
            RDF.value,
            RDFS.subPropertyOf,
            OWL.deprecated,
            EX + "a",
            EX + "名称",
        ),
        *(
            SKOS.prefLabel,
            SKOS.altLabel,
            SKOS.broader,
            SKOS.narrower,
            SKOS.related,
            SKOS.definition,
            SKOS.notation,
        ),
        *(SKOS.topConceptOf, SKOSXL.prefLabel, SKOSXL.literalForm),
    ]
)
_terms = st.sampled_from(
    [SKOS.Concept, SKOS.ConceptScheme, SKOS.Collection, RDF.nil, SKOS.altLabel, SKOS.broader]
)
_single = st.tuples(_nodes, _properties, _nodes | _literals | _terms).map(lambda triple: [triple])
_label = st.builds(
    lambda concept, node, text, plain: [
        (concept, RDF.type, SKOS.Concept),
        (concept, SKOSXL.prefLabel, node),
        (node, SKOSXL.literalForm, text),
        *([(concept, SKOS.prefLabel, text)] if plain else []),
    ],
    *(_iris, _nodes, _literals, st.booleans()),
)
statements = st.lists(_single | _label, min_size=1, max_size=14).map(
    lambda parts: [t for part in parts for t in part]
)
