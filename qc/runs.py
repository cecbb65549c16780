"""Running the checks on what is stored: at a gate, on request, and for a reviewer's screen."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import get_language, gettext_noop

from qc import catalogue, engine, storage, surveys
from qc.checks.shapes import PROFILE
from qc.entries import Entry
from qc.findings import ERROR, SEVERITIES, Report
from qc.links import Prober, cache_file
from qc.models import CheckRun, CheckSettings, Page, labels_in
from qc.settings import Settings
from qc.shacl import gates
from qc.survey import Survey
from registry import policies
from registry.models import User, Vocabulary
from registry.progress import Progress, portion, silent
from registry.rdf.graph import Graph, building
from registry.rdf.skos import Skos
from registry.store.snapshot import Snapshot

FEW = 200
"""Up to this many concepts are checked within their neighbourhood, which is quick enough to wait for."""
_FILE_RUNS_KEPT = 20
_FULLEST = "published"


def whole_runs(vocabulary: Vocabulary) -> QuerySet[CheckRun]:
    """Those of the whole working copy, newest first."""
    return vocabulary.check_runs.filter(finished=True).exclude(conditions="")


def current_run(snapshot: Snapshot) -> CheckRun | None:
    """A run whose findings still hold."""
    vocabulary = snapshot.vocabulary
    conditions = surveys.conditions(vocabulary, CheckSettings.of(vocabulary))
    return whole_runs(vocabulary).filter(revision=snapshot.revision, conditions=conditions).first()


def check_vocabulary(
    user: User, vocabulary: Vocabulary, *, branch: str = "", links: bool = False, progress: Progress = silent
) -> CheckRun:
    """Check the working copy, or one branch of it. With `links`, its web addresses are looked up too."""
    policies.require(policies.can_view(user, vocabulary))
    return _run_all(user, Snapshot.working(vocabulary), None, progress, branch=branch, links=links)


def check_file(
    user: User, name: str, survey: Survey, names: Iterable[str], progress: Progress = silent
) -> CheckRun:
    """Check statements that belong to no vocabulary. Only a user's latest few such runs are kept."""
    policies.require(policies.is_signed_in(user))
    report = engine.run(survey, names, portion(progress, 0, 0.8))
    label = cache(lambda iri: survey.label(iri, get_language() or ""))
    run = storage.save(
        CheckRun(user=user, file_name=name), report, label=label, progress=portion(progress, 0.8, 1)
    )
    CheckRun.objects.filter(
        pk__in=list(file_runs(user).values_list("pk", flat=True)[_FILE_RUNS_KEPT:])
    ).delete()
    return run


def file_runs(user: User) -> QuerySet[CheckRun]:
    return CheckRun.objects.filter(user=user, vocabulary=None, finished=True)


def _run_all(
    user: User,
    snapshot: Snapshot,
    graph: Graph | None,
    progress: Progress,
    *,
    branch: str = "",
    links: bool = False,
    differs: bool = False,
) -> CheckRun:
    """The fullest profile runs too, so that one run serves every gate."""
    vocabulary = snapshot.vocabulary
    progress(gettext_noop("Loading the vocabulary"), 0)
    with building():
        survey = surveys.whole(
            snapshot, graph, focus=snapshot.branch(branch) if branch else None, gate=_FULLEST
        )
        if links:
            survey.surroundings.probe = Prober(cache_file(), progress=portion(progress, 0.7, 0.72))
        run = CheckRun(vocabulary=vocabulary, user=user, revision=snapshot.revision, branch=branch)
        if branch:
            run.previous = vocabulary.check_runs.filter(finished=True, branch=branch).first()
        elif not differs:
            run.previous = whole_runs(vocabulary).first()
            run.conditions = surveys.conditions(vocabulary, survey.settings)
        names = [engine.DEFAULT, "broken-link"] if links else None
        report = engine.run(survey, names, portion(progress, 0.3, 0.8))
        del survey
        return storage.save(run, report, progress=portion(progress, 0.8, 1))


