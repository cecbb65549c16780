"""How many concepts of other vocabularies each category holds: those that are mapped to it."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from registry.alignment.stored import browsing, reach
from registry.classification.hierarchy import Hierarchy
from registry.models import Kind, Link, User, Vocabulary
from registry.rdf.graph import building
from registry.store.snapshot import Snapshot


@dataclass
class Usage:
    """`within` counts each concept of a branch once, however many of its categories hold it."""

    hierarchy: Hierarchy
    categories: list[str]
    direct: Counter[str]
    within: Counter[str]
    concepts: int


@building()
def measure(user: User, snapshot: Snapshot, thesaurus: Vocabulary | None = None) -> Usage:
    """From one vocabulary or from all, as far as the user may read them. Nothing deprecated counts."""
    hierarchy = Hierarchy.of(snapshot)
    retired = set(snapshot.concepts().filter(deprecated=True).values_list("iri", flat=True))
    links = Link.objects.filter(
        reach.within_reach(user, "record__"),
        target__among=hierarchy.homes,
        relation__in=browsing.BETWEEN,
        record__kind=Kind.CONCEPT,
        record__deprecated=False,
    ).exclude(vocabulary=snapshot.vocabulary)
    if thesaurus:
        links = links.filter(vocabulary=thesaurus)
    placed: dict[str, set[str]] = defaultdict(set)
    for concept, category in links.values_list("record__iri", "target").iterator(10_000):
        placed[concept].add(category)
    parents: dict[str, list[str]] = defaultdict(list)
    for parent, children in hierarchy.children.items():
        for child in children:
            parents[child].append(parent)
    direct: Counter[str] = Counter()
    within: Counter[str] = Counter()
    for categories, count in Counter(map(frozenset, placed.values())).items():
        reached, level = set(categories), set(categories)
        while level := {parent for iri in level for parent in parents.get(iri, ())} - reached:
            reached |= level
        direct.update(dict.fromkeys(categories, count))
        within.update(dict.fromkeys(reached, count))
    live = [iri for iri in hierarchy.walk() if iri not in retired]
    return Usage(hierarchy, live, direct, within, len(placed))
