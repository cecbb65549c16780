"""The public search page, and the type-ahead of its search box."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import get_language

from publishing.finding.page import SearchPage, parameter
from publishing.finding.results import Result, results
from publishing.http import public
from registry.errors import InputError, Unavailable
from registry.models import Vocabulary
from search.audiences import Audience, Public
from search.finder import Question

SUGGESTED = 10


def _chosen(request: HttpRequest) -> tuple[Public, Vocabulary | None]:
    if token := parameter(request, "vocabulary"):
        vocabulary = get_object_or_404(Vocabulary.objects.public(), token=token)
        return Public([vocabulary]), vocabulary
    return Public(), None


@public
def search(request: HttpRequest) -> HttpResponse:
    return SearchPage(request, *_chosen(request)).render("publishing/finding/search.html")


@public
def suggest(request: HttpRequest) -> JsonResponse:
    audience, vocabulary = _chosen(request)
    return suggestions(request, audience, vocabulary, lambda result: result.url)


def suggestions(
    request: HttpRequest, audience: Audience, vocabulary: Vocabulary | None, url: Callable[[Result], str]
) -> JsonResponse:
    reading = parameter(request, "lang") or get_language() or ""
    question = Question(parameter(request, "q"), reading=reading, limit=SUGGESTED)
    try:
        hits = audience.finder.complete(question)
    except (InputError, Unavailable) as error:
        return JsonResponse(
            {"results": [], "error": str(error)}, status=400 if isinstance(error, InputError) else 503
        )
    offered = [
        {
            "iri": result.record.iri,
            "url": url(result),
            "label": result.label,
            "lang": result.lang,
            "heading": result.heading,
            "matched": result.hit.match.pieces() if result.via and result.hit.match else [],
            "status": result.status,
            "vocabulary": "" if vocabulary else result.record.vocabulary.title,
        }
        for result in results(audience, hits, question)
    ]
    return JsonResponse({"results": offered})
