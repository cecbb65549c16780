"""Takes a user on to a job's result, however soon or late the job ends."""

from collections.abc import Callable, Iterable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from workflows.jobs import Remark
from workflows.models import Job

FOLLOWED = "followed_jobs"
"""In the session: for each page on which the user waits, its job."""


def tell(request: HttpRequest, remarks: Iterable[Remark]) -> None:
    for level, text in remarks:
        getattr(messages, level)(request, text)


def follow(request: HttpRequest, job: Job, page: str = "") -> HttpResponse:
    """To a page that shows the job's progress: its own, unless another is given."""
    page = page or reverse("workspace:job", args=[job.pk])
    request.session[FOLLOWED] = {**request.session.get(FOLLOWED, {}), page: job.pk}
    return redirect(page)


def leave(request: HttpRequest, job: Job) -> str:
    """Stop following a job that has ended. Gives where its user goes next, if anywhere."""
    followed = request.session.get(FOLLOWED, {})
    if job.pk in followed.values():
        request.session[FOLLOWED] = {page: pk for page, pk in followed.items() if pk != job.pk}
    if job.status != Job.Status.DONE or not job.next_url or job.user_id != request.user.pk:
        return ""
    tell(request, job.result.get("remarks", ()))
    return job.next_url


def _arrival(request: HttpRequest) -> HttpResponse | None:
    pk = request.session.get(FOLLOWED, {}).get(request.path)
    ended = Job.objects.filter(pk=pk).exclude(status__in=Job.ACTIVE).first() if pk else None
    return redirect(url) if ended and (url := leave(request, ended)) else None


def settled(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Draw a page again if a job ended meanwhile: it might show neither the job's progress nor its result."""

    def draw(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        if request.method != "GET" or "HX-Request" in request.headers:
            return view(request, **arguments)
        ended_meanwhile = Job.objects.filter(user_id=request.user.pk or 0, finished__gte=timezone.now())
        response = _arrival(request) or view(request, **arguments)
        is_page = response.status_code == 200 and response["Content-Type"].startswith("text/html")
        if is_page and ended_meanwhile.exists():
            return _arrival(request) or view(request, **arguments)
        return response

    return draw
