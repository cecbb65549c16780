"""The concept picker over another vocabulary, which the user may know only as released."""

from typing import Any

from django import forms
from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from registry import policies
from registry.alignment.stored import reach
from registry.models import Vocabulary
from registry.store.forms import plain
from workflows.screens.access import Request, screen
from workflows.screens.searching.picking import offers


class TargetPicker(forms.TextInput):
    template_name = "workflows/concept_picker.html"

    def __init__(self, vocabulary: Vocabulary, other: Vocabulary) -> None:
        super().__init__()
        self.url = reverse("workspace:mapping-pick", args=[vocabulary.token], query={"other": other.token})

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return super().get_context(name, value, attrs) | {"url": self.url, "label": value or ""}


@screen(policies.can_edit)
def pick(request: Request, vocabulary: Vocabulary) -> JsonResponse:
    other = get_object_or_404(reach.readable(request.user), token=plain(request.GET.get("other", "")))
    return JsonResponse(
        {"results": offers(reach.snapshot_for(request.user, other), request.GET.get("q", ""))}
    )
