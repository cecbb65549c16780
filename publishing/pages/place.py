"""Where a reader is: a release of a public vocabulary, and a language."""

from collections.abc import Callable, Collection
from functools import cached_property, wraps
from typing import Any
from urllib.parse import quote

from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from publishing.http import View, public
from publishing.models import Release
from publishing.pages.contents import Contents
from publishing.pages.languages import UNTAGGED, clean_tag, content_language, direction, language_name
from publishing.routing import query_string, route_path
from registry.errors import InputError
from registry.models import Vocabulary
from registry.text import pick_language

_LARGEST_NUMBER = 2**31 - 1
# Every page begins with these two. See `queries` for why they are in SQL.
_VOCABULARY = "SELECT * FROM registry_vocabulary WHERE token = %s AND NOT withdrawn"
_RELEASE = "SELECT * FROM publishing_release WHERE vocabulary_id = %s AND number = %s"


def parameter(request: HttpRequest, name: str) -> str:
    value = request.GET.get(name, "")
    if "\0" in value:
        raise InputError(_("“%(name)s” holds a character that no address can hold.") % {"name": name})
    return value


def whole_number(request: HttpRequest, name: str, default: int) -> int:
    text = request.GET.get(name) or str(default)
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise InputError(_("“%(name)s” must be a whole number.") % {"name": name})
    return int(text)


class Place:
    """`pinned` is whether links stay in this release, or follow the latest."""

    def __init__(self, release: Release, asked: str = "", *, pinned: bool = False) -> None:
        self.release = release
        self.vocabulary = release.vocabulary
        self.snapshot = release.snapshot
        self.pinned = pinned
        self.asked = clean_tag(asked)
        counts = {tag: numbers[0] for tag, numbers in release.statistics["languages"].items()}
        self.language = content_language(counts, self.asked, self.vocabulary.language)
        self.direction = direction(self.language)
        self._picked: dict[tuple[str, ...], str | None] = {}

    @classmethod
    def at(cls, token: str, number: int | None = None, asked: str = "") -> "Place":
        if (number or 0) > _LARGEST_NUMBER:
            raise Http404
        for vocabulary in Vocabulary.objects.raw(_VOCABULARY, [token]):
            wanted = vocabulary.release_number if number is None else number
            for release in Release.objects.raw(_RELEASE, [vocabulary.pk, wanted]):
                release.vocabulary = vocabulary
                return cls(release, asked, pinned=number is not None)
        raise Http404

    @property
    def is_latest(self) -> bool:
        return self.release.number == self.vocabulary.release_number

    @cached_property
    def title(self) -> str:
        """The registered title; or, where a scheme has that title, the scheme's in the reader's language."""
        title = self.vocabulary.title
        if self.language != self.vocabulary.language:
            for scheme in Contents(self.release).schemes:
                if title in scheme.labels.values():
                    return scheme.labels.get(self.language, "").strip() or title
        return title

    def pick(self, available: Collection[str]) -> str | None:
        """Which of these languages to show a label or note in."""
        tags = tuple(available)
        if tags not in self._picked:
            if "" in tags and not self.language:
                self._picked[tags] = ""
            else:
                self._picked[tags] = pick_language(tags, self.asked, self.language, self.vocabulary.language)
        return self._picked[tags]

    def path(self, route: str, *args: object) -> str:
        fixed = [self.release.number] if self.pinned else []
        return route_path(route, self.vocabulary.token, *fixed, *args)

    def url(self, route: str, *args: object, **values: object) -> str:
        """An address in this release and language."""
        return self.path(route, *args) + query_string(**{**values, "lang": values.get("lang", self.asked)})

    def linker(self, route: str, **values: object) -> Callable[[str], str]:
        """`url` for many IRIs, working out the rest of the address once."""
        start = self.path(route) + "?iri="
        end = query_string(**values, lang=self.asked).replace("?", "&", 1)
        return lambda iri: start + quote(iri, safe=":/") + end

    @cached_property
    def href(self) -> Callable[[str], str]:
        return self.linker("concept")

    @cached_property
    def home(self) -> str:
        return self.url("release" if self.pinned else "vocabulary")

    @property
    def tabs(self) -> list[tuple[str, str, str]]:
        """Route, caption and address of each way into the vocabulary."""
        figures = self.release.statistics
        offered = [
            ("hierarchy", _("Hierarchy"), True),
            ("index", _("Alphabetical index"), figures["languages"]),
            ("notations", _("Notations"), figures["notations"]),
            ("collections", _("Collections"), figures["collections"]),
            ("recent", _("Recent changes"), True),
        ]
        views = [(route, caption, self.url(route)) for route, caption, has in offered if has]
        return [("vocabulary", _("Overview"), self.home), *views]

    def languages(self, **values: object) -> list[tuple[str, str, bool]]:
        """Name, query string and whether it is the present one, for each language of the release."""
        rest = query_string(**values)
        start = f"{rest}&lang=" if rest else "?lang="
        return sorted(
            (language_name(tag), start + quote(tag or UNTAGGED), tag == self.language)
            for tag in self.release.statistics["languages"]
        )

    def render(
        self, request: HttpRequest, template: str, context: dict[str, Any], **kept: object
    ) -> HttpResponse:
        """A page inside the vocabulary's frame."""
        return render(request, f"publishing/pages/{template}.html", self.frame(template, **kept) | context)

    def frame(self, tab: str, **kept: object) -> dict[str, Any]:
        """What `frame.html` needs. `kept` are the parameters that a change of language keeps."""
        return {
            "place": self,
            "vocabulary": self.vocabulary,
            "release": self.release,
            "tab": tab,
            "in_language": query_string(lang=self.asked),
            "language_name": language_name(self.language),
            "languages": self.languages(**kept),
        }


def browsing(view: Callable[..., HttpResponseBase]) -> View:
    """A public view whose route holds a token, and perhaps a release's number. It is given their `Place`."""

    @public
    @wraps(view)
    def serve(request: HttpRequest, token: str, number: int | None = None, **rest: Any) -> HttpResponseBase:
        return view(request, Place.at(token, number, request.GET.get("lang", "")), **rest)

    return serve
