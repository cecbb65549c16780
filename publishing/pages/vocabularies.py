"""The list of vocabularies, and the page of one vocabulary at one release."""

import re
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from publishing.http import public
from publishing.models import Release
from publishing.pages import catalogue, downloads, reports
from publishing.pages.contents import Contents
from publishing.pages.hierarchy import Tree, in_order
from publishing.pages.languages import language_name
from publishing.pages.listings import render_items
from publishing.pages.names import web_address
from publishing.pages.negotiation import PAGE, RDF_FORMATS, json_ld, negotiated, not_acceptable, wanted_format
from publishing.pages.place import Place, browsing
from publishing.routing import query_string
from qc.catalogue import all_checks
from registry import minting
from registry.formats import FORMATS
from registry.models import Vocabulary
from registry.rdf.label_forms import LABEL_FORMS
from registry.text import alphabet, fold

_VOCABULARIES_A_PAGE, _TOP_CONCEPTS_SHOWN, _LANGUAGES_NAMED = 50, 15, 5
_TITLES_REMEMBERED = 20_000
# A line break in the middle of a sentence, as files wrap their long texts.
_WRAPPED = re.compile(r"(?<![.:\s])[ \r]{0,2}\n[ \t]*(?=\w)")
_COMMONS = re.compile(r"https?://creativecommons\.org/(?:licenses|publicdomain)/(zero|by[a-z-]*)/(\d\.\d)/?")


class Card(NamedTuple):
    """A vocabulary in a list."""

    vocabulary: Vocabulary
    title: str
    release: Release
    languages: list[str]
    other_languages: int


def latest_releases() -> QuerySet[Release]:
    """One for each public vocabulary."""
    latest = Release.objects.filter(number=F("vocabulary__release_number"), vocabulary__withdrawn=False)
    return latest.select_related("vocabulary__organization").defer("quality", "waivers", "prefixes")


def card(release: Release) -> Card:
    counts = release.statistics["languages"]
    tags = sorted(filter(None, counts), key=lambda tag: (-counts[tag][0], tag))
    names = [language_name(tag) for tag in tags[:_LANGUAGES_NAMED]]
    return Card(release.vocabulary, Place(release).title, release, names, len(tags) - len(names))


class Entry(NamedTuple):
    """As much of a vocabulary as filtering and sorting the list need."""

    release: int
    title: str
    owner: str
    subject: str
    about: str


_titles: dict[tuple[Any, ...], str] = {}


def _entries() -> list[Entry]:
    """A title in the reader's language takes its release to work out, so each is remembered."""
    global _titles
    fields = ("title", "language", "organization__name", "subject", "abbreviation", "token", "description")
    rows = latest_releases().order_by("vocabulary")
    language = get_language()
    by_key = {
        (*row[:4], language): row
        for row in rows.values_list("pk", "created", *(f"vocabulary__{name}" for name in fields))
    }
    titles = _titles = {} if len(_titles) > _TITLES_REMEMBERED else _titles
    missing = {key[0]: key for key in by_key if key not in titles}
    for release in rows.filter(pk__among=missing) if missing else ():
        titles[missing[release.pk]] = Place(release).title
    entries = []
    for key, (release, _created, registered, _language, owner, subject, *others) in by_key.items():
        title = titles.get(key, registered)
        entries.append(
            Entry(release, title, owner, subject, " ".join((title, registered, owner, subject, *others)))
        )
    return entries


@public
def vocabularies(request: HttpRequest) -> HttpResponse:
    """Filtered and sorted here, since databases differ in how they fold and order text."""
    chosen = {name: request.GET.get(name, "").strip() for name in ("filter", "owner", "subject")}
    key, words = alphabet(get_language()).key, fold(chosen["filter"]).split()
    entries = _entries()

    def matches(entry: Entry) -> bool:
        text = fold(entry.about) if words else ""
        is_chosen = chosen["owner"] in ("", entry.owner) and chosen["subject"] in ("", entry.subject)
        return is_chosen and all(word in text for word in words)

    found = sorted(filter(matches, entries), key=lambda entry: key(entry.title))
    page = Paginator(found, _VOCABULARIES_A_PAGE).get_page(request.GET.get("page"))
    shown = latest_releases().in_bulk([entry.release for entry in page])
    context = {
        "cards": [card(shown[entry.release]) for entry in page if entry.release in shown],
        "count": len(found),
        "has_any": bool(entries),
        "chosen": chosen,
        "owners": sorted({entry.owner for entry in entries}, key=key),
        "subjects": sorted({entry.subject for entry in entries} - {""}, key=key),
        "previous": page.has_previous() and query_string(**chosen, page=page.number - 1),
        "next": page.has_next() and query_string(**chosen, page=page.number + 1),
    }
    return render(request, "publishing/pages/vocabularies.html", context)


