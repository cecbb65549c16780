"""The form fields for the checks' settings, which a vocabulary and a single file share."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from qc.settings import LEAST_SIMILARITY, Settings
from workflows.screens.widgets import bound_field


class WordsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return " ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return sorted(set(super().clean(value).lower().replace(",", " ").split()))


class ContentForm(forms.Form):
    language = forms.CharField(
        label=_("Language of untagged text"),
        required=False,
        max_length=35,
        help_text=_("A tag such as en or zh. Not needed where the vocabulary has only one language."),
    )
    similarity = forms.FloatField(
        label=_("Similarity at which labels conflict"),
        required=False,
        min_value=LEAST_SIMILARITY,
        max_value=1,
        initial=1,
        help_text=_("1 finds equal labels. 0.9 also finds those that differ in one letter out of ten."),
    )
    accepted_words = WordsField(
        label=_("Accepted words"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Words that are not misspellings, separated by spaces."),
    )
    min_terms = bound_field(_("Fewest terms of a concept"))
    max_terms = bound_field(_("Most terms of a concept"))
    translation_language = forms.CharField(
        label=_("Language of the translation"),
        required=False,
        max_length=35,
        help_text=_("Every preferred label should have a translation into this language, such as zh."),
    )
    original_language = forms.CharField(
        label=_("Language of the original"),
        required=False,
        max_length=35,
        help_text=_("By default, the commonest other language."),
    )
    classification = forms.CharField(
        label=_("Classification"),
        required=False,
        max_length=500,
        help_text=_("The IRI of a scheme, or a namespace. A concept's categories are its mappings into it."),
    )
    min_categories = bound_field(_("Fewest categories of a concept"))
    max_categories = bound_field(_("Most categories of a concept"))
    definitions = forms.ChoiceField(
        label=_("Definitions"),
        required=False,
        choices=[
            ("", _("Are not checked")),
            ("distinct", _("Must not repeat")),
            ("sourced", _("Must not repeat, and must have a source")),
        ],
    )

    def content_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ContentForm.base_fields]

    def content(self) -> dict[str, Any]:
        """As arguments for `Settings`."""
        return {
            n: self.cleaned_data[n] for n in ContentForm.base_fields if self.cleaned_data.get(n) is not None
        }

    def clean(self) -> None:
        for name, problem in Settings(**self.content()).problems().items():
            self.add_error(name, problem)
        classification = self.cleaned_data.get("classification", "")
        if classification and ":" not in classification and not self.is_token(classification):
            self.add_error("classification", _("There is no such classification."))
        elif not classification and any(
            self.cleaned_data.get(n) for n in ("min_categories", "max_categories")
        ):
            self.add_error("classification", _("Name the classification whose categories are to be counted."))

    def is_token(self, classification: str) -> bool:
        return False
