"""The filter for odd concepts of a metathesaurus. Its conditions combine with “and”."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qc.catalogue import declared
from registry.metathesaurus import trouble
from registry.metathesaurus.models import Concept, Member, Part, PartState, Project
from registry.metathesaurus.records import form_of
from registry.store.snapshot import Snapshot
from workflows.metathesaurus import content
from workflows.metathesaurus.gates import LEVELS
from workflows.screens.widgets import Picker, bound_field

COUNTS = {
    "term_count": _("Source terms"),
    "distinct_count": _("Distinct terms"),
    "form_count": _("Normalised forms"),
    "member_count": _("Source concepts"),
    "category_count": _("Categories"),
}
CONDITIONS: dict[str, tuple[Any, Callable[[Project], Q]]] = {
    "shares_term": (_("Shares a term with another concept"), trouble.sharing_a_term),
    "shares_form": (_("Shares a normalised form with another concept"), trouble.sharing_a_form),
    "ambiguous": (_("Has an ambiguous term"), trouble.with_ambiguous_terms),
    "across_fields": (_("Repeated across subject fields"), trouble.repeated_across_fields),
    "in_doubt": (_("In a doubtful merge"), trouble.in_doubt),
    "no_translation": (_("Has no translation"), lambda project: Q(translation="")),
    "no_definition": (_("Has no definition"), lambda project: Q(definition_key="")),
}
_ANY = ("", _("Any"))
_BASIC = ("q", "source", "part", "state")


class ConceptFilter(forms.Form):
    q = forms.CharField(label=_("Term or identifier"), required=False, max_length=200)
    source = forms.TypedChoiceField(label=_("Source"), required=False, coerce=int)
    part = forms.ChoiceField(label=_("Part"), required=False, choices=[_ANY, *Part.choices])
    state = forms.ChoiceField(
        label=_("State"), required=False, choices=[_ANY, ("to_do", _("To do")), *PartState.choices]
    )
    field = forms.ChoiceField(label=_("Subject field"), required=False)
    check = forms.ChoiceField(label=_("Found by the check"), required=False)
    task = forms.TypedChoiceField(label=_("In the task"), required=False, coerce=int)
    category = forms.CharField(label=_("In or below the category"), required=False)

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data)
        self.project = project
        sources = list(project.ranked_sources().defer("proposals", "mapping", "completeness"))
        choices: dict[str, list[Any]] = {
            "source": [(source.pk, str(source)) for source in sources],
            "field": [(name, name) for name in sorted({source.field for source in sources} - {""})],
            "check": [(name, gettext(declared(name).title)) for name in (*LEVELS[3], *content.CHECKS)],
            "task": [
                (task.pk, str(task)) for task in project.tasks.filter(closed=False).select_related("assignee")
            ],
        }
        for name, offered in choices.items():
            self.fields[name].choices = [_ANY, *offered]  # type: ignore[attr-defined]
        if classification := project.classification:
            self.fields["category"].widget = Picker(
                "meta-pick-released", classification.pk, classification.release_number
            )
        else:
            del self.fields["category"]
        for column in COUNTS:
            for side, label in (("min", _("At least")), ("max", _("At most"))):
                self.fields[f"{column}_{side}"] = bound_field(label, 10**9)
        for name, (label, _condition) in CONDITIONS.items():
            self.fields[name] = forms.BooleanField(label=label, required=False)

    def layout(self) -> dict[str, Any]:
        return {
            "basic": [self[name] for name in _BASIC],
            "further": [self[name] for name in ("field", "check", "task", "category") if name in self.fields],
            "bounds": [
                (label, self[f"{column}_min"], self[f"{column}_max"]) for column, label in COUNTS.items()
            ],
            "conditions": [self[name] for name in CONDITIONS],
            "is_open": any(name not in _BASIC for name in self.changed_data),
        }

    def concepts(self) -> QuerySet[Concept]:
        """A filter that makes no sense matches nothing: a decision on “all that match” must never widen."""
        concepts = self.project.concepts.filter(active=True).order_by("sort_key", "pk")
        return concepts.filter(*self._conditions()) if self.is_valid() else concepts.none()

    def _conditions(self) -> list[Q]:
        project, given = self.project, self.cleaned_data
        found = [condition(project) for name, (_label, condition) in CONDITIONS.items() if given[name]]
        for column in COUNTS:
            for side, lookup in (("min", "gte"), ("max", "lte")):
                if (bound := given[f"{column}_{side}"]) is not None:
                    found.append(Q(**{f"{column}__{lookup}": bound}))
        if text := given["q"]:
            terms = project.terms.filter(Q(text__icontains=text) | Q(form=form_of(text, "")))
            named = Q(identifier=text) | Q(label__icontains=text) | Q(translation__icontains=text)
            found.append(named | Q(pk__in=terms.values("concept")))
        if given["source"]:
            found.append(Q(pk__in=Member.objects.filter(source=given["source"]).values("concept")))
        if given["field"]:
            members = Member.objects.filter(source__project=project, source__field=given["field"])
            found.append(Q(pk__in=members.values("concept")))
        if given["state"]:
            states = PartState.to_do() if given["state"] == "to_do" else [given["state"]]
            needed = Part.required(project) if PartState.OPEN in states else list(Part)
            parts = [Part(given["part"])] if given["part"] else needed
            found.append(Q(*((f"{part.column}__in", states) for part in parts), _connector=Q.OR))
        if given["check"]:
            found.append(Q(pk__in=project.defects.filter(level=3, name=given["check"]).values("concepts")))
        if given["task"]:
            found.append(Q(tasks=given["task"]))
        if given.get("category") and project.classification:
            branch = Snapshot.released(project.classification).branch(given["category"])
            classified = project.concepts.filter(category_count__gt=0).values_list("pk", "categories")
            found.append(
                Q(pk__among=[pk for pk, categories in classified if not branch.isdisjoint(categories or ())])
            )
        return found
