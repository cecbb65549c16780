"""One concept's mappings, as a page or as a panel in another screen, and the changes made from there."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django_htmx.http import trigger_client_event

from registry import policies
from registry.alignment import records
from registry.alignment.stored import browsing, mapping
from registry.errors import Refused
from registry.models import Vocabulary
from registry.store.forms import plain
from registry.store.snapshot import Snapshot
from workflows.screens.access import POST, Request, back, record_or_404, screen
from workflows.screens.alignment.forms import LinkForm, MappingForm
from workflows.screens.widgets import ConceptPicker, Picker

_SHOWN = 200
_LAST_CHOICE = "mapping-target"


@screen(policies.can_view)
def panel(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    if "picked" in request.GET and not Snapshot.working(vocabulary).get(request.GET.get("iri", "")):
        messages.error(request, _("Type the start of a label, and pick a concept from the list."))
        return back(request)
    return _panel(request, vocabulary)


def _panel(request: Request, vocabulary: Vocabulary, refusal: str = "") -> HttpResponse:
    user, snapshot = request.user, Snapshot.working(vocabulary)
    record = record_or_404(request, snapshot)
    asked = request.POST or request.GET
    # People map one concept after another to the same vocabulary.
    if "other" in asked:
        request.session[_LAST_CHOICE] = plain(asked["other"])[:64]
    initial = {"other": request.session.get(_LAST_CHOICE), "relation": asked.get("relation")}
    form = MappingForm(None, user, vocabulary, initial=initial, auto_id="mapping-%s")
    if other := MappingForm(initial, user, vocabulary).chosen("other"):
        form.fields["target"].widget = Picker("mapping-pick", vocabulary.token, other=other.token)
        form.fields["target"].label = _("Concept to map to")
    link_form = LinkForm(auto_id="link-%s")
    link_form.fields["target"].widget = ConceptPicker(vocabulary)
    allowed = policies.editable(user, snapshot)
    incoming = browsing.incoming(user, record)
    context = {
        "vocabulary": vocabulary,
        "record": record,
        "between": browsing.describe(user, vocabulary, browsing.between(snapshot).filter(record=record)),
        "within": browsing.describe(user, vocabulary, browsing.within(snapshot).filter(record=record)),
        "incoming": [
            (link, _(browsing.CAPTIONS[browsing.PROPERTIES[link.relation]])) for link in incoming[:_SHOWN]
        ],
        "incoming_count": incoming.count(),
        "editable": policies.can_edit(user, vocabulary) and (allowed is None or record.iri in allowed),
        "form": form,
        "link_form": link_form,
        "refusal": refusal,
    }
    embedded = request.htmx or request.GET.get("embed")
    return render(request, f"workflows/alignment/{'concept_panel' if embedded else 'concept'}.html", context)


@screen(policies.can_edit, POST)
def change(request: Request, vocabulary: Vocabulary) -> HttpResponse:
    source = record_or_404(request, Snapshot.working(vocabulary)).iri
    relation, target = (plain(request.POST.get(name, "")).strip() for name in ("relation", "target"))
    try:
        if "remove" in request.POST and relation in browsing.CAPTIONS:
            mapping.remove(request.user, vocabulary, source, relation, target)
        elif "follow" in request.POST:
            mapping.follow(request.user, vocabulary, source, relation, target)
        elif relation in records.WITHIN:
            mapping.link(request.user, vocabulary, source, relation, target)
        else:
            mapping.add(request.user, vocabulary, [source], relation, target)
    except Refused as refusal:
        if not request.htmx:
            raise
        return _panel(request, vocabulary, str(refusal))
    if request.htmx:
        return trigger_client_event(_panel(request, vocabulary), "mappings-changed")
    messages.success(request, _("Saved. The public will see it once it is reviewed and published."))
    return back(request)
