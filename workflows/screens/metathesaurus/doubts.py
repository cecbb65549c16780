"""The queue of doubtful merges."""

from django.contrib import messages
from django.http import HttpResponse
from django.utils.translation import gettext

from registry import policies
from registry.errors import Refused
from registry.metathesaurus.actions import synonyms
from registry.metathesaurus.models import Member, Project
from registry.metathesaurus.policies import can_curate
from registry.metathesaurus.rules import DOUBTS
from registry.rdf.namespaces import SKOS
from registry.store.forms import plain
from workflows.screens.access import FORM, Request, back, page_of
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.parameters import number


@project_screen(FORM)
def queue(request: Request, project: Project) -> HttpResponse:
    if request.method == "POST":
        policies.require(can_curate(request.user, project))
        doubt = project.doubts.filter(pk=number(request.POST, "doubt")).first()
        if doubt is None:
            raise Refused(gettext("Someone has already decided on these two concepts."))
        together = request.POST.get("action") == "merge"
        synonyms.decide(request.user, doubt, together)
        message = (
            gettext("“%(one)s” and “%(other)s” are now one concept.")
            if together
            else gettext("“%(one)s” and “%(other)s” stay apart.")
        )
        messages.success(request, message % {"one": doubt.one, "other": doubt.other})
        return back(request)
    waiting = project.doubts.filter(apart=False).select_related("one", "other")
    if reason := plain(request.GET.get("reason", "")):
        waiting = waiting.filter(reason=reason)
    related = [
        f"{side}__{path}" for side in ("one", "other") for path in ("terms", "members__source__vocabulary")
    ]
    page = page_of(request, waiting.prefetch_related(*related), 20)
    members = [member for doubt in page for concept in doubt.pair for member in concept.members.all()]
    name_parents(members)
    reasons = [(key, gettext(text)) for key, text in DOUBTS.items()]
    return show(request, project, "doubts", "meta-doubts", page=page, reasons=reasons, reason=reason)


def name_parents(members: list[Member]) -> None:
    """Give each source concept `parents`: those of its parents that are in the term base."""
    wanted = {target for member in members for name, target in member.links if name == SKOS.broader}
    found = Member.objects.filter(source__in={member.source_id for member in members}, iri__among=wanted)
    known = {(parent.source_id, parent.iri): parent for parent in found.defer("links", "notes")}
    for member in members:
        keys = [(member.source_id, target) for name, target in member.links if name == SKOS.broader]
        member.__dict__["parents"] = [known[key] for key in keys if key in known]
