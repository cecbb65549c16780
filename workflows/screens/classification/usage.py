"""The use that other vocabularies make of a classification's categories."""

from collections import Counter
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from registry import policies
from registry.alignment.stored import reach
from registry.classification import usage
from registry.models import User, Vocabulary
from registry.store.snapshot import Snapshot
from workflows.addresses import concept_url
from workflows.screens.access import Request, page_of, screen
from workflows.screens.classification.charts import Chart
from workflows.screens.classification.forms import DEEPEST

CROWDED = 50
_LOADS = ((0, 0), (1, 1), (2, 5), (6, 10), (11, 20), (21, 50), (51, 100), (101, 500), (501, None))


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
def overview(request: Request, vocabulary: Vocabulary) -> HttpResponse:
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
    fullest = [iri for iri in sorted(categories, key=direct.__getitem__, reverse=True)[:10] if direct[iri]]
    records = snapshot.find([*page, *fullest])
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
