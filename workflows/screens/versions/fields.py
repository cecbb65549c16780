"""The fields that a change set, in the words of the form that set them."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import FieldDoesNotExist
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from qc.catalogue import all_checks
from qc.findings import SEVERITIES
from qc.settings import OFF
from registry.metathesaurus.models import Part, Project
from registry.metathesaurus.properties import STANDARD, UNMAPPED
from registry.models import Change, Vocabulary
from registry.rdf.namespaces import shorten
from workflows.screens.metathesaurus.rules import RulesForm
from workflows.screens.metathesaurus.sources import SelectionForm
from workflows.screens.quality.settings import SettingsForm


def described(change: Change) -> list[tuple[str, list[str]]]:
    """Each field's label, with its value before and after."""
    fields = []
    for name, values in change.data.get("fields", {}).items():
        label, words = _wording(change, name)
        fields.append((str(label), [str(words.get(value, value)) for value in values]))
    return fields


def _wording(change: Change, name: str) -> tuple[Any, Mapping[str, Any]]:
    if check := all_checks().get(name):
        return _(check.title), {key: _(title) for key, title in SEVERITIES.items()} | {OFF: _("Off")}
    if ":" in name:
        return shorten(name), {iri: _(title) for iri, title in STANDARD.items()} | {UNMAPPED: _("Not mapped")}
    if "part" in change.data:
        return Part(change.data["part"]).label, {}
    if field := _form_fields(change).get(name):
        return field.label, _choices(field)
    for model in (Vocabulary, Project):
        with suppress(FieldDoesNotExist):
            stored = model._meta.get_field(name)
            choices = dict(getattr(stored, "choices", None) or ())
            return capfirst(str(getattr(stored, "verbose_name", name))), choices
    return name, {}


def _form_fields(change: Change) -> Mapping[str, forms.Field]:
    if change.action == "check-settings":
        return SettingsForm.base_fields
    if change.action == "metathesaurus":
        return (SelectionForm if "source" in change.data else RulesForm).base_fields
    return {}


def _choices(field: forms.Field) -> Mapping[str, Any]:
    if isinstance(field, forms.BooleanField):
        return {"True": _("Yes"), "False": _("No")}
    return dict(field.choices) if type(field) is forms.ChoiceField else {}  # type: ignore[arg-type]
