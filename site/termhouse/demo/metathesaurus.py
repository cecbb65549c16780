"""A small metathesaurus in progress, made through the real flow."""

from registry.metathesaurus.actions import parts, projects, sources
from registry.metathesaurus.models import Part, Project, Verdict
from registry.metathesaurus.properties import LEFT_OUT
from registry.models import User, Vocabulary
from workflows import jobs
from workflows.metathesaurus import rounds


def install(lead: User, reviewer: User, sources: list[Vocabulary]) -> Project:
    """Merge these published vocabularies, and stop with some parts passed, some in review and some to do."""
    assert lead.organization
    description = "The sample vocabularies merged into one concept base, in English and Chinese."
    project = rounds.begin(
        lead, lead.organization, "union", "en", title="Union thesaurus", description=description
    )
    projects.configure(lead, project, translation_language="zh")
    _group(lead, reviewer, project, sources)

    merged = project.concepts.filter(member_count__gt=1)
    parts.submit(lead, project, merged, [Part.SYNONYMS, Part.PREFERRED])
    parts.review(reviewer, project, merged, [Part.SYNONYMS], passed=True)
    note = "Check the Chinese terms against the sources."
    projects.assign(lead, project, project.concepts.all(), Part.TRANSLATION, lead, note)
    return project


def _group(lead: User, reviewer: User, project: Project, vocabularies: list[Vocabulary]) -> None:
    for vocabulary in vocabularies:
        sources.add(lead, project, vocabulary)
    with jobs.here() as run_jobs:
        rounds.submit_sources(lead, project)
        run_jobs()
        for source in project.ranked_sources():
            sources.map_properties(lead, source, dict.fromkeys(source.unmapped, LEFT_OUT))
        rounds.submit_mapping(lead, project)
        for source in project.ranked_sources():
            rounds.review_source(reviewer, source, Verdict.PASS, Verdict.PASS)
        run_jobs()
    project.refresh_from_db()
