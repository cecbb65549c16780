"""What every public response shares: validators, cross-origin access and content negotiation."""

from collections.abc import Callable, Sequence
from functools import wraps
from hashlib import blake2b
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.cache import get_conditional_response, patch_vary_headers
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt

from publishing.finding import limits
from registry.errors import InputError, Unavailable

View = Callable[..., HttpResponseBase]
_EXPOSED = "ETag, Link, Content-Disposition, Content-Location, Retry-After"


def public(view: View) -> View:
    """For a view that anyone may GET. It must use neither the session nor a CSRF token.

    `InputError` becomes a 400, and `Unavailable` a 429 or 503. A streaming response brings its own ETag.
    """
    return _opened(view, ("GET", "HEAD", "OPTIONS"))


def public_query(view: View) -> View:
    """As `public`, for a view that also takes its question by POST, and changes nothing."""
    return _opened(view, ("GET", "HEAD", "POST", "OPTIONS"))


def _opened(view: View, methods: Sequence[str]) -> View:
    @csrf_exempt
    @wraps(view)
    def serve(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        response: HttpResponseBase
        if request.method == "OPTIONS":
            response = preflight(methods)
        elif request.method not in methods:
            response = HttpResponseNotAllowed(methods)
        else:
            try:
                response = view(request, *args, **kwargs)
            except Http404:
                response = _failure(request, "404.html", _("Nothing is published at this address."), 404)
            except InputError as error:
                response = problem(request, _("That request cannot be answered"), str(error), 400)
            except Unavailable as error:
                status, headers = limits.status_of(error)
                response = problem(request, _("Not available just now"), str(error), status)
                response["Retry-After"] = headers["Retry-After"]
        return finish(request, response)

    return serve


def problem(request: HttpRequest, heading: str, message: str, status: int) -> HttpResponse:
    return _failure(request, "publishing/pages/problem.html", message, status, heading)


def _failure(request: HttpRequest, page: str, message: str, status: int, heading: str = "") -> HttpResponse:
    """A client that takes no pages gets the bare message."""
    if preferred_type(request, ["text/html"]):
        response = render(request, page, {"heading": heading, "message": message}, status=status)
    else:
        response = HttpResponse(message + "\n", "text/plain; charset=utf-8", status=status)
    patch_vary_headers(response, ["Accept"])
    return response


def preflight(methods: Sequence[str]) -> HttpResponse:
    allowed = ", ".join(methods)
    headers = {
        "Allow": allowed,
        "Access-Control-Allow-Methods": allowed,
        "Access-Control-Allow-Headers": "*",
        "Access-Control-Max-Age": "86400",
    }
    return HttpResponse(status=204, headers=headers)


def finish(request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
    """Add the headers of a public response, and answer 304 where the client has it already."""
    if hasattr(response, "render"):
        response.render()
    # Caches must ask each time, so that a withdrawal takes effect at once.
    response.headers.setdefault("Cache-Control", "no-cache")
    # The interface language comes from a cookie, or else from the browser's preference.
    patch_vary_headers(response, ["Accept-Language", "Cookie"])
    if response.status_code == 200 and request.method in ("GET", "HEAD"):
        if isinstance(response, HttpResponse) and not response.has_header("ETag"):
            response["ETag"] = f'"{blake2b(response.content, digest_size=16).hexdigest()}"'
        whole: Any = response
        response = get_conditional_response(request, etag=whole.get("ETag"), response=whole) or whole
        if response is not whole:
            # Whatever file it holds is released when the short answer has been sent.
            response._resource_closers += whole._resource_closers  # type: ignore[union-attr]
    response["Access-Control-Allow-Origin"] = "*"
    response["Access-Control-Expose-Headers"] = _EXPOSED
    return response


def qualities(header: str) -> dict[str, float]:
    """The items of an `Accept` or `Accept-Encoding` header, each with its weight."""
    found: dict[str, float] = {}
    for item in header.lower().split(","):
        name, *parameters = (part.strip() for part in item.split(";"))
        try:
            weight = next((float(part[2:]) for part in parameters if part.startswith("q=")), 1.0)
        except ValueError:
            weight = 1.0
        if name:
            found[name] = max(weight, found.get(name, 0.0))
    return found


def preferred_type(request: HttpRequest, offered: Sequence[str]) -> str | None:
    """The media type to answer with. Among equals: one that is named outright, then the first offered."""
    accepted = qualities(request.headers.get("Accept", "")) or {"*/*": 1.0}

    def merit(media_type: str) -> tuple[float, bool]:
        ranges = (media_type, media_type.split("/")[0] + "/*", "*/*")
        return next((accepted[name] for name in ranges if name in accepted), 0.0), media_type in accepted

    best = max(offered, key=merit)
    return best if merit(best)[0] > 0 else None
