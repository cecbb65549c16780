"""The list of a vocabulary's files, sending one, and what was read from it."""

from django import forms
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from registry import policies
from registry.actions import importing
from registry.models import Vocabulary
from workflows import uploads
from workflows.screens.access import FORM, POST, Request, page_of, screen


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"))


@screen(policies.can_view, FORM)
def listing(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        upload = importing.receive(request.user, vocabulary, form.cleaned_data["file"])
        uploads.start(request.user, upload)
        return redirect(uploads.url_of(upload))
    page = page_of(request, vocabulary.uploads.select_related("user"))
    return render(
        request, "workflows/uploads/listing.html", {"vocabulary": vocabulary, "form": form, "page": page}
    )


@screen(policies.can_view)
def detail(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    job = vocabulary.jobs.filter(arguments__upload=pk).first()
    context = {"vocabulary": vocabulary, "upload": get_object_or_404(vocabulary.uploads, pk=pk), "job": job}
    return render(request, "workflows/uploads/detail.html", context)


@screen(policies.can_manage, POST)
def confirm(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    upload = get_object_or_404(vocabulary.uploads, pk=pk)
    uploads.start(request.user, upload, confirmed=True)
    return redirect(uploads.url_of(upload))


@screen(policies.can_view)
def original(request: Request, vocabulary: Vocabulary, pk: int) -> FileResponse:
    upload = get_object_or_404(vocabulary.uploads, pk=pk)
    name = " ".join(upload.name.split())
    return FileResponse(
        upload.file.open(), as_attachment=True, filename=name, content_type="application/octet-stream"
    )
