"""What the public search page and the workspace's have in common."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from publishing.finding import limits
from publishing.finding.results import STATUSES, add_parents, results
from publishing.pages.languages import language_name
from registry.errors import InputError, Unavailable
from registry.models import Vocabulary
from registry.rdf.terms import local_name
from registry.store.forms import plain
from search.analysis import language_key
from search.audiences import Audience
from search.backends.base import WINDOW
from search.finder import Answer, Question
from search.modes import Mode
from search.syntax import QueryError

PAGE_SIZE = 20
_FACET_LENGTH, _OPEN_LENGTH = 40, 8
MODES = {
    Mode.AUTO: gettext_lazy("Best match"),
    Mode.EXACT: gettext_lazy("Exactly this"),
    Mode.PREFIX: gettext_lazy("Begins with"),
    Mode.FUZZY: gettext_lazy("Allow typos"),
    Mode.BOOLEAN: gettext_lazy("AND, OR, NOT"),
}


class Choice(NamedTuple):
    label: str
    count: int  # type: ignore[assignment]
    url: str
    chosen: bool


@dataclass
class Facet:
    title: str
    choices: list[Choice]

    @property
    def first(self) -> list[Choice]:
        return self.choices[:_OPEN_LENGTH]

    @property
    def rest(self) -> list[Choice]:
        return self.choices[_OPEN_LENGTH:]


def parameter(request: HttpRequest, name: str) -> str:
    return plain(request.GET.get(name, "")).strip()


class SearchPage:
    """`lang` is the language to read in, as on every page. `language` is the one to search in."""

    def __init__(self, request: HttpRequest, audience: Audience, vocabulary: Vocabulary | None) -> None:
        self.request = request
        self.audience = audience
        self.vocabulary = vocabulary
        self.reading = parameter(request, "lang")
        self.headers: dict[str, str] = {}
        self.statuses: Mapping[str, Any] = STATUSES
        number, mode = parameter(request, "page"), parameter(request, "mode")
        self.number = min(max(int(number[:9]), 1), WINDOW // PAGE_SIZE) if number.isdecimal() else 1
        self.question = Question(
            parameter(request, "q"),
            Mode(mode) if mode in MODES else Mode.AUTO,
            language=parameter(request, "language"),
            reading=self.reading or get_language() or "",
            filters={name: [value] for name in ("scheme", "status") if (value := parameter(request, name))},
            offset=(self.number - 1) * PAGE_SIZE,
            limit=PAGE_SIZE,
            facets=True,
        )

    def answer(self) -> Answer:
        return self.audience.finder.search(self.question)

    def render(self, template: str) -> HttpResponse:
        context, status = self._context()
        body = render_to_string(template, context | {"search": self}, self.request)
        return HttpResponse(body, status=status, headers=self.headers)

    def _context(self) -> tuple[dict[str, Any], int]:
        context: dict[str, Any] = {
            "question": self.question,
            "modes": MODES.items(),
            "vocabulary": self.vocabulary,
        }
        if not self.question.text:
            return context, 200
        try:
            limits.ration_wildcards(self.request, self.question.text)
            answer = self.answer()
        except QueryError as error:
            return context | {"error": error, "place": error.pieces()}, 400
        except InputError as error:
            return context | {"error": error}, 400
        except Unavailable as error:
            status, self.headers = limits.status_of(error)
            return context | {"error": error}, status
        found = results(self.audience, answer.hits, self.question, self.reading)
        add_parents(self.audience, found)
        return context | {
            "answer": answer,
            "results": found,
            "facets": [facet for facet in self._facets(answer) if facet.choices],
            "page": Paginator(range(min(answer.count, WINDOW)), PAGE_SIZE).get_page(self.number),
            "is_behind": self.audience.is_behind,
        }, 200

    def _facets(self, answer: Answer) -> list[Facet]:
        def top(name: str) -> dict[str, int]:
            ranked = sorted(answer.facets.get(name, {}).items(), key=lambda item: (-item[1], item[0]))
            return dict(ranked[:_FACET_LENGTH])

        counts = top("vocabulary")
        rows = Vocabulary.objects.filter(pk__among=map(int, counts)).values_list("pk", "token", "title")
        named = {str(pk): (token, title) for pk, token, title in rows}
        titles = dict(named.values()) | (
            {self.vocabulary.token: self.vocabulary.title} if self.vocabulary else {}
        )
        schemes = top("scheme")
        names = self.audience.scheme_names(
            schemes, answer.facets.get("vocabulary", ()), self.question.reading
        )
        return [
            self._facet(
                "vocabulary", _("Vocabulary"), {named[key][0]: n for key, n in counts.items()}, titles.get
            ),
            self._facet("language", _("Language"), top("language"), language_name),
            self._facet("scheme", _("Concept scheme"), schemes, lambda iri: names.get(iri, local_name(iri))),
            self._facet("status", _("Status"), top("status"), self.statuses.get),
        ]

    def _facet(self, name: str, title: str, counts: dict[str, int], label: Callable[[str], Any]) -> Facet:
        """Following a choice narrows the search to it; following the chosen one widens the search again."""
        chosen = parameter(self.request, name)
        if chosen and name == "language":
            chosen = language_key(chosen)
        choices = []
        for value, count in ({chosen: counts.get(chosen, 0)} if chosen else counts).items():
            query = self.request.GET.copy()
            for dropped in ("page", name):
                query.pop(dropped, None)
            if not chosen:
                query[name] = value
            choices.append(Choice(str(label(value) or value), count, f"?{query.urlencode()}", bool(chosen)))
        return Facet(title, choices)
