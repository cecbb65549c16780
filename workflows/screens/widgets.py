"""Form fields that several screens share."""

from typing import Any

from django import forms
from django.urls import reverse

from registry.models import Vocabulary
from registry.store.snapshot import Snapshot


class ConceptPicker(forms.TextInput):
    """Type-ahead over a vocabulary's concepts. Its value is an IRI, which can also be pasted in."""

    template_name = "workflows/concept_picker.html"

    def __init__(self, vocabulary: Vocabulary, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs)
        self.vocabulary = vocabulary

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        chosen = Snapshot.working(self.vocabulary).get(value) if value else None
        url = reverse("workspace:pick", args=[self.vocabulary.token])
        return super().get_context(name, value, attrs) | {"url": url, "label": chosen or value or ""}
