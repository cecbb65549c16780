"""Classifies concepts, many at a time, by mapping them to a category of a classification."""

from collections import defaultdict

from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from registry import policies
from registry.alignment.stored import browsing, mapping, reach
from registry.errors import Refused
from registry.models import Link, Vocabulary
from registry.rdf.namespaces import SKOS
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows.screens.access import FORM, Request, page_of, screen
from workflows.screens.alignment.forms import CategoryForm, ClassifyFilter, named
from workflows.screens.widgets import Picker


@screen(policies.can_edit, FORM)
def classify(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    form = ClassifyFilter(request.GET, request.user, vocabulary)
    context: dict[str, object] = {"vocabulary": vocabulary, "form": form}
    if other := form.chosen("other"):
        ours, theirs = Snapshot.working(vocabulary), reach.snapshot_for(request.user, other)
        if request.method == "POST":
            _put(request, ours, theirs)
            return redirect(request.get_full_path())
        category_form = CategoryForm()
        category_form.fields["target"].widget = Picker("mapping-pick", vocabulary.token, other=other.token)
        context |= {"other": other, "category_form": category_form, **_concepts(request, form, ours, theirs)}
    return render(request, "workflows/alignment/classify.html", context)


def _put(request: Request, ours: Snapshot, theirs: Snapshot) -> None:
    ticked = ours.concepts().filter(iri__among=map(plain, request.POST.getlist("iri")))
    sources, category = list(ticked.values_list("iri", flat=True)), theirs.get(request.POST.get("target", ""))
    if not sources or category is None:
        raise Refused(_("Tick at least one concept, and pick a category from the list."))
    mapping.add(request.user, ours.vocabulary, sources, SKOS.broadMatch, category.iri)
    message = _("Concepts put in “%(category)s”: %(count)s")
    messages.success(request, message % {"category": category, "count": len(sources)})


def _concepts(request: Request, form: ClassifyFilter, ours: Snapshot, theirs: Snapshot) -> dict[str, object]:
    concepts = ours.concepts().filter(deprecated=False).order_by("sort_key", "pk")
    if (allowed := policies.editable(request.user, ours)) is not None:
        concepts = concepts.filter(iri__among=allowed)
    if text := form.chosen("q"):
        concepts = concepts.filter(named(ours, text))
    placing = Link.objects.filter(browsing.lies_in(theirs), relation__in=browsing.BETWEEN)
    if form.chosen("show") != "all":
        concepts = concepts.exclude(Exists(placing.filter(record=OuterRef("pk"))))
    page = page_of(request, concepts)
    links = list(placing.filter(record__among=[record.pk for record in page]).values_list("record", "target"))
    found, categories = theirs.find(target for _record, target in links), defaultdict(list)
    for record, target in links:
        categories[record].append(found[target])
    parents = ours.parents([record.iri for record in page])
    above = ours.find(iri for iris in parents.values() for iri in iris)
    rows = [
        (
            record,
            [above[iri] for iri in sorted(parents.get(record.iri, ())) if iri in above],
            categories[record.pk],
        )
        for record in page
    ]
    return {"page": page, "rows": rows}
