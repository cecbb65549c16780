"""Chooses between a page and its data."""

from collections.abc import Iterable
from io import BytesIO
from typing import TypeVar

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils.cache import patch_vary_headers
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from publishing.dumps import DUMPED
from publishing.http import preferred_type
from registry import formats
from registry.errors import InputError
from registry.formats import FORMATS
from registry.rdf.graph import Graph

PAGE = "html"
RDF_FORMATS = tuple(name for name, entry in FORMATS.items() if entry.is_rdf)
_TYPES = {
    "text/html": PAGE,
    "application/xhtml+xml": PAGE,
    **{FORMATS[name].media_type: name for name in DUMPED},
    "application/x-turtle": "turtle",
    "text/n3": "turtle",
    "text/plain": "ntriples",
    "text/xml": "xml",
}
Response = TypeVar("Response", bound=HttpResponseBase)


def wanted_format(request: HttpRequest, offered: Iterable[str] = (PAGE, *DUMPED)) -> str | None:
    """By `?format=`, else by `Accept`. None if the client accepts nothing that is offered."""
    names = list(offered)
    if name := request.GET.get("format"):
        if name not in names:
            message = _("There is no format called “%(name)s”. Choose one of: %(choices)s.")
            raise InputError(message % {"name": name, "choices": ", ".join(names)})
        return name
    chosen = preferred_type(request, [media_type for media_type in _TYPES if _TYPES[media_type] in names])
    return chosen and _TYPES[chosen]


def not_acceptable() -> HttpResponse:
    choices = ", ".join(["text/html", *(FORMATS[name].media_type for name in RDF_FORMATS)])
    message = _("None of the types in “Accept” is on offer. Ask for one such as: %(choices)s.")
    return HttpResponse(message % {"choices": choices}, "text/plain; charset=utf-8", status=406)


def negotiated(response: Response) -> Response:
    patch_vary_headers(response, ["Accept"])
    return response


def content_type(name: str) -> str:
    media_type = FORMATS[name].media_type
    return f"{media_type}; charset=utf-8" if media_type.startswith("text/") else media_type


def serialized(graph: Graph, name: str, language: str = "", base: str = "") -> HttpResponse:
    stream = BytesIO()
    formats.write(graph, name, stream, language=language, base=base)
    return HttpResponse(stream.getvalue(), content_type(name))


def json_ld(graph: Graph) -> str:
    """For a page's data block. No label can close the element, since no angle bracket is left in it."""
    text = serialized(graph, "jsonld").text
    return mark_safe(text.replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"))
