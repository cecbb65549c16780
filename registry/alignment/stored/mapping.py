"""Adds and removes mappings. As statements of their concept, they are reviewed and published with it."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from registry import policies
from registry.actions import editing
from registry.alignment import records
from registry.alignment.models import Origin
from registry.alignment.stored import reach
from registry.errors import Conflict, Refused
from registry.models import Change, Kind, Link, User, Vocabulary
from registry.models.vocabularies import validate_iri
from registry.rdf.namespaces import RDFS, shorten
from registry.rdf.terms import Triple
from registry.store import revisions
from registry.store.forms import LONGEST_IRI, plain
from registry.store.snapshot import Snapshot

ADDED = gettext_noop("Mappings added: %(mappings)s")
BY_HAND = "ManualMappingCuration"


def is_address(text: str) -> bool:
    try:
        validate_iri(text)
    except ValidationError:
        return False
    return text.isprintable() and len(text.encode()) <= LONGEST_IRI


@transaction.atomic
def revise(
    user: User,
    vocabulary: Vocabulary,
    summary: str,
    added: Sequence[records.Record] = (),
    removed: Collection[Triple] = (),
    **data: Any,
) -> Change | None:
    """One change, whose `data["mappings"]` counts what really differs. None where nothing does."""
    policies.require(policies.can_edit(user, vocabulary))
    snapshot, schema = revisions.open_working_copy(vocabulary), vocabulary.schema
    sources = {record.source for record in added} | {source for source, _p, _o in removed}
    described = dict(snapshot.descriptions(snapshot.records().filter(iri__among=sources)))
    if sources - described.keys():
        raise Conflict(
            _("%(iri)s is no longer in the vocabulary.") % {"iri": min(sources - described.keys())}
        )
    unwanted = defaultdict(set)
    for source, relation, target in removed:
        unwanted[source].add((source, relation, target))
    count = 0
    for source, doomed in unwanted.items():
        before = described[source]
        described[source] = [
            (s, p, o) for s, p, o in before if doomed.isdisjoint((s, m, o) for m in schema.meanings(p))
        ]
        count += len(before) - len(described[source])
    stated = {(s, m, o) for triples in described.values() for s, p, o in triples for m in schema.meanings(p)}
    new = []
    for record in added:
        if (triple := (record.source, record.relation, record.target)) not in stated:
            stated.add(triple)
            described[record.source].append(triple)
            new.append(record)
    touched = unwanted.keys() | {record.source for record in new}
    # A resource of another vocabulary may have been here only for the sake of its mapping.
    foreign = snapshot.records().filter(iri__among=unwanted, kind=Kind.OTHER).values_list("iri", flat=True)
    emptied = {iri for iri in foreign if not described[iri]}
    descriptions = {iri: None if iri in emptied else described[iri] for iri in touched}
    change = editing.save(
        user, vocabulary, descriptions, "map", summary, {"mappings": count + len(new), **data}
    )
    if change:
        Origin.objects.bulk_create(_origin(change, record) for record in new)
    return change


def _origin(change: Change, record: records.Record) -> Origin:
    texts = {name: plain(getattr(record, name)) for name in ("justification", "author", "comment")}
    ends = {"source": record.source, "relation": record.relation, "target": record.target}
    return Origin(change=change, made=record.made, score=record.score, **ends, **texts)


@transaction.atomic
def add(user: User, vocabulary: Vocabulary, sources: Collection[str], relation: str, target: str) -> None:
    """Map concepts to one of another vocabulary, registered here or not. Classifying is this too."""
    policies.require(policies.can_edit(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    if relation not in records.RELATIONS:
        raise Refused(_("Choose a kind of mapping."))
    if not is_address(target):
        raise Refused(_("Pick a concept from the list, or paste its full IRI."))
    concept = reach.resolve(user, [target], vocabulary).get(target)
    if target in sources or (concept and concept.vocabulary_id == vocabulary.pk):
        raise Refused(_("That concept is in this vocabulary. Link to it with use, used for or see also."))
    if concept and concept.deprecated:
        raise Refused(_("“%(label)s” is no longer in use. Map to a concept that is.") % {"label": concept})
    refuse_second_relation(snapshot, [(source, relation, target) for source in sources])
    new = [records.Record(source, relation, target, justification=BY_HAND) for source in sources]
    if not revise(user, vocabulary, ADDED, new):
        raise Refused(_("That mapping exists already."))


def refuse_second_relation(snapshot: Snapshot, wanted: Collection[tuple[str, str, str]]) -> None:
    relations = {(source, target): shorten(relation) for source, relation, target in wanted}
    forms = snapshot.records().filter(iri__among={source for source, _target in relations})
    captions = {shorten(relation): caption for relation, caption in records.RELATIONS.items()}
    for made in Link.objects.filter(record__in=forms, relation__in=captions).select_related("record"):
        if relations.get((made.record.iri, made.target), made.relation) != made.relation:
            message = _("“%(label)s” already has this concept as its %(relation)s. Remove that first.")
            raise Refused(message % {"label": made.record, "relation": _(captions[made.relation])})


@transaction.atomic
def link(user: User, vocabulary: Vocabulary, source: str, relation: str, target: str) -> None:
    """Use, used for or see also. The first two are stated at both ends, where the user may edit both."""
    policies.require(policies.can_edit(user, vocabulary))
    snapshot = revisions.open_working_copy(vocabulary)
    concept = snapshot.get(target)
    if relation not in records.WITHIN:
        raise Refused(_("Choose a kind of link."))
    if concept is None or concept.kind != Kind.CONCEPT or target == source:
        raise Refused(_("Pick another concept of this vocabulary from the list."))
    if relation != RDFS.seeAlso:
        old, new = (source, target) if relation == records.USE else (target, source)
        if old in snapshot.walk([new], ["dcterms:isReplacedBy"], ["dcterms:replaces"]):
            raise Refused(_("That would send readers round in a circle of use links."))
    triples = _both_ends(user, snapshot, source, relation, target)
    links = [records.Record(*triple, justification=BY_HAND) for triple in triples]
    if not revise(user, vocabulary, gettext_noop("Added a link within the vocabulary"), links):
        raise Refused(_("That link exists already."))


def _both_ends(
    user: User, snapshot: Snapshot, source: str, relation: str, target: str
) -> list[tuple[str, str, str]]:
    triples = [(source, relation, target)]
    if relation in records.WITHIN and relation != RDFS.seeAlso and snapshot.get(target):
        allowed = policies.editable(user, snapshot)
        if allowed is None or target in allowed:
            triples.append((target, records.inverse(relation), source))
    return triples


@transaction.atomic
def remove(user: User, vocabulary: Vocabulary, source: str, relation: str, target: str) -> None:
    policies.require(policies.can_edit(user, vocabulary))
    triples = _both_ends(user, revisions.open_working_copy(vocabulary), source, relation, target)
    summary = gettext_noop("Removed the mapping to %(target)s")
    if not revise(user, vocabulary, summary, removed=triples, target=target):
        raise Conflict(_("That mapping has been removed already."))


def follow(user: User, vocabulary: Vocabulary, source: str, relation: str, target: str) -> None:
    """Move a mapping from a deprecated concept to its successor."""
    concept = reach.resolve(user, [target], vocabulary).get(target)
    if not (concept and concept.deprecated and concept.successor) or relation not in records.RELATIONS:
        raise Refused(_("That concept has no successor."))
    moved = records.Record(source, relation, concept.successor, justification=BY_HAND)
    summary = gettext_noop("Moved a mapping from %(target)s to its successor")
    revise(user, vocabulary, summary, [moved], [(source, relation, target)], target=target)
