"""Statistics of the working copy, and of the use that other vocabularies make of its categories."""

from collections import Counter
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from registry import policies
from registry.alignment.stored import reach
from registry.classification import statistics, usage
from registry.classification.statistics import Figures, Selection
from registry.models import State, User, Vocabulary
from registry.store.snapshot import Snapshot
from workflows.screens.access import Request, page_of, screen
from workflows.screens.classification.charts import Chart
from workflows.screens.classification.forms import DEEPEST, date_field
from workflows.templatetags.workspace import concept_url

_ROWS, _OFFERED = 40, 200
CROWDED = 50
_LOADS = ((0, 0), (1, 1), (2, 5), (6, 10), (11, 20), (21, 50), (51, 100), (101, 500), (501, None))


class SelectionForm(forms.Form):
    field = forms.CharField(label=gettext_lazy("Field"), required=False, widget=forms.Select)
    level = forms.IntegerField(label=gettext_lazy("Level"), required=False, min_value=1, max_value=DEEPEST)
    start = date_field(gettext_lazy("From"))
    end = date_field(gettext_lazy("Until"))

    def clean(self) -> None:
        start, end = self.cleaned_data.get("start"), self.cleaned_data.get("end")
        if start and end and end < start:
            self.add_error("end", _("The last day cannot come before the first."))


@screen(policies.can_view)
def overview(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot, form = Snapshot.working(vocabulary), SelectionForm(request.GET)
    selection = Selection(**form.cleaned_data) if form.is_valid() else Selection()
    figures = statistics.count(snapshot, selection)
    shown = sorted(figures.fields, key=lambda field: -figures.fields[field].total())
    offered = [field for field, _count in figures.all_fields.most_common(_OFFERED)]
    names = _field_names(snapshot, {*offered, *shown[:_ROWS], selection.field} - {""})
    form.fields["field"].widget.choices = [("", _("Any")), *names.items()]
    states = {state.value: state.label for state in State if figures.states[state.value]}
    work = {kind: _(caption) for kind, caption in statistics.WORK.items()}
    fields = [(name, "", figures.fields[field]) for field, name in names.items() if field in shown[:_ROWS]]
    if others := shown[_ROWS:]:
        label = _("Other fields (%(count)s)") % {"count": f"{len(others):,}"}
        fields.append((label, "", _together(figures.fields[field] for field in others)))
    people = sorted(figures.people.items(), key=lambda item: -item[1].total())
    context = {
        "vocabulary": vocabulary,
        "form": form,
        "figures": figures,
        "is_dated": selection.start or selection.end,
        "by_level": Chart.of(states, _levels(figures)),
        "by_field": Chart.of(states, fields),
        "by_state": Chart.of(
            states, ((label, "", {key: figures.states[key]}) for key, label in states.items())
        ),
        "by_period": Chart.of(work, ((period, "", counts) for period, counts in figures.periods().items())),
        "by_person": Chart.of(work, ((person, "", counts) for person, counts in people)),
    }
    return render(request, "workflows/classification/statistics.html", context)


def _together(counts: Any) -> Counter[str]:
    total: Counter[str] = Counter()
    for count in counts:
        total.update(count)
    return total


def _levels(figures: Figures) -> list[tuple[str, str, Counter[str]]]:
    levels = sorted(figures.levels)
    rows = [(str(level), "", figures.levels[level]) for level in levels[:_ROWS]]
    if deeper := levels[_ROWS:]:
        rows.append((f"{deeper[0]}–{deeper[-1]}", "", _together(figures.levels[level] for level in deeper)))
    return rows


def _field_names(snapshot: Snapshot, fields: set[str]) -> dict[str, str]:
    """Letters first, then top categories in their order."""
    tops = snapshot.concepts().filter(iri__among=fields).order_by("sort_key")
    names = {top.iri: f"{top.notation} {top}".strip() for top in tops}
    return {field: field for field in sorted(fields - names.keys())} | names


class UseForm(forms.Form):
    thesaurus = forms.ModelChoiceField(
        Vocabulary.objects.none(),
        label=gettext_lazy("Concepts of"),
        required=False,
        to_field_name="token",
        empty_label=gettext_lazy("All vocabularies"),
    )
    show = forms.ChoiceField(
        label=gettext_lazy("Show"),
        required=False,
        choices=[
            ("", gettext_lazy("All categories")),
            ("used", gettext_lazy("In use")),
            ("empty", gettext_lazy("Empty")),
            ("overloaded", gettext_lazy("Overloaded")),
        ],
    )
    level = forms.IntegerField(label=gettext_lazy("Level"), required=False, min_value=1, max_value=DEEPEST)
    most = forms.IntegerField(
        label=gettext_lazy("Overloaded above"),
        required=False,
        min_value=0,
        widget=forms.NumberInput({"placeholder": CROWDED}),
    )

    def __init__(self, data: Any, user: User, vocabulary: Vocabulary) -> None:
        super().__init__(data)
        self.fields["thesaurus"].queryset = reach.readable(user).exclude(pk=vocabulary.pk)  # type: ignore[attr-defined]


@screen(policies.can_view)
def use(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot, form = Snapshot.working(vocabulary), UseForm(request.GET, request.user, vocabulary)
    chosen = form.cleaned_data if form.is_valid() else {}
    found = usage.measure(request.user, snapshot, chosen.get("thesaurus"))
    most = CROWDED if chosen.get("most") is None else chosen["most"]
    levels, direct = found.hierarchy.levels, found.direct
    categories = [iri for iri in found.categories if chosen.get("level") in (None, levels[iri])]
    groups = {
        "": categories,
        "used": [iri for iri in categories if found.within[iri]],
        "empty": [iri for iri in categories if not found.within[iri]],
        "overloaded": sorted((iri for iri in categories if direct[iri] > most), key=lambda iri: -direct[iri]),
    }
    page = page_of(request, groups[chosen.get("show", "")], 100)
    records, fullest = (
        snapshot.find(page),
        [iri for iri in sorted(categories, key=direct.__getitem__, reverse=True)[:10] if direct[iri]],
    )
    records |= snapshot.find(fullest)
    loads = Counter(direct[iri] for iri in categories)
    spread = [
        (
            str(low) if low == high else f"{low}–{high}" if high else f"{low}+",
            "",
            {"count": sum(n for load, n in loads.items() if low <= load and (high is None or load <= high))},
        )
        for low, high in _LOADS
        if low <= max(loads, default=0)
    ]
    busiest = (
        (records[iri], concept_url(vocabulary, iri, "tree"), {"count": direct[iri]}) for iri in fullest
    )
    context = {
        "vocabulary": vocabulary,
        "form": form,
        "concepts": found.concepts,
        "counts": {name or "all": len(group) for name, group in groups.items()},
        "most": most,
        "spread": Chart.of({"count": _("Categories")}, spread),
        "fullest": Chart.of({"count": _("Concepts")}, busiest),
        "page": page,
        "rows": [(records[iri], levels[iri], direct[iri], found.within[iri]) for iri in page],
    }
    return render(request, "workflows/classification/use.html", context)
