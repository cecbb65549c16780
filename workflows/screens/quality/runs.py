"""A vocabulary's quality at a glance, its earlier runs, and starting a new one."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from qc.models import labels_in
from qc.runs import current_run, whole_runs
from registry import policies
from registry.errors import Refused
from registry.models import Vocabulary
from registry.store.snapshot import Snapshot
from workflows import checking, jobs
from workflows.models import Job
from workflows.screens.access import POST, Request, page_of, screen
from workflows.screens.following import follow
from workflows.screens.quality.reports import chart
from workflows.screens.widgets import ConceptPicker


class RunForm(forms.Form):
    branch = forms.CharField(label=_("Only the branch of"), required=False)
    links = forms.BooleanField(
        label=_("Also look up every web address"),
        required=False,
        help_text=_("This asks other sites, and can take ten minutes."),
    )

    def __init__(self, data: Any, vocabulary: Vocabulary) -> None:
        super().__init__(data)
        self.fields["branch"].widget = ConceptPicker(vocabulary)


def _active_job(vocabulary: Vocabulary) -> Job | None:
    return vocabulary.jobs.filter(
        function=jobs.name_of(checking.check_vocabulary), status__in=Job.ACTIVE
    ).first()


@screen(policies.can_view)
def overview(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot, latest = Snapshot.working(vocabulary), whole_runs(vocabulary).first()
    page = page_of(request, vocabulary.check_runs.filter(finished=True, gate="").select_related("user"), 15)
    branches = labels_in(snapshot, {run.branch for run in page if run.branch})
    context = {
        "vocabulary": vocabulary,
        "run": latest,
        "is_current": latest is not None and latest == current_run(snapshot),
        "report_url": checking.report_url(latest) if latest else "",
        "chart": chart(latest) if latest else [],
        "job": _active_job(vocabulary),
        "form": RunForm(None, vocabulary),
        "page": page,
        "rows": [(run, branches.get(run.branch) or run.branch) for run in page],
        "releases": vocabulary.releases.only("number", "report", "vocabulary")[:20],
        "fixes": vocabulary.fixes.exclude(change=None).select_related("change").defer("content")[:5],
    }
    return render(request, "workflows/quality/overview.html", context)


@screen(policies.can_view, POST)
def start(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form, snapshot = RunForm(request.POST, vocabulary), Snapshot.working(vocabulary)
    if not form.is_valid() or (form.cleaned_data["branch"] and not snapshot.get(form.cleaned_data["branch"])):
        raise Refused(_("Choose the top of the branch from the list of concepts."))
    return follow(request, checking.start_check(request.user, vocabulary, **form.cleaned_data))
