"""What holds for every request: a content security policy, and plain words when the machine fails."""

from collections.abc import Callable

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from workflows.jobs import explain, is_disk_full

# Wagtail's admin sets styles from scripts and in attributes. Scripts come from our own files alone.
POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'"
)


class Guard:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            response: HttpResponseBase = _failure(request, _("The address has a NUL character in it."), 400)
        else:
            response = self.get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if is_disk_full(error):
            return _failure(request, explain(error), 507)
        if isinstance(error, OperationalError | InterfaceError):
            return _failure(request, explain(error), 503)
        return None


def _failure(request: HttpRequest, message: str, status: int) -> HttpResponse:
    """Made without the database, and so without the site's usual frame."""
    if request.path.startswith(("/api/", "/rest/", "/reconcile/")):
        return JsonResponse({"detail": message}, status=status)
    return HttpResponse(render_to_string("termhouse/failure.html", {"message": message}), status=status)
