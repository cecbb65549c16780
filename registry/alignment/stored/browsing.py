"""Lists mappings, each with its target, its review state, and who made it and when."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext, gettext_noop

from registry.alignment import records
from registry.alignment.models import Origin
from registry.alignment.stored import reach
from registry.models import Change, Link, Record, State, User, Vocabulary
from registry.rdf.namespaces import SKOS, shorten
from registry.store.snapshot import Snapshot
from registry.store.sql import batches

CAPTIONS = {**records.RELATIONS, SKOS.mappingRelation: gettext_noop("unspecified match"), **records.WITHIN}
PROPERTIES = {shorten(relation): relation for relation in CAPTIONS}
"""From the name under which a link is filed to its IRI."""
WITHIN = [shorten(relation) for relation in records.WITHIN]
BETWEEN = [name for name in PROPERTIES if name not in WITHIN]


@dataclass
class Mapping:
    """`concept` is the target, where it is registered and the user may see it."""

    link: Link
    concept: Record | None
    successor: Record | None
    state: State
    change: Change | None
    origin: Origin | None

    @property
    def relation(self) -> str:
        return PROPERTIES[self.link.relation]

    @property
    def caption(self) -> str:
        return gettext(CAPTIONS[self.relation])

    @property
    def is_flagged(self) -> bool:
        """A concept is expected to be used for a deprecated one."""
        return self.link.relation in BETWEEN and self.concept is not None and self.concept.deprecated


def _links(snapshot: Snapshot, relations: list[str]) -> QuerySet[Link]:
    links = snapshot.links().filter(record__vocabulary=snapshot.vocabulary, relation__in=relations)
    return links.select_related("record").order_by("record__sort_key", "record", "relation", "target")


def between(snapshot: Snapshot) -> QuerySet[Link]:
    return _links(snapshot, BETWEEN)


def within(snapshot: Snapshot) -> QuerySet[Link]:
    return _links(snapshot, WITHIN).filter(lies_in(snapshot))


def lies_in(other: Snapshot) -> Exists:
    """For links: whether the target is a concept there."""
    return Exists(other.concepts().filter(iri=OuterRef("target")))


def to_deprecated(user: User) -> Exists:
    return Exists(reach.concepts_for(user).filter(iri=OuterRef("target"), deprecated=True))


def is_published(vocabulary: Vocabulary) -> Exists:
    form = Snapshot.released(vocabulary).records().filter(iri=OuterRef(OuterRef("record__iri")))
    return Exists(
        Link.objects.filter(record__in=form, relation=OuterRef("relation"), target=OuterRef("target"))
    )


def incoming(user: User, record: Record) -> QuerySet[Link]:
    """What is mapped to a concept from any vocabulary, and what refers to it from its own."""
    kinds = Q(relation__in=BETWEEN) | Q(relation="rdfs:seeAlso", vocabulary=record.vocabulary_id)
    links = Link.objects.filter(kinds, reach.within_reach(user, "record__"), target=record.iri)
    return links.select_related("record__vocabulary").order_by("vocabulary", "record__sort_key")


def describe(user: User, vocabulary: Vocabulary, links: Iterable[Link]) -> list[Mapping]:
    """A fixed number of queries, for links of the working copy."""
    links = list(links)
    concepts = reach.resolve(user, {link.target for link in links}, vocabulary)
    successors = reach.resolve(user, {c.successor for c in concepts.values() if c.deprecated}, vocabulary)
    sources = {link.record.iri for link in links}
    forms = Record.objects.filter(vocabulary=vocabulary, iri__among=sources)
    held: dict[tuple[str, str, str], list[tuple[int, int | None, bool]]] = defaultdict(list)
    earlier = Link.objects.filter(record__in=forms, relation__in=PROPERTIES)
    fields = ("record__iri", "relation", "target", "record__born", "record__died")
    latest = vocabulary.release_number
    for iri, name, target, born, died, since, until in earlier.values_list(
        *fields, "record__since", "record__until"
    ):
        held[iri, name, target].append((born, died, bool(since and since <= latest < (until or latest + 1))))
    spans = [held[link.record.iri, link.relation, link.target] for link in links]
    revisions = [_first_revision(link.record, span) for link, span in zip(links, spans, strict=True)]
    changes = {
        change.revision: change for change in vocabulary.changes.filter(revision__among=set(revisions))
    }
    noted = Origin.objects.filter(change__id__among=[c.pk for c in changes.values()], source__among=sources)
    origins = {(o.change_id, o.source, shorten(o.relation), o.target): o for o in noted}
    described = []
    for link, span, revision in zip(links, spans, revisions, strict=True):
        concept, change = concepts.get(link.target), changes.get(revision)
        released = any(in_release for _born, _died, in_release in span)
        described.append(
            Mapping(
                link,
                concept,
                successors.get(concept.successor) if concept else None,
                State.PUBLISHED if released else State(link.record.state),
                change,
                origins.get((change.pk, link.record.iri, link.relation, link.target)) if change else None,
            )
        )
    return described


def _first_revision(record: Record, spans: list[tuple[int, int | None, bool]]) -> int:
    """Back through the concept's forms, for as long as each one held the link."""
    began = {died: born for born, died, _released in spans}
    revision = record.born
    while revision in began:
        revision = began.pop(revision)
    return revision


def exported(user: User, vocabulary: Vocabulary, links: QuerySet[Link]) -> Iterator[records.Record]:
    for batch in batches(links.iterator(2000), 2000):
        for mapping in describe(user, vocabulary, batch):
            change, source = mapping.change, mapping.link.record
            origin = mapping.origin or Origin(justification="UnspecifiedMatching")
            yield records.Record(
                source.iri,
                mapping.relation,
                mapping.link.target,
                str(source) if source.labels else "",
                str(mapping.concept or ""),
                origin.justification,
                origin.author or (change.user_name if change else ""),
                origin.made or (timezone.localdate(change.time) if change else None),
                origin.score,
                origin.comment,
            )
