"""The three ways to an account: with a new organization, as an expert, or by invitation."""

from typing import Any

from django import forms
from django.contrib.auth import login
from django.contrib.auth.forms import UserCreationForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import get_language, gettext_noop
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from registry.actions import membership, people
from registry.errors import Refused
from registry.models import User
from workflows import notifications
from workflows.screens.people.forms import OrganizationForm, ProfileForm
from workflows.visitors import language
from workflows.visitors.limits import limited


class AccountForm(UserCreationForm):
    first_name = forms.CharField(label=_("Your name"), max_length=150)
    email = forms.EmailField(label=_("Your e-mail"), max_length=254)

    class Meta:
        model = User
        fields = ["first_name", "email", "username"]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["username"].widget.attrs.pop("autofocus", None)
        self.fields["username"].help_text = self.fields["password2"].help_text = ""
        self.fields["password1"].help_text = _("At least eight characters, and not a common password.")


def _welcome(request: HttpRequest, person: User) -> HttpResponse:
    """Mail reaches them in the language that they signed up in."""
    language.remember(person, get_language())
    login(request, person, "django.contrib.auth.backends.ModelBackend")
    return redirect("workspace:inbox")


@never_cache
@limited("signup")
def sign_up(request: HttpRequest) -> HttpResponse:
    account = AccountForm(request.POST or None)
    details = OrganizationForm(request.POST or None, prefix="organization")
    if account.is_valid() & details.is_valid():
        person, organization = account.save(commit=False), details.save(commit=False)
        people.sign_up_organization(person, organization)
        url = reverse("workspace:organization", args=[organization.pk])
        message = gettext_noop("The organization %(name)s has signed up.")
        notifications.notify(notifications.authorities(), message, {"name": organization.name}, url)
        return _welcome(request, person)
    return render(request, "workflows/visitors/sign_up.html", {"account": account, "details": details})


@never_cache
@limited("signup")
def apply(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        return redirect("workspace:my-profile")
    account, details = AccountForm(request.POST or None), ProfileForm(request.POST or None)
    details.fields["expertise"].required = True
    if account.is_valid() & details.is_valid():
        person = account.save(commit=False)
        person.expertise, person.affiliation = (
            details.cleaned_data["expertise"],
            details.cleaned_data["affiliation"],
        )
        people.apply_as_expert(person)
        notifications.tell_of_application(person)
        return _welcome(request, person)
    return render(request, "workflows/visitors/apply.html", {"account": account, "details": details})


@never_cache
@limited("signup")
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = membership.invitation_for(secret)
    if invitation is None:
        return render(request, "workflows/visitors/join.html", status=404)
    known = request.user if isinstance(request.user, User) else None
    account = None if known else AccountForm(request.POST or None, initial={"email": invitation.email})
    context: dict[str, Any] = {"invitation": invitation, "account": account}
    if request.method == "POST" and (account is None or account.is_valid()):
        person = account.save(commit=False) if account else known
        try:
            assert person is not None
            membership.accept(person, invitation)
            return _welcome(request, person)
        except Refused as refusal:
            context["refusal"] = refusal
    return render(request, "workflows/visitors/join.html", context)
