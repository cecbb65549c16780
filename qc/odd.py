"""Conditions that pick out odd concepts. Each narrows a set of records, so they combine with "and"."""

from collections import Counter
from collections.abc import Iterator

from django.db.models import Q, QuerySet

from qc import surveys
from qc.characters import damage
from qc.checks.content import in_language
from qc.models import CheckRun
from qc.settings import Settings
from qc.survey import Survey
from registry.models import Record
from registry.rdf.descriptions import decode
from registry.rdf.graph import Graph
from registry.rdf.namespaces import MAPPINGS, SKOS, shorten
from registry.rdf.skos import Skos
from registry.store.snapshot import Snapshot

MISSING, GARBLED = "missing", "garbled"
Records = QuerySet[Record]


def found_by(records: Records, run: CheckRun, check: str) -> Records:
    return records.filter(iri__among={iri for entry in run.entries(check) for iri in entry.finding.resources})


def members_of(snapshot: Snapshot, scheme: str) -> Q:
    stating = snapshot.links().filter(target=scheme, relation__in=["skos:inScheme", "skos:topConceptOf"])
    named = snapshot.neighbours([scheme], ["skos:hasTopConcept"], []).get(scheme, ())
    return Q(pk__in=stating.values("record")) | Q(iri__among=named)


def category_counts(snapshot: Snapshot, settings: Settings) -> Counter[int]:
    """By record: its mappings into the classification that the settings name."""
    links = snapshot.links().filter(relation__in=[shorten(name) for name in MAPPINGS])
    if classification := surveys.classification_of(snapshot.vocabulary, settings):
        categories = classification.concepts()
    else:
        categories = snapshot.concepts().filter(members_of(snapshot, settings.classification))
    if classification or categories.exists():
        links = links.filter(target__in=categories.values("iri"))
    else:
        links = links.filter(target__startswith=settings.classification)
    return Counter(record for record, _target in links.values_list("record", "target").distinct())


def with_categories(records: Records, counts: Counter[int], least: int | None, most: int | None) -> Records:
    if least:
        records = records.filter(pk__among=[pk for pk, count in counts.items() if count >= least])
    if most is not None:
        records = records.exclude(pk__among=[pk for pk, count in counts.items() if count > most])
    return records


def _faults(texts: list[str], *, is_label: bool) -> set[str]:
    if not any(map(str.strip, texts)):
        return {MISSING}
    return {GARBLED} if any(damage(text, is_label=is_label) for text in texts) else set()


def with_translation(records: Records, language: str, wanted: set[str]) -> Records:
    rows = records.order_by().values_list("pk", "labels").iterator(5000)
    tag = language.lower()
    odd = [pk for pk, labels in rows if wanted & _faults([in_language(labels, tag) or ""], is_label=True)]
    return records.filter(pk__among=odd)


def with_definition(records: Records, snapshot: Snapshot, wanted: set[str]) -> Records:
    odd = [pk for pk, texts in _definitions(records, snapshot) if wanted & _faults(texts, is_label=False)]
    return records.filter(pk__among=odd)


def _definitions(records: Records, snapshot: Snapshot) -> Iterator[tuple[int, list[str]]]:
    schema = snapshot.vocabulary.schema
    names = [name for name in (SKOS.definition, *schema.parents) if SKOS.definition in schema.meanings(name)]
    marks = [name.encode() for name in names]
    for pk, iri, stored in records.order_by().values_list("pk", "iri", "content__statements").iterator(2000):
        content = bytes(stored)
        if not any(mark in content for mark in marks):
            yield pk, []
            continue
        survey = Survey(Skos(Graph(decode(iri, content)), schema=schema), focus=set())
        yield pk, [value.text for subject, _name, value in survey.worded(SKOS.definition) if subject == iri]
