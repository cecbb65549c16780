"""Starting a registration, its overview, and the three steps that describe the vocabulary."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from registry import minting, policies
from registry.actions import people, vocabularies
from registry.editor import namesakes
from registry.errors import Refused
from registry.models import Vocabulary
from workflows import registering
from workflows.models import Job
from workflows.screens.access import FORM, POST, Request, screen
from workflows.screens.people.forms import OrganizationForm
from workflows.screens.registration import contents, steps
from workflows.screens.registration.forms import PATTERNS, DescriptionForm, SchemaForm, StartForm


def _warned_fields(request: Request, form: forms.BaseForm, vocabulary: Vocabulary | None) -> list[Any]:
    """Each field, with its warnings where it can have any. These fields ask again as they are typed in."""
    values = {name: form[name].value() or "" for name in namesakes.FIELDS if name in form.fields}
    found = namesakes.find(request.user, values, vocabulary)
    url = reverse("workspace:registration-namesakes", args=[vocabulary.token]) if vocabulary else None
    for name in values:
        form.fields[name].widget.attrs |= {
            "hx-get": url or reverse("workspace:namesakes"),
            "hx-trigger": "input changed delay:300ms",
            "hx-target": f"#namesakes-{name}",
        }
    return [
        (field, [n for n in found if n.field == field.name] if field.name in values else None)
        for field in form
    ]


def _warn(request: Request, vocabulary: Vocabulary, values: dict[str, Any]) -> None:
    for namesake in namesakes.find(request.user, values, vocabulary):
        messages.warning(request, namesake.message)


@screen(policies.is_submitter)
def warnings(request: Request, vocabulary: Vocabulary | None = None) -> HttpResponse:
    found = namesakes.find(request.user, request.GET.dict(), vocabulary)
    return render(request, "workflows/registration/namesakes.html", {"namesakes": found})


@screen(policies.is_submitter, FORM)
def register(request: Request) -> HttpResponse:
    form = StartForm(request.POST or None)
    if form.is_valid() and request.user.organization:
        vocabulary = vocabularies.register(request.user, request.user.organization, **form.cleaned_data)
        return redirect("workspace:registration", vocabulary.token)
    context = {"form": form, "fields": _warned_fields(request, form, None)}
    return render(request, "workflows/registration/start.html", context)


def _stated(instance: Any, names: list[str]) -> list[tuple[Any, Any]]:
    lines = []
    for name in names:
        value = getattr(instance, f"get_{name}_display", lambda name=name: getattr(instance, name))()
        if value:
            text = ", ".join(value) if isinstance(value, list) else _("Yes") if value is True else value
            text = PATTERNS.get(value, text) if name == "identifier_pattern" else text
            lines.append((instance._meta.get_field(name).verbose_name, text))
    return lines


@screen(policies.can_view)
def overview(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    stated = [
        _stated(vocabulary.organization, OrganizationForm.Meta.fields),
        _stated(vocabulary, ["organization", "token", *DescriptionForm.Meta.fields]),
        _stated(vocabulary, SchemaForm.Meta.fields),
        *contents.counts(vocabulary),
    ]
    listed = steps.steps_of(vocabulary)
    values = {name: getattr(vocabulary, name) for name in namesakes.FIELDS}
    may_know = policies.can_manage(request.user, vocabulary) or policies.is_authority(request.user)
    context = {
        "vocabulary": vocabulary,
        "parts": list(zip(listed, stated, strict=True)),
        "next_step": next((step for step in listed if not step.is_confirmed), None),
        "upload": steps.latest_upload(vocabulary),
        "namesakes": namesakes.find(request.user, values, vocabulary) if may_know else [],
    }
    return render(request, "workflows/registration/overview.html", context)


@screen(policies.can_manage, FORM)
def organization(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    owner = vocabulary.organization
    suggested = {"language": owner.language or vocabulary.language}
    form = OrganizationForm(
        request.POST if request.method == "POST" else None, instance=owner, initial=suggested
    )
    form.fields["name"].disabled = True
    form.fields["name"].help_text = _("Only the registration authority can rename a verified organization.")
    if form.is_valid():
        people.update_organization(request.user, owner, **form.cleaned_data)
        return steps.go_on(request, vocabulary, steps.ORGANIZATION)
    fields = [(field, None) for field in form]
    return steps.page(request, vocabulary, steps.ORGANIZATION, "form", form=form, fields=fields)


def _describe(
    request: Request,
    vocabulary: Vocabulary,
    number: int,
    form_class: type[DescriptionForm | SchemaForm],
    fixed: list[tuple[Any, Any]],
) -> HttpResponse:
    upload = steps.latest_upload(vocabulary)
    form = form_class(request.POST or None, vocabulary, upload.summary.get("facts", {}) if upload else {})
    if form.is_valid():
        try:
            sorting = registering.update(request.user, vocabulary, **form.values())
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            _warn(request, vocabulary, form.values())
            if sorting:
                messages.info(
                    request, _("The lists are being sorted in the new language. You can go on working.")
                )
            return steps.go_on(request, vocabulary, number)
    fields = _warned_fields(request, form, vocabulary)
    return steps.page(request, vocabulary, number, "form", form=form, fields=fields, fixed=fixed)


@screen(policies.can_manage, FORM)
def description(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    fixed = _stated(vocabulary, ["organization", "token"])
    return _describe(request, vocabulary, steps.VOCABULARY, DescriptionForm, fixed)


@screen(policies.can_manage, FORM)
def schema(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    fixed = [(_("New IRIs now begin with"), minting.namespace_of(vocabulary))] if vocabulary.revision else []
    return _describe(request, vocabulary, steps.SCHEMA, SchemaForm, fixed)


@screen(policies.can_manage, POST)
def confirm(request: Request, vocabulary: Vocabulary, step: int) -> HttpResponse:
    if step not in steps.NUMBERS:
        raise Http404
    return steps.go_on(request, vocabulary, step)


@screen(policies.can_manage, POST)
def delete(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    with transaction.atomic():
        if vocabulary.jobs.filter(status=Job.Status.RUNNING).exists():
            raise Refused(_("A job is at work on this vocabulary. Try again when it has finished."))
        vocabulary.jobs.all().delete()
        vocabularies.delete_empty(request.user, vocabulary)
    messages.success(request, _("The registration of “%(title)s” has been deleted.") % {"title": vocabulary})
    return redirect("workspace:inbox")
