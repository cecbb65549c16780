"""The public feedback form."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from registry.actions import feedback
from registry.models import Vocabulary
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows import notifications
from workflows.screens.feedback.forms import FeedbackForm
from workflows.visitors.limits import limited


@never_cache
@limited("feedback")
def give(request: HttpRequest) -> HttpResponse:
    token, iri = plain(request.GET.get("vocabulary", "")), request.GET.get("iri", "")
    vocabulary = get_object_or_404(Vocabulary.objects.public(), token=token) if token else None
    record = Snapshot.released(vocabulary).get(iri) if vocabulary and iri else None
    if iri and record is None:
        raise Http404
    form = FeedbackForm(request.POST or None, request.user, vocabulary, iri)
    if form.is_valid():
        feedback.give(request.user, form.instance)
        notifications.tell_of_feedback(form.instance)
        return redirect(f"{request.path}?sent&vocabulary={token}")
    context = {"form": form, "about": vocabulary, "record": record, "sent": "sent" in request.GET}
    return render(request, "workflows/visitors/feedback.html", context)
