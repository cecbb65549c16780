"""Runs the checks of each level, keeps what they find, and tells what blocks."""

from collections.abc import Callable, Iterable

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_noop

from qc import catalogue, engine
from qc.entries import Entry
from qc.findings import ERROR, Finding, Result
from qc.metathesaurus import Merge, SourceFacts
from qc.models import Waiver
from qc.settings import Settings
from registry.metathesaurus.completeness import Item
from registry.metathesaurus.models import Concept, Defect, Project, Source
from registry.metathesaurus.records import SourceConcept
from registry.metathesaurus.result import is_deprecated
from registry.metathesaurus.store import term_base
from registry.metathesaurus.store.reading import Contents
from registry.metathesaurus.store.rows import BATCH, as_json
from registry.progress import Progress, silent
from registry.rdf.graph import building
from registry.store import sql
from registry.text import pick_label
from workflows.metathesaurus import content

LEVELS = {
    1: ("repeated-source",),
    2: ("unmapped-property", "incomplete-extraction"),
    3: ("split-synonyms", "merged-hierarchy", "abnormal-preferred-term"),
}
"""Each level's own checks. Those of `content` run at every level."""
_COLUMNS = (
    *("id", "project_id", "level", "name", "severity", "key"),
    *("resources", "message", "params", "labels"),
)


def blockers(project: Project, level: int) -> QuerySet[Defect]:
    """The errors that no waiver covers."""
    granted = Waiver.objects.filter(vocabulary=project.vocabulary_id, status=Waiver.Status.GRANTED)
    covering = granted.filter(Q(key="") | Q(key=OuterRef("key")), check_name=OuterRef("name"))
    return project.defects.filter(~Exists(covering), level=level, severity=ERROR)


def entry(defect: Defect) -> Entry:
    finding = Finding(tuple(defect.resources), defect.message, defect.params)
    return Entry(defect.name, defect.severity, finding, labels=defect.labels)


def _facts(project: Project) -> list[SourceFacts]:
    return [
        SourceFacts(
            source.origin,
            source.mapping,
            [Item(*item) for item in source.completeness.get("missing", ())] if source.extracted else (),
        )
        for source in project.ranked_sources()
    ]


def _run(level: int, merge: Merge, settings: Settings, progress: Progress = silent) -> list[Result]:
    checks = engine.enabled(map(catalogue.declared, LEVELS[level]), settings)
    return list(engine.run_checks(checks, merge, settings, progress).results.values())


def _named(results: list[Result]) -> set[str]:
    return {iri for result in results for finding in result.findings for iri in finding.resources}


def check_selection(project: Project, progress: Progress) -> None:
    """The first gate. It reads each source as its mapping stands."""
    _check_sources(project, 1, term_base.selected, progress)


def check_mapping(project: Project) -> None:
    """What the second gate can tell at once, for those who review the mapping."""
    _keep(project, 2, _run(2, Merge(_facts(project)), content.settings_of(project)), {}, {})


def check_term_base(project: Project, progress: Progress) -> None:
    _check_sources(project, 2, term_base.stored, progress)


def _check_sources(
    project: Project, level: int, read: Callable[[Source], Iterable[SourceConcept]], progress: Progress
) -> None:
    """One source is in memory at a time."""
    settings = content.settings_of(project)
    labels: dict[str, str] = {}
    results = _run(level, Merge(_facts(project)), settings)
    inspection = content.SourceInspection(project, settings)
    sources = list(project.ranked_sources()) if inspection else []
    for done, source in enumerate(sources):
        progress(gettext_noop("Checking the sources"), done / len(sources))
        with building():
            concepts = list(read(source))
            found = inspection.of(concepts)
        named = _named(found)
        labels |= {
            c.iri: f"{c.label(project.language) or c.iri} ({source})" for c in concepts if c.iri in named
        }
        results += found
    _keep(project, level, results, {}, labels)


def check_concepts(contents: Contents, progress: Progress) -> None:
    project, concepts = contents.project, contents.concepts
    settings = content.settings_of(project)
    sources = [SourceFacts(origin) for origin in contents.origins]
    results = _run(3, Merge(sources, concepts.values(), contents.unplaced), settings, progress)
    if inspection := content.Inspection(project, settings):
        live = {concept.iri for concept in concepts.values() if not is_deprecated(concept)}
        results += inspection.run(contents.graph, live, progress)
    named = _named(results)
    labels: dict[str, str] = {}
    for concept in concepts.values():
        if concept.iri in named:
            labels[concept.iri] = pick_label(concept.preferred, project.language) or concept.identifier
            labels |= {member.iri: member.label(project.language) for member in concept.members}
    _keep(project, 3, results, {concept.iri: pk for pk, concept in concepts.items()}, labels)


def _keep(
    project: Project, level: int, results: list[Result], concepts: dict[str, int], labels: dict[str, str]
) -> None:
    """The old findings go only when the new ones are in, so an interruption never opens the gate."""
    old = list(project.defects.filter(level=level).values_list("pk", flat=True))
    found = ((result, finding) for result in results for finding in result.findings)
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
