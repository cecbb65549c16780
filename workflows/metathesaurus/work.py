"""The jobs of a metathesaurus, each named after its step. Each finds out what is left to do."""

from collections.abc import Callable

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry.actions import importing
from registry.errors import Conflict
from registry.metathesaurus.actions.base import lock, log
from registry.metathesaurus.models import Member, Project, Round, SourceTerm, Step, Verdict
from registry.metathesaurus.store import merging, term_base
from registry.metathesaurus.store.reading import Contents
from registry.models import State
from registry.progress import Progress, portion
from registry.rdf.graph import building
from registry.store import revisions, sql
from registry.store.snapshot import Snapshot
from workflows import jobs, submissions
from workflows.metathesaurus import gates, rounds
from workflows.models import Job


def _waiting(process: int, step: Step) -> Project | None:
    """The project, unless it has moved on since the job was queued."""
    project = Round.objects.get(pk=process).project
    return project if project.step == step and rounds.current(project).pk == process else None


def _end(job: Job, project: Project, last: Callable[[], object] = lambda: None) -> None:
    level = project.level
    with transaction.atomic():
        lock(project, project.step)
        blocked = 0 if project.step == Step.GROUP else gates.blockers(project, level).count()
        if blocked:
            summary = gettext_noop("Stopped at the gate. Findings that block it: %(count)s")
            log(job.actor, project, summary, {"count": blocked})
            rounds.tell([project.lead], project, gettext_noop("The gate found errors in “%(title)s”."))
        else:
            last()
        rounds.advance(project, job.actor)


@jobs.job(gettext_noop("Checking the sources"))
def survey(job: Job, progress: Progress, process: int) -> None:
    if project := _waiting(process, Step.SURVEY):
        waiting = list(project.ranked_sources().filter(size=None))
        for done, source in enumerate(waiting):
            progress(gettext_noop("Proposing a mapping"), 0.7 * done / len(waiting))
            before = source.mapping
            with building():
                term_base.survey(source)
            if not source.mapping.keys() <= before.keys():
                source.mapping_verdict = Verdict.NONE
            source.save()
        gates.check_selection(project, portion(progress, 0.7, 1))
        _end(job, project)


@jobs.job(gettext_noop("Extracting the terms"))
def extract(job: Job, progress: Progress, process: int) -> None:
    if project := _waiting(process, Step.EXTRACT):
        for source in project.sources.filter(removed=True):
            term_base.remove(list(source.members.values_list("pk", flat=True)))
            source.delete()
        waiting, filling = list(project.ranked_sources().filter(extracted=False)), portion(progress, 0, 0.8)
        for done, source in enumerate(waiting):
            with building():
                term_base.fill(source, portion(filling, done / len(waiting), (done + 1) / len(waiting)))
        sql.refresh_statistics(Member, SourceTerm)
        gates.check_term_base(project, portion(progress, 0.8, 1))
        summary = gettext_noop("Extracted the terms. In the term base: %(count)s")
        _end(job, project, lambda: log(job.actor, project, summary, {"count": project.terms.count()}))


@jobs.job(gettext_noop("Grouping synonyms"))
def group(job: Job, progress: Progress, process: int) -> None:
    if project := _waiting(process, Step.GROUP):
        counts = merging.merge(project, portion(progress, 0, 0.7))
        with building():
            gates.check_concepts(Contents(project), portion(progress, 0.7, 1))
        summary = gettext_noop("Grouped synonyms. Concepts: %(concepts)s. Doubtful merges: %(doubts)s")
        _end(job, project, lambda: log(job.actor, project, summary, counts))
        rounds.tell(
            [project.lead], project, gettext_noop("The concepts of “%(title)s” are ready for curating.")
        )


@jobs.job(gettext_noop("Checking the concepts"))
def check(job: Job, progress: Progress, process: int) -> None:
    if project := _waiting(process, Step.CURATE):
        with building():
            gates.check_concepts(Contents(project), progress)


@jobs.job(gettext_noop("Handing over the metathesaurus"))
def hand_over(job: Job, progress: Progress, process: int) -> None:
    if project := _waiting(process, Step.HAND_OVER):
        vocabulary, handed_over = project.vocabulary, False
        with building():
            contents = Contents(project)
            gates.check_concepts(contents, portion(progress, 0, 0.4))
            if not gates.blockers(project, 3).exists():
                summary = gettext_noop(
                    "Built from its sources: %(added)s concepts added, %(changed)s changed, %(gone)s gone"
                )
                importing.import_graph(
                    job.actor, vocabulary, contents.graph, summary, portion(progress, 0.4, 1)
                )
                handed_over = True

        def submit() -> None:
            if not handed_over:
                raise Conflict(_("A waiver was granted while the gate ran. Try again."))
            if revisions.unreleased(Snapshot.working(vocabulary), State.INCOMPLETE).exists():
                submissions.submit(job.actor, vocabulary)

        _end(job, project, submit)
