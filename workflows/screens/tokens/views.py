"""An organization's API tokens: making one, seeing its secret once, and revoking it."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from registry import policies
from workflows import tokens
from workflows.screens.access import FORM, POST, Request, page_of, screen


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), max_length=100, help_text=_("Where it will be used, such as “nightly build”.")
    )
    days = forms.TypedChoiceField(
        label=_("Valid for"),
        coerce=int,
        empty_value=None,
        required=False,
        initial=365,
        choices=[(30, _("30 days")), (365, _("A year")), ("", _("As long as it is not revoked"))],
    )


def _may_see(user: policies.Anyone) -> bool:
    return policies.is_submitter(user) or policies.is_authority(user)


@screen(_may_see, FORM)
def listing(request: Request) -> HttpResponse:
    """The secret is shown in the answer to the POST, so that it is never stored, even in a session."""
    form, secret = TokenForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        secret, form = tokens.issue(request.user, **form.cleaned_data), TokenForm()
    context = {
        "form": form if policies.is_submitter(request.user) else None,
        "secret": secret,
        "page": page_of(request, tokens.visible(request.user)),
        "site": settings.BASE_URL,
    }
    return render(request, "workflows/tokens/listing.html", context)


@screen(_may_see, POST)
def revoke(request: Request, pk: int) -> HttpResponse:
    tokens.revoke(request.user, get_object_or_404(tokens.visible(request.user), pk=pk))
    messages.success(request, _("The token has been revoked."))
    return redirect("workspace:tokens")
