"""The page of a concept, scheme or collection, its data by content negotiation, and its picture."""

from dataclasses import replace

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from publishing.pages import downloads, picture
from publishing.pages.entry import Entry
from publishing.pages.names import Fact, Name, web_address
from publishing.pages.negotiation import PAGE, json_ld, negotiated, not_acceptable, wanted_format
from publishing.pages.place import Place, browsing, parameter, whole_number
from publishing.routing import query_string
from registry.models import Kind
from registry.rdf.graph import Graph
from registry.rdf.namespaces import SKOS

_PATHS_SHOWN = 6
_MOST_STATEMENTS_EMBEDDED = 2000


@browsing
def concept(request: HttpRequest, place: Place) -> HttpResponse:
    return represent(request, place, parameter(request, "iri"))


def represent(request: HttpRequest, place: Place, iri: str) -> HttpResponse:
    """The page or the data, whichever is asked for."""
    name = wanted_format(request)
    if name is None:
        return negotiated(not_acceptable())
    if name == PAGE:
        response = _page(request, place, iri)
        response["Content-Location"] = place.href(iri)
    else:
        response = downloads.of_resource(request, place, iri, name)
        response["Content-Location"] = place.url("download", name, iri=iri, lang="")
    return negotiated(response)


def _picture(entry: Entry, mappings: list[Fact]) -> picture.Picture:
    mapped = [name for fact in mappings for name in fact.values]
    return picture.draw(entry.name, entry.broader(), entry.narrower(), entry.linked(SKOS.related), mapped)


def _embedded(entry: Entry) -> str:
    """Its statements as JSON-LD. Of a huge description the page carries the start, and links to the whole."""
    graph = Graph(prefixes=entry.place.release.prefixes)
    room = _MOST_STATEMENTS_EMBEDDED
    for subject, pairs in entry.graph.subjects.items():
        if room > 0:
            graph.subjects[subject] = pairs[:room]
        room -= len(pairs)
    return json_ld(graph)


def _page(request: HttpRequest, place: Place, iri: str) -> HttpResponse:
    entry = Entry(place, iri, max(whole_number(request, "page", 1), 1))
    paths, is_complete = entry.paths()
    mappings, wordings = entry.mappings(), entry.presenter.wordings()
    drawn = _picture(entry, mappings) if entry.is_concept else None
    synonyms = Fact(
        _("Alternative labels"), [Name(n.text, n.lang) for w in wordings[:1] for n in w.alternative]
    )
    context = {
        "entry": entry,
        "name": entry.name,
        "kind": Kind(entry.row.kind).label,
        "web_address": web_address(iri),
        "paths": paths[:_PATHS_SHOWN],
        "other_paths": paths[_PATHS_SHOWN:],
        "has_all_paths": is_complete,
        "notes": [fact for fact in entry.presenter.notes() if fact.values],
        "facts": [fact for fact in (synonyms, *entry.relations()) if fact.values],
        "has_synonyms": any(wording.alternative for wording in wordings),
        "about": query_string(vocabulary=place.vocabulary.token, iri=iri),
        "wordings": wordings,
        "mappings": mappings,
        "others": entry.others(),
        "picture": drawn if drawn and len(drawn.boxes) > 1 else None,
        "picture_url": place.url("picture", iri=iri),
        "in_hierarchy": place.url("hierarchy", iri=iri) if entry.is_concept else "",
        "files": downloads.offered(place, iri),
        "json_ld": _embedded(entry),
        "canonical": place.href(iri),
        "query": query_string(iri=iri, lang=place.asked),
    }
    return place.render(request, "concept", context, iri=iri)


@browsing
def neighbourhood(request: HttpRequest, place: Place) -> HttpResponse:
    """The picture as a file, whose links work wherever it is opened."""
    entry = Entry(place, parameter(request, "iri"))
    drawn = _picture(entry, entry.mappings())
    for n, box in enumerate(drawn.boxes):
        href = settings.BASE_URL + box.name.href if box.name.href.startswith("/") else box.name.href
        whole = replace(box.name, href=picture.one_line(href), text=picture.one_line(box.name.text))
        drawn.boxes[n] = box._replace(name=whole)
    svg = render_to_string("publishing/pages/picture.svg", {"picture": drawn})
    response = HttpResponse(svg, content_type="image/svg+xml; charset=utf-8")
    return downloads.attached(response, downloads.file_name(place, "svg", entry.iri))
