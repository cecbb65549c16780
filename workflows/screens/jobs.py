"""Following, cancelling and retrying background jobs."""

from datetime import datetime

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from registry import policies
from workflows import jobs
from workflows.models import Job
from workflows.screens.access import POST, Request, back, page_of, screen
from workflows.screens.following import leave


@screen(policies.has_role)
def listing(request: Request) -> HttpResponse:
    """Upkeep that went well is of no interest."""
    shown = jobs.visible(request.user).exclude(user=None, status=Job.Status.DONE)
    page = page_of(request, shown.select_related("user", "vocabulary").defer("arguments", "log"))
    return render(request, "workflows/jobs.html", {"page": page})


@screen(policies.is_signed_in)
def detail(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(jobs.visible(request.user), pk=pk)
    log = [(datetime.fromisoformat(time), step) for time, step in job.log]
    return render(request, "workflows/job.html", {"job": job, "log": log})


@screen(policies.is_signed_in)
def progress(request: Request, pk: int) -> HttpResponse:
    """Polled by workflows/job_progress.html. When the job ends, the browser moves on."""
    job = get_object_or_404(jobs.visible(request.user).defer("arguments"), pk=pk)
    if job.is_active:
        return render(request, "workflows/job_progress.html", {"job": job})
    url = leave(request, job)
    return HttpResponseClientRedirect(url) if url else HttpResponseClientRefresh()


@screen(policies.is_signed_in, POST)
def cancel(request: Request, pk: int) -> HttpResponse:
    jobs.cancel(request.user, get_object_or_404(jobs.visible(request.user), pk=pk))
    return back(request)


@screen(policies.is_signed_in, POST)
def retry(request: Request, pk: int) -> HttpResponse:
    jobs.retry(request.user, get_object_or_404(jobs.visible(request.user), pk=pk))
    return back(request)
