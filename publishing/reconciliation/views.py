"""The Reconciliation Service API 0.2, one service for each published vocabulary."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.clickjacking import xframe_options_exempt
from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from publishing.finding import limits
from publishing.finding.replies import argument, number, reply
from publishing.finding.results import Result, add_parents, results
from publishing.http import View, public, public_query
from publishing.reconciliation.matching import CellQuery, Matcher
from publishing.reconciliation.properties import NAMES, Properties
from registry import minting
from registry.errors import InputError, Unavailable
from registry.models import Vocabulary
from registry.rdf.namespaces import SKOS
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from registry.text import fold
from search.audiences import Public
from search.fields import Kind
from search.finder import Hit, Question

T = TypeVar("T")
LARGEST_BATCH, _USUAL_BATCH, _SUGGESTED = 100, 10, 20


class WantedProperty(BaseModel):
    id: str
    settings: dict[str, Any] = {}


class Extension(BaseModel):
    ids: list[str] = Field(max_length=1000)
    properties: list[WantedProperty] = Field(max_length=50)


_BATCH, _EXTENSION = TypeAdapter(dict[str, CellQuery]), TypeAdapter(Extension)


def _endpoint(view: Callable[[HttpRequest, Snapshot], Any]) -> View:
    @public_query
    @wraps(view)
    def serve(request: HttpRequest, token: str) -> HttpResponse:
        vocabulary = Vocabulary.objects.public().filter(token=plain(token)).first()
        if vocabulary is None:
            return _failure(_("There is no published vocabulary “%(token)s”.") % {"token": token}, 404)
        try:
            return reply(request, view(request, Snapshot.released(vocabulary)))
        except InputError as error:
            return _failure(str(error), 400)
        except Unavailable as error:
            return _failure(str(error), *limits.status_of(error))

    return serve


def _failure(message: str, status: int, headers: dict[str, str] | None = None) -> HttpResponse:
    return JsonResponse({"status": "error", "message": message}, status=status, headers=headers)


def _parsed(request: HttpRequest, name: str, shape: TypeAdapter[T]) -> T:
    try:
        return shape.validate_json(argument(request, name).replace("\\u0000", " "))
    except ValidationError as error:
        problems = [
            f"{'.'.join(map(str, (name, *each['loc'])))}: {each['msg']}" for each in error.errors()[:10]
        ]
        raise InputError(_("The parameter “%(name)s” cannot be read.") % {"name": name}, problems) from error


@_endpoint
def service(request: HttpRequest, snapshot: Snapshot) -> Any:
    lang = argument(request, "lang")
    if argument(request, "extend"):
        return _extend(_parsed(request, "extend", _EXTENSION), Properties(snapshot, lang))
    if not argument(request, "queries"):
        return _manifest(request, snapshot)
    batch, matcher = _parsed(request, "queries", _BATCH), Matcher(snapshot, lang)
    if len(batch) > LARGEST_BATCH:
        raise InputError(_("Send at most %(count)s queries at a time.") % {"count": LARGEST_BATCH})
    if len(batch) > _USUAL_BATCH:
        limits.ration(request)
    return {name: {"result": matcher.candidates(cell)} for name, cell in batch.items()}


def _manifest(request: HttpRequest, snapshot: Snapshot) -> dict[str, Any]:
    vocabulary = snapshot.vocabulary

    def address(route: str) -> str:
        return request.build_absolute_uri(reverse(f"public:{route}", args=[vocabulary.token]))

    def at(path: str) -> dict[str, str]:
        return {"service_url": address("reconcile"), "service_path": path}

    language = {"type": "text", "name": "lang", "label": _("Language"), "default": ""}
    return {
        "versions": ["0.2"],
        "name": f"{vocabulary.title} ({settings.SITE_NAME})",
        "identifierSpace": minting.namespace_of(vocabulary),
        "schemaSpace": SKOS.base,
        "serviceVersion": str(snapshot.release),
        "documentation": address("vocabulary"),
        "defaultTypes": [{"id": SKOS.Concept, "name": _("Concept")}],
        "view": {"url": address("concept") + "?iri={{id}}"},
        "preview": {"url": address("reconcile-preview") + "?id={{id}}", "width": 430, "height": 220},
        "suggest": {name: at(f"/suggest/{name}") for name in ("entity", "type", "property")},
        "extend": {
            "propose_properties": at("/properties"),
            "property_settings": [
                language | {"help_text": _("Give a language tag such as en, zh or pt-BR.")}
            ],
        },
    }


def _extend(wanted: Extension, properties: Properties) -> dict[str, Any]:
    records = list(properties.snapshot.concepts().filter(iri__among=wanted.ids).select_related("content"))
    rows: dict[str, dict[str, Any]] = {iri: {} for iri in wanted.ids}
    for each in wanted.properties:
        if each.id not in NAMES:
            message = _("There is no property “%(name)s”. Choose from: %(choices)s.")
            raise InputError(message % {"name": each.id, "choices": ", ".join(NAMES)})
        values = properties.values(records, each.id, str(each.settings.get("lang") or ""))
        for iri, row in rows.items():
            row[each.id] = values.get(iri, [])
    return {"meta": [{"id": each.id, "name": NAMES[each.id]} for each in wanted.properties], "rows": rows}


@_endpoint
def suggest_entity(request: HttpRequest, snapshot: Snapshot) -> Any:
    matcher = Matcher(snapshot, argument(request, "lang"))
    question = Question(argument(request, "prefix"), offset=number(request, "cursor", 0), limit=_SUGGESTED)
    found = results(matcher.audience, matcher.audience.finder.complete(question), question)
    add_parents(matcher.audience, found)
    return {"result": [matcher.entity(result) | {"notable": matcher.types(result)} for result in found]}


def _suggested(request: HttpRequest, names: dict[str, Any]) -> Any:
    typed = fold(argument(request, "prefix"))
    found = [{"id": key, "name": name} for key, name in names.items() if typed in fold(f"{name} {key}")]
    return {"result": found[number(request, "cursor", 0) :][:_SUGGESTED]}


@_endpoint
def suggest_type(request: HttpRequest, snapshot: Snapshot) -> Any:
    return _suggested(request, Properties(snapshot, argument(request, "lang")).types)


@_endpoint
def suggest_property(request: HttpRequest, snapshot: Snapshot) -> Any:
    return _suggested(request, NAMES)


@_endpoint
def propose_properties(request: HttpRequest, snapshot: Snapshot) -> Any:
    proposed = [{"id": key, "name": name} for key, name in NAMES.items()]
    limit = number(request, "limit", len(proposed))
    return {"type": argument(request, "type") or SKOS.Concept, "limit": limit, "properties": proposed[:limit]}


@xframe_options_exempt
@public
def preview(request: HttpRequest, token: str) -> HttpResponse:
    """OpenRefine shows this in a frame."""
    vocabulary = get_object_or_404(Vocabulary.objects.public(), token=plain(token))
    audience, record = Public([vocabulary]), Snapshot.released(vocabulary).get(argument(request, "id"))
    entry = record and audience.load([record.pk]).get(record.pk)
    if not entry:
        raise Http404
    result: Result = results(audience, [Hit(entry, None)], Question(""), argument(request, "lang"))[0]
    add_parents(audience, [result])
    others = [
        t for t in entry.terms if t.kind in (Kind.PREFERRED, Kind.ALTERNATIVE) and t.text != result.label
    ]
    others.sort(key=lambda term: term.lang != result.lang)
    return render(
        request, "publishing/reconciliation/preview.html", {"result": result, "others": others[:12]}
    )
