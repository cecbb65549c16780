"""Links in an export, which show a label beside the IRI: `Animals <https://example.org/animals>`."""

import re
from collections import defaultdict

from registry.formats.tables.cells import split_at
from registry.formats.tables.entries import Draft
from registry.formats.tables.names import caption
from registry.formats.tables.report import brief
from registry.i18n import gettext as _
from registry.i18n import gettext_noop
from registry.rdf.graph import Graph
from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos

_ANY_SEPARATOR = re.compile("[,;，；、]")


def check_captions(draft: Draft, current: Graph | None) -> None:
    """The IRI decides, so a label that was typed over while its IRI stayed must not pass unnoticed."""
    if not draft.captions:
        return
    named: dict[str, set[str]] = defaultdict(set)
    for entry in draft.entries:
        for label in entry.labels:
            named[caption(label.text)].add(entry.iri)
    odd = [found for found in draft.captions if found.iri not in named.get(found.text, ())]
    stored = Skos(current) if odd and current is not None else None
    for place, column, text, iri in odd:
        labels = stored.labels(iri) if stored else []
        if any(label.kind == SKOS.prefLabel and caption(label.text) == text for label in labels):
            continue  # Its row was renamed or deleted.
        parts = split_at(text, _ANY_SEPARATOR)
        if text in named or (len(parts) > 1 and all(part in named for part in parts)):
            problem = _(
                "“%(text)s” is not the label of %(iri)s. To link to another concept, remove the IRI "
                "after its label; put | between several."
            )
            draft.report.problem(place, column, problem % {"text": brief(text), "iri": iri})
        else:
            message = gettext_noop("In %(place)s, “%(text)s” is not the label of %(iri)s. The link was kept.")
            draft.report.doubt("caption", place, message, column, text=brief(text), iri=iri)
