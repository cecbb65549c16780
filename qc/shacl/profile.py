"""Runs a gate's profile through pySHACL, on one representative of each structure.

The profiles look only at counts, node kinds, datatypes and languages, so resources whose statements agree in
those get the same verdict. A vocabulary of any size has a handful of structures.
"""

from collections.abc import Hashable, Iterator
from functools import cache, lru_cache
from pathlib import Path

import rdflib
from rdflib.namespace import SH

from qc.shacl.bridge import Breach, graph_of, to_rdflib, validate
from qc.shacl.gates import PROFILES
from qc.survey import Survey
from registry.rdf.namespaces import RDF, SKOS, SKOSXL
from registry.rdf.terms import Literal, Node, Triple, is_blank

STRUCTURAL = {
    SH[name]
    for name in [
        "targetClass",
        "path",
        "alternativePath",
        "severity",
        "or",
        "minCount",
        "maxCount",
        "nodeKind",
        "datatype",
        "uniqueLang",
        "languageIn",
        "qualifiedValueShape",
        "qualifiedMinCount",
    ]
}
"""The parts of SHACL for which the short cut holds. A test keeps the profiles to them."""

Statements = list[tuple[str, Node]]


@cache
def shapes_of(gate: str) -> rdflib.Graph:
    shapes = rdflib.Graph()
    for name in PROFILES[gate]:
        shapes.parse(
            data=(Path(__file__).parent / "profiles" / f"{name}.ttl").read_text("utf-8"), format="turtle"
        )
    return shapes


def targets(survey: Survey, shapes: rdflib.Graph) -> dict[str, Statements]:
    """Each resource that the shapes aim at, with those of its statements, implied too, that they look at."""
    skos = survey.skos
    found: dict[str, Statements] = {}
    for kind in sorted(set(map(str, shapes.objects(None, SH.targetClass)))):
        members = skos.typed(kind)
        if kind == SKOS.Concept:
            members = {*survey.own, *filter(is_blank, members)}
        typed = (RDF.type, kind)
        for member in members:
            found.setdefault(member, []).append(typed)
    paths = {*shapes.objects(None, SH.path), *shapes.objects(None, rdflib.RDF.first)}
    for name in sorted(str(path) for path in paths if isinstance(path, rdflib.URIRef)):
        if name == SKOS.inScheme:
            values: Iterator[tuple[str, Node]] = (
                (member, scheme) for scheme, members in survey.memberships.items() for member in members
            )
        else:
            values = skos.pairs(name, SKOSXL.prefLabel) if name == SKOS.prefLabel else skos.pairs(name)
        for subject, value in values:
            if (statements := found.get(subject)) is not None and (name, value) not in statements:
                statements.append((name, value))
    return found


def triples_of(resources: dict[str, Statements]) -> Iterator[Triple]:
    return ((subject, name, value) for subject, pairs in resources.items() for name, value in pairs)


def breaches(survey: Survey) -> Iterator[Breach]:
    """Without the offending values, which differ within a structure."""
    shapes = shapes_of(survey.gate)
    datatypes = set(map(str, shapes.objects(None, SH.datatype)))

    def outline(value: Node) -> Hashable:
        if isinstance(value, str):
            return value.startswith("_:")
        return value.lang, value.datatype, value.datatype in datatypes and _is_ill_typed(value)

    resources = targets(survey, shapes)
    groups: dict[Hashable, list[str]] = {}
    for subject, pairs in resources.items():
        structure = [(name, value if name == RDF.type else outline(value)) for name, value in pairs]
        groups.setdefault((subject.startswith("_:"), *structure), []).append(subject)
    members = {group[0]: group for group in groups.values()}
    data = graph_of(triples_of({subject: resources[subject] for subject in members}))
    for breach in {b._replace(value="", message="", component="") for b in validate(data, shapes)}:
        yield from (breach._replace(focus=member) for member in members[breach.focus])


@lru_cache(maxsize=4096)
def _is_ill_typed(value: Literal) -> bool:
    return bool(getattr(to_rdflib(value), "ill_typed", False))
