"""The forms of the tree editor and its tools."""

import re
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from registry import minting, policies
from registry.classification.exporting import OPTIONAL
from registry.formats import FORMATS
from registry.models import Record, Team, User, Vocabulary
from registry.models.vocabularies import validate_language
from registry.store.snapshot import Snapshot
from workflows.screens.widgets import ConceptPicker

DEEPEST = 1_000_000


def label_languages(vocabulary: Vocabulary) -> list[str]:
    """Its main language first. One that has named none yet is offered English and Chinese."""
    tags = [tag.lower() for tag in (vocabulary.language, *vocabulary.languages) if tag]
    return list(dict.fromkeys(tags or [(get_language() or "en")[:2], "en", "zh"]))


def date_field(label: Any) -> forms.DateField:
    return forms.DateField(label=label, required=False, widget=forms.DateInput({"type": "date"}))


class CategoryField(forms.CharField):
    def __init__(self, vocabulary: Vocabulary, **options: Any) -> None:
        super().__init__(widget=ConceptPicker(vocabulary), **{"required": False, **options})
        self.vocabulary = vocabulary

    def validate(self, value: str) -> None:
        super().validate(value)
        if value and not Snapshot.working(self.vocabulary).concepts().filter(iri=value.replace("\0", " ")):
            raise forms.ValidationError(gettext("Pick a category from the list."))


class AddForm(forms.Form):
    """Further languages, and everything else, are for the concept editor."""

    def __init__(self, data: Any, vocabulary: Vocabulary) -> None:
        super().__init__(data, auto_id="add-%s")
        self.languages = label_languages(vocabulary)[:4]
        for lang in self.languages:
            self.fields[f"label-{lang}"] = forms.CharField(
                label=gettext("Label (%(language)s)") % {"language": lang},
                required=False,
                widget=forms.TextInput({"lang": lang, "dir": "auto", "autocomplete": "off"}),
            )
        self.fields["code"] = forms.CharField(label=gettext("Code"), required=False, max_length=200)

    @property
    def labels(self) -> dict[str, str]:
        return {lang: text for lang in self.languages if (text := self.cleaned_data.get(f"label-{lang}"))}

    def clean(self) -> None:
        if not self.errors and not self.labels:
            raise forms.ValidationError(gettext("Give a label in at least one language."))


class MoveForm(forms.Form):
    place = forms.ChoiceField(
        label=_("Place"),
        choices=[
            ("inside", _("Under the category")),
            ("before", _("Before the category")),
            ("after", _("After the category")),
            ("top", _("At the top level")),
        ],
    )

    def __init__(self, vocabulary: Vocabulary) -> None:
        super().__init__(auto_id="move-%s")
        self.fields["target"] = CategoryField(vocabulary, label=_("Category"))


class BranchForm(forms.Form):
    def __init__(self, data: Any, vocabulary: Vocabulary) -> None:
        super().__init__(data)
        self.fields["iri"] = CategoryField(vocabulary, label=_("Branch (leave empty for the whole tree)"))


class TopCodesForm(forms.Form):
    """A field is named after the category's IRI, so that no code lands on another when the tree changes."""

    def __init__(self, data: Any, tops: list[Record]) -> None:
        super().__init__(data)
        for number, top in enumerate(tops, 1):
            self.fields[f"code {top.iri}"] = forms.CharField(
                label=str(top),
                required=False,
                max_length=50,
                initial=top.notation or f"{number:02}",
                widget=forms.TextInput({"id": f"code-{number}"}),
            )

    @property
    def codes(self) -> dict[str, str]:
        return {name.removeprefix("code "): code for name, code in self.cleaned_data.items() if code}

    def clean(self) -> None:
        if not self.errors and not self.codes:
            raise forms.ValidationError(gettext("Give at least one top code."))


class TeamForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    members = forms.TypedMultipleChoiceField(
        label=_("Members"), coerce=int, required=False, widget=forms.CheckboxSelectMultiple
    )
    guests = forms.CharField(
        label=_("People of other organizations"),
        required=False,
        help_text=_(
            "Their user names, with commas between. They will be able to see the whole working copy."
        ),
    )

    def __init__(self, data: Any, user: User, team: Team) -> None:
        present = list(team.members.values_list("pk", flat=True)) if team.pk else []
        super().__init__(data, initial={"name": team.name, "members": present})
        colleagues = Q(organization=team.vocabulary.organization_id, is_active=True, is_operator=False)
        offered = User.objects.filter(colleagues | Q(pk__in=present)).exclude(
            Q(pk=user.pk) & ~Q(pk__in=present)
        )
        self.offered = {person.pk: person for person in offered.order_by("username")}
        self.fields["members"].choices = self.offered  # type: ignore[attr-defined]
        if not self.offered:
            self.fields["members"].help_text = _("The organization has nobody else yet.")

    def clean_members(self) -> list[User]:
        return [self.offered[pk] for pk in self.cleaned_data["members"]]

    def clean_guests(self) -> list[User]:
        guests = []
        for name in filter(None, re.split(r"[\s,，、;]+", self.cleaned_data["guests"])):
            guest = User.objects.filter(username=name, is_operator=False).first()
            if guest is None or not policies.is_submitter(guest):
                message = gettext("No member of a verified organization has the user name “%(name)s”.")
                raise forms.ValidationError(message, params={"name": name})
            guests.append(guest)
        return guests


class GiveBranchForm(forms.Form):
    def __init__(self, data: Any, vocabulary: Vocabulary, branch: str = "") -> None:
        super().__init__(data, initial={"iri": branch})
        self.fields["iri"] = CategoryField(vocabulary, label=_("Branch"), required=True)
        self.fields["team"] = forms.ModelChoiceField(
            vocabulary.teams.all(), label=_("Team"), empty_label=None
        )
        self.fields["due"] = date_field(_("Due date"))


class PartForm(forms.Form):
    first = forms.IntegerField(label=_("From level"), required=False, min_value=1, max_value=DEEPEST)
    last = forms.IntegerField(
        label=_("To level"),
        required=False,
        min_value=1,
        max_value=DEEPEST,
        help_text=_("Top categories are at level 1, also when you choose a branch."),
    )
    along = forms.MultipleChoiceField(
        label=_("What goes along"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        initial=[aspect.value for aspect in OPTIONAL],
        choices=[
            ("hierarchy", _("Hierarchy and order")),
            ("links", _("Internal links: related, use, used for, see also")),
            ("mappings", _("Mappings to other vocabularies")),
        ],
    )

    def clean(self) -> None:
        if (self.cleaned_data.get("first") or 1) > (self.cleaned_data.get("last") or DEEPEST):
            self.add_error("last", gettext("The last level cannot come before the first."))


class ExportForm(PartForm):
    def __init__(self, data: Any, vocabulary: Vocabulary, branch: str) -> None:
        super().__init__(data, initial={"branch": branch, "format": "xml"})
        self.fields["branch"] = CategoryField(vocabulary, label=_("Branch (leave empty for the whole tree)"))
        choices = [(name, gettext(entry.label)) for name, entry in FORMATS.items()]
        self.fields["format"] = forms.ChoiceField(label=_("Format"), choices=choices)
        self.order_fields(["branch"])


class ImportForm(PartForm):
    file = forms.FileField(label=_("File"), help_text=_("Plain XML or JSON, any RDF, or a table."))
    branch = forms.CharField(
        label=_("Branch of the file"),
        required=False,
        help_text=_("The code, label or IRI of its top category. Leave empty for the whole file."),
    )
    as_copies = forms.BooleanField(
        label=_("Import as copies, with new identifiers"),
        required=False,
        help_text=_("Otherwise categories keep their IRIs, and those that are here already are updated."),
    )
    letter = forms.CharField(
        label=_("Field letter, for copies at the top level"), required=False, max_length=1
    )
    language = forms.CharField(
        label=_("Language of labels that name none"),
        required=False,
        max_length=35,
        validators=[validate_language],
    )

    def __init__(self, data: Any, files: Any, vocabulary: Vocabulary, parent: str) -> None:
        super().__init__(data, files, initial={"parent": parent})
        self.fields["parent"] = CategoryField(
            vocabulary, label=_("Put new categories under"), help_text=_("Leave empty for the top level.")
        )
        if not minting.needs_field(vocabulary):
            del self.fields["letter"]
        self.order_fields(["file", "parent", "branch"])
