"""The door of every workspace screen."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods
from wagtail.admin.auth import reject_request, require_admin_access

from registry import policies
from registry.errors import TermhouseError
from registry.models import Record, User
from registry.store.snapshot import Snapshot
from workflows.screens.following import settled
from workflows.screens.parameters import own_address

View = Callable[..., HttpResponseBase]
GET, POST, FORM = ("GET", "HEAD"), ("POST",), ("GET", "HEAD", "POST")


class Request(HttpRequest):
    """A request that has come through `screen`."""

    user: User
    htmx: Any


def screen(allow: Callable[..., bool], methods: Sequence[str] = GET) -> Callable[[View], View]:
    """Require sign-in and a policy: `allow(user)`, or `allow(user, vocabulary)` if the policy takes one.

    A `token` in the route reaches the view as `vocabulary`, and is not found unless the user may view it.
    A refusal that the view lets through is shown as a message on the page that the user came from.
    """
    about_vocabulary = allow.__code__.co_argcount == 2

    def decorate(view: View) -> View:
        def guarded(request: Request, **arguments: Any) -> HttpResponseBase:
            if "token" in arguments:
                visible = policies.viewable(request.user).select_related("organization")
                arguments["vocabulary"] = get_object_or_404(visible, token=arguments.pop("token"))
            try:
                policies.require(
                    allow(request.user, *([arguments["vocabulary"]] if about_vocabulary else []))
                )
                return require_http_methods(list(methods))(view)(request, **arguments)
            except PermissionDenied:
                return forbidden(request)
            except (TermhouseError, ValidationError) as error:
                return _refusal(request, " ".join(getattr(error, "messages", [str(error)])))

        door = wraps(view)(never_cache(require_admin_access(settled(guarded))))
        door.__dict__["policy"] = allow
        return door

    return decorate


def forbidden(request: HttpRequest) -> HttpResponse:
    """Someone who is not signed in is asked to be."""
    if not request.user.is_authenticated:
        return reject_request(request)
    return render(request, "workflows/forbidden.html", status=403)


def _refusal(request: Request, message: str) -> HttpResponse:
    if request.headers.get("x-requested-with") or request.htmx:
        return HttpResponse(message, "text/plain; charset=utf-8", status=409)
    if request.method != "POST":
        return render(request, "workflows/forbidden.html", {"refusal": message}, status=409)
    messages.error(request, message)
    return back(request)


def back(request: HttpRequest) -> HttpResponse:
    """To the page that the user came from, or else to their inbox."""
    return redirect(own_address(request, request.headers.get("referer", "")) or "workspace:inbox")


def record_or_404(request: HttpRequest, snapshot: Snapshot) -> Record:
    """The resource that the `iri` parameter names."""
    record = snapshot.get(request.POST.get("iri") or request.GET.get("iri", ""))
    if record is None:
        raise Http404
    return record


def page_of(request: HttpRequest, items: Any, size: int = 50) -> Page:
    """For workflows/pagination.html."""
    return Paginator(items, size).get_page(request.GET.get("page"))
