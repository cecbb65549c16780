"""Narrowing a list of records, for the concept list and for review."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from qc.runs import findings_about
from registry.models import Kind, Record, State, Term, Transition, Vocabulary
from registry.store.snapshot import Snapshot
from workflows.screens.widgets import ConceptPicker


class RecordFilter(forms.Form):
    q = forms.CharField(label=_("Label contains"), required=False, max_length=200)
    branch = forms.CharField(label=_("In the branch of"), required=False)

    def __init__(self, data: Any, vocabulary: Vocabulary) -> None:
        super().__init__(data)
        self.snapshot = Snapshot.working(vocabulary)
        self.fields["branch"].widget = ConceptPicker(vocabulary)

    def apply(self, records: QuerySet[Record]) -> QuerySet[Record]:
        """A filter that makes no sense matches nothing: a decision on “all that match” must never widen."""
        if not self.is_valid():
            return records.none()
        if text := self.cleaned_data["q"]:
            terms = Term.objects.filter(vocabulary=self.snapshot.vocabulary, text__icontains=text)
            records = records.filter(Q(pk__in=terms.values("record")) | Q(iri=text))
        if branch := self.cleaned_data["branch"]:
            records = records.filter(iri__among=self.snapshot.branch(branch))
        return self.narrow(records).order_by("sort_key", "pk")

    def narrow(self, records: QuerySet[Record]) -> QuerySet[Record]:
        return records


def returned(records: QuerySet[Record]) -> QuerySet[Record]:
    """Those that an expert sent back, and that nobody has changed since."""
    sent_back = Transition.objects.filter(change__action="return").values("record")
    return records.filter(state=State.INCOMPLETE, pk__in=sent_back)


class ConceptFilter(RecordFilter):
    state = forms.ChoiceField(
        label=_("State"),
        required=False,
        choices=[("", _("Any")), ("returned", _("Returned")), *State.choices],
    )
    kind = forms.ChoiceField(label=_("Kind"), required=False, choices=[("", _("Concept")), *Kind.choices[1:]])

    def narrow(self, records: QuerySet[Record]) -> QuerySet[Record]:
        records = records.filter(kind=self.cleaned_data["kind"] or Kind.CONCEPT)
        match self.cleaned_data["state"]:
            case "":
                return records
            case "returned":
                return returned(records)
            case State.PUBLISHED | State.QUALIFIED as state:
                return records.filter(state=State.QUALIFIED, since__isnull=state == State.QUALIFIED)
            case state:
                return records.filter(state=state)


class ReviewFilter(RecordFilter):
    show = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[
            ("", _("Everything")),
            ("new", _("New concepts")),
            ("changed", _("Changed since the last release")),
            ("deprecated", _("Proposed as superseded or retired")),
            ("flagged", _("With errors or warnings")),
            ("clean", _("Without errors or warnings")),
            ("others", _("Schemes and other resources")),
        ],
    )

    def narrow(self, records: QuerySet[Record]) -> QuerySet[Record]:
        vocabulary = self.snapshot.vocabulary
        released = Q(iri__in=Snapshot.released(vocabulary).records().values("iri"))
        match self.cleaned_data["show"]:
            case "new":
                return records.filter(~released, kind=Kind.CONCEPT)
            case "changed":
                return records.filter(released)
            case "deprecated":
                return records.filter(deprecated=True, kind=Kind.CONCEPT)
            case "others":
                return records.exclude(kind=Kind.CONCEPT)
            case "flagged" | "clean" as wanted:
                found = findings_about(vocabulary, list(records.values_list("iri", flat=True)))
                flagged = Q(
                    iri__among=[iri for iri, all_ in found.items() if any(f.severity != "note" for f in all_)]
                )
                return records.filter(flagged if wanted == "flagged" else ~flagged)
        return records
