"""The concepts, schemes and collections of a release."""

from typing import Any

from django.http import Http404, HttpRequest
from ninja import Query, Router

from publishing.api import schemas
from publishing.api.paging import address_with
from publishing.api.schemas import Edition, Stretch, answers
from publishing.pages import queries
from publishing.pages.hierarchy import Tree
from publishing.pages.names import name_of
from publishing.pages.paging import bookmark, start_of
from publishing.pages.place import Place
from publishing.pages.queries import Row
from publishing.pages.statements import Statements
from publishing.pages.visibility import without_hidden_labels
from registry.formats import plain
from registry.models import Kind
from registry.rdf.graph import Graph

router = Router(tags=["Concepts"])
_LIST = answers(schemas.Summaries)
# A link that another resource states, and what it is called from this end.
_INVERSES = {
    "skos:broader": "narrower",
    "skos:narrower": "broader",
    "skos:related": "related",
    "skos:topConceptOf": "hasTopConcept",
    "skos:hasTopConcept": "topConceptOf",
}
_MOST_IMPLIED = 10_000


def _place(token: str, edition: Edition) -> Place:
    return Place.at(token, edition.release, edition.lang)


def _summaries(request: HttpRequest, place: Place, rows: list[Row]) -> list[dict[str, Any]]:
    parents, site = (
        queries.with_children(place.snapshot, [row.pk for row in rows]),
        request.build_absolute_uri("/"),
    )
    return [
        {
            **{field: getattr(row, field) for field in ("iri", "kind", "labels", "notation", "deprecated")},
            "label": (name := name_of(place, row)).text,
            "lang": name.lang,
            "has_children": row.pk in parents,
            "url": site[:-1] + name.href,
        }
        for row in rows
    ]


def _page(request: HttpRequest, place: Place, rows: list[Row], limit: int) -> dict[str, Any]:
    """`rows` has one more than the page where the list goes on. The next page stays in the same release."""
    number = place.release.number
    following = address_with(request, release=number, start=bookmark(rows[-1].key)) if rows[limit:] else None
    return {"release": number, "next": following, "results": _summaries(request, place, rows[:limit])}


def _of_kind(request: HttpRequest, token: str, stretch: Stretch, kind: Kind) -> dict[str, Any]:
    place, (key, pk) = _place(token, stretch), start_of(request)
    records = place.snapshot.records().filter(kind=kind, sort_key__gte=key).exclude(sort_key=key, pk__lt=pk)
    ids = list(records.order_by("sort_key", "pk").values_list("pk", flat=True)[: stretch.limit + 1])
    return _page(request, place, queries.rows_by_id(place.snapshot, ids), stretch.limit)


@router.get("/vocabularies/{token}/concepts", response=_LIST, summary="List all concepts")
def list_concepts(request: HttpRequest, token: str, stretch: Query[Stretch]) -> Any:
    return _of_kind(request, token, stretch, Kind.CONCEPT)


@router.get("/vocabularies/{token}/schemes", response=_LIST, summary="List the concept schemes")
def list_schemes(request: HttpRequest, token: str, stretch: Query[Stretch]) -> Any:
    return _of_kind(request, token, stretch, Kind.SCHEME)


@router.get("/vocabularies/{token}/collections", response=_LIST, summary="List the collections")
def list_collections(request: HttpRequest, token: str, stretch: Query[Stretch]) -> Any:
    return _of_kind(request, token, stretch, Kind.COLLECTION)


@router.get("/vocabularies/{token}/top-concepts", response=_LIST, summary="List the top concepts")
def list_top_concepts(
    request: HttpRequest,
    token: str,
    stretch: Query[Stretch],
    scheme: str = Query("", description="The IRI of one concept scheme. The whole vocabulary by default."),
) -> Any:
    place = _place(token, stretch)
    if scheme and not queries.rows(place.snapshot, [scheme]):
        raise Http404
    rows, _has_earlier = Tree(place, scheme, stretch.limit).page("", start_of(request))
    return _page(request, place, rows, stretch.limit)


@router.get("/vocabularies/{token}/children", response=_LIST, summary="List a concept's narrower concepts")
def list_children(
    request: HttpRequest, token: str, stretch: Query[Stretch], iri: str = Query(..., description=schemas.IRI)
) -> Any:
    place = _place(token, stretch)
    if not queries.rows(place.snapshot, [iri]):
        raise Http404
    rows, _has_earlier = Tree(place, size=stretch.limit).page(iri, start_of(request))
    return _page(request, place, rows, stretch.limit)


@router.get(
    "/vocabularies/{token}/concept",
    response=answers(schemas.Resource),
    exclude_unset=True,
    summary="Read a concept, scheme or collection",
)
def get_concept(
    request: HttpRequest, token: str, edition: Query[Edition], iri: str = Query(..., description=schemas.IRI)
) -> Any:
    """Links that only the other end states are included, and are named under `implied`."""
    place = _place(token, edition)
    if (found := queries.described(place.snapshot, iri)) is None:
        raise Http404
    graph = without_hidden_labels(iri, found[1], place.vocabulary.schema)
    records = plain.Records(graph)
    parts = {record["iri"]: record for section in plain.SECTIONS for record in records.section(section)}
    description = parts.pop(iri, {"iri": iri})
    _complete(description, place, graph)
    return _summaries(request, place, [found[0]])[0] | {
        "release": place.release.number,
        "successor": next(iter(description.get("isReplacedBy", ())), ""),
        "description": description,
        "parts": [part for name, part in parts.items() if name in graph.subjects],
    }


def _complete(description: dict[str, Any], place: Place, graph: Graph) -> None:
    """Add the links that follow from the rest of the vocabulary, and the members of an ordered list."""
    iri = description["iri"]
    own = Statements(iri, graph, place.vocabulary.schema)
    incoming = queries.pointing(place.snapshot, iri, _INVERSES, _MOST_IMPLIED)
    links = [
        *((name, other) for name, link in plain.LINKS.items() for other in own.links.get(link, ())),
        *(("member", other) for other in own.listed),
        *((_INVERSES[relation], other) for relation, other in incoming),
    ]
    present = {(name, other) for name in plain.LINKS for other in description.get(name, ())}
    for name, other in dict.fromkeys(links):
        if (name, other) not in present:
            description.setdefault(name, []).append(other)
            description.setdefault("implied", {}).setdefault(name, []).append(other)
