"""Files to take away: the Excel template, the working copy as a sheet, and an upload as it arrived."""

import io

from django.http import FileResponse, Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import get_language

from registry import policies
from registry.formats import FORMATS
from registry.formats.tables import write_template
from registry.models import Vocabulary
from workflows import sheets
from workflows.screens.access import FORM, Request, screen
from workflows.screens.following import follow


@screen(policies.has_role)
def template(request: Request) -> FileResponse:
    stream = io.BytesIO()
    write_template(stream, language=get_language() or "en")
    stream.seek(0)
    media_type = FORMATS["xlsx"].media_type
    return FileResponse(stream, as_attachment=True, filename="vocabulary.xlsx", content_type=media_type)


@screen(policies.can_view, FORM)
def sheet(request: Request, vocabulary: Vocabulary) -> HttpResponseBase:
    """Only a POST starts the job that a large vocabulary needs."""
    kind = request.POST.get("format") or request.GET.get("format", "xlsx")
    if kind not in sheets.KINDS:
        raise Http404
    if stream := sheets.open_sheet(request.user, vocabulary, kind):
        name = f"{vocabulary.token}.{kind}"
        return FileResponse(stream, as_attachment=True, filename=name, content_type=FORMATS[kind].media_type)
    if request.method == "POST":
        return follow(request, sheets.prepare(request.user, vocabulary, kind))
    return redirect("workspace:uploads", vocabulary.token)


@screen(policies.can_view)
def original(request: Request, vocabulary: Vocabulary, pk: int) -> FileResponse:
    upload = get_object_or_404(vocabulary.uploads, pk=pk)
    name = " ".join(upload.name.split())
    return FileResponse(
        upload.file.open(), as_attachment=True, filename=name, content_type="application/octet-stream"
    )
