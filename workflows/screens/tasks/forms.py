"""Assigning work, and the rules for review."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from registry.actions import assigning
from registry.models import Assignment, User, Vocabulary
from workflows.screens.widgets import ConceptPicker


class HolderForm(forms.Form):
    assignee = forms.ModelChoiceField(User.objects.none(), label=_("Person"))
    due = forms.DateField(
        label=_("Due date"), required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )

    def __init__(self, data: Any, user: User, vocabulary: Vocabulary, work: str, **options: Any) -> None:
        super().__init__(data, **options)
        people = [person.pk for person in assigning.eligible(user, vocabulary, work)]
        self.fields["assignee"].queryset = User.objects.filter(pk__in=people).order_by("username")  # type: ignore[attr-defined]


class AssignmentForm(HolderForm):
    branch = forms.CharField(label=_("Only the branch of"), required=False)
    iris = forms.CharField(
        label=_("Only these concepts"),
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=_(
            "One IRI on each line. With no branch and no concepts, the task covers the whole vocabulary."
        ),
    )
    note = forms.CharField(label=_("What to do"), required=False, widget=forms.Textarea({"rows": 3}))

    def __init__(self, data: Any, user: User, vocabulary: Vocabulary, work: str, **options: Any) -> None:
        super().__init__(data, user, vocabulary, work, **options)
        self.fields["branch"].widget = ConceptPicker(vocabulary)

    def clean_iris(self) -> set[str]:
        return set(self.cleaned_data["iris"].split())


class RulesForm(forms.ModelForm):
    class Meta:
        model = Vocabulary
        fields = ["approvals_required", "review_months"]
        help_texts = {"review_months": _("Leave it empty for never.")}


WORKS = (Assignment.Work.REVIEW, Assignment.Work.CHECK)
