"""The door of a project's screens, and the frame that they share."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from registry import policies
from registry.metathesaurus.actions.base import CURATING_STEPS
from registry.metathesaurus.models import Part, Project
from registry.metathesaurus.policies import can_curate, can_lead, can_review, viewable
from workflows.screens.access import GET, Request, View, screen

TABS = {
    "metathesaurus": _("Overview"),
    "meta-sources": _("Sources"),
    "meta-terms": _("Term base"),
    "meta-concepts": _("Concepts"),
    "meta-doubts": _("Doubtful merges"),
    "meta-tasks": _("Tasks"),
    "meta-findings": _("Findings"),
    "meta-reports": _("Reports"),
    "meta-rules": _("Rules"),
}


def project_screen(methods: Sequence[str] = GET) -> Callable[[View], View]:
    """The view gets `project`, which is not found unless the user may see it. Actions check the rest."""

    def decorate(view: View) -> View:
        @wraps(view)
        def found(request: Request, project: int, **arguments: Any) -> HttpResponseBase:
            return view(request, get_object_or_404(viewable(request.user), pk=project), **arguments)

        return screen(policies.has_role, methods)(found)

    return decorate


def show(request: Request, project: Project, template: str, tab: str, **context: Any) -> HttpResponse:
    user, is_open = request.user, project.step in CURATING_STEPS
    rights = {
        "lead": can_lead(user, project),
        "map": can_curate(user, project),
        "curate": is_open and can_curate(user, project),
        "review": is_open and can_review(user, project),
        "assign": can_lead(user, project) or policies.is_authority(user),
        "govern": policies.is_authority(user),
        "see_result": policies.can_view(user, project.vocabulary),
    }
    tabs = [(label, f"workspace:{route}", route == tab) for route, label in TABS.items()]
    frame = {"project": project, "may": rights, "tabs": tabs, "all_parts": list(Part)}
    return render(request, f"workflows/metathesaurus/{template}.html", frame | context)
