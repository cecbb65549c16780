"""The “Concept content” checks, on the concepts of one source and on the merged ones."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

from qc import catalogue, engine, surveys
from qc.findings import Result
from qc.models import CheckSettings
from qc.settings import Settings
from qc.survey import Surroundings, Survey
from registry.metathesaurus.models import Project
from registry.metathesaurus.properties import CLASSIFYING
from registry.metathesaurus.records import PREFERRED, SourceConcept
from registry.progress import Progress, silent
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Triple
from registry.store.snapshot import Snapshot

CHECKS = ("concept-size", "abnormal-translation", "abnormal-classification", "abnormal-definition")


def settings_of(project: Project) -> Settings:
    """The authority's severities for the result's vocabulary, with the lead's rules for content."""
    own = {
        **project.content,
        "original_language": project.language,
        "translation_language": project.translation_language,
        "classification": project.classification.token if project.classification else "",
    }
    chosen = {name: value for name, value in own.items() if value not in (None, "")}
    return replace(CheckSettings.of(project.vocabulary), **chosen)


class Inspection:
    """Is false where no check has its settings, so that nothing need be read."""

    def __init__(self, project: Project, settings: Settings) -> None:
        self.settings, self.surroundings = settings, Surroundings()
        nothing = Survey(Skos(Graph()), settings)
        enabled = engine.enabled(map(catalogue.declared, CHECKS), settings)
        self.checks = [check for check in enabled if check.ready(nothing)]
        if classification := _classification(project, settings):
            self.surroundings.classification = cache(lambda: Skos(classification.graph()))

    def __bool__(self) -> bool:
        return bool(self.checks)

    def run(self, graph: Graph, focus: set[str], progress: Progress = silent) -> list[Result]:
        survey = Survey(Skos(graph), self.settings, self.surroundings, focus=focus)
        return list(engine.run_checks(self.checks, survey, self.settings, progress).results.values())


class SourceInspection(Inspection):
    """Finds what is wrong, but not what is missing: other sources and the curators may yet supply that."""

    def __init__(self, project: Project, settings: Settings) -> None:
        definitions = settings.definitions and "distinct"
        super().__init__(
            project, replace(settings, min_terms=None, min_categories=0, definitions=definitions)
        )

    def of(self, concepts: list[SourceConcept]) -> list[Result]:
        live = [concept for concept in concepts if not concept.deprecated]
        results = self.run(Graph(_statements(live)), {concept.iri for concept in live})
        for result in results:
            result.findings[:] = [each for each in result.findings if each.params.get("translation") != ""]
        return results


def _classification(project: Project, settings: Settings) -> Snapshot | None:
    """The lead's, or else the one that the authority has named."""
    if project.classification:
        return Snapshot.released(project.classification)
    return surveys.classification_of(project.vocabulary, settings)


def _statements(concepts: Iterable[SourceConcept]) -> Iterator[Triple]:
    for concept in concepts:
        iri = concept.iri
        yield iri, RDF.type, SKOS.Concept
        for term in concept.terms:
            yield (
                iri,
                SKOS.prefLabel if term.role == PREFERRED else SKOS.altLabel,
                Literal(term.text, term.lang),
            )
        yield from ((iri, name, Literal(text, lang)) for name, text, lang in concept.notes)
        yield from ((iri, SKOS.broadMatch, target) for target in concept.targets(*CLASSIFYING))
