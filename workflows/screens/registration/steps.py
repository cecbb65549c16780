"""The six steps, and the frame that their pages share."""

from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from registry.actions import vocabularies
from registry.models import Upload, Vocabulary
from workflows.screens.access import Request

_STEPS = (
    ("organization", _("Organization"), _("Who is responsible for the vocabulary, and how to reach them.")),
    (
        "vocabulary",
        _("Vocabulary"),
        _("What it is about, who develops it, and on what terms it may be used."),
    ),
    ("schema", _("Top-level schema"), _("Its namespace, its languages, and how its identifiers are made.")),
    ("schemes", _("Schemes and collections"), _("Its concept schemes, collections and top concepts.")),
    (
        "properties",
        _("Properties"),
        _("Those of SKOS and SKOS-XL are there already. Register any of your own."),
    ),
    ("values", _("Concepts' values"), _("The labels, notes and relations of its concepts.")),
)
ORGANIZATION, VOCABULARY, SCHEMA, SCHEMES, PROPERTIES, VALUES = NUMBERS = range(1, 7)


class Step(NamedTuple):
    number: int
    title: Any
    purpose: Any
    url: str
    is_confirmed: bool


def steps_of(vocabulary: Vocabulary) -> list[Step]:
    confirmed = vocabularies.confirmed_steps(vocabulary)
    return [
        Step(
            n,
            title,
            purpose,
            reverse(f"workspace:registration-{name}", args=[vocabulary.token]),
            n in confirmed,
        )
        for n, (name, title, purpose) in enumerate(_STEPS, 1)
    ]


def latest_upload(vocabulary: Vocabulary) -> Upload | None:
    return vocabulary.uploads.filter(status=Upload.Status.IMPORTED).first()


def page(
    request: Request, vocabulary: Vocabulary, number: int, template: str, **context: Any
) -> HttpResponse:
    steps = steps_of(vocabulary)
    context |= {
        "vocabulary": vocabulary,
        "steps": steps,
        "step": steps[number - 1],
        "previous": steps[number - 2] if number > 1 else None,
        "upload": latest_upload(vocabulary),
    }
    return render(request, f"workflows/registration/{template}.html", context)


def go_on(request: Request, vocabulary: Vocabulary, number: int) -> HttpResponse:
    """Confirm a step. After the last comes the vocabulary's own page, which says what to do next."""
    vocabularies.confirm_step(request.user, vocabulary, number)
    if number == VALUES:
        return redirect("workspace:vocabulary", vocabulary.token)
    return redirect(steps_of(vocabulary)[number].url)
