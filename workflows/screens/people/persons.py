"""Profiles, and the authority's screens for people."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.tokens import default_token_generator
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import history, policies
from registry.actions import people
from registry.errors import Refused
from registry.models import Change, User
from workflows import notifications
from workflows.screens.access import FORM, POST, Request, page_of, screen
from workflows.screens.parameters import query
from workflows.screens.people.forms import ProfileForm, ReasonForm

_NEWS = {
    User.Expertise.VERIFIED: gettext_noop("You have been verified as an expert."),
    User.Expertise.DECLINED: gettext_noop("You were not verified as an expert. %(reason)s"),
}


@screen(policies.is_authority)
def listing(request: Request) -> HttpResponse:
    found = User.objects.filter(is_operator=False).select_related("organization").order_by("username")
    if text := query(request):
        fields = ("username", "first_name", "last_name", "email", "organization__name", "expertise")
        found = found.filter(Q.create([(f"{field}__icontains", text) for field in fields], Q.OR))
    return render(request, "workflows/people/people.html", {"page": page_of(request, found), "q": text})


@screen(policies.is_signed_in)
def mine(request: Request) -> HttpResponse:
    return redirect("workspace:person", request.user.pk)


@screen(policies.is_signed_in, FORM)
def detail(request: Request, pk: int) -> HttpResponse:
    if not policies.is_authority(request.user) and request.user.pk != pk:
        raise Http404
    person = get_object_or_404(User, pk=pk)
    form = ProfileForm(
        request.POST or None, initial={"expertise": person.expertise, "affiliation": person.affiliation}
    )
    if form.is_valid():
        people.update_profile(request.user, person, **form.cleaned_data)
        if "apply" in request.POST and person == request.user and person.expert_status in ("", "declined"):
            people.apply_as_expert(person)
            notifications.tell_of_application(person)
        messages.success(request, _("The details have been saved."))
        return redirect(request.path)
    within = Q(vocabulary=None) | Q(vocabulary__in=policies.viewable(request.user))
    activity = Change.objects.filter(within, Q(user=person) | Q(person=person)).select_related("vocabulary")
    context = {
        "person": person,
        "form": form,
        "reason_form": ReasonForm(),
        "page": page_of(request, activity),
        "governs": policies.is_authority(request.user),
    }
    return render(request, "workflows/people/person.html", context)


@screen(policies.is_authority, POST)
def decide(request: Request, pk: int) -> HttpResponse:
    person, form = get_object_or_404(User, pk=pk, is_operator=False), ReasonForm(request.POST)
    reason = form.cleaned_data["reason"] if form.is_valid() else ""
    match request.POST.get("decision"):
        case "verified" | "declined" as decision:
            status = User.Expertise(decision)
            person.expert_status = request.POST.get("seen", person.expert_status)
            people.decide_on_expert(request.user, person, status, reason)
            notifications.dismiss(reverse("workspace:person", args=[pk]))
            notifications.notify([person], _NEWS[status], {"reason": reason}, reverse("workspace:inbox"))
        case "suspend":
            people.suspend(request.user, person, reason)
        case "restore":
            people.restore(request.user, person, reason)
        case "appoint":
            people.appoint_authority(request.user, person)
        case _:
            raise Refused(_("Choose one of the buttons."))
    messages.success(request, _("Your decision is recorded."))
    return redirect("workspace:person", pk)


@screen(policies.is_authority, POST)
def reset_link(request: Request, pk: int) -> HttpResponse:
    """For a registry that sends no mail: the authority hands over the link that a mail would carry."""
    person = get_object_or_404(User, pk=pk, is_operator=False, is_active=True)
    secret = [urlsafe_base64_encode(str(person.pk).encode()), default_token_generator.make_token(person)]
    link = settings.BASE_URL + reverse("wagtailadmin_password_reset_confirm", args=secret)
    summary = gettext_noop("Made a link for %(name)s to choose a new password")
    history.log(request.user, "reset-link", summary, {"name": str(person)}, person=person)
    return render(request, "workflows/people/reset_link.html", {"person": person, "link": link})
