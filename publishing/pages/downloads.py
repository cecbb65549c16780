"""Downloads of a release or of one resource: stored dumps, and files that are made when first asked for."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple, TypeVar

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils.cache import patch_vary_headers
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from publishing import dumps
from publishing.finding import limits
from publishing.http import problem, public, qualities
from publishing.models import Dump
from publishing.pages import queries, reports, thesaurus, workshop
from publishing.pages.negotiation import RDF_FORMATS, content_type, serialized
from publishing.pages.place import Place, browsing, parameter, whole_number
from publishing.routing import query_string
from registry import minting
from registry.errors import InputError
from registry.formats import FORMATS, SCHEMAS
from registry.rdf.graph import Graph
from registry.rdf.label_forms import LABEL_FORMS, with_labels
from registry.rdf.terms import local_name

_BY_EXTENSION = {entry.extension: name for name, entry in FORMATS.items()}
_SECONDS_TO_RETRY = "10"
Response = TypeVar("Response", bound=HttpResponseBase)


class Offer(NamedTuple):
    label: str
    media_type: str
    url: str


def offered(place: Place, iri: str = "") -> list[Offer]:
    """The six formats of a release, or of one resource in it."""
    folder, query = place.path("download", "_")[:-1], query_string(iri=iri)
    return [Offer(_(FORMATS[n].label), FORMATS[n].media_type, folder + n + query) for n in dumps.DUMPED]


def file_name(place: Place, extension: str, *details: str) -> str:
    parts = [re.sub(r"[^\w.-]+", "_", local_name(detail))[:80] for detail in details if detail]
    return "-".join([place.vocabulary.token, str(place.release.number), *parts]) + f".{extension}"


def attached(response: Response, name: str) -> Response:
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


def _label_form(request: HttpRequest, name: str) -> str:
    """Only RDF tells the forms apart."""
    form = request.GET.get("labels", "")
    if form and form not in LABEL_FORMS:
        raise InputError(_("“labels” must be one of: %(choices)s.") % {"choices": ", ".join(LABEL_FORMS)})
    return form if name in RDF_FORMATS else ""


def of_resource(request: HttpRequest, place: Place, iri: str, name: str) -> HttpResponse:
    found = queries.described(place.snapshot, iri)
    if found is None:
        raise Http404
    vocabulary, graph = place.vocabulary, Graph(found[1], place.release.prefixes)
    if form := _label_form(request, name):
        graph = with_labels(graph, form, vocabulary.schema)
    return serialized(graph, name, vocabulary.language, minting.namespace_of(vocabulary))


@browsing
def download(request: HttpRequest, place: Place, format: str) -> HttpResponseBase:
    """The download form names its format in the query, which then overrides that of the path."""
    name = request.GET.get("format") or _BY_EXTENSION.get(format, format)
    if name == "pdf":
        return _printed(request, place)
    if name in reports.FILES:
        kind, order = reports.FILES[name], workshop.Order(name, interface=get_language() or "")
        return _made(request, place, order, kind.media_type, file_name(place, kind.extension, "quality"))
    if name not in FORMATS:
        raise Http404
    if iri := parameter(request, "iri"):
        return attached(
            of_resource(request, place, iri, name), file_name(place, FORMATS[name].extension, iri)
        )
    return of_release(request, place, name)


def of_release(request: HttpRequest, place: Place, name: str) -> HttpResponseBase:
    form = _label_form(request, name)
    title = file_name(place, FORMATS[name].extension, form)
    if form or name not in dumps.DUMPED:
        return _made(request, place, workshop.Order(name, labels=form), content_type(name), title)
    dump = place.release.dumps.get(format=name)
    if dump.error:
        return problem(request, _("This release cannot be given in that format"), dump.error, 406)
    return attached(_stored(request, dump), title)


def _stored(request: HttpRequest, dump: Dump) -> HttpResponseBase:
    """As it lies on disk if the client can unpack it, and else unpacked on the way."""
    response: HttpResponseBase
    if qualities(request.headers.get("Accept-Encoding", "")).get("gzip"):
        response = FileResponse(Path(dump.file.path).open("rb"), content_type=content_type(dump.format))  # noqa: SIM115
        response["Content-Encoding"], response["ETag"] = "gzip", f'"{dump.sha256}-gzip"'
    else:
        # Not a FileResponse, which would let the server send the packed bytes behind the stream.
        response = StreamingHttpResponse(_unpacked(dump), content_type=content_type(dump.format))
        response["Content-Length"], response["ETag"] = dump.size, f'"{dump.sha256}"'
    patch_vary_headers(response, ["Accept-Encoding"])
    return response


def _unpacked(dump: Dump) -> Iterator[bytes]:
    with dumps.unpacked(dump) as stream:
        while block := stream.read(1 << 16):
            yield block


def _printed(request: HttpRequest, place: Place) -> HttpResponseBase:
    """The thesaurus; or, where it is too large for one file, the list of its volumes."""
    volumes, number = thesaurus.volumes(place), whole_number(request, "volume", 0)
    if number > len(volumes):
        raise Http404
    if len(volumes) > 1 and not number:
        listed = [(v.title, place.url("download", "pdf", volume=n)) for n, v in enumerate(volumes, 1)]
        return place.render(request, "volumes", {"volumes": listed}, format="pdf")
    order = workshop.Order("pdf", language=place.language, interface=get_language() or "", volume=number or 1)
    title = file_name(place, "pdf", place.language, str(number) if len(volumes) > 1 else "")
    return _made(request, place, order, "application/pdf", title)


def _made(
    request: HttpRequest, place: Place, order: workshop.Order, media_type: str, title: str
) -> HttpResponseBase:
    if not workshop.path_of(place.release, order).exists():
        limits.ration(request)
    try:
        path = workshop.obtain(place.release, order)
    except InputError as error:
        return problem(request, _("This release cannot be given in that format"), str(error), 406)
    if path is None:
        waiting = place.render(request, "preparing", {"file": title, "languages": []})
        waiting.status_code = 202
        waiting["Retry-After"] = waiting["Refresh"] = _SECONDS_TO_RETRY
        waiting["Cache-Control"] = "no-store"
        return waiting
    file: BinaryIO = path.open("rb")
    state = os.fstat(file.fileno())
    response = FileResponse(file, content_type=media_type)
    response["ETag"] = f'"{state.st_mtime_ns:x}-{state.st_size:x}"'
    return attached(response, title)


@public
def schema(request: HttpRequest, name: str) -> HttpResponse:
    """The schemas of the two plain formats."""
    for kind, path in SCHEMAS.items():
        if path.name == name:
            return HttpResponse(path.read_bytes(), content_type(kind))
    raise Http404
