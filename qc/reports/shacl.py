"""The report as a standard SHACL validation report, in Turtle."""

from collections.abc import Iterator
from itertools import count
from typing import IO

from qc.findings import ERROR, NOTE, WARNING
from qc.reports.document import Document
from registry import formats
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, RDFS, XSD, Namespace
from registry.rdf.terms import Literal, Node, Triple, is_iri

SH = Namespace("http://www.w3.org/ns/shacl#")
CHECKS = "urn:termhouse:checks:"
_SEVERITIES = {ERROR: SH.Violation, WARNING: SH.Warning, NOTE: SH.Info}


def write(document: Document, stream: IO[bytes]) -> None:
    formats.write(Graph(_statements(document), {"sh": SH.base, "check": CHECKS}), "turtle", stream)


def _statements(document: Document) -> Iterator[Triple]:
    found, numbers = document.found(), count(1)
    yield "_:report", RDF.type, SH.ValidationReport
    # In SHACL, a result of any severity means that the data does not conform.
    yield "_:report", SH.conforms, Literal("false" if found else "true", "", XSD.boolean)
    for result in found:
        for row in document.rows(result):
            node, params = f"_:result{next(numbers)}", row.finding.params
            yield "_:report", SH.result, node
            yield node, RDF.type, SH.ValidationResult
            yield node, SH.resultSeverity, _SEVERITIES[row.severity]
            yield node, SH.focusNode, _term(row.iri) if row.iri else "_:vocabulary"
            yield node, SH.resultMessage, Literal(row.message, document.language)
            yield node, SH.sourceShape, params.get("shape") or CHECKS + result.check
            yield node, SH.sourceConstraintComponent, params.get("component") or CHECKS + result.check
            if params.get("path"):
                yield node, SH.resultPath, params["path"]
            yield from ((node, RDFS.seeAlso, _term(other)) for other in row.finding.resources[1:])


def _term(resource: str) -> Node:
    """A shape may aim at a literal, and a merge at things that have no IRI."""
    is_name = ":" in resource and not any(character in resource for character in ' <>"{}|\\^`\n')
    return resource if is_name or not is_iri(resource) else Literal(resource)
