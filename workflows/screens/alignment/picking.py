"""The concept picker over another vocabulary, which the user may know only as released."""

from typing import Any

from django import forms
from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from registry import policies
from registry.alignment.stored import reach
from registry.models import Record, Term, Vocabulary
from registry.store.forms import plain, term_key
from workflows.screens.access import Request, screen

OFFERED = 12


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
    snapshot, text = reach.snapshot_for(request.user, other), plain(request.GET.get("q", "")).strip()[:200]
    found: dict[Record, str] = {}
    for lang in dict.fromkeys([other.language, *other.languages, "", Term.NOTATION]) if text else ():
        span = (term_key(text, lang.lower()), term_key(text + "\uffff", lang.lower()))
        terms = snapshot.terms(lang).filter(sort_key__range=span, record__deprecated=False)
        for term in terms.select_related("record").order_by("sort_key")[: max(OFFERED - len(found), 0)]:
            found.setdefault(term.record, "" if term.role == Term.Role.HIDDEN else term.text)
    results = [
        {"iri": r.iri, "label": str(r), "notation": r.notation, "matched": m} for r, m in found.items()
    ]
    return JsonResponse({"results": results})
