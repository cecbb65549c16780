"""The list of metathesauri; a project's overview, and the steps that move it on."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Count, Q
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from registry import policies
from registry.metathesaurus.models import Part, PartState, Project, Step
from registry.metathesaurus.policies import viewable
from registry.models import Vocabulary
from registry.models.vocabularies import validate_language
from workflows import jobs
from workflows.metathesaurus import gates, rounds
from workflows.screens.access import FORM, POST, Request, page_of, screen
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.metathesaurus.rules import TAG_HELP
from workflows.screens.registration.forms import StartForm

_STEPS = {
    "sources": rounds.submit_sources,
    "mapping": rounds.submit_mapping,
    "reopen": rounds.reopen,
    "merge": rounds.merge_again,
    "check": rounds.run_checks,
    "finish": rounds.finish,
}


class NewProjectForm(StartForm):
    language = forms.CharField(
        label=_("Language of preferred terms"),
        initial="en",
        help_text=TAG_HELP,
        validators=[validate_language],
    )

    class Meta:
        model = Vocabulary
        fields = ["title", "token", "description", "namespace"]
        widgets = {"description": forms.Textarea({"rows": 3})}
        help_texts = {
            "namespace": _("Where the concepts' addresses begin. Leave it empty to use this registry's.")
        }


@screen(policies.has_role)
def listing(request: Request) -> HttpResponse:
    found = viewable(request.user).annotate(source_count=Count("sources", filter=Q(sources__removed=False)))
    page = page_of(request, found.order_by("vocabulary__title", "pk"))
    context = {"page": page, "can_start": policies.is_submitter(request.user)}
    return render(request, "workflows/metathesaurus/listing.html", context)


@screen(policies.is_submitter, FORM)
def new(request: Request) -> HttpResponse:
    form = NewProjectForm(request.POST or None)
    if form.is_valid() and request.user.organization:
        try:
            project = rounds.begin(request.user, request.user.organization, **form.cleaned_data)
            return redirect("workspace:meta-sources", project.pk)
        except ValidationError as error:
            form.add_error(None, error.messages)
    return render(request, "workflows/metathesaurus/new.html", {"form": form})


def _progress(project: Project) -> list[dict[str, Any]]:
    cells = {f"{part}_{state}": Q(**{part.column: state}) for part in Part for state in PartState}
    counts = project.concepts.filter(active=True).aggregate(
        **{key: Count("pk", filter=q) for key, q in cells.items()}
    )
    required = Part.required(project)
    return [
        {
            "part": part,
            "required": part in required,
            "counts": [(s, counts[f"{part}_{s}"]) for s in PartState],
        }
        for part in Part
    ]


@project_screen()
def overview(request: Request, project: Project) -> HttpResponse:
    process, job = rounds.current(project), rounds.jobs_of(project).first()
    if job and job.arguments.get("process") != process.pk:
        job = None
    chosen = list(project.ranked_sources().defer("proposals", "mapping", "completeness"))
    progress = _progress(project)
    curating = project.step == Step.CURATE
    return show(
        request,
        project,
        "overview",
        "metathesaurus",
        process=process,
        job=job,
        job_is_visible=job and jobs.visible(request.user).filter(pk=job.pk).exists(),
        source_count=len(chosen),
        outdated=[source for source in chosen if source.is_outdated],
        to_redo=[source for source in chosen if "redo" in (source.selection_verdict, source.mapping_verdict)],
        term_count=project.terms.count(),
        concept_count=sum(count for _state, count in progress[0]["counts"]),
        doubt_count=project.doubts.filter(apart=False).count(),
        blocked=gates.blockers(project, project.level).count(),
        progress=progress,
        states=list(PartState),
        unfinished=curating
        and any(n for r in progress if r["required"] for s, n in r["counts"] if s != "approved"),
        submission=project.vocabulary.submissions.first(),
        changes=project.vocabulary.changes.all()[:15],
    )


@project_screen(POST)
def step(request: Request, project: Project, name: str) -> HttpResponse:
    if name not in _STEPS:
        raise Http404
    _STEPS[name](request.user, project)
    return redirect("workspace:meta-sources" if name == "reopen" else "workspace:metathesaurus", project.pk)
