"""Runs the checks of each level, keeps what they find, and tells what blocks."""

from collections.abc import Iterable
from dataclasses import replace

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from qc import catalogue, engine
from qc.entries import Entry
from qc.findings import ERROR, Finding, Report
from qc.metathesaurus import Merge, SourceFacts
from qc.models import CheckSettings, Waiver
from qc.settings import Settings
from qc.survey import Surroundings, Survey
from registry.metathesaurus.completeness import Item
from registry.metathesaurus.models import Concept, Defect, Project
from registry.metathesaurus.result import is_deprecated
from registry.metathesaurus.store.reading import Contents
from registry.metathesaurus.store.rows import BATCH, as_json
from registry.progress import Progress
from registry.rdf.skos import Skos
from registry.store import sql
from registry.store.snapshot import Snapshot
from registry.text import pick_label

LEVELS = {
    1: ("repeated-source",),
    2: ("unmapped-property", "incomplete-extraction"),
    3: (
        *("split-synonyms", "merged-hierarchy", "abnormal-preferred-term"),
        *("concept-size", "abnormal-translation", "abnormal-classification", "abnormal-definition"),
    ),
}
_COLUMNS = (
    "id",
    "project_id",
    "level",
    "name",
    "severity",
    "key",
    "resources",
    "message",
    "params",
    "labels",
)


def blockers(project: Project, level: int) -> QuerySet[Defect]:
    """The errors that no waiver covers."""
    granted = Waiver.objects.filter(vocabulary=project.vocabulary_id, status=Waiver.Status.GRANTED)
    covering = granted.filter(Q(key="") | Q(key=OuterRef("key")), check_name=OuterRef("name"))
    return project.defects.filter(~Exists(covering), level=level, severity=ERROR)


def entry(defect: Defect) -> Entry:
    finding = Finding(tuple(defect.resources), defect.message, defect.params)
    return Entry(defect.name, defect.severity, finding, labels=defect.labels)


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


def _checks(project: Project, level: int, topic: catalogue.Topic) -> list[catalogue.Check]:
    checks = (catalogue.declared(name) for name in LEVELS[level])
    return engine.enabled((check for check in checks if check.topic is topic), settings_of(project))


def _facts(project: Project) -> list[SourceFacts]:
    return [
        SourceFacts(
            source.origin,
            source.mapping,
            [Item(*item) for item in source.completeness.get("missing", ())] if source.extracted else (),
        )
        for source in project.ranked_sources()
    ]


def check_sources(project: Project, level: int) -> None:
    """The gate of the sources or of the term base."""
    checks = _checks(project, level, catalogue.METATHESAURUS)
    _keep(project, level, engine.run_checks(checks, Merge(_facts(project)), settings_of(project)), {}, {})


def check_concepts(contents: Contents, progress: Progress) -> None:
    project, concepts = contents.project, contents.concepts
    settings = settings_of(project)
    sources = [SourceFacts(origin) for origin in contents.origins]
    merge = Merge(sources, concepts.values(), contents.unplaced)
    report = engine.run_checks(_checks(project, 3, catalogue.METATHESAURUS), merge, settings, progress)

    bounds = (settings.min_terms, settings.max_terms)
    if (
        bounds != (None, None)
        or settings.translation_language
        or settings.classification
        or settings.definitions
    ):
        chosen = project.classification
        surroundings = Surroundings(
            classification=(lambda: Skos(Snapshot.released(chosen).graph())) if chosen else None
        )
        live = {concept.iri for concept in concepts.values() if not is_deprecated(concept)}
        survey = Survey(Skos(contents.graph), settings, surroundings, focus=live)
        report.results |= engine.run_checks(
            _checks(project, 3, catalogue.CONTENT), survey, settings, progress
        ).results

    named = {
        iri for result in report.results.values() for finding in result.findings for iri in finding.resources
    }
    labels: dict[str, str] = {}
    for concept in concepts.values():
        if concept.iri in named:
            labels[concept.iri] = pick_label(concept.preferred, project.language) or concept.identifier
            labels |= {member.iri: member.label(project.language) for member in concept.members}
    _keep(project, 3, report, {concept.iri: pk for pk, concept in concepts.items()}, labels)


def _keep(
    project: Project, level: int, report: Report, concepts: dict[str, int], labels: dict[str, str]
) -> None:
    """The old findings go only when the new ones are in, so an interruption never opens the gate."""
    old = list(project.defects.filter(level=level).values_list("pk", flat=True))
    found = ((result, finding) for result in report.results.values() for finding in result.findings)
    for batch in sql.batches(found, BATCH):
        with transaction.atomic():
            rows, links = [], []
            for pk, (result, finding) in zip(sql.reserve_ids(Defect, len(batch)), batch, strict=True):
                names = {iri: labels[iri] for iri in finding.resources if iri in labels}
                about = result.check, result.severity_of(finding), finding.key(result.check)
                said = as_json(finding.resources), finding.message, as_json(finding.params), as_json(names)
                rows.append((pk, project.pk, level, *about, *said))
                links += [(concepts[iri], pk) for iri in set(finding.resources) if iri in concepts]
            sql.insert(Defect, _COLUMNS, rows)
            sql.insert(Concept.defects.through, ("concept_id", "defect_id"), links)
    _forget(old)


def _forget(defects: Iterable[int]) -> None:
    for ids in sql.batches(defects, BATCH):
        Defect.objects.filter(pk__among=ids).only("pk").delete()
