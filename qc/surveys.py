"""Prepares a stored vocabulary for the checks."""

import hashlib
from collections.abc import Collection
from functools import cache

from qc.catalogue import vocabulary_checks
from qc.models import CheckSettings
from qc.settings import Settings
from qc.survey import Surroundings, Survey
from registry.models import Link, Upload, Vocabulary
from registry.rdf.graph import Graph
from registry.rdf.skos import Skos
from registry.store.snapshot import Snapshot


def whole(
    snapshot: Snapshot, graph: Graph | None = None, *, focus: set[str] | None = None, gate: str = ""
) -> Survey:
    vocabulary = snapshot.vocabulary
    settings = CheckSettings.of(vocabulary)
    skos = Skos(snapshot.graph() if graph is None else graph, vocabulary.own_namespace, vocabulary.schema)
    surroundings = Surroundings(_repaired_iris(vocabulary), referred_to=lambda: _referred_to(snapshot))
    if classification := classification_of(vocabulary, settings):
        other = classification.vocabulary
        surroundings.classification = cache(
            lambda: Skos(classification.graph(), other.own_namespace, other.schema)
        )
    return Survey(skos, settings, surroundings, focus=focus, gate=gate)


def around(
    snapshot: Snapshot, iris: Collection[str], graph: Graph, settings: Settings, gate: str = ""
) -> Survey:
    """Some resources within a part of the graph, which is too little to tell which concepts are own."""
    skos = Skos(graph, snapshot.vocabulary.own_namespace, snapshot.vocabulary.schema)
    skos.own = set(snapshot.concepts().filter(iri__among=iris).values_list("iri", flat=True))
    skos.concepts |= skos.own
    return Survey(skos, settings, focus=set(iris), gate=gate)


def classification_of(vocabulary: Vocabulary, settings: Settings) -> Snapshot | None:
    """The vocabulary that the settings name by its token: a sister's working copy, or another's release."""
    other = (
        Vocabulary.objects.filter(token=settings.classification).first() if settings.classification else None
    )
    if other is None:
        return None
    return (
        Snapshot.working(other)
        if other.organization_id == vocabulary.organization_id
        else Snapshot.released(other)
    )


def conditions(vocabulary: Vocabulary, settings: Settings) -> str:
    """A digest of what, besides its statements, decides a vocabulary's findings."""
    other = classification_of(vocabulary, settings)
    facts = (
        settings.to_json(),
        vocabulary.own_namespace,
        other and (other.revision, other.release),
        *vocabulary_checks(),
    )
    return hashlib.blake2b(repr(facts).encode(), digest_size=16).hexdigest()


def _repaired_iris(vocabulary: Vocabulary) -> dict[str, str]:
    upload = vocabulary.uploads.filter(status=Upload.Status.IMPORTED).first()
    return upload.summary.get("repaired_iris", {}) if upload else {}


def _referred_to(snapshot: Snapshot) -> set[str]:
    others = Vocabulary.objects.public().exclude(pk=snapshot.vocabulary.pk)
    if not others.exists():
        return set()
    released = Link.objects.filter(vocabulary__in=others, record__since__isnull=False, record__until=None)
    return set(released.filter(target__in=snapshot.concepts().values("iri")).values_list("target", flat=True))
