"""Writing feedback."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from registry.models import Feedback, Vocabulary
from registry.models.vocabularies import validate_language


class FeedbackForm(forms.ModelForm):
    class Meta:
        model = Feedback
        fields = ["text", "term", "language", "name", "email"]
        widgets = {"text": forms.Textarea({"rows": 5, "dir": "auto"})}
        help_texts = {
            "term": _("Only if you propose a term that is missing."),
            "language": _("A language tag such as en or zh."),
            "email": _("Only if you would like an answer. It is not shown to anyone."),
        }

    def __init__(self, data: Any, user: Any, vocabulary: Vocabulary | None, iri: str) -> None:
        super().__init__(data, instance=Feedback(vocabulary=vocabulary, iri=iri))
        self.fields["language"].validators.append(validate_language)
        for name in (("name", "email") if user.is_authenticated else ()) + (
            () if vocabulary else ("term", "language")
        ):
            del self.fields[name]
