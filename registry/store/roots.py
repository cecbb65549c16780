"""Keeps the list of top concepts, which no index could find among 600,000."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import nullcontext

from django.db.models import F, QuerySet, Value

from registry.models import Kind, Link, Record, Root
from registry.store import sql
from registry.store.snapshot import BROADER, NARROWER, Snapshot
from registry.store.writer import ROWS_A_STEP, Step

IN_SCHEME, TOP_OF, HAS_TOP = "skos:inScheme", "skos:topConceptOf", "skos:hasTopConcept"
Sets = Mapping[str, Collection[str]]


def build(snapshot: Snapshot, records: QuerySet[Record] | None = None, step: Step = nullcontext) -> None:
    """List the roots of a snapshot, or of the records that are about to become it."""
    records = snapshot.records() if records is None else records
    concepts = _places(records)
    parents: dict[str, list[str]] = defaultdict(list)
    schemes: dict[str, list[str]] = defaultdict(list)
    tops: dict[str, list[str]] = defaultdict(list)
    tables = {BROADER: parents, NARROWER: parents, IN_SCHEME: schemes, TOP_OF: tops, HAS_TOP: tops}
    links = Link.objects.filter(record__in=records.values("pk"), relation__in=tables)
    for source, relation, target in links.values_list("record__iri", "relation", "target").iterator(10_000):
        if relation in (NARROWER, HAS_TOP):
            source, target = target, source
        tables[relation][source].append(target)
    with step():
        Root.objects.filter(vocabulary=snapshot.vocabulary, listing=snapshot.listing).delete()
    _insert(snapshot, _roots(concepts, parents, schemes, tops), concepts, step)


def copy(working: Snapshot, release: Snapshot) -> None:
    """List the roots of a release that is just the working copy, in the transaction that holds it still."""
    listed = Root.objects.filter(vocabulary=working.vocabulary)
    listed.filter(listing=release.listing).delete()
    same = {name: F(name) for name in ("scheme", "sort_key", "record_id", "vocabulary_id")}
    sql.insert_selected(Root, listed.filter(listing=working.listing), listing=Value(release.listing), **same)


def update(snapshot: Snapshot, touched: Iterable[str]) -> None:
    """Bring the working copy's list up to date for the concepts whose place an edit may have changed."""
    parents = snapshot.ancestry(touched)
    concepts = _places(snapshot.records().filter(iri__among=parents))
    schemes = snapshot.neighbours(parents, [IN_SCHEME], [])
    tops = snapshot.neighbours(parents, [TOP_OF], [HAS_TOP])
    # Ancestors are listed again too: the edit may have closed or opened a cycle among them.
    forms = Record.objects.filter(vocabulary=snapshot.vocabulary, iri__among=parents)
    Root.objects.filter(record__in=forms.values("pk"), listing=snapshot.listing).delete()
    _insert(snapshot, _roots(concepts, parents, schemes, tops), concepts, nullcontext)


def _places(records: QuerySet[Record]) -> dict[str, tuple[bytes, int]]:
    rows = records.filter(kind=Kind.CONCEPT).values_list("iri", "sort_key", "pk")
    return {iri: (bytes(key), pk) for iri, key, pk in rows.iterator(10_000)}


def _roots(concepts: Collection[str], parents: Sets, schemes: Sets, tops: Sets) -> Iterator[tuple[str, str]]:
    """Scheme and concept. A scheme's roots are its declared tops, and members with no parent inside it."""
    yield from (("", iri) for iri in _cycle_entries(concepts, parents))
    for iri in concepts:
        above = [parent for parent in parents.get(iri, ()) if parent in concepts and parent != iri]
        if not above:
            yield "", iri
        declared = tops.get(iri, ())
        for scheme in {*schemes.get(iri, ()), *declared}:
            inside = (scheme in schemes.get(p, (scheme,)) or scheme in tops.get(p, ()) for p in above)
            if scheme in declared or not any(inside):
                yield scheme, iri


def _cycle_entries(concepts: Collection[str], parents: Sets) -> Iterator[str]:
    """One concept of each cycle that no root leads down to, so that everything can be browsed."""
    import rustworkx

    names = [iri for iri in concepts if parents.get(iri)]
    numbers = {iri: number for number, iri in enumerate(names)}
    graph = rustworkx.PyDiGraph()
    graph.add_nodes_from(names)
    graph.add_edges_from_no_data(
        [(numbers[iri], numbers[p]) for iri in names for p in parents.get(iri, ()) if p in numbers]
    )
    for group in rustworkx.strongly_connected_components(graph):
        if len(group) > 1:
            members = {names[number] for number in group}
            if all(p in members or p not in concepts for iri in members for p in parents[iri]):
                yield min(members)


def _insert(
    snapshot: Snapshot,
    found: Iterable[tuple[str, str]],
    concepts: Mapping[str, tuple[bytes, int]],
    step: Step,
) -> None:
    shared = (snapshot.vocabulary.pk, snapshot.listing)
    rows = sorted((scheme, *concepts[iri], *shared) for scheme, iri in found)
    for batch in sql.batches(rows, ROWS_A_STEP):
        with step():
            sql.insert(Root, ("scheme", "sort_key", "record_id", "vocabulary_id", "listing"), batch)
