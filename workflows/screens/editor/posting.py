"""Reads what the editor's form sends. Rows that are not sent stay as they are."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable

from django.http import Http404, HttpRequest, QueryDict
from django.utils.translation import gettext as _

from registry.editor.drafts import Draft, typed_row
from registry.editor.problems import Problem
from registry.editor.sheets import Row, Sheet
from registry.errors import Conflict
from registry.rdf.namespaces import SKOS
from registry.store.snapshot import Snapshot
from workflows.screens.parameters import number, own_address

CLASSES = {
    "concept": SKOS.Concept,
    "scheme": SKOS.ConceptScheme,
    "collection": SKOS.Collection,
    "ordered": SKOS.OrderedCollection,
}
_FIELD = re.compile(r"([nr][0-9a-z]{1,30})-([a-z_]+)")


def draft_of(sheet: Sheet, data: QueryDict) -> Draft:
    typed: dict[str, dict[str, str]] = defaultdict(dict)
    for name, value in data.items():
        if found := _FIELD.fullmatch(name):
            typed[found[1]][found[2]] = str(value)
    changes: dict[str, Row | None] = {
        key: None if fields.get("remove") else typed_row(sheet, sheet.rows.get(key), fields)
        for key, fields in typed.items()
    }
    return Draft(sheet, changes)


def class_of(request: HttpRequest) -> str:
    """What a new resource is to be."""
    kind = request.GET.get("kind", "concept")
    if kind not in CLASSES:
        raise Http404
    return CLASSES[kind]


def opened_sheet(request: HttpRequest, snapshot: Snapshot) -> Sheet:
    """The resource as it stood when the form was opened."""
    revision = min(number(request.POST, "revision") or snapshot.revision, snapshot.revision)
    then = Snapshot(snapshot.vocabulary, 0, revision, snapshot.listing)
    record = then.get(request.GET.get("iri", ""))
    if record is None:
        raise Conflict(_("This is no longer in the vocabulary, nor in its bin."))
    return Sheet(then, record)


def warnings_seen(problems: Iterable[Problem]) -> str:
    """Stands for the new warnings that a form shows. A save that meets others shows those first."""
    fresh = sorted((p.key, p.check, p.other) for p in problems if p.is_new and not p.blocks)
    return hashlib.blake2b(ascii(fresh).encode(), digest_size=8).hexdigest() if fresh else ""


def next_url(request: HttpRequest) -> str:
    """Where the screen that opened this one wants the user back."""
    return own_address(request, request.GET.get("next", ""))
