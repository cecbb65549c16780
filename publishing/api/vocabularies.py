"""Published vocabularies, their releases and downloads, and what changed between releases."""

from typing import Any, Literal

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router

from publishing import dumps
from publishing.api import schemas
from publishing.api.paging import page_of
from publishing.api.schemas import Window, answers
from publishing.changes.comparison import between, is_costly
from publishing.finding import limits
from publishing.models import Release
from publishing.pages import downloads, queries
from publishing.pages.names import name_of
from publishing.pages.place import Place
from publishing.pages.vocabularies import latest_releases
from publishing.routing import query_string, route_path
from publishing.sparql.stores import graph_of
from registry import minting
from registry.errors import InputError
from registry.formats import FORMATS
from registry.text import fold

router = Router(tags=["Vocabularies"])
Dumped = Literal["turtle", "rdfxml", "ntriples", "jsonld", "json", "xml"]
_AS_REGISTERED = (
    "token",
    "title",
    "abbreviation",
    "description",
    "licence",
    "subject",
    "language",
)


def _vocabulary(request: HttpRequest, latest: Release) -> dict[str, Any]:
    vocabulary = latest.vocabulary
    return {
        **{name: getattr(vocabulary, name) for name in _AS_REGISTERED},
        "namespace": minting.namespace_of(vocabulary),
        "organization": vocabulary.organization.name,
        "languages": sorted(filter(None, latest.statistics["languages"])),
        "release": latest.number,
        "published": latest.created,
        "concepts": latest.statistics["concepts"],
        "url": request.build_absolute_uri(route_path("vocabulary", vocabulary.token)),
        "graph": graph_of(vocabulary.token),
    }


def _release(request: HttpRequest, release: Release) -> dict[str, Any]:
    place, stored = Place(release, pinned=True), {dump.format: dump for dump in release.dumps.all()}
    files = [
        {
            "format": name,
            "media_type": entry.media_type,
            "url": request.build_absolute_uri(place.path("download", name)),
            **({"size": stored[name].size, "sha256": stored[name].sha256} if name in dumps.DUMPED else {}),
        }
        for name, entry in FORMATS.items()
        if name not in stored or not stored[name].error
    ]
    return {
        **{name: getattr(release, name) for name in ("number", "notes", "statistics", "quality", "waivers")},
        "published": release.created,
        "downloads": files,
        "report": request.build_absolute_uri(place.path("download", "quality.json")),
        "url": request.build_absolute_uri(place.home),
    }


@router.get("/vocabularies", response=answers(schemas.Vocabularies), summary="List the vocabularies")
def list_vocabularies(
    request: HttpRequest, window: Query[Window], q: str = Query("", description="Part of a title or token.")
) -> Any:
    found = latest_releases().order_by("vocabulary__token")
    if q:
        # Databases differ in how they fold text.
        named, wanted = found.values_list("pk", "vocabulary__title", "vocabulary__token"), fold(q)
        found = found.filter(pk__among=[pk for pk, *names in named if any(wanted in fold(n) for n in names)])
    page = page_of(request, found, window)
    return page | {"results": [_vocabulary(request, release) for release in page["results"]]}


@router.get("/vocabularies/{token}", response=answers(schemas.Vocabulary), summary="Read a vocabulary")
def get_vocabulary(request: HttpRequest, token: str) -> Any:
    return _vocabulary(request, get_object_or_404(latest_releases(), vocabulary__token=token))


@router.get("/vocabularies/{token}/releases", response=answers(schemas.Releases), summary="List its releases")
def list_releases(request: HttpRequest, token: str, window: Query[Window]) -> Any:
    """The latest comes first."""
    page = page_of(request, Place.at(token).vocabulary.releases.prefetch_related("dumps"), window)
    return page | {"results": [_release(request, release) for release in page["results"]]}


@router.get(
    "/vocabularies/{token}/releases/{number}", response=answers(schemas.Release), summary="Read a release"
)
def get_release(request: HttpRequest, token: str, number: int) -> Any:
    return _release(request, Place.at(token, max(number, 0)).release)


@router.get(
    "/vocabularies/{token}/download/{format}",
    response=answers(None),
    summary="Download a release",
    openapi_extra={
        "responses": {200: {"content": {FORMATS[name].media_type: {} for name in dumps.DUMPED}}},
    },
)
def download(
    request: HttpRequest,
    token: str,
    format: Dumped,
    release: int | None = Query(None, ge=1, description="The latest by default."),
) -> Any:
    """Every statement, in the file whose checksum the release gives."""
    place = Place.at(token, release)
    if error := place.release.dumps.get(format=format).error:
        raise InputError(error)
    return downloads.of_release(request, place, format)


@router.get(
    "/vocabularies/{token}/changes", response=answers(schemas.Changes, 429), summary="Compare two releases"
)
def list_changes(
    request: HttpRequest,
    token: str,
    window: Query[Window],
    old: int | None = Query(None, ge=1, alias="from", description="The one before `to` by default."),
    new: int | None = Query(None, ge=1, alias="to", description="The latest by default."),
    kind: schemas.ChangeKind | None = None,
    lang: str = Query("", description=schemas.LANGUAGE),
) -> Any:
    after = Place.at(token, new, lang)
    before = Place.at(token, old or max(after.release.number - 1, 1), lang)
    if is_costly(before.release, after.release):
        limits.ration(request)
    found = between(before.release, after.release).iris
    chosen = [(name, iri) for name, iris in found.items() if kind in (None, name) for iri in iris]
    page = page_of(request, chosen, window)
    iris = {iri for _kind, iri in page["results"]}
    labels = {
        row.iri: name_of(place, row).text
        for place in (before, after)
        for row in queries.rows(place.snapshot, iris)
    }
    numbers = {"from": before.release.number, "to": after.release.number}
    return page | {
        "old": numbers["from"],
        "new": numbers["to"],
        "counts": {name: len(iris) for name, iris in found.items()},
        "results": [
            {"kind": name, "iri": iri, "label": labels.get(iri, "")} for name, iri in page["results"]
        ],
        "details": request.build_absolute_uri(
            route_path("compare", token) + query_string(**numbers, format="json")
        ),
    }
