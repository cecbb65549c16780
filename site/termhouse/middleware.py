"""What holds for every request: a content security policy, Wagtail's limits, and plain words for failures."""

from collections.abc import Callable
from typing import Any

from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from registry import policies, throttling
from workflows.jobs import explain, is_disk_full
from workflows.screens.access import forbidden

# Wagtail's admin sets styles from scripts and in attributes. Scripts come from our own files alone.
POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'"
)
# Wagtail opens its admin to everyone who has an account. By how their names begin, these routes are for
# signing in and for one's own account, and these are for editing the site's pages. The rest are closed.
_ACCOUNT = (
    *("wagtailadmin_login", "wagtailadmin_logout", "wagtailadmin_password_reset", "wagtailadmin_account"),
    *("wagtailadmin_home", "wagtailadmin_sprite", "wagtailadmin_javascript", "wagtailadmin_dismissibles"),
)
_EDITORIAL = (
    *("wagtailadmin_pages:", "wagtailadmin_explore", "wagtailadmin_choose_page", "wagtailadmin_api:"),
    *("wagtailadmin_editing_sessions:", "wagtailadmin_block_preview", "wagtail_bulk_action"),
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

    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponseBase | None:
        """Our own screens say who may use them. This says it for those of Wagtail."""
        match = request.resolver_match
        if match is None or not match.route.startswith("workspace/") or hasattr(match.func, "policy"):
            return None
        if match.view_name == "wagtailadmin_password_reset":
            wait = throttling.seconds_to_wait(request, "signup") if request.method == "POST" else 0
            return _too_often(request, wait) if wait else None
        if match.view_name.startswith(_ACCOUNT):
            return None
        if not match.view_name.startswith(_EDITORIAL) or "workflow" in match.view_name:
            raise Http404
        return None if policies.is_authority(request.user) else forbidden(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if is_disk_full(error):
            return _failure(request, explain(error), 507)
        if isinstance(error, OperationalError | InterfaceError):
            return _failure(request, explain(error), 503)
        return None


def _too_often(request: HttpRequest, wait: int) -> HttpResponse:
    response = render(request, "workflows/visitors/too_often.html", status=429)
    response["Retry-After"] = wait
    return response


def _failure(request: HttpRequest, message: str, status: int) -> HttpResponse:
    """Made without the database, and so without the site's usual frame."""
    if request.path.startswith(("/api/", "/rest/", "/reconcile/")):
        return JsonResponse({"detail": message}, status=status)
    return HttpResponse(render_to_string("termhouse/failure.html", {"message": message}), status=status)
