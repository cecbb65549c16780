"""The list of merged concepts, work on many at once, and the tasks that hand it out."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from registry import policies
from registry.errors import InputError, Refused
from registry.metathesaurus.actions import parts, projects
from registry.metathesaurus.models import Member, Part, Project
from registry.metathesaurus.policies import can_curate, can_lead, can_review
from registry.models import User
from registry.store.snapshot import Snapshot
from workflows import notifications
from workflows.metathesaurus import rounds
from workflows.screens.access import FORM, POST, Request, back, page_of
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.metathesaurus.filters import ConceptFilter
from workflows.screens.metathesaurus.inbox import concepts_url
from workflows.screens.parameters import number, numbers


class BulkForm(forms.Form):
    scope = forms.ChoiceField(choices=[("ticked", ""), ("all", "")])
    which = forms.ChoiceField(
        label=_("Part"), required=False, choices=[("", _("All that need review")), *Part.choices]
    )
    note = forms.CharField(label=_("Note or feedback"), required=False)
    assignee = forms.ModelChoiceField(User.objects.none(), label=_("Person"), required=False)
    due = forms.DateField(label=_("Due date"), required=False, widget=forms.DateInput({"type": "date"}))

    def __init__(self, data: Any, project: Project, **options: Any) -> None:
        super().__init__(data, **options)
        members = project.vocabulary.organization.members.filter(is_active=True)
        people = members | User.objects.filter(pk__in=[expert.pk for expert in rounds.experts(project)])
        self.fields["assignee"].queryset = people.order_by("username")  # type: ignore[attr-defined]


@project_screen()
def listing(request: Request, project: Project) -> HttpResponse:
    form = ConceptFilter(request.GET, project)
    members = (
        Member.objects.defer("links", "notes").prefetch_related("source__vocabulary").order_by("source__rank")
    )
    page = page_of(request, form.concepts().prefetch_related(Prefetch("members", members)))
    if project.classification:
        names = Snapshot.released(project.classification).find(
            {iri for c in page for iri in c.categories or ()}
        )
        for concept in page:
            concept.category_names = [names.get(iri, iri) for iri in concept.categories or ()]
    bulk = BulkForm(None, project, initial={"which": request.GET.get("part")})
    return show(request, project, "concepts", "meta-concepts", form=form, page=page, bulk=bulk)


@project_screen(POST)
def bulk(request: Request, project: Project) -> HttpResponse:
    """Acts on the ticked concepts, or on all that the filter in the address matches."""
    user, action = request.user, request.POST.get("action")
    allow = {"submit": can_curate, "assign": can_lead}.get(action or "", can_review)
    policies.require(allow(user, project) or (action == "assign" and policies.is_authority(user)))
    form = BulkForm(request.POST, project)
    if not form.is_valid():
        raise InputError(" ".join(str(message) for errors in form.errors.values() for message in errors))
    given = form.cleaned_data
    if given["scope"] == "all":
        concepts = ConceptFilter(request.GET, project).concepts()
    else:
        concepts = project.concepts.filter(pk__in=numbers(request.POST.getlist("concept")))
    if not concepts.exists():
        raise Refused(gettext("No concept is selected."))
    every = Part.required(project) if action == "submit" else list(Part)
    chosen = [Part(given["which"])] if given["which"] else every

    if action == "assign":
        if not (given["which"] and given["assignee"]):
            raise Refused(gettext("Choose the part and the person."))
        task = projects.assign(
            user, project, concepts, chosen[0], given["assignee"], given["note"], given["due"]
        )
        news = gettext_noop("You have a new task in “%(title)s”.")
        url = concepts_url(project, task=task.pk, part=task.part)
        notifications.notify([task.assignee], news, {"title": str(project)}, url)
        messages.success(
            request, gettext("The task has been given to %(person)s.") % {"person": task.assignee}
        )
    elif action == "submit":
        count = parts.submit(user, project, concepts, chosen)
        messages.success(request, gettext("Parts sent for review: %(count)s") % {"count": count})
    elif action in ("pass", "redo"):
        count = parts.review(user, project, concepts, chosen, action == "pass", given["note"])
        if not count:
            raise Refused(gettext("None of these parts is waiting for your review."))
        messages.success(request, gettext("Parts reviewed: %(count)s") % {"count": count})
    return back(request)


@project_screen(FORM)
def tasks(request: Request, project: Project) -> HttpResponse:
    if request.method == "POST":
        task = get_object_or_404(project.tasks, pk=number(request.POST, "task"))
        projects.close_task(request.user, task)
        return back(request)
    page = page_of(request, project.tasks.select_related("assignee").order_by("closed", "-pk"), 25)
    return show(request, project, "tasks", "meta-tasks", page=page)
