"""The list of metathesauri; a project's overview, its rules, and the steps that move it on."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Count, Q
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry import policies
from registry.errors import Refused
from registry.metathesaurus.actions import projects
from registry.metathesaurus.models import Part, PartState, Project, Step
from registry.metathesaurus.policies import can_lead, viewable
from registry.metathesaurus.rules import ENTRY_RULES, PREFERENCES, Rules
from registry.models import Vocabulary
from registry.models.vocabularies import validate_language
from workflows import jobs
from workflows.metathesaurus import gates, rounds
from workflows.screens.access import FORM, POST, Request, page_of, screen
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.registration.forms import StartForm

_STEPS = {
    "sources": rounds.submit_sources,
    "mapping": rounds.submit_mapping,
    "reopen": rounds.reopen,
    "merge": rounds.merge_again,
    "check": rounds.run_checks,
    "finish": rounds.finish,
}
_CONTENT = ("min_terms", "max_terms", "min_categories", "max_categories", "definitions")
_TAG = _("A language tag, such as en or zh.")


class NewProjectForm(StartForm):
    language = forms.CharField(
        label=_("Language of preferred terms"), initial="en", help_text=_TAG, validators=[validate_language]
    )

    class Meta:
        model = Vocabulary
        fields = ["title", "token", "description", "namespace"]
        widgets = {"description": forms.Textarea({"rows": 3})}
        help_texts = {
            "namespace": _("Where the concepts' addresses begin. Leave it empty to use this registry's.")
        }


def _bound(label: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, required=False, min_value=0, max_value=1_000_000)


class RulesForm(forms.Form):
    exact_matches = forms.BooleanField(
        label=_("Merge concepts that a source says are exact matches"), required=False
    )
    preferred_terms = forms.BooleanField(
        label=_("Merge concepts that share a preferred term"), required=False
    )
    entry_terms = forms.ChoiceField(
        label=_("Concepts that share an entry term"),
        choices=lambda: [(k, gettext(v)) for k, v in ENTRY_RULES.items()],
    )
    languages = forms.CharField(
        label=_("Compare terms in these languages"),
        required=False,
        help_text=_("Language tags, with commas between them. Leave it empty for all."),
    )
    preference = forms.ChoiceField(
        label=_("Recommend as the preferred term"),
        choices=lambda: [(k, gettext(v)) for k, v in PREFERENCES.items()],
    )
    language = forms.CharField(label=_("Language of preferred terms"), help_text=_TAG)
    translation_language = forms.CharField(
        label=_("Language of translations"),
        required=False,
        help_text=_("With one, every translation needs review."),
    )
    classification = forms.ModelChoiceField(
        Vocabulary.objects.public(),
        label=_("Classification"),
        required=False,
        help_text=_("With one, every concept's classification needs review."),
    )
    definitions = forms.ChoiceField(
        label=_("Definitions"),
        required=False,
        choices=[
            ("", _("Optional")),
            ("distinct", _("Reviewed, and not repeated")),
            ("sourced", _("Reviewed, not repeated, and with a source")),
        ],
    )
    min_terms = _bound(_("Least number of terms in a concept"))
    max_terms = _bound(_("Greatest number of terms in a concept"))
    min_categories = _bound(_("Least number of categories"))
    max_categories = _bound(_("Greatest number of categories"))

    def __init__(self, data: Any, project: Project) -> None:
        own = {
            name: getattr(project, name)
            for name in ("lead", "language", "translation_language", "classification")
        }
        rules = project.merge_rules
        super().__init__(
            data, initial={**vars(rules), "languages": ", ".join(rules.languages), **project.content, **own}
        )
        members = project.vocabulary.organization.members.filter(is_active=True)
        self.fields["lead"] = forms.ModelChoiceField(members, label=_("Lead"), empty_label=None)

    def clean_languages(self) -> list[str]:
        tags = self.cleaned_data["languages"].replace(",", " ").replace("，", " ").lower().split()
        for tag in tags:
            validate_language(tag)
        return tags

    def clean(self) -> None:
        for least, most in (_CONTENT[:2], _CONTENT[2:4]):
            low, high = self.cleaned_data.get(least), self.cleaned_data.get(most)
            if low is not None and high is not None and low > high:
                self.add_error(most, _("The greatest number is below the least."))


@screen(policies.has_role)
def listing(request: Request) -> HttpResponse:
    found = viewable(request.user).annotate(source_count=Count("sources", filter=Q(sources__removed=False)))
    page = page_of(request, found.order_by("vocabulary__title", "pk"))
    context = {"page": page, "can_start": policies.is_submitter(request.user)}
    return render(request, "workflows/metathesaurus/listing.html", context)


@screen(policies.is_submitter, FORM)
def new(request: Request) -> HttpResponse:
    form = NewProjectForm(request.POST or None)
    if form.is_valid() and request.user.organization:
        try:
            project = rounds.begin(request.user, request.user.organization, **form.cleaned_data)
            return redirect("workspace:meta-sources", project.pk)
        except ValidationError as error:
            form.add_error(None, error.messages)
    return render(request, "workflows/metathesaurus/new.html", {"form": form})


def _progress(project: Project) -> list[dict[str, Any]]:
    cells = {f"{part}_{state}": Q(**{part.column: state}) for part in Part for state in PartState}
    counts = project.concepts.filter(active=True).aggregate(
        **{key: Count("pk", filter=q) for key, q in cells.items()}
    )
    required = Part.required(project)
    return [
        {
            "part": part,
            "required": part in required,
            "counts": [(s, counts[f"{part}_{s}"]) for s in PartState],
        }
        for part in Part
    ]


@project_screen()
def overview(request: Request, project: Project) -> HttpResponse:
    process, job = rounds.current(project), rounds.jobs_of(project).first()
    if job and job.arguments.get("process") != process.pk:
        job = None
    chosen = list(project.ranked_sources().defer("proposals", "mapping", "completeness"))
    progress = _progress(project)
    curating = project.step == Step.CURATE
    return show(
        request,
        project,
        "overview",
        "metathesaurus",
        process=process,
        job=job,
        job_is_visible=job and jobs.visible(request.user).filter(pk=job.pk).exists(),
        source_count=len(chosen),
        outdated=[source for source in chosen if source.is_outdated],
        to_redo=[source for source in chosen if "redo" in (source.selection_verdict, source.mapping_verdict)],
        term_count=project.terms.count(),
        concept_count=sum(count for _state, count in progress[0]["counts"]),
        doubt_count=project.doubts.filter(apart=False).count(),
        blocked=gates.blockers(project, project.level).count(),
        progress=progress,
        states=list(PartState),
        unfinished=curating
        and any(n for r in progress if r["required"] for s, n in r["counts"] if s != "approved"),
        submission=project.vocabulary.submissions.first(),
        changes=project.vocabulary.changes.all()[:15],
    )


@project_screen(POST)
def step(request: Request, project: Project, name: str) -> HttpResponse:
    if name not in _STEPS:
        raise Http404
    _STEPS[name](request.user, project)
    return redirect("workspace:meta-sources" if name == "reopen" else "workspace:metathesaurus", project.pk)


@project_screen(FORM)
def rules(request: Request, project: Project) -> HttpResponse:
    is_lead = can_lead(request.user, project)
    policies.require(is_lead or request.method != "POST")
    form = RulesForm(request.POST or None, project)
    if form.is_valid():
        values = form.cleaned_data
        chosen = Rules(**{name: values.pop(name) for name in vars(Rules())})
        content = {name: value for name in _CONTENT if (value := values.pop(name)) not in (None, "")}
        values |= {name: values[name].lower() for name in ("language", "translation_language")}
        try:
            projects.configure(request.user, project, chosen, content=content, **values)
            messages.success(request, _("The rules have been saved."))
            return redirect("workspace:metathesaurus", project.pk)
        except (ValidationError, Refused) as error:
            form.add_error(None, getattr(error, "messages", str(error)))
    return show(request, project, "rules", "meta-rules", form=form)
