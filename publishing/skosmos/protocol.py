"""What all routes of the Skosmos REST API share: parameters, errors in plain text, and JSON-LD framing."""

from collections.abc import Callable
from functools import cached_property, wraps
from http import HTTPStatus
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext as _

from publishing.finding import limits
from publishing.finding.replies import argument, number, reply
from publishing.http import View, preferred_type, public
from publishing.models import Release
from publishing.pages.queries import Row
from registry.errors import InputError, Unavailable
from registry.models import Kind, Record, Vocabulary
from registry.rdf.namespaces import PREFIXES
from registry.store.forms import plain
from registry.store.snapshot import Snapshot

Json = dict[str, Any]
MOST = 10_000
"""The longest list that one reply holds."""

CONTEXT: Json = {
    **{prefix: PREFIXES[prefix] for prefix in ("skos", "rdfs", "owl")},
    "dct": PREFIXES["dcterms"],
    "onki": "http://schema.onki.fi/onki#",
    "uri": "@id",
    "type": "@type",
    "label": "rdfs:label",
    "title": "dct:title",
    **{name: f"skos:{name}" for name in ("prefLabel", "altLabel", "notation")},
    **{
        name: {"@id": f"skos:{name}", "@type": "@id"}
        for name in ("broader", "narrower", "related", "topConceptOf")
    },
}


class Call:
    """One request, with the vocabulary that its route names, if any."""

    def __init__(self, request: HttpRequest, token: str = "") -> None:
        self.request = request
        self.token = token
        self.named = published(token) if token else None

    @cached_property
    def snapshot(self) -> Snapshot:
        """Of the route's vocabulary, or else of the one that describes `uri`."""
        if self.named:
            return Snapshot.released(self.named)
        public_now = {"since__isnull": False, "until": None, "vocabulary__withdrawn": False}
        holders = Record.objects.filter(iri=self.required("uri"), **public_now).select_related("vocabulary")
        holder = min(holders, key=lambda record: (record.kind == Kind.OTHER, record.pk), default=None)
        if holder is None:
            raise self.unknown()
        return Snapshot.released(holder.vocabulary)

    @cached_property
    def release(self) -> Release:
        return Release.behind(self.snapshot)

    @cached_property
    def default_language(self) -> str:
        if language := self.snapshot.vocabulary.language:
            return language.lower()
        counts = self.release.statistics.get("languages", {})
        return max(counts, key=lambda tag: (counts[tag][0], tag == "en"), default="")

    @cached_property
    def lang(self) -> str:
        return self.get("lang").lower() or self.default_language

    @cached_property
    def record(self) -> Record:
        """The resource that `uri` names."""
        record = self.snapshot.get(self.required("uri"))
        if record is None:
            raise self.unknown()
        return record

    def unknown(self) -> Http404:
        return Http404(_("Nothing is published as <%(iri)s>.") % {"iri": self.get("uri")})

    def get(self, name: str) -> str:
        return argument(self.request, name)

    def required(self, name: str) -> str:
        if not self.get(name):
            raise InputError(_("The parameter “%(name)s” is missing.") % {"name": name})
        return self.get(name)

    def flag(self, name: str, default: bool = False) -> bool:
        return self.get(name).lower() in ("true", "1", "yes", "on") if self.get(name) else default

    def brief(self, record: Record | Row, key: str = "prefLabel") -> Json:
        found: Json = {"uri": record.iri, key: record.label(self.lang)}
        if record.notation:
            found["notation"] = record.notation
        if isinstance(record, Record) and hasattr(record, "has_children"):
            found["hasChildren"] = record.has_children
        return found

    def framed(self, body: Json, uri: str = "", **terms: Any) -> Json:
        language = self.lang if self.named else self.get("lang")
        return {
            "@context": CONTEXT | terms | ({"@language": language} if language else {}),
            "uri": uri,
            **body,
        }


def published(token: str) -> Vocabulary:
    vocabulary = Vocabulary.objects.public().filter(token=plain(token)).first()
    if vocabulary is None:
        raise Http404(_("There is no published vocabulary “%(token)s”.") % {"token": token})
    return vocabulary


def route(view: Callable[..., Json | HttpResponseBase]) -> View:
    @public
    @wraps(view)
    def serve(request: HttpRequest, token: str = "", **rest: str) -> HttpResponseBase:
        try:
            response = view(Call(request, token), **rest)
            if isinstance(response, dict):
                media_type = preferred_type(request, ("application/json", "application/ld+json"))
                response = reply(request, response, media_type or "application/json")
        except Http404 as error:
            return _failure(error, 404)
        except InputError as error:
            return _failure(error, 400)
        except Unavailable as error:
            return _failure(error, *limits.status_of(error))
        patch_vary_headers(response, ["Accept"])
        return response

    return serve


def _failure(error: Exception, status: int, headers: dict[str, str] | None = None) -> HttpResponse:
    text = f"{status} {HTTPStatus(status).phrase} : {error}"
    return HttpResponse(text, "text/plain; charset=utf-8", status=status, headers=headers)


def stretch(call: Call, length: int, name: str = "limit") -> slice:
    """The part of a list that `offset` and the limit ask for."""
    offset = number(call.request, "offset", 0)
    return slice(offset, offset + min(number(call.request, name, length, least=1), MOST))