@browsing
def overview(request: HttpRequest, place: Place) -> HttpResponseBase:
    return represent(request, place)


def represent(request: HttpRequest, place: Place) -> HttpResponseBase:
    """Its page, or the whole release as data."""
    name = wanted_format(request)
    if name is None:
        return negotiated(not_acceptable())
    return negotiated(_page(request, place) if name == PAGE else downloads.of_release(request, place, name))


def _check_title(name: str) -> str:
    """A release outlives a check that is renamed."""
    return _(all_checks()[name].title) if name in all_checks() else name


def _licence_name(licence: str) -> str:
    """A Creative Commons licence is known by its short name, and not by its address."""
    if not (match := _COMMONS.fullmatch(licence)):
        return licence
    return f"CC0 {match[2]}" if match[1] == "zero" else f"CC {match[1].upper()} {match[2]}"


def _quality(release: Release) -> dict[str, Any]:
    severities = {"error": _("Error"), "warning": _("Warning"), "note": _("Note")}
    found = [
        (_check_title(result["name"]), caption, result["count"])
        for severity, caption in severities.items()
        for result in release.quality
        if result["count"] and result["severity"] == severity
    ]
    return {
        "findings": found,
        "checks_run": len(release.quality),
        "checks_clean": sum(not result["count"] for result in release.quality),
        "waivers": [waiver | {"title": _check_title(waiver["check"])} for waiver in release.waivers],
    }


def _page(request: HttpRequest, place: Place) -> HttpResponse:
    vocabulary, release = place.vocabulary, place.release
    dumps, fixed = list(release.dumps.all()), Place(release, pinned=True)
    counts = sorted(release.statistics["languages"].items(), key=lambda item: (-item[1][0], item[0]))
    context = {
        "description": _WRAPPED.sub(" ", vocabulary.description),
        "namespace": minting.namespace_of(vocabulary),
        "licence": _licence_name(vocabulary.licence),
        "addresses": {
            "community": web_address(vocabulary.community),
            "subject": web_address(vocabulary.subject),
            "licence": web_address(vocabulary.licence),
            "page": web_address(vocabulary.url),
            "documentation": web_address(vocabulary.documentation_url),
            "owner": web_address(vocabulary.organization.website),
        },
        "label_counts": [(language_name(tag), *numbers[:2]) for tag, numbers in counts if any(numbers[:2])],
        "lines": render_items("tree", Tree(place, size=_TOP_CONCEPTS_SHOWN).level("")),
        "schemes": [name for _row, name in in_order(place, Contents(release).schemes[:_TOP_CONCEPTS_SHOWN])],
        "hierarchy_url": place.url("hierarchy"),
        "step": place.path("tree-step"),
        "dumps": [(_(FORMATS[d.format].label), fixed.path("download", d.format), d) for d in dumps],
        "files": downloads.offered(place),
        "tables": [(FORMATS[name].label, fixed.path("download", name)) for name in ("csv", "xlsx")],
        "printed": fixed.url("download", "pdf", lang=place.asked),
        "reports": [(_(kind.label), fixed.path("download", name)) for name, kind in reports.FILES.items()],
        "variants": fixed.path("download", "turtle"),
        "rdf_formats": [FORMATS[name] for name in RDF_FORMATS],
        "label_forms": [(form, _(caption)) for form, caption in LABEL_FORMS.items()],
        "releases": vocabulary.releases.values("number", "created"),
        "json_ld": json_ld(catalogue.dataset(release, dumps)),
        **_quality(release),
    }
    return place.render(request, "vocabulary", context)
