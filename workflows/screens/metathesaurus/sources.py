"""Picking and ranking sources; and one source's selection, mapping and review."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qc.metathesaurus import Merge, SourceFacts, repeated_source
from registry import policies
from registry.errors import InputError
from registry.metathesaurus.actions import sources
from registry.metathesaurus.models import Project, Source, Step, Verdict
from registry.metathesaurus.policies import can_curate, can_lead, can_review
from registry.metathesaurus.properties import STANDARD, Proposal
from registry.metathesaurus.selection import Selection
from registry.models import Kind, Vocabulary
from registry.rdf.namespaces import PREFIXES, shorten
from workflows.metathesaurus import rounds
from workflows.screens.access import FORM, POST, Request, back, page_of
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.parameters import number, numbers, query
from workflows.screens.widgets import Picker

_OFFERED = 50
_REGISTRATION = (
    *("title", "abbreviation", "organization", "description", "subject", "community"),
    *("licence", "language", "namespace", "url"),
)


class SelectionForm(forms.Form):
    release = forms.TypedChoiceField(label=_("Release"), coerce=int)
    schemes = forms.MultipleChoiceField(
        label=_("Only these schemes"), required=False, widget=forms.CheckboxSelectMultiple
    )
    branches = forms.MultipleChoiceField(
        label=_("Only these branches"), required=False, widget=forms.CheckboxSelectMultiple
    )
    branch = forms.CharField(
        label=_("Add a branch"), required=False, help_text=_("A concept, with all below it.")
    )
    languages = forms.MultipleChoiceField(
        label=_("Only these languages"), required=False, widget=forms.CheckboxSelectMultiple
    )
    deprecated = forms.BooleanField(label=_("Take deprecated concepts too"), required=False)
    field = forms.CharField(label=_("Subject field"), required=False, max_length=200)

    def __init__(self, data: Any, source: Source) -> None:
        selected, snapshot, vocabulary = source.selected, source.snapshot, source.vocabulary
        super().__init__(data, initial={**vars(selected), "release": source.release, "field": source.field})
        self.source = source
        known = snapshot.find([*selected.schemes, *selected.branches])
        schemes = {record.iri: str(record) for record in snapshot.records().filter(kind=Kind.SCHEME)}
        tags = vocabulary.releases.get(number=source.release).statistics["languages"]
        choices = {
            "release": {number: number for number in range(vocabulary.release_number, 0, -1)},
            "schemes": {iri: iri for iri in selected.schemes} | schemes,
            "branches": {iri: str(known.get(iri, iri)) for iri in selected.branches},
            "languages": {tag: tag for tag in sorted({*tags, *selected.languages}) if tag[:1].isalpha()},
        }
        for name, offered in choices.items():
            if offered:
                self.fields[name].choices = offered  # type: ignore[attr-defined]
            else:
                del self.fields[name]
        self.fields["branch"].widget = Picker("meta-pick-released", vocabulary.pk, source.release)

    def clean_branch(self) -> str:
        iri = self.cleaned_data["branch"]
        if iri and not self.source.snapshot.concepts().filter(iri=iri).exists():
            raise forms.ValidationError(_("Pick a concept from the list that appears as you type."))
        return iri

    def selection(self) -> Selection:
        values = self.cleaned_data
        branches = list(dict.fromkeys(filter(None, [*values.get("branches", ()), values["branch"]])))
        return Selection(
            values.get("schemes", []), branches, values.get("languages", []), values["deprecated"]
        )


class VerdictForm(forms.Form):
    selection = forms.ChoiceField(
        label=_("The selection"), choices=Verdict.choices[1:], widget=forms.RadioSelect
    )
    mapping = forms.ChoiceField(label=_("The mapping"), choices=Verdict.choices[1:], widget=forms.RadioSelect)
    feedback = forms.CharField(
        label=_("What has to be redone"), required=False, widget=forms.Textarea({"rows": 3})
    )


@project_screen(FORM)
def listing(request: Request, project: Project) -> HttpResponse:
    published = Vocabulary.objects.public().exclude(pk=project.vocabulary_id)
    if request.method == "POST":
        policies.require(can_lead(request.user, project))
        picked = published.filter(pk__in=numbers(request.POST.getlist("vocabulary")))
        if not picked:
            raise InputError(gettext("Tick the vocabularies to add."))
        with transaction.atomic():
            for vocabulary in picked:
                sources.add(request.user, project, vocabulary)
        return redirect("workspace:meta-sources", project.pk)
    chosen = list(project.ranked_sources().defer("proposals", "completeness"))
    if text := query(request):
        published = published.filter(
            Q(title__icontains=text)
            | Q(abbreviation__icontains=text)
            | Q(subject__icontains=text)
            | Q(token=text)
        )
    repeated = repeated_source(Merge([SourceFacts(source.origin) for source in chosen]))
    return show(
        request,
        project,
        "sources",
        "meta-sources",
        page=page_of(request, chosen, 100),
        warnings=[finding.text() for finding in repeated],
        offered=published.select_related("organization")[:_OFFERED],
        more=published.count() > _OFFERED,
        picked={source.vocabulary_id for source in chosen},
        q=text,
    )


def _source(project: Project, pk: int) -> Source:
    source = get_object_or_404(project.ranked_sources(), pk=pk)
    source.project = project
    return source


@project_screen(POST)
def change(request: Request, project: Project, pk: int, name: str) -> HttpResponse:
    source = _source(project, pk)
    if name == "remove":
        sources.remove(request.user, source)
    elif name == "rank":
        sources.rank(request.user, source, number(request.POST, "rank") or source.rank)
    elif name == "latest":
        with transaction.atomic():
            if project.step != Step.SELECT:
                rounds.reopen(request.user, project)
            sources.select(request.user, source, source.selected, source.vocabulary.release_number)
        return redirect("workspace:meta-sources", project.pk)
    else:
        raise Http404
    return back(request)


@project_screen(FORM)
def detail(request: Request, project: Project, pk: int) -> HttpResponse:
    source, user = _source(project, pk), request.user
    proposals = [Proposal(*stored) for stored in source.proposals or ()]
    sent = request.POST.get("form", "") if request.method == "POST" else None
    allow = {"selection": can_lead, "verdict": can_review}.get(sent or "", can_curate)
    policies.require(sent is None or allow(user, project))
    selection = SelectionForm(request.POST if sent == "selection" else None, source)
    verdicts = {"selection": source.selection_verdict, "mapping": source.mapping_verdict}
    verdict = VerdictForm(request.POST if sent == "verdict" else None, initial=verdicts)

    if selection.is_valid():
        sources.select(
            user, source, selection.selection(), *map(selection.cleaned_data.get, ("release", "field"))
        )
        messages.success(request, _("The selection has been saved."))
        return redirect("workspace:meta-sources", project.pk)
    if sent == "mapping":
        posted = {
            name.removeprefix("property:"): str(value)
            for name, value in request.POST.items()
            if "property:" in name
        }
        sources.map_properties(user, source, posted)
        messages.success(request, _("The mapping has been saved."))
        return redirect("workspace:meta-sources", project.pk)
    if verdict.is_valid():
        given = verdict.cleaned_data
        rounds.review_source(
            user, source, Verdict(given["selection"]), Verdict(given["mapping"]), given["feedback"]
        )
        if following := rounds.unreviewed(project).first():
            return redirect("workspace:meta-source", project.pk, following.pk)
        messages.success(request, _("All the sources have been reviewed."))
        return redirect("workspace:metathesaurus", project.pk)

    prefixes, selected = {**PREFIXES, **source.vocabulary.prefixes}, source.selected
    named = source.snapshot.find([*selected.schemes, *selected.branches])
    field = Vocabulary._meta.get_field
    return show(
        request,
        project,
        "source",
        "meta-sources",
        source=source,
        selection=selection,
        verdict=verdict,
        awaits_verdict=project.step == Step.REVIEW and not all(verdicts.values()),
        schemes=[named.get(iri, iri) for iri in selected.schemes],
        branches=[named.get(iri, iri) for iri in selected.branches],
        rows=[
            (each, shorten(each.property, prefixes), source.mapping.get(each.property, ""))
            for each in proposals
        ],
        standard=[(target, gettext(label)) for target, label in STANDARD.items()],
        registration=[(field(name).verbose_name, getattr(source.vocabulary, name)) for name in _REGISTRATION],  # type: ignore[union-attr]
    )
