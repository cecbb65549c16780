"""The public comparison of any two releases, as a page and as a file."""

from collections.abc import Iterator
from hashlib import blake2b
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import translation
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from publishing.changes import files
from publishing.changes.comparison import KINDS, Comparison, between, is_costly
from publishing.changes.entries import entries
from publishing.finding import limits
from publishing.http import public
from publishing.models import Release
from publishing.pages.place import Place
from registry.models import Vocabulary

_IN_OVERVIEW = 10
_ON_A_PAGE = 50
_MEDIA_TYPES = {"json": "application/json", "csv": "text/csv; charset=utf-8"}


@public
def compare(request: HttpRequest, token: str) -> HttpResponseBase:
    """By default the latest release, against the one before it."""
    vocabulary = get_object_or_404(Vocabulary.objects.public().select_related("organization"), token=token)
    releases = {str(release.number): release for release in vocabulary.releases.defer("quality", "waivers")}
    try:
        new = releases[request.GET.get("to") or str(vocabulary.release_number)]
        old = releases[request.GET.get("from") or str(max(new.number - 1, 1))]
    except KeyError:
        raise Http404 from None
    shown, format = request.GET.get("show", ""), request.GET.get("format", "")
    if shown not in ("", *KINDS) or format not in ("", *_MEDIA_TYPES):
        raise Http404
    if is_costly(old, new):
        limits.ration(request)
    comparison = between(old, new)
    place = Place(new, request.GET.get("lang", ""), pinned=new.number != vocabulary.release_number)
    language = place.asked or place.language
    if format:
        return _file(old, new, comparison, format, language)
    page = Paginator(comparison.iris[shown], _ON_A_PAGE).get_page(request.GET.get("page")) if shown else None
    if page is None:
        chosen = {kind: iris[:_IN_OVERVIEW] for kind, iris in comparison.iris.items() if iris}
    else:
        chosen = {shown: list(page)}
    wanted = list({iri for iris in chosen.values() for iri in iris})
    found = {entry.iri: entry for entry in entries(old.snapshot, new.snapshot, comparison, wanted, language)}
    kinds: dict[str, dict[str, Any]] = {
        kind: {"name": kind, "title": _(KINDS[kind]), "count": len(iris)}
        for kind, iris in comparison.iris.items()
        if iris or kind == shown
    }
    context = {
        **place.frame("recent", **{"from": old.number, "to": new.number, "show": shown}),
        "releases": releases.values(),
        "old": old,
        "new": new,
        "kinds": kinds.values(),
        "shown": shown,
        "page": page,
        "sections": [
            kinds[kind] | {"entries": [found[iri] for iri in iris]} for kind, iris in chosen.items()
        ],
    }
    return render(request, "publishing/changes/compare.html", context)


def _file(old: Release, new: Release, comparison: Comparison, format: str, language: str) -> HttpResponseBase:
    interface = translation.get_language()

    def content() -> Iterator[bytes]:
        with translation.override(interface):
            if format == "json":
                yield from files.as_json(old.snapshot, new.snapshot, comparison)
            else:
                yield from files.as_csv(old.snapshot, new.snapshot, comparison, language)

    name = f"{new.vocabulary.token}-changes-{old.number}-{new.number}.{format}"
    version = f"{name} {old.created} {new.created} {interface} {language}"
    headers = {
        "Content-Disposition": content_disposition_header(True, name),
        "ETag": f'W/"{blake2b(version.encode(), digest_size=16).hexdigest()}"',
    }
    return StreamingHttpResponse(content(), content_type=_MEDIA_TYPES[format], headers=headers)
