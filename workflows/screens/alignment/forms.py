"""The forms of the mapping and comparison screens."""

import re
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from registry.alignment import records
from registry.alignment.comparison import DEFAULT_SIMILARITY
from registry.alignment.matcher import DEFAULT_THRESHOLD
from registry.alignment.models import Suggestion
from registry.alignment.stored import browsing, reach
from registry.models import Link, Term, User, Vocabulary
from registry.rdf.namespaces import shorten
from registry.store.forms import term_key
from registry.store.snapshot import Snapshot

_DEEPEST = 99


def kinds(relations: dict[str, str]) -> list[tuple[str, Any]]:
    return [(relation, _(caption)) for relation, caption in relations.items()]


def score_field(label: Any, **options: Any) -> forms.FloatField:
    widget = forms.NumberInput({"step": "0.01"})
    return forms.FloatField(label=label, min_value=0, max_value=1, widget=widget, **options)


def named(snapshot: Snapshot, text: str, path: str = "") -> Q:
    """Records with this IRI, or with a label or code that begins so."""
    found: set[int] = set()
    for lang in {*map(str.lower, snapshot.vocabulary.languages), "", Term.NOTATION}:
        span = (term_key(text, lang), term_key(text + "\uffff", lang))
        found.update(snapshot.terms(lang).filter(sort_key__range=span).values_list("record", flat=True))
    return Q(**{f"{path}id__among": found}) | Q(**{f"{path}iri": text})


class VocabularyField(forms.ModelChoiceField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(Vocabulary.objects.none(), label=label, to_field_name="token", **options)


class Choosing(forms.Form):
    """Its vocabulary fields offer what the user may read, apart from the vocabulary in hand."""

    def __init__(self, data: Any, user: User, vocabulary: Vocabulary | None = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.user = user
        others = reach.readable(user).filter(revision__gt=0)
        for field in self.fields.values():
            if isinstance(field, VocabularyField):
                field.queryset = others.exclude(pk=vocabulary.pk) if vocabulary else others

    def chosen(self, name: str) -> Any:
        """A value that is valid, whatever the others are."""
        self.is_valid()
        return getattr(self, "cleaned_data", {}).get(name)


class MappingFilter(Choosing):
    q = forms.CharField(label=_("Label or code begins with"), required=False, max_length=2000)
    other = VocabularyField(_("Mapped to"), required=False, empty_label=_("Any"))
    relation = forms.ChoiceField(
        label=_("Kind"),
        required=False,
        choices=[("", _("Any")), *((shorten(iri), text) for iri, text in kinds(records.RELATIONS))],
    )
    show = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[
            ("", _("All")),
            ("published", _("Published")),
            ("unpublished", _("Not published yet")),
            ("flagged", _("Target no longer in use")),
        ],
    )

    def links(self, snapshot: Snapshot) -> QuerySet[Link]:
        links = browsing.between(snapshot)
        if not self.is_valid():
            return links.none()
        if text := self.chosen("q"):
            links = links.filter(named(snapshot, text, "record__") | Q(target=text))
        if other := self.chosen("other"):
            links = links.filter(browsing.lies_in(reach.snapshot_for(self.user, other)))
        if relation := self.chosen("relation"):
            links = links.filter(relation=relation)
        match self.chosen("show"):
            case "flagged":
                return links.filter(browsing.to_deprecated(self.user))
            case "published":
                return links.filter(browsing.is_published(snapshot.vocabulary))
            case "unpublished":
                return links.exclude(browsing.is_published(snapshot.vocabulary))
        return links


class TextFilter(Choosing):
    q = forms.CharField(label=_("Label or code begins with"), required=False, max_length=2000)


class ClassifyFilter(TextFilter):
    other = VocabularyField(_("Classification"), required=False)
    show = forms.ChoiceField(
        label=_("Show"), required=False, choices=[("", _("Not classified yet")), ("all", _("All concepts"))]
    )
    field_order = ["other", "q", "show"]


class MappingForm(Choosing):
    relation = forms.ChoiceField(label=_("Kind of mapping"), choices=kinds(records.RELATIONS))
    other = VocabularyField(
        _("In the vocabulary"), required=False, empty_label=_("One outside this registry")
    )
    target = forms.CharField(label=_("IRI of the concept"))


class LinkForm(forms.Form):
    relation = forms.ChoiceField(label=_("Kind of link"), choices=kinds(records.WITHIN))
    target = forms.CharField(label=_("Concept of this vocabulary"))


class ConceptForm(forms.Form):
    iri = forms.CharField()


class CategoryForm(forms.Form):
    target = forms.CharField(label=_("Category"))


class ImportForm(forms.Form):
    file = forms.FileField(label=_("File of mappings"), help_text=_("SSSOM TSV, or SKOS in any RDF format."))


class SuggestForm(Choosing):
    other = VocabularyField(_("Look for matches in"))
    threshold = score_field(_("Lowest score"), initial=DEFAULT_THRESHOLD)


class SuggestionFilter(Choosing):
    other = VocabularyField(_("Vocabulary"), required=False, empty_label=_("Any"))
    least = score_field(_("Score of at least"), required=False)
    status = forms.ChoiceField(label=_("Show"), required=False, choices=Suggestion.Status)


class LevelsField(forms.CharField):
    """`1-3, 5` as a list of numbers."""

    def __init__(self, label: Any) -> None:
        super().__init__(label=label, required=False, max_length=400)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"placeholder": _("All, or such as 1-3")}

    def clean(self, value: Any) -> list[int]:
        levels: set[int] = set()
        text = re.sub(r"\s*[-–~～]\s*", "-", super().clean(value))
        for part in filter(None, re.split(r"[,，、;\s]+", text)):
            span = re.fullmatch(r"(\d+)(?:-(\d+))?", part)
            if not span or not 1 <= int(span[1]) <= int(span[2] or span[1]) <= _DEEPEST:
                raise forms.ValidationError(_("Give levels as numbers from 1, such as 1-3 or 2, 4."))
            levels.update(range(int(span[1]), int(span[2] or span[1]) + 1))
        return sorted(levels)

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(str, value)) if isinstance(value, list) else value


class ChoicesForm(Choosing):
    first_levels = LevelsField(_("Levels of the first"))
    second_levels = LevelsField(_("Levels of the second"))
    threshold = score_field(_("Similar from a score of"), initial=DEFAULT_SIMILARITY)


class ComparisonForm(ChoicesForm):
    first = VocabularyField(_("First vocabulary"))
    second = VocabularyField(_("Second vocabulary"))
    field_order = ["first", "first_levels", "second", "second_levels"]

    def clean(self) -> None:
        if self.cleaned_data.get("first") and self.cleaned_data["first"] == self.cleaned_data.get("second"):
            self.add_error("second", _("Choose two different vocabularies."))
