"""Mapping files in and out."""

from pathlib import Path
from tempfile import TemporaryFile

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from registry import formats, policies
from registry.alignment import records, sssom
from registry.alignment.stored import browsing, importing
from registry.errors import InputError
from registry.models import Vocabulary
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows import aligning, jobs
from workflows.screens.access import FORM, Request, screen
from workflows.screens.alignment.forms import ImportForm, MappingFilter


def export_formats() -> dict[str, str]:
    rdf = {name: f"SKOS, {_(format.label)}" for name, format in formats.FORMATS.items() if format.is_rdf}
    return {"sssom": "SSSOM TSV", **rdf}


@screen(policies.can_edit, FORM)
def upload(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        stored, name = importing.receive(request.user, vocabulary, file), plain(Path(file.name).name)
        jobs.start(aligning.import_mappings, request.user, vocabulary, request.path, stored=stored, name=name)
        return redirect(request.path)
    job = aligning.latest(vocabulary, aligning.import_mappings)
    return render(
        request, "workflows/alignment/import.html", {"vocabulary": vocabulary, "form": form, "job": job}
    )


@screen(policies.can_view)
def export(request: Request, vocabulary: Vocabulary) -> FileResponse:
    """The mappings that the list's filter lets through."""
    chosen = request.GET.get("format", "sssom")
    if chosen not in export_formats():
        raise Http404
    form = MappingFilter(request.GET, request.user, vocabulary)
    if not form.is_valid():
        raise InputError(_("The filter is not valid. Go back to the list of mappings and set it again."))
    links = form.links(Snapshot.working(vocabulary))
    stream = TemporaryFile()  # noqa: SIM115
    if chosen == "sssom":
        sssom.write(list(browsing.exported(request.user, vocabulary, links)), stream, vocabulary.title)
        extension, media_type = "sssom.tsv", "text/tab-separated-values; charset=utf-8"
    else:
        rows = links.values_list("record__iri", "relation", "target")
        found = (records.Record(source, browsing.PROPERTIES[name], target) for source, name, target in rows)
        formats.write(records.to_graph(found), chosen, stream)
        extension, media_type = (
            formats.FORMATS[chosen].extension.lstrip("."),
            formats.FORMATS[chosen].media_type,
        )
    stream.seek(0)
    name = f"{vocabulary.token}-mappings.{extension}"
    return FileResponse(stream, as_attachment=True, filename=name, content_type=media_type)
