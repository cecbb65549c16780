"""The forms of a registration."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry import minting
from registry.editor.properties import PARENTS, VALUE_KINDS, Catalogue, Section
from registry.models import Kind, State, Vocabulary
from registry.models.vocabularies import validate_iri, validate_language
from workflows.screens.editor.layout import main_language
from workflows.screens.widgets import ConceptPicker

PATTERNS = {
    "c{number}": _("A running number: c1, c2, c3"),
    "{number:06}": _("Six digits: 000123"),
    "{field}{number:06}": _(
        "A field letter, chosen on the top concept and inherited, and six digits: N000123"
    ),
    "{uuid}": _("A random identifier (UUID)"),
    "": _("A pattern of your own"),
}


def _address(label: Any, help_text: Any = "", max_length: int = 500) -> forms.URLField:
    return forms.URLField(
        label=label, help_text=help_text, required=False, max_length=max_length, assume_scheme="https"
    )


class StartForm(forms.ModelForm):
    class Meta:
        model = Vocabulary
        fields = ["title", "token"]

    def clean_token(self) -> str:
        token = self.cleaned_data["token"]
        if Vocabulary.objects.filter(token__iexact=token).exists():
            raise forms.ValidationError(_("Another vocabulary has this token. Choose a different one."))
        return token


class _StepForm(forms.ModelForm):
    """Works on a copy, so that a page never shows as saved what was only typed."""

    def __init__(self, data: Any, vocabulary: Vocabulary, facts: Mapping[str, Any]) -> None:
        super().__init__(data, instance=Vocabulary.objects.get(pk=vocabulary.pk))
        for name, suggestion in self.suggestions(vocabulary).items():
            self.initial[name] = self.initial.get(name) or suggestion
        for name, found in facts.items():
            if name in self.fields and found and found != getattr(vocabulary, name):
                said = found if isinstance(found, str) else ", ".join(found)
                hint = gettext("The file says: %(value)s") % {"value": said[:300]}
                self.fields[name].help_text = f"{self.fields[name].help_text} {hint}".strip()

    def suggestions(self, vocabulary: Vocabulary) -> dict[str, str]:
        """For fields that are still empty."""
        raise NotImplementedError

    def values(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self._meta.fields or ()}


class DescriptionForm(_StepForm):
    url = _address(_("URL"), _("The vocabulary's own web page."))
    base_domain = _address(
        _("Base domain"), _("Where its IRIs begin, such as https://vocab.example.org/."), 300
    )

    class Meta:
        model = Vocabulary
        fields = [
            *("title", "abbreviation", "url", "description", "community"),
            *("maturity", "base_domain", "licence", "subject"),
        ]
        widgets = {"description": forms.Textarea({"rows": 3})}
        help_texts = {"licence": _("Its name or its address, such as CC BY 4.0.")}

    def suggestions(self, vocabulary: Vocabulary) -> dict[str, str]:
        found = re.match(r"https?://[^/#?]+\.[^/#?]+", vocabulary.namespace)
        return {"base_domain": found[0] + "/"} if found else {}


class LanguagesField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        tags = list(dict.fromkeys(re.findall(r"[^\s,;，、；]+", super().clean(value).lower())))
        for tag in tags:
            validate_language(tag)
        return tags


class SchemaForm(_StepForm):
    documentation_url = _address(_("Documentation URL"))
    languages = LanguagesField(
        label=_("Languages"), required=False, help_text=_("Language tags, separated by commas: en, zh.")
    )
    pattern = forms.ChoiceField(
        label=_("Identifiers of new concepts"),
        choices=list(PATTERNS.items()),
        widget=forms.RadioSelect,
        required=False,
        help_text=_("An IRI is the namespace and then the identifier. Those that exist never change."),
    )
    identifier_pattern = forms.CharField(
        label=_("Your own pattern"),
        required=False,
        max_length=50,
        help_text=_("Such as soil-{number:04}. It can hold {number}, {field} and {uuid}."),
    )
    field_order = [
        *("schema_label", "namespace_name", "namespace", "namespace_only", "documentation_url"),
        *("documentation_note", "languages", "language", "pattern", "identifier_pattern"),
    ]

    class Meta:
        model = Vocabulary
        fields = [
            *("schema_label", "namespace_name", "namespace", "namespace_only", "documentation_url"),
            *("documentation_note", "languages", "language", "identifier_pattern"),
        ]
        widgets = {"documentation_note": forms.Textarea({"rows": 3})}
        help_texts = {
            "namespace_name": _("The short prefix that stands for the namespace."),
            "namespace": _(
                "The base domain and then the token. Leave it empty to use this registry's address."
            ),
            "language": _("Lists are sorted in this language. By default it is the first of the languages."),
        }

    def __init__(self, data: Any, vocabulary: Vocabulary, facts: Mapping[str, Any]) -> None:
        super().__init__(data, vocabulary, facts)
        is_listed = vocabulary.identifier_pattern in PATTERNS
        self.initial["pattern"] = vocabulary.identifier_pattern if is_listed else ""
        self.initial["identifier_pattern"] = "" if is_listed else vocabulary.identifier_pattern

    def suggestions(self, vocabulary: Vocabulary) -> dict[str, str]:
        prefixes = (
            name for name, base in vocabulary.prefixes.items() if name and base == vocabulary.namespace
        )
        is_new = vocabulary.base_domain and not vocabulary.revision
        return {
            "schema_label": vocabulary.title,
            "namespace_name": next(prefixes, vocabulary.token),
            "namespace": f"{vocabulary.base_domain.rstrip('/')}/{vocabulary.token}/" if is_new else "",
        }

    def clean_identifier_pattern(self) -> str:
        pattern = self.cleaned_data.get("pattern") or self.cleaned_data["identifier_pattern"]
        minting.validate_pattern(pattern)
        return pattern

    def clean_namespace(self) -> str:
        """An identifier must not run into the name of a host."""
        namespace = self.cleaned_data["namespace"]
        return namespace + "/" if re.fullmatch(r"https?://[^/#?]+", namespace) else namespace

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if values.get("language") == "" and values.get("languages"):
            values["language"] = values["languages"][0]
        if values.get("namespace_only") and values.get("namespace") == "":
            self.add_error("namespace", _("Give the namespace whose concepts are to be registered."))
        return values


class PropertyForm(forms.Form):
    label = forms.CharField(label=_("Label"), max_length=200)
    language = forms.CharField(
        label=_("Language of the label"), max_length=35, validators=[validate_language]
    )
    iri = forms.CharField(
        label=_("IRI"),
        required=False,
        max_length=500,
        validators=[validate_iri],
        help_text=_("Leave it empty to have one made in the vocabulary's namespace."),
    )
    description = forms.CharField(label=_("Description"), required=False, widget=forms.Textarea({"rows": 2}))
    value_kind = forms.ChoiceField(
        label=_("Kind of value"), choices=lambda: [(iri, gettext(name)) for iri, name in VALUE_KINDS.items()]
    )
    parent = forms.ChoiceField(
        label=_("Parent property"),
        required=False,
        help_text=_("Its values then count as the parent's too, in checks, searches and the hierarchy."),
    )

    def __init__(self, data: Any, vocabulary: Vocabulary, catalogue: Catalogue) -> None:
        super().__init__(data, initial={"language": main_language(vocabulary)})
        parents = [(iri, catalogue.caption(iri)) for iri in (*PARENTS, *catalogue.registered)]
        self.fields["parent"].choices = [("", _("None")), *parents]  # type: ignore[attr-defined]


class ValueForm(forms.Form):
    concept = forms.CharField(label=_("Concept"))
    predicate = forms.ChoiceField(label=_("Property"))
    value = forms.CharField(label=_("Value"))
    lang = forms.CharField(label=_("Language"), required=False, max_length=35)
    state = forms.ChoiceField(
        label=_("Status"),
        choices=[
            (State.INCOMPLETE.value, _("Incomplete: submit later")),
            (State.CANDIDATE.value, _("Candidate: submit now")),
        ],
    )

    def __init__(self, data: Any, vocabulary: Vocabulary, catalogue: Catalogue, concept: str) -> None:
        super().__init__(data, initial={"lang": main_language(vocabulary), "concept": concept})
        self.fields["concept"].widget = ConceptPicker(vocabulary)
        sections = (Section.LABELS, Section.NOTES, Section.NOTATIONS, Section.OTHERS)
        offered = (iri for section in sections for iri in catalogue.offered(section, Kind.CONCEPT))
        self.fields["predicate"].choices = [(iri, catalogue.caption(iri)) for iri in offered]  # type: ignore[attr-defined]
