"""The lists of a vocabulary's mappings, and of the links within it."""

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from registry import policies
from registry.alignment.stored import browsing
from registry.models import Link, Vocabulary
from registry.store.snapshot import Snapshot
from workflows.screens.access import Request, page_of, screen
from workflows.screens.alignment.files import export_formats
from workflows.screens.alignment.forms import ConceptForm, MappingFilter, TextFilter, named
from workflows.screens.widgets import ConceptPicker


def _page(request: Request, vocabulary: Vocabulary, links: QuerySet[Link]) -> dict[str, object]:
    page = page_of(request, links)
    opener = ConceptForm()
    opener.fields["iri"].widget = ConceptPicker(vocabulary)
    rows = browsing.describe(request.user, vocabulary, page)
    return {"vocabulary": vocabulary, "page": page, "rows": rows, "opener": opener}


@screen(policies.can_view)
def listing(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot = Snapshot.working(vocabulary)
    form = MappingFilter(request.GET, request.user, vocabulary)
    context = {
        **_page(request, vocabulary, form.links(snapshot)),
        "form": form,
        "flagged": browsing.between(snapshot).filter(browsing.to_deprecated(request.user)).count(),
        "formats": export_formats(),
    }
    return render(request, "workflows/alignment/mappings.html", context)


@screen(policies.can_view)
def within(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot = Snapshot.working(vocabulary)
    form, links = TextFilter(request.GET, request.user), browsing.within(snapshot)
    if text := form.chosen("q"):
        links = links.filter(named(snapshot, text, "record__"))
    context = {**_page(request, vocabulary, links), "form": form}
    return render(request, "workflows/alignment/within.html", context)