def run_gate(
    user: User,
    snapshot: Snapshot,
    gate: str,
    *,
    iris: Collection[str] | None = None,
    graph: Graph | None = None,
    differs: bool = False,
    progress: Progress = silent,
) -> CheckRun:
    """Judge the resources that are to enter a state; by default, all. The caller has checked permission.

    `graph` saves loading the statements. With `differs` they are not the snapshot's, so no run is reused.
    """
    gate, vocabulary = str(gate), snapshot.vocabulary
    settings = CheckSettings.of(vocabulary)
    run = CheckRun(vocabulary=vocabulary, user=user, revision=snapshot.revision, gate=gate, finished=True)
    if iris is not None and gate in ("superseded", "retired"):
        forms = snapshot.graph(snapshot.records().filter(iri__among=iris))
        run.errors = _errors(
            engine.run_checks(
                [catalogue.declared(PROFILE)],
                surveys.around(snapshot, iris, forms, Settings(), gate),
                Settings(),
            )
        )
    elif iris is not None and len(iris) <= FEW and not differs and _is_local(settings):
        survey = surveys.around(snapshot, iris, snapshot.neighbourhood(iris), settings, gate)
        run.errors = _errors(engine.run_checks(engine.blocking(settings), survey, settings))
    else:
        reused = None if differs else current_run(snapshot)
        run.base = reused or _run_all(user, snapshot, graph, portion(progress, 0, 0.95), differs=differs)
        run.errors = _involving(snapshot, list(_errors_at(run.base, gate)), iris)
    with transaction.atomic():
        run.save()
        storage.write(run, Page.BLOCKING, run.errors)
    return run


def _is_local(settings: Settings) -> bool:
    nothing = Survey(Skos(Graph()), settings)
    return all(check.local for check in engine.blocking(settings) if check.ready(nothing))


def _errors(report: Report) -> list[Entry]:
    return [Entry(check, ERROR, finding) for check, finding in report.errors()]


def _errors_at(base: CheckRun, gate: str) -> Iterator[Entry]:
    for result in base.results:
        # Whether a link answers is not in the submitter's hands, and is known only when someone has asked.
        if ERROR in result["counts"] and not catalogue.declared(result["name"]).on_request:
            for entry in base.entries(result["name"]):
                if entry.severity == ERROR and (
                    entry.check != PROFILE or gates.applies(entry.finding.message, gate)
                ):
                    yield entry


def _involving(snapshot: Snapshot, errors: list[Entry], iris: Iterable[str] | None) -> list[Entry]:
    """Those that name one of these resources, or no concept at all."""
    if iris is None or not errors:
        return errors
    moved, named = set(iris), {iri for entry in errors for iri in entry.finding.resources}
    concepts = set(snapshot.concepts().filter(iri__among=named).values_list("iri", flat=True))
    return [
        e
        for e in errors
        if not moved.isdisjoint(e.finding.resources) or concepts.isdisjoint(e.finding.resources)
    ]


def findings_about(vocabulary: Vocabulary, iris: Collection[str]) -> dict[str, list[Entry]]:
    """From the latest whole run, gravest first. What was edited since is judged from its neighbourhood."""
    snapshot, run = Snapshot.working(vocabulary), whole_runs(vocabulary).first()
    edited: set[str] = set()
    if run is None or run.revision < snapshot.revision:
        records = snapshot.records().filter(iri__among=iris, born__gt=run.revision if run else 0)
        edited = set(records.values_list("iri", flat=True))
    found = [(entry.iri, entry) for entry in storage.about(run, set(iris) - edited)] if run else []
    if 0 < len(edited) <= FEW:
        settings = CheckSettings.of(vocabulary)
        checks = [c for c in engine.enabled(catalogue.vocabulary_checks().values(), settings) if c.local]
        survey = surveys.around(snapshot, edited, snapshot.neighbourhood(edited), settings)
        for result in engine.run_checks(checks, survey, settings).results.values():
            for finding in result.findings:
                entry = Entry(result.check, result.severity_of(finding), finding)
                found += ((iri, entry) for iri in edited.intersection(finding.resources))
    labels = labels_in(snapshot, {iri for _iri, entry in found for iri in entry.finding.shown()})
    about: dict[str, list[Entry]] = {}
    for iri, entry in sorted(found, key=lambda pair: list(SEVERITIES).index(pair[1].severity)):
        about.setdefault(iri, []).append(entry._replace(labels=labels))
    return about
