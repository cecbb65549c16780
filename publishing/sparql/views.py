"""`/sparql`: the SPARQL 1.1 protocol for programs, and a page for people."""

from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext as _

from publishing.finding import limits
from publishing.http import preferred_type, public_query
from publishing.pages.negotiation import negotiated
from publishing.sparql import page, querying
from publishing.sparql.querying import Question
from registry.errors import InputError, Unavailable

_JSON, _XML = "application/sparql-results+json", "application/sparql-results+xml"
# What a client may ask for, and what it is then given.
_TABLES = {
    **{name: name for name in (_JSON, _XML, "text/csv", "text/tab-separated-values")},
    "application/json": _JSON,
    "application/xml": _XML,
    "text/xml": _XML,
}
_GRAPHS = {
    **{name: name for name in ("text/turtle", "application/n-triples", "application/rdf+xml")},
    "application/ld+json": "application/ld+json",
    "application/json": "application/ld+json",
    "application/xml": "application/rdf+xml",
    "text/plain": "application/n-triples",
}
FORMATS = {
    "json": (_JSON, "application/ld+json"),
    "xml": (_XML, "application/rdf+xml"),
    "csv": ("text/csv", "text/turtle"),
    "tsv": ("text/tab-separated-values", "application/n-triples"),
    "turtle": ("text/csv", "text/turtle"),
}
_FORMS = ("application/x-www-form-urlencoded", "multipart/form-data")
_DIRECT, _UPDATE = "application/sparql-query", "application/sparql-update"


def _text(message: str, status: int, headers: dict[str, str] | None = None) -> HttpResponse:
    return HttpResponse(message + "\n", "text/plain; charset=utf-8", status=status, headers=headers)


def _parameters(request: HttpRequest) -> QueryDict:
    given = request.GET.copy()
    try:
        if request.method == "POST" and request.content_type == _DIRECT:
            given.appendlist("query", request.body.decode("utf-8-sig"))
        elif request.method == "POST":
            given.update(request.POST)
    except UnicodeDecodeError as error:
        raise InputError(_("The query must be in UTF-8.")) from error
    except RequestDataTooBig as error:
        message = _("A query may have at most %(count)s characters.")
        raise InputError(message % {"count": querying.LONGEST_QUERY}) from error
    if "update" in given or request.content_type == _UPDATE:
        raise querying.read_only()
    return given


def _question(given: QueryDict, table_type: str, graph_type: str) -> Question:
    if len(given.getlist("query")) != 1 or not given.get("query", "").strip():
        raise InputError(_("Give one query, in the parameter “query”."))
    default, named = (
        list(dict.fromkeys(filter(None, given.getlist(name))))
        for name in ("default-graph-uri", "named-graph-uri")
    )
    return Question(given.getlist("query")[0], default, named, table_type, graph_type)


def _wants_page(request: HttpRequest) -> bool:
    return preferred_type(request, [*_TABLES, *_GRAPHS, "text/html"]) == "text/html"


@public_query
def endpoint(request: HttpRequest) -> HttpResponse:
    if request.method == "POST" and request.content_type not in (*_FORMS, _DIRECT, _UPDATE):
        message = _("Send the query as a form, or as %(type)s.") % {"type": _DIRECT}
        return _text(message, 415)
    given, as_page = QueryDict(mutable=True), _wants_page(request)
    try:
        given = _parameters(request)
        if "query" not in given and request.method != "POST":
            return negotiated(_introduction(request))
        if as_page and given.get("format") not in FORMATS:
            question = _question(given, _JSON, "text/turtle")
            limits.ration(request)
            return negotiated(_page(request, given, page.shown(querying.ask(question))))
        return negotiated(_results(request, given))
    except (InputError, Unavailable) as error:
        status, headers = limits.status_of(error) if isinstance(error, Unavailable) else (400, {})
        if not as_page:
            return negotiated(_text(str(error), status, headers))
        response = _page(request, given, {"error": str(error)})
        response.status_code = status
        for name, value in headers.items():
            response[name] = value
        return negotiated(response)


def _results(request: HttpRequest, given: QueryDict) -> HttpResponse:
    types = FORMATS.get(given.get("format", "")) or [
        offered.get(preferred_type(request, list(offered)) or "", "") for offered in (_TABLES, _GRAPHS)
    ]
    question = _question(given, *types)
    limits.ration(request)
    answer = querying.ask(question)
    if not answer.media_type:
        message = _("None of the types in “Accept” is on offer. Ask for one such as: %(choices)s.")
        return _text(message % {"choices": f"{_JSON} (SELECT, ASK), text/turtle (CONSTRUCT, DESCRIBE)"}, 406)
    charset = "; charset=utf-8" if answer.media_type.startswith("text/") else ""
    headers = {} if answer.is_latest else {"Termhouse-Loading": "true"}
    return HttpResponse(answer.content, answer.media_type + charset, headers=headers)


def _introduction(request: HttpRequest) -> HttpResponse:
    """Without a query: the page, or the service description for a client that asks for RDF."""
    wanted = preferred_type(request, ["text/html", *_GRAPHS])
    if wanted is None:
        raise InputError(_("Give one query, in the parameter “query”."))
    if wanted == "text/html":
        return _page(request, request.GET, {})
    return HttpResponse(page.description(_GRAPHS[wanted]), _GRAPHS[wanted])


def _page(request: HttpRequest, given: QueryDict, outcome: dict[str, Any]) -> HttpResponse:
    return render(request, "publishing/sparql/page.html", page.context(given) | outcome)
