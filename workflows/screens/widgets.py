"""Widgets and form fields that several screens share."""

from typing import Any

from django import forms
from django.urls import reverse

from registry.models import Vocabulary
from registry.store.snapshot import Snapshot


class Picker(forms.TextInput):
    """Type-ahead over what a route offers. Its value is an IRI, which can also be pasted in."""

    template_name = "workflows/concept_picker.html"

    def __init__(self, route: str, *arguments: Any, **query: str) -> None:
        super().__init__()
        self.url = reverse(f"workspace:{route}", args=arguments, query=query)

    def label_of(self, value: str) -> object:
        return value

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        label = self.label_of(value) if value else ""
        return super().get_context(name, value, attrs) | {"url": self.url, "label": label}


class ConceptPicker(Picker):
    """Over a vocabulary's working copy."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        super().__init__("pick", vocabulary.token)
        self.vocabulary = vocabulary

    def label_of(self, value: str) -> object:
        return Snapshot.working(self.vocabulary).get(value) or value


def bound_field(label: Any, most: int = 100_000) -> forms.IntegerField:
    """A least or greatest count, which may be left open."""
    return forms.IntegerField(label=label, required=False, min_value=0, max_value=most)
