"""Exporting a branch or a range of levels, and importing one after a preview."""

import io
from dataclasses import asdict

from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from registry import formats, minting, policies
from registry.classification import exporting, importing
from registry.classification.exporting import Part
from registry.errors import Refused, TermhouseError
from registry.models import Vocabulary
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows import classifying, jobs
from workflows.models import Job
from workflows.screens.access import FORM, Request, screen
from workflows.screens.classification.forms import ExportForm, ImportForm
from workflows.screens.following import follow

_WRITTEN_AT_ONCE = 5_000


def _attachment(stream: io.BufferedIOBase, vocabulary: Vocabulary, name: str) -> FileResponse:
    chosen = formats.FORMATS[name]
    filename = f"{vocabulary.token}-part.{chosen.extension}"
    return FileResponse(stream, as_attachment=True, filename=filename, content_type=chosen.media_type)


def _exports(request: Request, vocabulary: Vocabulary) -> QuerySet[Job]:
    name = jobs.name_of(classifying.export_part)
    return vocabulary.jobs.filter(function=name, user=request.user, status=Job.Status.DONE)


@screen(policies.can_view, FORM)
def export(request: Request, vocabulary: Vocabulary) -> HttpResponseBase:
    form = ExportForm(request.POST or None, vocabulary, plain(request.GET.get("iri", "")))
    if form.is_valid():
        name = form.cleaned_data.pop("format")
        try:
            return _export(request, vocabulary, Part(**form.cleaned_data), name)
        except TermhouseError as error:
            form.add_error(None, str(error))
    ready = [job for job in _exports(request, vocabulary)[:5] if classifying.export_path(job).exists()]
    context = {"vocabulary": vocabulary, "form": form, "ready": ready}
    return render(request, "workflows/classification/export.html", context)


def _export(request: Request, vocabulary: Vocabulary, part: Part, name: str) -> HttpResponseBase:
    snapshot = Snapshot.working(vocabulary)
    chosen = exporting.categories(snapshot, part)
    if len(chosen) > _WRITTEN_AT_ONCE:
        back = reverse("workspace:part-export", args=[vocabulary.token])
        job = jobs.start(
            classifying.export_part, request.user, vocabulary, back, part=asdict(part), format=name
        )
        return follow(request, job)
    stream, base = io.BytesIO(), minting.namespace_of(vocabulary)
    formats.write(
        exporting.cut(snapshot, part, chosen), name, stream, language=vocabulary.language, base=base
    )
    stream.seek(0)
    return _attachment(stream, vocabulary, name)


@screen(policies.can_view)
def download(request: Request, vocabulary: Vocabulary, pk: int) -> FileResponse:
    job = get_object_or_404(_exports(request, vocabulary), pk=pk)
    if not (path := classifying.export_path(job)).exists():
        raise Http404
    return _attachment(path.open("rb"), vocabulary, job.arguments["format"])


@screen(policies.can_edit, FORM)
def upload(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = ImportForm(
        request.POST or None, request.FILES or None, vocabulary, plain(request.GET.get("iri", ""))
    )
    if form.is_valid():
        file = form.cleaned_data.pop("file")
        try:
            excerpt = importing.receive(request.user, vocabulary, file, importing.Graft(**form.cleaned_data))
        except TermhouseError as error:
            form.add_error(None, str(error))
        else:
            shown = reverse("workspace:part-preview", args=[vocabulary.token, excerpt.pk])
            job = jobs.start(classifying.examine_part, request.user, vocabulary, shown, excerpt=excerpt.pk)
            return follow(request, job)
    context = {
        "vocabulary": vocabulary,
        "form": form,
        "excerpts": vocabulary.excerpts.select_related("user")[:20],
    }
    return render(request, "workflows/classification/import.html", context)


@screen(policies.can_edit, FORM)
def preview(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    excerpt = get_object_or_404(vocabulary.excerpts, pk=pk)
    if request.method == "POST":
        if excerpt.change_id or not excerpt.summary:
            raise Refused(_("This file is not waiting to be imported."))
        job = classifying.start(classifying.import_part, request.user, vocabulary, excerpt=excerpt.pk)
        return follow(request, job)
    parent = Snapshot.working(vocabulary).get(excerpt.options["parent"])
    context = {"vocabulary": vocabulary, "excerpt": excerpt, "summary": excerpt.summary, "parent": parent}
    return render(request, "workflows/classification/preview.html", context)


@screen(policies.can_view)
def original(request: Request, vocabulary: Vocabulary, pk: int) -> FileResponse:
    excerpt = get_object_or_404(vocabulary.excerpts, pk=pk)
    return FileResponse(
        excerpt.file.open("rb"),
        as_attachment=True,
        filename=excerpt.name,
        content_type="application/octet-stream",
    )
