"""Forms about organizations and people."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from registry.actions.people import PROFILE
from registry.models import Organization
from registry.models.vocabularies import validate_language


class OrganizationForm(forms.ModelForm):
    class Meta:
        model = Organization
        fields = ["name", *PROFILE]
        widgets = {"address": forms.Textarea({"rows": 2})}
        help_texts = {
            "code_designator": _(
                "Four digits, after ISO/IEC 6523, that name the register your identifier is from."
            ),
            "identifier": _("Your number in that register, or an ISIL or ROR identifier."),
            "language": _("A language tag such as en or zh."),
        }

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["language"].validators.append(validate_language)


class ProfileForm(forms.Form):
    expertise = forms.CharField(
        label=_("Fields of expertise"), required=False, widget=forms.Textarea({"rows": 3})
    )
    affiliation = forms.ModelChoiceField(
        Organization.objects.filter(status=Organization.Status.VERIFIED),
        label=_("Works for"),
        required=False,
        empty_label=_("None of these"),
        help_text=_("An expert never reviews this organization's vocabularies."),
    )


class InvitationForm(forms.Form):
    email = forms.EmailField(label=_("E-mail of the person to invite"), max_length=254)


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), required=False, widget=forms.Textarea({"rows": 2}))
