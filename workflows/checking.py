"""The background jobs of quality control."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from publishing.models import Release
from qc import documents, mending, runs
from qc.links import Prober, cache_file
from qc.models import CheckRun, Fix
from qc.settings import Settings
from qc.shacl import custom
from qc.survey import Surroundings, Survey
from registry import formats
from registry.errors import InputError, Refused
from registry.formats.base import ReadOptions
from registry.models import User, Vocabulary
from registry.progress import Progress, portion
from registry.rdf.graph import building
from registry.rdf.skos import Skos
from workflows import jobs
from workflows.addresses import concept_url
from workflows.models import Job


def report_url(run: CheckRun) -> str:
    if run.vocabulary is None:
        return reverse("workspace:file-report", args=[run.pk])
    return reverse("workspace:quality-report", args=[run.vocabulary.token, run.pk])


def _lead_to(job: Job, url: str) -> None:
    Job.objects.filter(pk=job.pk).update(next_url=url)


def start_check(user: User, vocabulary: Vocabulary, branch: str = "", links: bool = False) -> Job:
    """A job that is still waiting serves again. One that runs may have read an earlier revision."""
    if not vocabulary.revision:
        raise Refused(_("There is nothing to check yet. Upload a file, or add a concept."))
    arguments = {"branch": branch, "links": links}
    waiting = vocabulary.jobs.filter(function=jobs.name_of(check_vocabulary), status=Job.Status.WAITING)
    same = next((job for job in waiting if job.arguments == arguments), None)
    return same or jobs.start(check_vocabulary, user, vocabulary, branch=branch, links=links)


@jobs.job(gettext_noop("Checking the vocabulary"))
def check_vocabulary(job: Job, progress: Progress, branch: str = "", links: bool = False) -> dict[str, Any]:
    run = runs.check_vocabulary(
        job.actor, Vocabulary.objects.get(jobs=job), branch=branch, links=links, progress=progress
    )
    _lead_to(job, report_url(run))
    return {"run": run.pk}


@jobs.job(gettext_noop("Checking a file"))
def check_file(
    job: Job, progress: Progress, files: dict[str, list[str]], choices: dict[str, Any]
) -> dict[str, Any]:
    """`files` gives the stored and the user's name of the `file`, and of any `shapes`."""
    if not default_storage.exists(files["file"][0]):
        raise InputError(_("The file is no longer here. Upload it again."))
    try:
        with building():
            survey = _survey(files, choices, portion(progress, 0, 0.4))
            names = [*choices["checks"], "custom-shapes"]
            run = runs.check_file(job.actor, files["file"][1], survey, names, portion(progress, 0.4, 1))
    finally:
        for stored, _name in files.values():
            default_storage.delete(stored)
    _lead_to(job, report_url(run))
    return {"run": run.pk}


def _survey(files: dict[str, list[str]], choices: dict[str, Any], progress: Progress) -> Survey:
    paths = {role: (Path(default_storage.path(stored)), name) for role, (stored, name) in files.items()}
    chosen = Settings(
        **choices["settings"], shapes=custom.load(*paths["shapes"]) if "shapes" in paths else ""
    )
    path, name = paths["file"]
    options = ReadOptions(
        base=choices["namespace"] or "https://example.org/",
        language=chosen.language,
        encoding=choices["encoding"],
    )
    reading = formats.read(path, options, name=name, progress=progress)
    skos = Skos(reading.graph, choices["namespace"])
    if not skos.own and skos.concepts and skos.namespace:
        raise InputError(
            _("The file has no concept in the namespace %(namespace)s.") % {"namespace": skos.namespace}
        )
    if not skos.concepts:
        raise InputError(
            _("The file has %(count)s statements, but no SKOS concept.") % {"count": len(reading.graph)}
        )
    surroundings = Surroundings.of(reading)
    surroundings.probe = Prober(cache_file(), progress=portion(progress, 1, 1))
    focus = skos.concepts if choices["every_concept"] else None
    return Survey(skos, chosen, surroundings, focus=focus, gate="published")


def waivers_of(run: CheckRun) -> dict[str, str]:
    """A release's report shows the waivers that it was published with, and any other those in force."""
    release = Release.objects.filter(report=run).first()
    return release.waiver_reasons if release else documents.waiver_reasons(run)


def make_download(run: CheckRun, format: str) -> Path:
    vocabulary = run.vocabulary
    return documents.make(
        run,
        format,
        waivers_of(run),
        lambda iri: settings.BASE_URL + concept_url(vocabulary, iri) if vocabulary else "",
    )


@jobs.job(gettext_noop("Preparing a report"))
def prepare_download(job: Job, progress: Progress, run: int, format: str, language: str) -> None:
    progress(gettext_noop("Writing the file"), 0.3)
    with translation.override(language):
        make_download(CheckRun.objects.get(pk=run), format)


@jobs.job(gettext_noop("Preparing a fix"))
def preview_fix(job: Job, progress: Progress, check: str, key: str) -> None:
    progress(gettext_noop("Working out the changes"), 0.3)
    fix = mending.preview(job.actor, Vocabulary.objects.get(jobs=job), check, key)
    _lead_to(job, reverse("workspace:fix", args=[fix.vocabulary.token, fix.pk]))


@jobs.job(gettext_noop("Making a fix"))
def apply_fix(job: Job, progress: Progress, fix: int) -> None:
    chosen = Fix.objects.get(pk=fix)
    if not chosen.change_id:
        progress(gettext_noop("Saving the changes"), 0.1)
        mending.apply(job.actor, chosen)
    runs.check_vocabulary(job.actor, chosen.vocabulary, progress=portion(progress, 0.4, 1))


@jobs.job(gettext_noop("Undoing a fix"))
def undo_fix(job: Job, progress: Progress, fix: int) -> None:
    chosen = Fix.objects.get(pk=fix)
    if not chosen.undone_id:
        progress(gettext_noop("Saving the changes"), 0.1)
        mending.undo(job.actor, chosen)
    runs.check_vocabulary(job.actor, chosen.vocabulary, progress=portion(progress, 0.4, 1))
