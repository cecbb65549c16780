"""What crawlers read: an index of sitemaps, those of the site and of each vocabulary, and robots.txt."""

import math

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from wagtail.models import Page

from publishing.http import public
from publishing.pages.place import Place, browsing, whole_number
from publishing.pages.vocabularies import latest_releases

CONCEPTS_A_SITEMAP = 10_000


def _sitemap(request: HttpRequest, template: str, paths: list[str]) -> HttpResponse:
    return render(request, f"publishing/pages/{template}.xml", {"paths": paths}, "application/xml")


def _count(concepts: int) -> int:
    return math.ceil(concepts / CONCEPTS_A_SITEMAP)


@public
def index(request: HttpRequest) -> HttpResponse:
    paths = [reverse("public:site-sitemap")]
    for token, figures in (
        latest_releases().order_by("vocabulary").values_list("vocabulary__token", "statistics")
    ):
        path = reverse("public:vocabulary-sitemap", args=[token])
        paths += (f"{path}?page={n + 1}" for n in range(_count(figures["concepts"])))
    return _sitemap(request, "sitemap_index", paths)


@public
def of_site(request: HttpRequest) -> HttpResponse:
    pages = Page.objects.live().public().filter(depth__gt=1).order_by("path")
    tokens = latest_releases().order_by("vocabulary").values_list("vocabulary__token", flat=True)
    paths = [
        *(parts[2] for page in pages if (parts := page.get_url_parts(request))),
        reverse("public:vocabularies"),
        reverse("public:namespace"),
        *(reverse("public:vocabulary", args=[token]) for token in tokens),
    ]
    return _sitemap(request, "sitemap", paths)


@browsing
def of_vocabulary(request: HttpRequest, place: Place) -> HttpResponse:
    page = whole_number(request, "page", 1)
    if not 1 <= page <= _count(place.release.statistics["concepts"]):
        raise Http404
    iris = place.snapshot.concepts().order_by("born", "pk").values_list("iri", flat=True)
    listed = iris[(page - 1) * CONCEPTS_A_SITEMAP : page * CONCEPTS_A_SITEMAP]
    return _sitemap(request, "sitemap", list(map(place.href, listed)))


@public
def robots(request: HttpRequest) -> HttpResponse:
    """Crawlers are kept from what is costly to make, or private."""
    closed = ("/workspace/", "/search/", "/sparql", "/v/*/download/", "/v/*/hierarchy?")
    lines = ["User-agent: *", *(f"Disallow: {path}" for path in closed)]
    lines.append(f"Sitemap: {settings.BASE_URL}{reverse('public:sitemap')}")
    return HttpResponse("\n".join(lines) + "\n", "text/plain; charset=utf-8")
