"""Statistics of the working copy: by level, field, state, period and person."""

from collections import Counter
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from registry import policies
from registry.classification import statistics
from registry.classification.statistics import Figures, Selection
from registry.models import State, Vocabulary
from registry.store.snapshot import Snapshot
from workflows.screens.access import Request, screen
from workflows.screens.classification.charts import Chart
from workflows.screens.classification.forms import DEEPEST, date_field

_ROWS, _OFFERED = 40, 200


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
