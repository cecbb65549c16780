"""Registering a vocabulary's own properties."""

import re

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import minting, ownership, policies
from registry.actions import editing
from registry.editor.checks import is_iri
from registry.editor.properties import PARENTS, VALUE_KINDS, Catalogue, value_fault
from registry.errors import Refused
from registry.models import Record, User, Vocabulary
from registry.rdf.namespaces import OWL, RDF, RDFS, SKOS, SKOSXL, TH
from registry.rdf.terms import Literal, Node
from registry.store import revisions
from registry.text import fold, pinyin

_RESERVED = tuple(namespace.base for namespace in (SKOS, SKOSXL, TH, RDF, RDFS, OWL))


def _name(label: str) -> str:
    """`dateOfSurvey` for “Date of survey”."""
    first, *rest = re.findall("[a-z0-9]+", fold(pinyin(label)))[:8] or ["property"]
    return first + "".join(word.capitalize() for word in rest)


@transaction.atomic
def register(
    user: User,
    vocabulary: Vocabulary,
    label: str,
    language: str,
    value_kind: str,
    *,
    iri: str = "",
    description: str = "",
    parent: str = "",
) -> str:
    """`value_kind` is one of `VALUE_KINDS`. Gives the IRI, which by default is made from the label."""
    policies.require(policies.can_manage(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    catalogue = Catalogue(snapshot)
    if not label.strip() or value_kind not in VALUE_KINDS:
        raise Refused(_("Give a label and a kind of value."))
    if parent and parent not in (*PARENTS, *catalogue.registered):
        raise Refused(_("Choose a parent property from the list."))
    if fault := value_fault(catalogue.meaning(parent), value_kind):
        raise Refused(fault)
    iri = iri or minting.mint_name(vocabulary, _name(label))
    if not is_iri(iri):
        raise Refused(_("Give a full address without spaces, such as https://example.org/terms/."))
    if iri.startswith(_RESERVED):
        raise Refused(_("This IRI belongs to a standard. Give one in your own namespace."))
    if Record.objects.filter(vocabulary=vocabulary, iri=iri).exists():
        raise Refused(_("This vocabulary has, or once had, something with this IRI."))
    ownership.refuse_takeover(vocabulary, [iri])
    pairs: list[tuple[str, Node]] = [
        (RDF.type, RDF.Property),
        (RDFS.label, Literal(label.strip(), language)),
        (RDFS.range, value_kind),
    ]
    if description:
        pairs.append((RDFS.comment, Literal(description, language)))
    if parent:
        pairs.append((RDFS.subPropertyOf, parent))
    summary = gettext_noop("Registered the property “%(label)s”")
    editing.save(
        user, vocabulary, {iri: [(iri, *pair) for pair in pairs]}, "create", summary, {"label": label}
    )
    return iri
