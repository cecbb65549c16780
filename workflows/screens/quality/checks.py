"""The page of each check, made from its declaration."""

from django.http import Http404, HttpResponse
from django.shortcuts import render

from qc.catalogue import all_checks, by_topic
from qc.fixes import REMEDIES
from registry import policies
from workflows.screens.access import Request, screen


@screen(policies.is_signed_in)
def listing(request: Request) -> HttpResponse:
    return render(request, "workflows/quality/checks.html", {"topics": by_topic(all_checks().values())})


@screen(policies.is_signed_in)
def detail(request: Request, name: str) -> HttpResponse:
    if name not in all_checks():
        raise Http404
    return render(
        request, "workflows/quality/check.html", {"check": all_checks()[name], "remedy": REMEDIES.get(name)}
    )
