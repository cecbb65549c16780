"""Takes hidden labels out of what a page shows."""

from collections.abc import Sequence

from registry.rdf.graph import Graph
from registry.rdf.namespaces import SKOS, SKOSXL
from registry.rdf.schema import Schema
from registry.rdf.terms import Triple

_HIDDEN = {SKOS.hiddenLabel, SKOSXL.hiddenLabel}


def without_hidden_labels(iri: str, triples: Sequence[Triple], schema: Schema) -> Graph:
    """The description without them, their label resources, or the links of other labels to those."""
    hiding = {p for p in {p for _s, p, _o in triples} if not _HIDDEN.isdisjoint(schema.meanings(p))}
    if not hiding:
        return Graph(triples)
    hidden = {o for _s, p, o in triples if p in hiding and isinstance(o, str)}
    graph = Graph((s, p, o) for s, p, o in triples if p not in hiding and o not in hidden)
    reached = {iri: None}
    waiting = [iri]
    for subject in waiting:
        for _predicate, value in graph.about(subject):
            if isinstance(value, str) and value in graph.subjects and value not in reached:
                reached[value] = None
                waiting.append(value)
    return Graph((s, p, o) for s in reached for p, o in graph.about(s))
