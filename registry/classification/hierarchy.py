"""A whole tree or one branch, in memory and in order, whatever cycles and second parents it has."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from registry.rdf.skos import Skos
from registry.store.snapshot import BROADER, NARROWER, Snapshot


@dataclass
class Hierarchy:
    """A concept with several parents has one home: under the first of those nearest the top."""

    tops: list[str]
    children: dict[str, list[str]]
    first_level: int = 1

    @classmethod
    def of(cls, snapshot: Snapshot, branch: str = "") -> "Hierarchy":
        concepts = snapshot.concepts().order_by("sort_key", "pk")
        if branch:
            below = snapshot.walk([branch], [NARROWER], [BROADER])
            order = list(concepts.filter(iri__among=below).values_list("iri", flat=True))
            edges = ((parent, child) for parent, children in below.items() for child in children)
            return cls([branch], _in_order(edges, order), len(path_to(snapshot, branch)))
        links = snapshot.links().filter(record__vocabulary=snapshot.vocabulary)
        rows = links.filter(relation__in=[BROADER, NARROWER]).values_list("record__iri", "relation", "target")
        edges = ((b, a) if relation == BROADER else (a, b) for a, relation, b in rows.iterator(10_000))
        children = _in_order(edges, list(concepts.values_list("iri", flat=True)))
        return cls(list(snapshot.roots().values_list("iri", flat=True)), children)

    @classmethod
    def of_file(cls, skos: Skos) -> "Hierarchy":
        """In the order of the file."""
        order = [*(iri for iri in skos.graph.subjects if iri in skos.own)]
        order += sorted(skos.own.difference(order))
        children = _in_order(((p, child) for child, above in skos.parents.items() for p in above), order)
        lower = {child for below in children.values() for child in below}
        tops = [iri for iri in order if iri not in lower]
        reached = set(cls(tops, children).homes)
        for iri in order:
            if iri not in reached:
                tops.append(iri)
                reached.update(cls([iri], children).homes)
        return cls(tops, children)

    def below(self, iri: str) -> "Hierarchy":
        return Hierarchy([iri], self.children, self.levels[iri])

    @cached_property
    def homes(self) -> dict[str, str]:
        """Each concept's parent, or nothing at the top. Parents come before their children."""
        homes, waiting = dict.fromkeys(self.tops, ""), list(self.tops)
        for parent in waiting:
            for child in self.children.get(parent, ()):
                if child not in homes:
                    homes[child] = parent
                    waiting.append(child)
        return homes

    @cached_property
    def levels(self) -> dict[str, int]:
        levels = {"": self.first_level - 1}
        for iri, parent in self.homes.items():
            levels[iri] = levels[parent] + 1
        del levels[""]
        return levels

    def walk(self) -> Iterator[str]:
        """As a printed table runs: each concept once, followed by its branch."""
        waiting = self.tops[::-1]
        while waiting:
            iri = waiting.pop()
            yield iri
            waiting += [child for child in reversed(self.children.get(iri, ())) if self.homes[child] == iri]

    def between(self, first: int | None, last: int | None) -> list[str]:
        """The concepts of a range of levels, which may be open at either end."""
        return [iri for iri in self.walk() if (first or 1) <= self.levels[iri] <= (last or self.levels[iri])]


def _in_order(edges: Iterable[tuple[str, str]], order: list[str]) -> dict[str, list[str]]:
    ranks = {iri: rank for rank, iri in enumerate(order)}
    children: dict[str, set[str]] = defaultdict(set)
    for parent, child in edges:
        if parent != child and parent in ranks and child in ranks:
            children[parent].add(child)
    return {parent: sorted(below, key=ranks.__getitem__) for parent, below in children.items()}


def paths_to(snapshot: Snapshot, iris: Collection[str]) -> dict[str, list[str]]:
    """For each concept, the shortest way down to it from a top concept, with both ends."""
    parents = snapshot.ancestry(iris)
    concepts = snapshot.concepts().filter(iri__among=parents)
    known = set(concepts.values_list("iri", flat=True))
    parents = {iri: (parents[iri] & known) - {iri} for iri in known}
    return {iri: _climb(iri, parents) for iri in iris if iri in known}


def path_to(snapshot: Snapshot, iri: str) -> list[str]:
    return paths_to(snapshot, [iri]).get(iri, [])


def _climb(iri: str, parents: Mapping[str, set[str]]) -> list[str]:
    ways = _ways_up(iri, parents)
    top = next((upper for upper in ways if not parents[upper]), None)
    if top is None:
        # All ways end in a cycle, which the tree enters at its first IRI.
        top = next(
            u for u in sorted(ways) if all(u in _ways_up(other, parents) for other in _ways_up(u, parents))
        )
    path = [top]
    while path[-1] != iri:
        path.append(ways[path[-1]])
    return path


def _ways_up(iri: str, parents: Mapping[str, set[str]]) -> dict[str, str]:
    """The concept and all above it, nearest first, each with the child through which it is reached."""
    ways, waiting = {iri: iri}, [iri]
    for lower in waiting:
        for upper in sorted(parents[lower]):
            if upper not in ways:
                ways[upper] = lower
                waiting.append(upper)
    return ways
