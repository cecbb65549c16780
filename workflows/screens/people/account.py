"""Wagtail's account screen, without the settings that mean nothing here."""

from django import forms
from django.utils.translation import gettext_lazy as _
from wagtail.admin.forms.account import NameEmailForm
from wagtail.admin.views import account

from registry import policies
from workflows.screens.access import FORM, screen


class NameForm(NameEmailForm):
    """One name, as at signing up: not every name has a first and a last part."""

    first_name = forms.CharField(label=_("Your name"), max_length=150)
    last_name = None

    class Meta(NameEmailForm.Meta):
        fields = ["first_name", "email"]


class NamePanel(account.NameEmailSettingsPanel):
    form_class = NameForm


class Account(account.AccountView):
    def get_panels(self) -> list[account.BaseSettingsPanel]:
        panels = {panel.name: panel for panel in super().get_panels()}
        name = NamePanel(self.request, self.request.user, panels["name_email"].profile)
        return [name, *(panels[kept] for kept in ("theme", "password") if kept in panels)]


edit = screen(policies.is_signed_in, FORM)(Account.as_view())
