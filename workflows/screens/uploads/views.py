"""The list of a vocabulary's files, sending one, and what was read from it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from registry import policies
from registry.formats import FORMATS, limits
from registry.formats.base import ReadOptions
from registry.models import Upload, Vocabulary
from registry.store.snapshot import Snapshot
from workflows import sheets, uploads
from workflows.screens.access import FORM, POST, Request, page_of, screen
from workflows.screens.uploads.changes import changes_of
from workflows.screens.uploads.forms import ReadingForm, UploadForm

_UNFOLDED = 30
_FORMAT_NAMES = {"nquads": "N-Quads", "trig": "TriG", "xls": "Excel", "ods": "OpenDocument"}


@screen(policies.can_view, FORM)
def listing(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = UploadForm()
    if request.method == "POST":
        policies.require(policies.can_manage(request.user, vocabulary))
        form = UploadForm(request.POST, request.FILES)
        if form.is_valid():
            return redirect(uploads.url_of(uploads.send(request.user, vocabulary, form.cleaned_data["file"])))
    context = {
        "vocabulary": vocabulary,
        "form": form,
        "largest": limits.FILE_SIZE.value,
        "ready": request.GET["ready"] if request.GET.get("ready") in sheets.KINDS else "",
        "page": page_of(
            request, vocabulary.uploads.select_related("user").defer("summary", "error", "options")
        ),
    }
    return render(request, "workflows/uploads/listing.html", context)


@screen(policies.can_view, FORM)
def detail(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    """A POST reads the file again, with corrections."""
    upload = get_object_or_404(vocabulary.uploads.select_related("user"), pk=pk)
    job = uploads.latest_job(upload)
    waiting = upload.status in (Upload.Status.EXAMINED, Upload.Status.FAILED)
    preview = job.result.get("preview", {}) if job and waiting else {}
    asks = bool(preview.get("survey")) and _lacks_language(upload)
    form = ReadingForm(upload.read_options, preview, asks_language=asks)
    if request.method == "POST":
        policies.require(policies.can_manage(request.user, vocabulary))
        form = ReadingForm(upload.read_options, preview, request.POST, request.FILES, asks_language=asks)
        if "forget" in request.POST:
            uploads.read_again(request.user, upload, ReadOptions(contexts=upload.read_options.contexts))
        elif form.is_valid():
            # Corrections are never imported unseen, nor a file whose differences are out of date.
            unseen = form.has_changed() or upload.status != Upload.Status.EXAMINED or uploads.is_stale(upload)
            if "confirm" in request.POST and not unseen:
                uploads.start(request.user, upload, confirmed=True)
            else:
                uploads.read_again(request.user, upload, form.corrected())
                if "confirm" in request.POST:
                    messages.info(
                        request, _("The file is being read again. Look at the result, then import it.")
                    )
        if "forget" in request.POST or form.is_valid():
            return redirect(uploads.url_of(upload))
    context = {"vocabulary": vocabulary, "upload": upload, "job": job, "preview": preview, "form": form}
    if not (job and job.is_active):
        context |= _outcome(request, upload, preview)
    return render(request, "workflows/uploads/detail.html", context)


def _lacks_language(upload: Upload) -> bool:
    is_ready = upload.status == Upload.Status.EXAMINED and not uploads.is_stale(upload)
    return is_ready and upload.summary["differs"] and not upload.summary["facts"]["languages"]


def _outcome(request: Request, upload: Upload, preview: dict[str, Any]) -> dict[str, Any]:
    options = upload.read_options
    corrected = bool(options.table or options.language or options.encoding or options.base)
    if upload.status == Upload.Status.FAILED:
        error, *problems = upload.error.split("\n  ")
        return {
            "error": preview.get("error", error),
            "page": page_of(request, preview.get("problems", problems), 100),
            "corrected": corrected,
        }
    summary = upload.summary
    if upload.status == Upload.Status.RECEIVED or not summary:
        return {}
    name, snapshot = summary["format"], Snapshot.working(upload.vocabulary)
    return {
        "summary": summary,
        "corrected": corrected,
        "folded": summary["concepts"] > _UNFOLDED and preview.get("top_concepts", 0) > 1,
        "stale": uploads.is_stale(upload),
        "format": _(FORMATS[name].label) if name in FORMATS else _FORMAT_NAMES.get(name, _("Text")),
        "notices": [str(notice) for notice in upload.notices[:1000]],
        "page": page_of(request, list(summary["repaired_iris"].items()), 100),
        "changes": changes_of(request.user, summary, snapshot) if summary["revision"] else [],
    }


@screen(policies.can_manage, POST)
def confirm(request: Request, vocabulary: Vocabulary, pk: int) -> HttpResponse:
    upload = get_object_or_404(vocabulary.uploads, pk=pk)
    uploads.confirm(request.user, upload)
    return redirect(uploads.url_of(upload))
