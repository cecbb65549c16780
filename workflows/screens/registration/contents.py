"""The three steps of a registration that are statements: schemes, properties and values."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from qc.models import CheckSettings
from registry import policies
from registry.actions import concepts
from registry.actions import properties as property_actions
from registry.editor import checks
from registry.editor.drafts import Draft, typed_row
from registry.editor.links import Description
from registry.editor.properties import LABEL_RELATIONS, VALUE_KINDS, Catalogue
from registry.editor.sheets import Sheet
from registry.errors import Refused
from registry.models import Kind, Record, State, Vocabulary
from registry.rdf.captions import CAPTIONS
from registry.rdf.namespaces import RDF, SKOS, SKOSXL, TH, shorten
from registry.store.lines import Reader
from registry.store.snapshot import Snapshot
from workflows import submissions
from workflows.addresses import concept_url
from workflows.screens.access import FORM, Request, page_of, screen
from workflows.screens.registration import steps
from workflows.screens.registration.forms import PropertyForm, ValueForm

_TOPS_SHOWN = 30
_VALUES_SHOWN = 40
_BUILT_IN = [
    *(iri for iri in CAPTIONS if iri.startswith((SKOS.base, SKOSXL.base))),
    *(SKOSXL.labelRelation, TH.phonetic, *LABEL_RELATIONS),
]


def counts(vocabulary: Vocabulary) -> list[list[tuple[str, int]]]:
    """What the overview says of each of these steps."""
    snapshot = Snapshot.working(vocabulary)
    return [
        [
            (_("Concept schemes"), snapshot.records().filter(kind=Kind.SCHEME).count()),
            (_("Collections"), snapshot.records().filter(kind=Kind.COLLECTION).count()),
            (_("Top concepts"), snapshot.roots().count()),
        ],
        [(_("Properties of its own"), len(Catalogue(snapshot).registered))],
        [(_("Concepts"), snapshot.concepts().count())],
    ]


@screen(policies.can_view)
def schemes(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    snapshot = Snapshot.working(vocabulary)
    groups = [r for kind in (Kind.SCHEME, Kind.COLLECTION) for r in snapshot.records().filter(kind=kind)]
    page = page_of(request, sorted(groups, key=lambda r: (r.kind != Kind.SCHEME, bytes(r.sort_key))), 30)
    rows = []
    for record in page:
        if record.kind == Kind.SCHEME:
            rows.append((record, record.get_kind_display(), snapshot.roots(record.iri).count()))
        else:
            is_ordered = Description(record.iri, record.triples, vocabulary.schema).is_ordered
            members = snapshot.neighbours([record.iri], ["skos:member"], []).get(record.iri, ())
            rows.append((record, _("Ordered collection") if is_ordered else _("Collection"), len(members)))
    tops = snapshot.roots()
    context = {"page": page, "rows": rows, "tops": tops[:_TOPS_SHOWN], "top_count": tops.count()}
    return steps.page(request, vocabulary, steps.SCHEMES, "schemes", **context)


@screen(policies.can_view, FORM)
def properties(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    policies.require(request.method != "POST" or policies.can_manage(request.user, vocabulary))
    catalogue = Catalogue(Snapshot.working(vocabulary))
    form = PropertyForm(request.POST or None, vocabulary, catalogue)
    if form.is_valid():
        try:
            property_actions.register(request.user, vocabulary, **form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Registered. The concept editor now offers this property."))
            return redirect(request.path)
    own = [
        (
            known.record,
            _(VALUE_KINDS[known.range]) if known.range in VALUE_KINDS else shorten(known.range),
            catalogue.caption(known.parent) if known.parent else "",
        )
        for known in catalogue.registered.values()
    ]
    built_in = [(catalogue.caption(iri), shorten(iri)) for iri in _BUILT_IN]
    return steps.page(
        request, vocabulary, steps.PROPERTIES, "properties", form=form, own=own, built_in=built_in
    )


@transaction.atomic
def _add_value(request: Request, snapshot: Snapshot, form: ValueForm) -> HttpResponse | None:
    typed, vocabulary = form.cleaned_data, snapshot.vocabulary
    record = snapshot.get(typed["concept"])
    if record is None or record.kind != Kind.CONCEPT:
        form.add_error("concept", _("Choose a concept from the list that opens as you type."))
        return None
    sheet, severities = Sheet(snapshot, record), CheckSettings.of(vocabulary).severities
    changes = {"n": typed_row(sheet, None, typed)}
    concepts.change(request.user, vocabulary, record.iri, changes, seen=record.pk, severities=severities)
    if typed["state"] == State.CANDIDATE:
        submissions.submit(request.user, vocabulary, [record.iri])
    messages.success(request, _("Saved “%(label)s”.") % {"label": record})
    for problem in checks.check(Draft(sheet, changes), severities):
        if problem.is_new:
            messages.warning(request, problem.message)
    return redirect(concept_url(vocabulary, record.iri, "registration-values"))


def _valued(snapshot: Snapshot, records: list[Record]) -> list[Any]:
    """A value that the latest release has is published. Any other is in its concept's state."""
    released = Snapshot.released(snapshot.vocabulary)
    public = dict(released.descriptions(released.records().filter(iri__among=[r.iri for r in records])))
    reader = Reader(snapshot, [*(record.triples for record in records), *public.values()])
    rows = []
    for record in records:
        published = set(reader.lines(record.iri, public.get(record.iri, [])))
        lines = [line for line in reader.lines(record.iri, record.triples) if line.predicate != RDF.type]
        lines = list({line[1:]: line for line in lines}.values())
        stated = [(line, State.PUBLISHED if line in published else record.status) for line in lines]
        rows.append((record, stated[:_VALUES_SHOWN], max(len(stated) - _VALUES_SHOWN, 0)))
    return rows


@screen(policies.can_view, FORM)
def values(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    policies.require(request.method != "POST" or policies.can_edit(request.user, vocabulary))
    snapshot = Snapshot.working(vocabulary)
    chosen = snapshot.get(request.GET.get("iri", ""))
    form = ValueForm(request.POST or None, vocabulary, Catalogue(snapshot), chosen.iri if chosen else "")
    try:
        if form.is_valid() and (response := _add_value(request, snapshot, form)):
            return response
    except Refused as refusal:
        form.add_error("value", str(refusal))
    page = page_of(request, snapshot.concepts().order_by("sort_key"), 10)
    shown = Record.objects.filter(pk__in=[record.pk for record in page]).select_related("content")
    records = list(dict.fromkeys([*([chosen] if chosen else []), *shown.order_by("sort_key")]))
    context = {"form": form, "page": page, "rows": _valued(snapshot, records)}
    return steps.page(request, vocabulary, steps.VALUES, "values", **context)
