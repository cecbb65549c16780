"""Finding odd concepts by conditions that all must hold; exporting them, or handing them to someone."""

from collections import Counter
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qc import odd
from qc.catalogue import declared
from qc.models import CheckSettings
from qc.runs import findings_about, whole_runs
from registry import policies
from registry.actions import assigning
from registry.errors import Refused
from registry.models import Assignment, Kind, Record, User, Vocabulary
from registry.models.vocabularies import validate_language
from workflows import notifications
from workflows.screens import tables
from workflows.screens.access import FORM, Request, page_of, screen
from workflows.screens.filters import ConceptFilter
from workflows.screens.tasks.forms import HolderForm
from workflows.screens.widgets import bound_field

_FAULTS = [
    ("", _("Any")),
    (odd.MISSING, _("Missing")),
    (odd.GARBLED, _("Garbled")),
    (f"{odd.MISSING} {odd.GARBLED}", _("Missing or garbled")),
]


class OddFilter(ConceptFilter):
    scheme = forms.ChoiceField(label=_("In the scheme"), required=False)
    min_terms = bound_field(_("Terms, at least"))
    max_terms = bound_field(_("Terms, at most"))
    min_categories = bound_field(_("Categories, at least"))
    max_categories = bound_field(_("Categories, at most"))
    definition = forms.ChoiceField(label=_("Definition"), required=False, choices=_FAULTS)
    translation = forms.ChoiceField(label=_("Translation"), required=False, choices=_FAULTS)
    language = forms.CharField(
        label=_("Language of the translation"), required=False, validators=[validate_language]
    )
    check = forms.MultipleChoiceField(
        label=_("Found by these checks"), required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, data: Any, vocabulary: Vocabulary) -> None:
        super().__init__(data, vocabulary)
        self.settings, self.run = CheckSettings.of(vocabulary), whole_runs(vocabulary).first()
        results = (
            [r for r in self.run.results if r["count"] or r["name"] in data.getlist("check")]
            if self.run
            else []
        )
        schemes = self.snapshot.records().filter(kind=Kind.SCHEME).order_by("sort_key")[:500]
        self.fields["check"].choices = [(r["name"], gettext(declared(r["name"]).title)) for r in results]  # type: ignore[attr-defined]
        self.fields["scheme"].choices = [("", _("Any")), *((s.iri, str(s)) for s in schemes)]  # type: ignore[attr-defined]
        self.fields["language"].widget.attrs["placeholder"] = self.settings.translation_language
        self.fields["kind"].widget = forms.HiddenInput()
        for name in ("min_categories", "max_categories"):
            if not self.settings.classification and not data.get(name):
                self.fields[name].widget = forms.HiddenInput()

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("translation") and not (given.get("language") or self.settings.translation_language):
            self.add_error("language", _("Give the language, such as zh."))
        for name in ("min_categories", "max_categories"):
            if given.get(name) is not None and not self.settings.classification:
                self.add_error(
                    name, _("The registration authority must first name a classification in the settings.")
                )

    @cached_property
    def categories(self) -> Counter[int]:
        return (
            odd.category_counts(self.snapshot, self.settings) if self.settings.classification else Counter()
        )

    def narrow(self, records: QuerySet[Record]) -> QuerySet[Record]:
        """The conditions that read each concept come last, when the fewest are left."""
        given, records = self.cleaned_data, super().narrow(records)
        for name, lookup in (("min_terms", "term_count__gte"), ("max_terms", "term_count__lte")):
            if given[name] is not None:
                records = records.filter(**{lookup: given[name]})
        if given["scheme"]:
            records = records.filter(odd.members_of(self.snapshot, given["scheme"]))
        for check in given["check"]:
            assert self.run
            records = odd.found_by(records, self.run, check)
        if (given["min_categories"], given["max_categories"]) != (None, None):
            records = odd.with_categories(
                records, self.categories, given["min_categories"], given["max_categories"]
            )
        if given["translation"]:
            language = given["language"] or self.settings.translation_language
            records = odd.with_translation(records, language, set(given["translation"].split()))
        if given["definition"]:
            records = odd.with_definition(records, self.snapshot, set(given["definition"].split()))
        return records

    def matching(self) -> QuerySet[Record]:
        return self.apply(self.snapshot.records())


@screen(policies.can_view)
def listing(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = OddFilter(request.GET, vocabulary)
    page = page_of(request, form.matching())
    findings = findings_about(vocabulary, [record.iri for record in page])
    context = {
        "vocabulary": vocabulary,
        "form": form,
        "can_hand_over": can_hand_over(request.user, vocabulary),
        "page": page,
        "rows": [(record, form.categories[record.pk], findings.get(record.iri, [])) for record in page],
    }
    return render(request, "workflows/quality/odd.html", context)


def _valid_filter(request: Request, vocabulary: Vocabulary) -> OddFilter:
    form = OddFilter(request.GET, vocabulary)
    if not form.is_valid():
        raise Refused(gettext("The filter is not valid. Go back and correct it."))
    return form


@screen(policies.can_view)
def export(request: Request, vocabulary: Vocabulary) -> HttpResponseBase:
    form = _valid_filter(request, vocabulary)
    headings = ["IRI", _("Label"), _("Notation"), _("State"), _("Terms"), _("Categories")]
    rows = (
        [r.iri, str(r), r.notation, r.status.label, r.term_count, form.categories[r.pk]]
        for r in form.matching().iterator(2000)
    )
    return tables.send(f"{vocabulary.token}-concepts", request.GET.get("format", "xlsx"), headings, rows)


class TaskForm(HolderForm):
    note = forms.CharField(label=_("What to do"), required=False, widget=forms.Textarea({"rows": 3}))


def can_hand_over(user: User, vocabulary: Vocabulary) -> bool:
    return assigning.can_assign(user, vocabulary, Assignment.Work.CHECK)


@screen(can_hand_over, FORM)
def hand_over(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    iris = list(_valid_filter(request, vocabulary).matching().values_list("iri", flat=True))
    if not iris:
        raise Refused(gettext("Nothing matches the filter."))
    form = TaskForm(request.POST or None, request.user, vocabulary, Assignment.Work.CHECK)
    if form.is_valid():
        task = assigning.assign(
            request.user, vocabulary, Assignment.Work.CHECK, iris=iris, **form.cleaned_data
        )
        notifications.tell_of_task(task)
        return redirect("workspace:task", vocabulary.token, task.pk)
    context = {"vocabulary": vocabulary, "count": len(iris), "form": form}
    return render(request, "workflows/quality/hand_over.html", context)
