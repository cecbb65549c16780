"""The process in which a user's shapes run. `custom` starts it, and reads its answer from standard output."""

import contextlib
import logging
import pickle
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import orjson
import pyshacl
import rdflib
from pyparsing import ParseResults
from pyshacl.constraints import CONSTRAINT_PARAMETERS_MAP
from rdflib.namespace import OWL, RDF, RDFS, SH
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue

from qc.shacl.bridge import graph_of, validate
from registry.i18n import gettext_noop as _
from registry.rdf.terms import Triple

_TARGETS = (SH.targetClass, SH.targetNode, SH.targetSubjectsOf, SH.targetObjectsOf)
_QUERIES = (SH.select, SH.ask)
_FORBIDDEN = ("socket.", "subprocess.", "urllib.", "os.system", "os.exec", "os.posix_spawn", "os.fork")
_MOST_PROBLEMS = 10


def confine(event: str, arguments: tuple[Any, ...]) -> None:
    """An audit hook: nothing may be opened but the modules that Python itself imports late."""
    if event == "open":
        importing = sys._getframe(1).f_code.co_filename.startswith("<frozen importlib")
        if not importing:
            raise PermissionError("Shapes may not open files.")
    elif event.startswith(_FORBIDDEN):
        raise PermissionError("Shapes may not open connections.")


def problems(shapes: rdflib.Graph, rules: rdflib.Graph) -> Iterator[str]:
    """Why these shapes cannot be used. `rules` are SHACL's own shapes for shapes."""
    classes = {*shapes.subjects(RDF.type, RDFS.Class), *shapes.subjects(RDF.type, OWL.Class)}
    implicit = classes & set(shapes.subjects(RDF.type, SH.NodeShape))
    if not implicit and not any((None, target, None) in shapes for target in _TARGETS):
        yield _("No shape says what it applies to. Give one a target, such as sh:targetClass.")
    if any((None, name, None) in shapes for name in (SH.js, SH.jsFunctionName, SH.jsLibraryURL)):
        yield _("Shapes may not run scripts.")
    if any(_reaches_out(parseQuery(str(query))) for name in _QUERIES for query in shapes.objects(None, name)):
        yield _("A query in a shape may not read other data with SERVICE or FROM.")
    for breach in validate(shapes, rules):
        where = "" if breach.focus.startswith("_:") else f"{breach.focus} "
        path = shapes.namespace_manager.normalizeUri(breach.path) if breach.path else ""
        yield f"{where}{path} {breach.value}: {breach.message}".strip()
    # pySHACL reads a constraint only when some resource meets its shape.
    for shape in pyshacl.ShapesGraph(shapes).shapes:
        stated = CONSTRAINT_PARAMETERS_MAP.keys() & set(shapes.predicates(shape.node))
        for constraint in {CONSTRAINT_PARAMETERS_MAP[name] for name in stated}:
            constraint(shape)


def _reaches_out(part: Any) -> bool:
    if isinstance(part, CompValue):
        return part.name in ("ServiceGraphPattern", "DatasetClause") or any(map(_reaches_out, part.values()))
    return isinstance(part, list | ParseResults) and any(map(_reaches_out, part))


def relevant(triples: list[Triple], shapes: rdflib.Graph) -> Iterable[Triple]:
    """Leave out the properties that the shapes cannot see, since loading is much of the cost."""
    if any((None, name, None) in shapes for name in (SH.closed, *_QUERIES)):
        return triples
    named = set(map(str, (*shapes.objects(), RDF.type, RDFS.subClassOf)))
    return (triple for triple in triples if triple[1] in named)


def main(task: str, seconds: str) -> None:
    with contextlib.suppress(ImportError, ValueError):
        import resource

        # Ends this process even when the one that waits for it has been killed.
        resource.setrlimit(resource.RLIMIT_CPU, (int(seconds), int(seconds)))
    logging.disable()
    sys.dont_write_bytecode = True
    text, triples = pickle.load(sys.stdin.buffer)
    rules = rdflib.Graph()
    if task == "vet":
        rules.parse(Path(pyshacl.__file__).parent / "assets" / "shacl-shacl.ttl")
    sys.addaudithook(confine)
    found: list[str] = []
    breaches = []
    try:
        shapes = rdflib.Graph().parse(data=text, format="turtle", publicID="urn:termhouse:shapes:")
        if task == "vet":
            for problem in problems(shapes, rules):
                found.append(problem)  # One by one, so that those before a failure are kept.
        else:
            breaches = validate(graph_of(relevant(triples, shapes)), shapes)
    except Exception as error:  # Whatever a user's shapes make pySHACL raise is their reason.
        found.append(str(getattr(error, "message", error)).strip() or type(error).__name__)
    answer = {"problems": list(dict.fromkeys(found))[:_MOST_PROBLEMS], "breaches": breaches}
    sys.stdout.buffer.write(orjson.dumps(answer, default=tuple))


if __name__ == "__main__":
    main(*sys.argv[1:])
