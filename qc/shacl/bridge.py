"""Between Termhouse's statements and pySHACL."""

import logging
import warnings
from collections.abc import Iterable
from typing import NamedTuple

import pyshacl
import rdflib
from rdflib.namespace import SH

from qc.findings import ERROR, NOTE, WARNING
from registry.rdf.terms import Literal, Node, Triple

# rdflib logs a traceback for each ill-formed date or number. Those are for the shapes to report.
logging.getLogger("rdflib.term").setLevel(logging.ERROR)
warnings.filterwarnings("ignore", module="rdflib.term")

_SEVERITIES = {SH.Warning: WARNING, SH.Info: NOTE}


class Breach(NamedTuple):
    """One validation result. What it lacks, and blank nodes of the shapes, are empty."""

    focus: str
    shape: str
    severity: str
    path: str
    value: str
    message: str
    component: str


def to_rdflib(node: Node) -> rdflib.term.Identifier:
    if isinstance(node, Literal):
        datatype = None if node.lang else node.datatype or None
        try:
            return rdflib.Literal(node.text, node.lang or None, datatype, normalize=False)
        except ValueError:
            return rdflib.Literal(node.text, "und")
    return rdflib.BNode(node[2:]) if node.startswith("_:") else rdflib.URIRef(node)


def graph_of(triples: Iterable[Triple]) -> rdflib.Graph:
    graph = rdflib.Graph()
    for subject, predicate, value in triples:
        graph.add((to_rdflib(subject), rdflib.URIRef(predicate), to_rdflib(value)))
    return graph


def validate(data: rdflib.Graph, shapes: rdflib.Graph) -> list[Breach]:
    """Plain pySHACL: no inference, no imports, no rules and no scripts."""
    _conforms, report, _text = pyshacl.validate(data, shacl_graph=shapes, inplace=True)
    if isinstance(report, Exception):
        raise report
    return [_breach(report, result) for result in report.objects(None, SH.result)]


def _breach(report: rdflib.Graph, result: rdflib.term.Node) -> Breach:
    def read(name: rdflib.URIRef) -> str:
        node = report.value(result, name)
        return "" if node is None or isinstance(node, rdflib.BNode) else str(node)

    focus = report.value(result, SH.focusNode)
    messages = sorted(report.objects(result, SH.resultMessage), key=lambda m: (not _is_english(m), str(m)))
    return Breach(
        f"_:{focus}" if isinstance(focus, rdflib.BNode) else str(focus),
        read(SH.sourceShape),
        _SEVERITIES.get(rdflib.URIRef(read(SH.resultSeverity)), ERROR),
        read(SH.resultPath),
        read(SH.value),
        str(messages[0]) if messages else "",
        read(SH.sourceConstraintComponent),
    )


def _is_english(message: rdflib.term.Node) -> bool:
    return (getattr(message, "language", None) or "en").startswith("en")
