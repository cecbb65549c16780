"""The report of one run: its page, and its downloads."""

from typing import Any

from django import forms
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from publishing.models import Release
from qc import documents, listing
from qc.catalogue import declared
from qc.findings import SEVERITIES
from qc.fixes import REMEDIES
from qc.models import CheckRun, labels_in
from qc.reports import FORMATS
from qc.reports.document import STATISTICS, bar_width
from qc.runs import file_runs
from registry import policies
from registry.models import Vocabulary
from workflows import checking, jobs
from workflows.models import Job
from workflows.screens.access import FORM, Request, page_of, screen
from workflows.screens.following import follow
from workflows.screens.quality.rows import rows_of

DOWNLOADS = ("xlsx", "pdf", "json", "shacl", "html")
_MADE_AT_ONCE = 20_000


class FindingFilter(forms.Form):
    check = forms.ChoiceField(label=_("Check"), required=False)
    severity = forms.ChoiceField(
        label=_("Severity"),
        required=False,
        choices=[("", _("Any")), *((s, _(t)) for s, t in SEVERITIES.items())],
    )
    show = forms.ChoiceField(label=_("Show"), required=False)
    text = forms.CharField(label=_("Label or IRI contains"), required=False, max_length=500)

    def __init__(self, data: Any, run: CheckRun) -> None:
        super().__init__(data)
        titles = [
            (result["name"], gettext(declared(result["name"]).title)) for result in listing.by_gravity(run)
        ]
        shows = [("", _("Everything")), (listing.FIXABLE, _("With an automatic fix"))]
        if run.previous_id:
            shows += [
                (listing.NEW, _("New since the last run")),
                (listing.MENDED, _("Mended since the last run")),
            ]
        self.fields["check"].choices = [("", _("Any")), *titles]  # type: ignore[attr-defined]
        self.fields["show"].choices = shows  # type: ignore[attr-defined]


def chart(run: CheckRun) -> list[dict[str, Any]]:
    """A bar for each check that has findings, or had them last time."""
    results = [result for result in listing.by_gravity(run) if result["count"] or result["mended"]]
    largest = max((result["count"] for result in results), default=0)
    return [
        {
            **r,
            "check": declared(r["name"]),
            "severity": listing.gravest(r),
            "width": bar_width(r["count"], largest),
        }
        for r in results
    ]


def _stored_run(vocabulary: Vocabulary, pk: int) -> CheckRun:
    return get_object_or_404(vocabulary.check_runs, pk=pk, finished=True)


@screen(policies.can_view)
def of_vocabulary(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    run = _stored_run(vocabulary, pk)
    if run.gate and not run.base_id:
        return redirect("workspace:quality-blockers", vocabulary.token, pk)
    source = run.report
    context = {
        "vocabulary": vocabulary,
        "release": Release.objects.filter(report=run).first(),
        "branch": source.branch
        and (labels_in(source.snapshot, [source.branch]).get(source.branch) or source.branch),
        "is_stale": source.revision != vocabulary.revision,
    }
    return render(request, "workflows/quality/report.html", context | _report(request, run))


@screen(policies.is_signed_in)
def of_file(request: Request, pk: int) -> HttpResponse:
    run = get_object_or_404(file_runs(request.user), pk=pk)
    return render(request, "workflows/quality/file_report.html", _report(request, run))


def _report(request: Request, run: CheckRun) -> dict[str, Any]:
    source = run.report
    form = FindingFilter(request.GET, source)
    form.is_valid()
    chosen = listing.Listing(source, **form.cleaned_data)
    page, bars = page_of(request, chosen), chart(source)
    url = checking.report_url(run)
    prefix = url + ("as/" if run.vocabulary_id else "")
    waivers = checking.waivers_of(run) if source.size > _MADE_AT_ONCE else None
    return {
        "run": run,
        "source": source,
        "report_url": url,
        "chart": bars,
        "chosen": next((bar for bar in bars if bar["name"] == chosen.check), None),
        "remedy": any(bar["fixable"] for bar in bars if bar["name"] == chosen.check)
        and REMEDIES[chosen.check],
        "passed": [declared(result["name"]) for result in source.results if not result["count"]],
        "statistics": [(title, source.statistics.get(name, 0)) for name, title in STATISTICS.items()],
        "downloads": [
            (
                FORMATS[name].label,
                f"{prefix}{name}/",
                waivers is None or documents.path_of(run, name, waivers).exists(),
            )
            for name in DOWNLOADS
        ],
        "ready": request.GET.get("ready") in DOWNLOADS and f"{prefix}{request.GET['ready']}/",
        "form": form,
        "page": page,
        "rows": rows_of(run, page),
        "mended": chosen.show == listing.MENDED,
    }


@screen(policies.can_view, FORM)
def download(request: Request, vocabulary: Vocabulary, pk: int, format: str) -> HttpResponseBase:
    return _download(request, _stored_run(vocabulary, pk), format, vocabulary.token)


@screen(policies.is_signed_in, FORM)
def download_of_file(request: Request, pk: int, format: str) -> HttpResponseBase:
    run = get_object_or_404(file_runs(request.user), pk=pk)
    return _download(
        request, run, format, slugify(run.file_name.partition(".")[0], allow_unicode=True) or "file"
    )


def _download(request: Request, run: CheckRun, format: str, name: str) -> HttpResponseBase:
    """A long report is written by a job, which a POST starts."""
    if format not in DOWNLOADS:
        raise Http404
    if run.size > _MADE_AT_ONCE and not documents.path_of(run, format, checking.waivers_of(run)).exists():
        if request.method != "POST":
            return redirect(checking.report_url(run))
        arguments = {"run": run.pk, "format": format, "language": get_language()}
        job = request.user.jobs.filter(arguments=arguments, status__in=Job.ACTIVE).first() or jobs.start(
            checking.prepare_download,
            request.user,
            run.vocabulary,
            f"{checking.report_url(run)}?ready={format}",
            **arguments,
        )
        return follow(request, job)
    kind = FORMATS[format]
    return FileResponse(
        checking.make_download(run, format).open("rb"),
        as_attachment=True,
        filename=f"{name}-quality.{kind.extension}",
        content_type=kind.media_type,
    )
