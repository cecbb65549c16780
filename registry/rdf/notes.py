"""The text to show for a note, whether it is a string, an XML literal, a blank node or a resource."""

import html
import re

from registry.rdf.graph import Graph
from registry.rdf.namespaces import DC, DCTERMS, NOTES, RDF, RDFS, SKOS, SKOSXL
from registry.rdf.terms import Literal, Node, is_blank

_CARRIERS = (
    RDF.value,
    SKOSXL.literalForm,
    *NOTES,
    RDFS.comment,
    DCTERMS.description,
    DC.description,
    RDFS.label,
)
_BREAK = re.compile(r"<(?:\w+:)?(?:p|br|div|li|tr|td|h[1-6])\b[^<>]*>", re.I)
_MARKUP = re.compile(r"<[^<>]*>")


def without_markup(value: Literal) -> Literal:
    if value.datatype not in (RDF.XMLLiteral, RDF.HTML):
        return value
    return Literal(" ".join(html.unescape(_MARKUP.sub("", _BREAK.sub(" ", value.text))).split()))


def note_texts(graph: Graph, value: Node) -> list[Literal]:
    """Plain text, perhaps in several languages. A resource that says nothing is shown by its IRI."""
    if isinstance(value, Literal):
        return [without_markup(value)]
    texts = [(p, without_markup(o)) for p, o in graph.about(value) if isinstance(o, Literal)]
    for carrier in (*_CARRIERS, SKOS.prefLabel):
        if found := [text for predicate, text in texts if predicate == carrier]:
            return found
    if texts:
        return [Literal("; ".join(text.text for _predicate, text in texts))]
    return [] if is_blank(value) else [Literal(value)]
