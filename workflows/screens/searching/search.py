"""Searching the working copies that a user may view."""

from dataclasses import replace

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404

from publishing.finding.page import SearchPage, parameter
from publishing.finding.views import suggestions
from registry import policies
from registry.models import State, Vocabulary
from search.audiences import Workspace
from search.backends.base import WINDOW
from search.fields import RECORD
from search.finder import Answer
from workflows.addresses import concept_url
from workflows.screens.access import Request, screen


class WorkspaceSearch(SearchPage):
    """Review states change in bulk and are not in the index: the database sorts the best matches by them."""

    sampled = 0

    def answer(self) -> Answer:
        self.statuses = dict(State.choices)
        finder, filters = self.audience.finder, dict(self.question.filters)
        chosen = filters.pop("status", [""])[0]
        question = replace(self.question, filters=filters)
        answer = finder.search(question)
        if not answer.count or answer.plan is None:
            return answer
        self.sampled = WINDOW if answer.count > WINDOW else 0
        by_state: dict[str, list[int]] = {}
        matches = self.audience.visible().filter(pk__among=finder.records(answer.plan, question))
        for pk, state, since in matches.values_list("pk", "state", "since"):
            status = State.PUBLISHED.value if state == State.QUALIFIED and since else state
            by_state.setdefault(status, []).append(pk)
        if chosen in by_state:
            answer = finder.run(answer.plan, replace(question, filters=filters | {RECORD: by_state[chosen]}))
        elif chosen:
            answer = Answer()
        answer.facets["status"] = {state: len(ids) for state, ids in by_state.items()}
        return answer


def _chosen(request: Request) -> tuple[Workspace, Vocabulary | None]:
    viewable = policies.viewable(request.user)
    if token := parameter(request, "vocabulary"):
        return Workspace(viewable.filter(token=token)), get_object_or_404(viewable, token=token)
    return Workspace(viewable), None


@screen(policies.has_role)
def search(request: Request) -> HttpResponse:
    return WorkspaceSearch(request, *_chosen(request)).render("workflows/searching/search.html")


@screen(policies.has_role)
def suggest(request: Request) -> JsonResponse:
    return suggestions(
        request, *_chosen(request), lambda hit: concept_url(hit.record.vocabulary, hit.record.iri)
    )
