"""`/api/v1/search`."""

from typing import Any, Literal

from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from ninja import Field, Query, Router, Schema, Status

from publishing.finding import limits
from publishing.finding.results import Result, results
from registry.errors import InputError, Unavailable
from registry.models import Vocabulary
from registry.store.forms import plain
from search.audiences import Public
from search.backends.base import WINDOW
from search.fields import FACETS
from search.finder import Question
from search.modes import Mode

router = Router(tags=["Search"])


class SearchParameters(Schema):
    q: str = Field("", description="The text to look for.")
    mode: Mode | Literal[""] = Mode.AUTO
    vocabulary: str = Field("", description="A token, or several with commas between them. All by default.")
    lang: str = Field("", description="Search only this language's texts, and label the results in it.")
    scheme: str = Field("", description="The IRI of a concept scheme.")
    status: Literal["", "current", "superseded", "retired"] = ""
    facets: bool = Field(True, description="Leave the facets out for a quicker answer.")
    offset: int = Field(0, ge=0, le=WINDOW)
    limit: int = Field(20, ge=0, le=200)


class MatchingTerm(Schema):
    kind: Literal["preferred", "alternative", "hidden", "notation", "identifier", "definition"]
    text: str = Field(description="Empty for a hidden label.")
    lang: str
    spans: list[tuple[int, int]] = Field(description="Where each match starts and ends, in characters.")


class SearchResult(Schema):
    iri: str
    label: str
    lang: str
    vocabulary: str
    notation: str
    status: str
    url: str
    match: MatchingTerm | None


class SearchResults(Schema):
    count: int
    results: list[SearchResult]
    facets: dict[str, dict[str, int]]
    suggestion: str | None = Field(description="A better spelling of the query.")
    complete: bool = Field(description="False while a new release is still being indexed.")


class SearchFailure(Schema):
    detail: str
    problems: list[str] = []
    position: int | None = Field(None, description="The place of a fault in the query, counted from 0.")


@router.get(
    "/search",
    response={200: SearchResults, **dict.fromkeys((400, 404, 429, 503), SearchFailure)},
    summary="Search the published concepts",
    auth=None,
)
def search(request: HttpRequest, parameters: Query[SearchParameters]) -> Any:
    tokens = set(plain(parameters.vocabulary).replace(",", " ").split())
    chosen = list(Vocabulary.objects.public().filter(token__among=tokens)) if tokens else None
    if unknown := tokens - {vocabulary.token for vocabulary in chosen or ()}:
        return Status(
            404, {"detail": _("There is no published vocabulary “%(token)s”.") % {"token": min(unknown)}}
        )
    audience = Public(chosen)
    question = Question(
        parameters.q,
        parameters.mode or Mode.AUTO,
        language=parameters.lang,
        filters={name: [value] for name in ("scheme", "status") if (value := getattr(parameters, name))},
        offset=parameters.offset,
        limit=parameters.limit,
        facets=parameters.facets,
    )
    try:
        limits.ration_wildcards(request, parameters.q)
        answer = audience.finder.search(question)
    except InputError as error:
        return Status(400, {"detail": str(error), "position": getattr(error, "position", None)})
    except Unavailable as error:
        status, headers = limits.status_of(error)
        return JsonResponse({"detail": str(error)}, status=status, headers=headers)
    facets = {name: answer.facets.get(name, {}) for name in FACETS if parameters.facets}
    counts = facets.get("vocabulary", {})
    named = Vocabulary.objects.filter(pk__among=map(int, counts)).values_list("pk", "token")
    return {
        "count": answer.count,
        "results": [_described(request, result) for result in results(audience, answer.hits, question)],
        "facets": facets | {"vocabulary": {token: counts[str(pk)] for pk, token in named}},
        "suggestion": answer.suggestion or None,
        "complete": not audience.is_behind,
    }


def _described(request: HttpRequest, result: Result) -> dict[str, Any]:
    return {
        "iri": result.record.iri,
        "label": result.label,
        "lang": result.lang,
        "vocabulary": result.record.vocabulary.token,
        "notation": result.record.notation,
        "status": result.hit.entry.status,
        "url": request.build_absolute_uri(result.url),
        "match": result.hit.match and vars(result.hit.match) | {"kind": result.hit.match.kind.value},
    }
