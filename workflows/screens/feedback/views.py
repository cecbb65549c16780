"""Reading, moderating and answering feedback, and commenting from inside the workspace."""

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from registry import policies
from registry.actions import feedback
from registry.errors import Refused
from registry.models import Feedback, Record, Vocabulary
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows import notifications
from workflows.addresses import concept_url
from workflows.screens.access import FORM, POST, Request, back, page_of, record_or_404, screen
from workflows.screens.feedback.forms import FeedbackForm
from workflows.screens.parameters import number


def _threads(request: Request, found: QuerySet[Feedback]) -> dict[str, object]:
    if only := number(request.GET, "only"):
        found = found.filter(pk=only)
    if (status := request.GET.get("status")) in Feedback.Status.values:
        found = found.filter(status=status)
    page = page_of(request, found.select_related("vocabulary", "answered_by"), 25)
    inside = set(policies.viewable(request.user).filter(pk__in=[f.vocabulary_id for f in page]))
    named = Record.objects.filter(vocabulary__in=inside, iri__among={f.iri for f in page}, died=None)
    labels = {(record.vocabulary_id, record.iri): record for record in named}
    threads = [
        (item, labels.get((item.vocabulary_id, item.iri)), feedback.can_answer(request.user, item))
        for item in page
    ]
    governs = policies.is_authority(request.user)
    return {
        "page": page,
        "threads": threads,
        "governs": governs,
        "statuses": Feedback.Status.choices[not governs : 3],
    }


@screen(policies.is_signed_in)
def listing(request: Request) -> HttpResponse:
    return render(request, "workflows/feedback/all.html", _threads(request, feedback.visible(request.user)))


@screen(policies.can_view, FORM)
def about(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    """A vocabulary's feedback, or with `iri` one concept's, above a form to add to it."""
    record = record_or_404(request, Snapshot.working(vocabulary)) if "iri" in request.GET else None
    form = FeedbackForm(request.POST or None, request.user, vocabulary, record.iri if record else "")
    if form.is_valid():
        feedback.give(request.user, form.instance)
        notifications.tell_of_feedback(form.instance)
        messages.success(request, _("Thank you. Your message has been passed on."))
        return redirect(request.get_full_path())
    found = feedback.visible(request.user).filter(vocabulary=vocabulary)
    context = _threads(request, found.filter(iri=record.iri) if record else found)
    return render(
        request,
        "workflows/feedback/about.html",
        {"vocabulary": vocabulary, "record": record, "form": form, **context},
    )


@screen(policies.has_role, POST)
def respond(request: Request, pk: int) -> HttpResponse:
    item, text = (
        get_object_or_404(feedback.visible(request.user), pk=pk),
        plain(request.POST.get("answer", "")),
    )
    match request.POST.get("decision"):
        case "pass":
            feedback.let_through(request.user, item)
        case "answer":
            feedback.answer(request.user, item, text)
        case "adopt":
            feedback.adopt(request.user, item, text)
        case "remove":
            feedback.remove(request.user, item)
        case _:
            raise Refused(_("Choose one of the buttons."))
    notifications.tell_of_feedback(item)
    if item.vocabulary and request.POST["decision"] == "adopt":
        messages.success(request, _("The proposal is now a concept. Complete it, and submit it."))
        return redirect(concept_url(item.vocabulary, item.concept, "concept-edit"))
    return back(request)
