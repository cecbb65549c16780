"""Routes. Each way of browsing exists for the latest release, and under the same name for a numbered one."""

from django.urls import path

from publishing.pages import concepts, downloads, hierarchy, linked_data, lists, sitemaps, vocabularies

_LATEST, _NUMBERED = "v/<str:token>/", "v/<str:token>/releases/<int:number>/"
_BROWSING = [
    ("concept", concepts.concept, "concept"),
    ("hierarchy", hierarchy.hierarchy, "hierarchy"),
    ("hierarchy/step", hierarchy.step, "tree-step"),
    ("index", lists.index, "index"),
    ("notations", lists.notations, "notations"),
    ("collections", lists.collections, "collections"),
    ("recent", lists.recent, "recent"),
    ("neighbourhood.svg", concepts.neighbourhood, "picture"),
    ("download/<str:format>", downloads.download, "download"),
]

urlpatterns = [
    *(path(start + end, view, name=name) for start in (_LATEST, _NUMBERED) for end, view, name in _BROWSING),
    path(_LATEST, vocabularies.overview, name="vocabulary"),
    path(_NUMBERED, vocabularies.overview, name="release"),
    path(_LATEST + "sitemap.xml", sitemaps.of_vocabulary, name="vocabulary-sitemap"),
    path("vocabularies/", vocabularies.vocabularies, name="vocabularies"),
    path("resolve", linked_data.resolve, name="resolve"),
    path("id/<path:path>", linked_data.dereference, name="dereference"),
    path("ns/", linked_data.namespace, name="namespace"),
    path("catalogue", linked_data.dcat, name="catalogue"),
    path("schemas/<str:name>", downloads.schema, name="schema"),
    path("sitemap.xml", sitemaps.index, name="sitemap"),
    path("sitemap-site.xml", sitemaps.of_site, name="site-sitemap"),
    path("robots.txt", sitemaps.robots, name="robots"),
]
