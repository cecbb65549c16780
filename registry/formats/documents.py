"""Reads one unpacked RDF, JSON or XML file, settling its encoding and its base."""

from collections import Counter
from importlib import import_module
from pathlib import Path

from registry.errors import InputError
from registry.formats import iris, limits
from registry.formats.base import Reading, ReadOptions
from registry.formats.charsets import as_utf8
from registry.formats.intake import NO_BASE, Intake
from registry.formats.readers import turtle
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.progress import Progress
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, SKOS

_MODULES = {"rdfxml": "rdfxml", "jsonld": "jsonld", "json": "plain_json", "xml": "plain_xml"}
_PREFERRED_NAMESPACE = "http://purl.org/vocab/vann/preferredNamespaceUri"


def read_document(
    path: Path, syntax: str, options: ReadOptions, scratch: Path, progress: Progress
) -> Reading:
    base = iris.repair(options.base)
    if base and not iris.is_valid(base):
        message = _("The base “%(base)s” is not a whole IRI, such as https://example.org/terms/.")
        raise InputError(message % {"base": options.base})
    path, notices = as_utf8(path, options.encoding, scratch)
    intake, syntax = _parse(path, syntax, options, progress, base)
    if intake.unresolved:
        base, example = _own_namespace(intake.graph) or options.default_base, max(intake.unresolved[:3])
        intake, syntax = _parse(path, syntax, options, progress, base)
        message = gettext_noop(
            "Relative IRIs, such as <%(example)s>, were resolved against <%(base)s>. To choose another "
            "base, give the vocabulary's namespace (on the command line: --base IRI)."
        )
        intake.remark("base", message, base=base, example=example)
    intake.notices[:0] = notices
    intake.graph.drop_repeats()
    limits.STATEMENTS.check(len(intake.graph))
    return intake.reading("trig" if syntax == "turtle" and intake.graph_names else syntax)


def _parse(
    path: Path, syntax: str, options: ReadOptions, progress: Progress, base: str
) -> tuple[Intake, str]:
    if syntax in _MODULES:
        intake = Intake(options, progress, base)
        import_module(f"registry.formats.readers.{_MODULES[syntax]}").read(path, intake)
        return intake, syntax
    # A first line of three terms may open N-Triples, N-Quads or Turtle.
    failures = []
    for guess in (syntax, "turtle") if syntax in ("ntriples", "nquads") else (syntax,):
        intake = Intake(options, progress, base)
        try:
            (turtle.read if guess in ("turtle", "trig") else turtle.read_quads)(path, intake)
        except turtle.Misparsed as error:
            failures.append(error.with_traceback(None))
        else:
            return intake, "nquads" if guess == "ntriples" and intake.graph_names else guess
    raise max(failures, key=lambda error: error.line)


def _own_namespace(graph: Graph) -> str:
    """The namespace that a file declares, else its scheme's, else that of most of its resources."""
    declared = [o if isinstance(o, str) else o.text for _s, p, o in graph if p == _PREFERRED_NAMESPACE]
    named = [subject for subject in graph.subjects if not subject.startswith("_:")]
    schemes = [s for s in named if s.endswith(("/", "#")) and (s, RDF.type, SKOS.ConceptScheme) in graph]
    namespaces = Counter(subject[: max(subject.rfind("/"), subject.rfind("#")) + 1] for subject in named)
    # A file of relative concepts may describe some foreign ones, whose namespace is not its own.
    commonest = [namespace for namespace, count in namespaces.most_common(1) if count >= len(named) / 2]
    candidates = [*declared, *(schemes if len(schemes) == 1 else ()), *commonest]
    return next((iri for iri in candidates if iris.is_valid(iri) and not iri.startswith(NO_BASE)), "")
