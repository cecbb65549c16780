"""An organization's details and members, and the authority's decisions on it."""

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import policies
from registry.actions import membership, people
from registry.errors import Refused
from registry.models import Organization
from workflows import notifications
from workflows.screens.access import FORM, POST, Request, screen
from workflows.screens.people.forms import InvitationForm, OrganizationForm, ReasonForm

_NEWS = {
    Organization.Status.VERIFIED: gettext_noop(
        "%(name)s has been verified. You can now register vocabularies."
    ),
    Organization.Status.DECLINED: gettext_noop("%(name)s was not verified. %(reason)s"),
    Organization.Status.SUSPENDED: gettext_noop("%(name)s has been suspended. %(reason)s"),
}


def _organization(request: Request, pk: int) -> Organization:
    if not policies.is_authority(request.user) and request.user.organization_id != pk:
        raise Http404
    return get_object_or_404(Organization, pk=pk)


@screen(policies.is_member)
def mine(request: Request) -> HttpResponse:
    return redirect("workspace:organization", request.user.organization_id)


@screen(policies.is_signed_in, FORM)
def detail(request: Request, pk: int) -> HttpResponse:
    organization = _organization(request, pk)
    form = OrganizationForm(request.POST or None, instance=_organization(request, pk))
    if form.is_valid():
        try:
            people.update_organization(request.user, organization, **form.cleaned_data)
            messages.success(request, _("The details have been saved."))
            return redirect(request.path)
        except Refused as refusal:
            form.add_error("name", str(refusal))
    context = {
        "organization": organization,
        "form": form,
        "invitation_form": InvitationForm(prefix="invitation"),
        "reason_form": ReasonForm(),
        "members": organization.members.order_by("username"),
        "invitations": organization.invitations.filter(expires__gt=timezone.now()),
        "vocabularies": policies.viewable(request.user).filter(organization=organization)[:100],
        "changes": organization.changes.all()[:20],
        "governs": policies.is_authority(request.user),
    }
    return render(request, "workflows/people/organization.html", context)


@screen(policies.is_authority, POST)
def decide(request: Request, pk: int) -> HttpResponse:
    organization, form = _organization(request, pk), ReasonForm(request.POST)
    if request.POST.get("status") not in _NEWS or not form.is_valid():
        raise Refused(_("Choose one of the buttons."))
    status, reason = Organization.Status(request.POST["status"]), form.cleaned_data["reason"]
    organization.status = request.POST.get("seen", organization.status)
    people.decide_on_organization(request.user, organization, status, reason)
    notifications.dismiss(reverse("workspace:organization", args=[pk]))
    data = {"name": organization.name, "reason": reason}
    notifications.notify(organization.members.all(), _NEWS[status], data, reverse("workspace:inbox"))
    messages.success(request, f"{organization}: {status.label}")
    return redirect("workspace:organization", pk)


@screen(policies.is_signed_in, POST)
def invite(request: Request, pk: int) -> HttpResponse:
    organization, form = _organization(request, pk), InvitationForm(request.POST, prefix="invitation")
    if not form.is_valid():
        raise Refused(_("Give a valid e-mail address."))
    email = form.cleaned_data["email"]
    url = reverse("visitors:join", args=[membership.invite(request.user, organization, email)])
    subject = _("%(person)s invites you to join %(name)s") % {"person": request.user, "name": organization}
    notifications.write_to(email, subject, "", url)
    context = {
        "organization": organization,
        "email": email,
        "link": settings.BASE_URL + url,
        "mailed": settings.EMAIL_ENABLED,
    }
    return render(request, "workflows/people/invited.html", context)


@screen(policies.is_signed_in, POST)
def cancel_invitation(request: Request, pk: int, invitation: int) -> HttpResponse:
    found = get_object_or_404(_organization(request, pk).invitations, pk=invitation)
    membership.cancel_invitation(request.user, found)
    return redirect("workspace:organization", pk)


@screen(policies.is_signed_in, POST)
def remove_member(request: Request, pk: int, member: int) -> HttpResponse:
    organization = _organization(request, pk)
    membership.remove(request.user, organization, get_object_or_404(organization.members, pk=member))
    return redirect("workspace:organization", pk)
