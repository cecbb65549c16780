"""The authority's screen for making a release."""

from django import forms
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from publishing.changes import notes
from publishing.releases import Contents
from qc.models import CheckRun
from registry import policies
from registry.errors import Refused
from registry.models import Kind, State, Vocabulary
from workflows import jobs, publication
from workflows.models import Job
from workflows.screens.access import FORM, Request, screen
from workflows.screens.following import follow


class ReleaseForm(forms.Form):
    notes = forms.CharField(
        label=_("Release notes"),
        required=False,
        widget=forms.Textarea({"rows": 5}),
        help_text=_(
            "Drafted from what changed. Everyone will see them, on the release's page and in the feed."
        ),
    )
    leave_out = forms.BooleanField(
        label=_("Leave out what has not been reviewed"),
        required=False,
        help_text=_("Where such a concept was published before, the public keeps its earlier form."),
    )


@screen(policies.is_authority, FORM)
def publish(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    contents = Contents.of(vocabulary)
    form = ReleaseForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            done = reverse("workspace:vocabulary", args=[vocabulary.token])
            started = publication.request(request.user, vocabulary, **form.cleaned_data, next_url=done)
            return follow(request, started, request.path)
        except Refused as refusal:
            form.add_error(None, str(refusal))
    latest = vocabulary.jobs.filter(function=jobs.name_of(publication.publish)).first()
    job = latest if latest and latest.status != Job.Status.DONE else None
    if job and job.arguments["number"] <= vocabulary.release_number:
        job = None
    run = CheckRun.objects.filter(pk=job.result.get("run")).first() if job and not job.is_active else None
    if job:
        form.initial = job.arguments
    elif contents.has_news and not form.is_bound:
        form.initial = {"notes": notes.draft(contents)}
    entering = contents.entering.filter(kind=Kind.CONCEPT).values_list("state").annotate(Count("pk"))
    unreviewed = contents.unreviewed.values_list("kind").annotate(Count("pk"))
    context = {
        "vocabulary": vocabulary,
        "form": form,
        "job": job,
        "run": run,
        "has_news": contents.has_news,
        "entering": [(State(state), count) for state, count in entering],
        "unreviewed": [(Kind(kind), count) for kind, count in unreviewed],
    }
    return render(request, "workflows/publish.html", context)
