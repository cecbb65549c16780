"""Brings a source's part of the term base up to date. Only source concepts that differ are written."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_noop

from registry.metathesaurus import completeness, properties
from registry.metathesaurus.extraction import extract
from registry.metathesaurus.models import Concept, Member, Source, SourceTerm
from registry.metathesaurus.records import SourceConcept
from registry.metathesaurus.store.rows import BATCH, as_json, load, update
from registry.progress import Progress
from registry.rdf.skos import Skos
from registry.store import sql
from registry.store.forms import plain

_Row = tuple[SourceConcept, tuple[Any, ...]]
_MEMBER = ("label", "links", "notes", "deprecated", "fingerprint")
_TERM = ("project_id", "source_id", "member_id", "concept_id", "text", "lang", "role", "form")


def read(source: Source) -> Skos:
    return Skos(source.snapshot.graph(), source.vocabulary.own_namespace)


def selected(source: Source) -> Iterator[SourceConcept]:
    """What its selection and mapping would bring into the term base."""
    return extract(read(source), source.selected, source.mapping)


def stored(source: Source) -> Iterator[SourceConcept]:
    return (loaded.record for loaded in load(source.members.all(), {source.pk: 0}))


def survey(source: Source) -> None:
    """Count the selection and propose its mapping. What a person has already mapped stays as it is."""
    skos = read(source)
    concepts = source.selected.concepts(skos)
    proposals = properties.propose(skos, concepts)
    source.size = len(concepts)
    source.proposals = [
        proposal._replace(examples=list(map(plain, proposal.examples))) for proposal in proposals
    ]
    source.mapping = {name: source.mapping.get(name, target) for name, target, *_rest in proposals}


def fill(source: Source, progress: Progress) -> None:
    """Extract the source, then set what is stored against what was selected."""
    step = gettext_noop("Extracting terms")
    progress(step, 0)
    skos = read(source)
    gone = dict(source.members.values_list("iri", "pk"))
    for number, batch in enumerate(sql.batches(extract(skos, source.selected, source.mapping), BATCH)):
        progress(step, 0.2 + 0.6 * min(1, number * BATCH / (source.size or 1)))
        with transaction.atomic():
            _store(source, batch)
        for concept in batch:
            gone.pop(concept.iri, None)
    remove(list(gone.values()))

    progress(gettext_noop("Comparing what arrived with what was selected"), 0.8)
    found = completeness.compare(skos, source.selected, source.mapping, stored(source))
    missing = [list(map(plain, item)) for item in found.missing]
    source.completeness = {"selected": found.selected, "arrived": found.arrived, "missing": missing}
    source.extracted = True
    source.save(update_fields=["completeness", "extracted"])


def remove(members: Sequence[int]) -> None:
    for ids in sql.batches(members, BATCH):
        with transaction.atomic():
            _mark_stale(ids)
            SourceTerm.objects.filter(member__among=ids).delete()
            Member.objects.filter(pk__among=ids).delete()


def _mark_stale(members: Sequence[int]) -> None:
    for rows in (Member.objects.filter(pk__among=members), SourceTerm.objects.filter(member__among=members)):
        Concept.objects.filter(pk__in=rows.values_list("concept", flat=True)).update(stale=True)


def _columns(source: Source, concept: SourceConcept) -> tuple[Any, ...]:
    fingerprint = hashlib.blake2b(as_json(concept[2:]).encode(), digest_size=16).hexdigest()
    label = concept.label(source.project.language)
    return label, as_json(concept.links), as_json(concept.notes), concept.deprecated, fingerprint


def _store(source: Source, batch: list[SourceConcept]) -> None:
    present = source.members.filter(iri__among=[concept.iri for concept in batch])
    known = {iri: rest for iri, *rest in present.values_list("iri", "pk", "fingerprint", "concept")}
    new: list[_Row] = []
    changed: dict[Any, _Row] = {}
    for concept in batch:
        columns = _columns(source, concept)
        if concept.iri not in known:
            new.append((concept, columns))
        elif known[concept.iri][1] != columns[-1]:
            changed[known[concept.iri][0]] = concept, columns
    added = dict(zip(sql.reserve_ids(Member, len(new)), new, strict=True))
    rows = [(pk, source.pk, concept.iri, *columns) for pk, (concept, columns) in added.items()]
    sql.insert(Member, ("id", "source_id", "iri", *_MEMBER), rows)

    _mark_stale(list(changed))
    update(Member, (*_MEMBER, "changed"), [(*columns, True, pk) for pk, (_c, columns) in changed.items()])
    old = SourceTerm.objects.filter(member__among=changed)
    moved = {
        tuple(key): to for *key, to in old.filter(moved=True).values_list("member", "text", "lang", "concept")
    }
    old.delete()
    terms = []
    for pk, (concept, _stored) in (added | changed).items():
        home = known[concept.iri][2] if pk in changed else None
        for term in concept.terms:
            elsewhere = moved.get((pk, term.text, term.lang))
            terms.append((source.project_id, source.pk, pk, elsewhere or home, *term, elsewhere is not None))
    sql.insert(SourceTerm, (*_TERM, "moved"), terms)
