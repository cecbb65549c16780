"""Following work: jobs, and the reports that checks end in."""

from collections.abc import Iterable
from typing import Any, Literal

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from ninja import Query, Router

from publishing.api.paging import page_of
from publishing.api.schemas import Window
from qc.entries import Entry
from qc.listing import Listing
from qc.models import CheckRun
from qc.runs import file_runs
from registry import policies
from workflows import jobs
from workflows.api import schemas
from workflows.api.access import Call, answers
from workflows.checking import report_url
from workflows.models import Job

router = Router(tags=["Jobs and reports"])


def address(request: Call, operation: str, *args: object) -> str:
    return request.build_absolute_uri(reverse(f"api:{operation}", args=args))


def _result(request: Call, job: Job) -> str | None:
    if job.result.get("run"):
        return address(request, "get_report", job.result["run"])
    for name in ("upload", "submission"):
        if job.vocabulary and name in job.arguments:
            return address(request, f"get_{name}", job.vocabulary.token, job.arguments[name])
    return None


def job_data(request: Call, job: Job) -> dict[str, Any]:
    return {
        **{name: getattr(job, name) for name in ("id", "status", "percent", "error", "created")},
        "title": str(job),
        "finished": not job.is_active,
        "step": job.step and _(job.step),
        "url": address(request, "get_job", job.pk),
        "result": _result(request, job),
    }


def findings(entries: Iterable[Entry]) -> list[dict[str, Any]]:
    return [
        {
            "check": entry.check,
            "severity": entry.severity,
            "message": str(entry),
            "resources": list(entry.finding.resources),
            "label": entry.labels.get(entry.iri, ""),
        }
        for entry in entries
    ]


@router.get("/jobs/{id}", response=answers(schemas.Job), summary="Follow a job")
def get_job(request: Call, id: int) -> Any:
    return job_data(request, get_object_or_404(jobs.visible(request.auth), pk=id))


@router.post("/jobs/{id}/cancel", response=answers(schemas.Job, 409), summary="Cancel a job")
def cancel_job(request: Call, id: int) -> Any:
    jobs.cancel(request.auth, get_object_or_404(jobs.visible(request.auth), pk=id))
    return get_job(request, id)


@router.get("/reports/{id}", response=answers(schemas.Report), summary="Read the findings of a check")
def get_report(
    request: Call,
    id: int,
    window: Query[Window],
    check: str = Query("", description="The name of one check."),
    severity: Literal["", "error", "warning", "note"] = "",
) -> Any:
    stored = CheckRun.objects.filter(finished=True, vocabulary__in=policies.viewable(request.auth))
    run = stored.filter(pk=id).first() or file_runs(request.auth).filter(pk=id).first()
    if run is None:
        raise Http404
    page = page_of(request, Listing(run.report, check, severity), window)
    return page | {
        "id": run.pk,
        "totals": run.counts,
        "checks": run.summary(),
        "statistics": run.report.statistics,
        "results": findings(page["results"]),
        "page": request.build_absolute_uri(report_url(run)),
    }
