"""The lead's rules for merging, and for what each concept must hold."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from registry import policies
from registry.errors import Refused
from registry.metathesaurus.actions import projects
from registry.metathesaurus.models import Project
from registry.metathesaurus.policies import can_lead
from registry.metathesaurus.rules import ENTRY_RULES, PREFERENCES, Rules
from registry.models import Vocabulary
from registry.models.vocabularies import validate_language
from workflows.screens.access import FORM, Request
from workflows.screens.metathesaurus.access import project_screen, show
from workflows.screens.widgets import bound_field

_CONTENT = ("min_terms", "max_terms", "min_categories", "max_categories", "definitions")
TAG_HELP = _("A language tag, such as en or zh.")


class RulesForm(forms.Form):
    exact_matches = forms.BooleanField(
        label=_("Merge concepts that a source says are exact matches"), required=False
    )
    preferred_terms = forms.BooleanField(
        label=_("Merge concepts that share a preferred term"), required=False
    )
    entry_terms = forms.ChoiceField(
        label=_("Concepts that share an entry term"),
        choices=lambda: [(k, gettext(v)) for k, v in ENTRY_RULES.items()],
    )
    languages = forms.CharField(
        label=_("Compare terms in these languages"),
        required=False,
        help_text=_("Language tags, with commas between them. Leave it empty for all."),
    )
    preference = forms.ChoiceField(
        label=_("Recommend as the preferred term"),
        choices=lambda: [(k, gettext(v)) for k, v in PREFERENCES.items()],
    )
    language = forms.CharField(label=_("Language of preferred terms"), help_text=TAG_HELP)
    translation_language = forms.CharField(
        label=_("Language of translations"),
        required=False,
        help_text=_("With one, every translation needs review."),
    )
    classification = forms.ModelChoiceField(
        Vocabulary.objects.public(),
        label=_("Classification"),
        required=False,
        help_text=_("With one, every concept's classification needs review."),
    )
    definitions = forms.ChoiceField(
        label=_("Definitions"),
        required=False,
        choices=[
            ("", _("Optional")),
            ("distinct", _("Reviewed, and not repeated")),
            ("sourced", _("Reviewed, not repeated, and with a source")),
        ],
    )
    min_terms = bound_field(_("Least number of terms in a concept"))
    max_terms = bound_field(_("Greatest number of terms in a concept"))
    min_categories = bound_field(_("Least number of categories"))
    max_categories = bound_field(_("Greatest number of categories"))

    def __init__(self, data: Any, project: Project) -> None:
        own = {
            name: getattr(project, name)
            for name in ("lead", "language", "translation_language", "classification")
        }
        rules = project.merge_rules
        super().__init__(
            data, initial={**vars(rules), "languages": ", ".join(rules.languages), **project.content, **own}
        )
        members = project.vocabulary.organization.members.filter(is_active=True)
        self.fields["lead"] = forms.ModelChoiceField(members, label=_("Lead"), empty_label=None)

    def clean_languages(self) -> list[str]:
        tags = self.cleaned_data["languages"].replace(",", " ").replace("，", " ").lower().split()
        for tag in tags:
            validate_language(tag)
        return tags

    def clean(self) -> None:
        for least, most in (_CONTENT[:2], _CONTENT[2:4]):
            low, high = self.cleaned_data.get(least), self.cleaned_data.get(most)
            if low is not None and high is not None and low > high:
                self.add_error(most, _("The greatest number is below the least."))


@project_screen(FORM)
def edit(request: Request, project: Project) -> HttpResponse:
    is_lead = can_lead(request.user, project)
    policies.require(is_lead or request.method != "POST")
    form = RulesForm(request.POST or None, project)
    if form.is_valid():
        values = form.cleaned_data
        chosen = Rules(**{name: values.pop(name) for name in vars(Rules())})
        content = {name: value for name in _CONTENT if (value := values.pop(name)) not in (None, "")}
        values |= {name: values[name].lower() for name in ("language", "translation_language")}
        try:
            projects.configure(request.user, project, chosen, content=content, **values)
            messages.success(request, _("The rules have been saved."))
            return redirect("workspace:metathesaurus", project.pk)
        except (ValidationError, Refused) as error:
            form.add_error(None, getattr(error, "messages", str(error)))
    return show(request, project, "rules", "meta-rules", form=form)
