"""Answers for IRIs: `/resolve`, those under the registry's own address, its properties and its catalogue."""

import re
from collections.abc import Callable, Collection
from urllib.parse import unquote

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.encoding import escape_uri_path, uri_to_iri
from django.utils.translation import gettext as _

from publishing.http import public
from publishing.pages import catalogue, concepts, properties, vocabularies
from publishing.pages.downloads import Offer
from publishing.pages.negotiation import (
    PAGE,
    RDF_FORMATS,
    json_ld,
    negotiated,
    not_acceptable,
    serialized,
    wanted_format,
)
from publishing.pages.place import Place, parameter
from registry.errors import InputError
from registry.formats import FORMATS
from registry.models import Kind, Record, Vocabulary
from registry.rdf.namespaces import TH


def _publisher(iris: Collection[str], asked: str) -> tuple[Place, str] | None:
    """Where one of these IRIs is published, or else was last.

    A concept's own vocabulary comes before any that only describes it, and the older before the newer.
    """
    records = Record.objects.filter(iri__in=iris, since__isnull=False, vocabulary__withdrawn=False)
    found = records.values_list("iri", "kind", "until", "vocabulary", "vocabulary__token")
    kinds = Kind.values
    ranked = sorted(found, key=lambda r: (kinds.index(r[1]), r[2] is not None, r[3], -(r[2] or 0), r[0]))
    for iri, _kind, until, _pk, token in ranked:
        return Place.at(token, until and until - 1, asked), iri
    return None


@public
def resolve(request: HttpRequest) -> HttpResponseBase:
    iri, asked = parameter(request, "iri").strip(), request.GET.get("lang", "")
    if not iri:
        raise InputError(_("Give the IRI to look up, as in /resolve?iri=https://example.org/terms/c1."))
    # A client may have escaped the IRI's letters beyond ASCII, or not have escaped its percent signs.
    sent = re.findall(r"(?:^|&)iri=([^&]+)", request.META.get("QUERY_STRING", ""))
    if found := _publisher([iri], asked) or _publisher([uri_to_iri(iri).replace("\0", ""), *sent], asked):
        return concepts.represent(request, *found)
    if iri.startswith(TH.base):
        return _properties(request)
    if named := _with_namespace([iri]):
        return vocabularies.represent(request, Place.at(named.token, None, asked))
    raise Http404


def _with_namespace(iris: Collection[str]) -> Vocabulary | None:
    namespaces = [iri + end for iri in iris for end in ("", "#", "/")]
    return Vocabulary.objects.public().filter(namespace__in=namespaces).first()


def _spellings(request: HttpRequest) -> set[str]:
    """What the path may have been in the IRI: as it was sent, escaped, or not escaped."""
    sent = request.META.get("RAW_URI", "").partition("?")[0]
    escaped = escape_uri_path(request.path)
    return {request.path, escaped, uri_to_iri(escaped), sent if unquote(sent) == request.path else escaped}


def _at_own_address(request: HttpRequest, token: str = "") -> HttpResponseBase | None:
    """The resource with the address of this request, or the vocabulary whose namespace that address is."""
    paths, asked = _spellings(request), request.GET.get("lang", "")
    bases = {settings.BASE_URL, f"{request.scheme}://{request.get_host()}"}
    iris = {base + path for base in bases for path in paths}
    named = Vocabulary.objects.public().filter(token=token).first() if token else None
    if named and named.namespace.endswith(f"/id/{token}/"):
        # It was minted while the registry had another address.
        iris |= {named.namespace + path.removeprefix(f"/id/{token}/") for path in paths}
    if found := _publisher(iris, asked):
        return concepts.represent(request, *found)
    if not (named and request.path.rstrip("/") == f"/id/{token}"):
        named = _with_namespace(iris)
    return vocabularies.represent(request, Place.at(named.token, None, asked)) if named else None


@public
def dereference(request: HttpRequest, path: str) -> HttpResponseBase:
    if (response := _at_own_address(request, path.partition("/")[0])) is None:
        raise Http404
    return response


def own_addresses(get_response: Callable[[HttpRequest], HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Middleware for a namespace that lies under the registry's address, but outside `/id/`."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        route = request.resolver_match
        is_unclaimed = route is None or route.url_name == "wagtail_serve"
        if response.status_code == 404 and is_unclaimed and request.method in ("GET", "HEAD"):
            return dereference(request, "")
        return response

    return middleware


@public
def namespace(request: HttpRequest) -> HttpResponse:
    return _properties(request)


def _properties(request: HttpRequest) -> HttpResponse:
    name = wanted_format(request, (PAGE, *RDF_FORMATS))
    if name != PAGE:
        return negotiated(serialized(properties.ontology(), name) if name else not_acceptable())
    here = reverse("public:namespace")
    files = [Offer(FORMATS[n].label, FORMATS[n].media_type, f"{here}?format={n}") for n in RDF_FORMATS]
    context = {
        "namespace": TH.base,
        "properties": properties.shown(),
        "json_ld": json_ld(properties.ontology()),
        "files": files,
    }
    return negotiated(render(request, "publishing/pages/namespace.html", context))


@public
def dcat(request: HttpRequest) -> HttpResponse:
    """Turtle by default. A browser, which asks for a page by name, is sent to the list of vocabularies."""
    name = wanted_format(request, (*RDF_FORMATS, PAGE))
    if name == PAGE and "html" not in request.headers.get("Accept", ""):
        name = "turtle"
    if name is None:
        return negotiated(not_acceptable())
    if name == PAGE:
        return negotiated(redirect("public:vocabularies"))
    releases = vocabularies.latest_releases().prefetch_related("dumps").order_by("vocabulary__token")
    return negotiated(serialized(catalogue.of_registry(releases), name))
