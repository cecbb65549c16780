"""Walks over linked concepts. None recurses, and all end on cycles."""

from collections.abc import Collection, Iterable, Mapping
from itertools import chain

Links = Mapping[str, Collection[str]]


def invert(links: Links) -> dict[str, list[str]]:
    inverse: dict[str, list[str]] = {}
    for source, targets in links.items():
        for target in targets:
            inverse.setdefault(target, []).append(source)
    return inverse


def connected_groups(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """For each node, the list of those joined to it in any direction. A group shares one list."""
    groups: dict[str, list[str]] = {}
    for one, other in pairs:
        large = groups.get(one) or groups.setdefault(one, [one])
        small = groups.get(other) or groups.setdefault(other, [other])
        if large is not small:
            if len(large) < len(small):
                large, small = small, large
            large.extend(small)
            for node in small:
                groups[node] = large
    return groups


class Hierarchy:
    """Finds the cycles, and answers "is this above that?" mostly without walking.

    Tarjan's search, run downwards, numbers each strongly connected group after all that lie below it. The
    groups finished during a group's own search are certainly below it, and those outside the range of its
    descendants' numbers are certainly not. Only what falls between the two needs a walk.
    """

    def __init__(self, parents: Links) -> None:
        self.parents = parents
        self.group: dict[str, int] = {}
        self.cycles: dict[int, list[str]] = {}
        self._searched_from: list[int] = []
        self._lowest: list[int] = []
        children = invert(parents)
        order: dict[str, int] = {}
        for root in chain((node for node in children if node not in parents), children):
            if root not in order:
                self._search(root, children, order)

    def _search(self, root: str, children: Links, order: dict[str, int]) -> None:
        group, open_nodes = self.group, [root]
        order[root] = len(order)
        back = [order[root]]
        path = [(root, iter(children[root]), len(self._lowest), 0)]
        while path:
            node, below, first, place = path[-1]
            for child in below:
                if child not in order:
                    order[child] = len(order)
                    back.append(order[child])
                    path.append((child, iter(children.get(child, ())), len(self._lowest), len(open_nodes)))
                    open_nodes.append(child)
                    break
                if child not in group:
                    back[-1] = min(back[-1], order[child])
            else:
                path.pop()
                earliest = back.pop()
                if earliest < order[node]:
                    back[-1] = min(back[-1], earliest)
                else:
                    self._close(open_nodes[place:], first, children)
                    del open_nodes[place:]

    def _close(self, members: list[str], first: int, children: Links) -> None:
        number = lowest = len(self._lowest)
        for member in members:
            self.group[member] = number
        for member in members:
            for child in children.get(member, ()):
                if (other := self.group[child]) == number:
                    self.cycles[number] = members
                elif self._lowest[other] < lowest:
                    lowest = self._lowest[other]
        self._searched_from.append(first)
        self._lowest.append(lowest)

    def cycle_of(self, node: str) -> list[str]:
        return self.cycles.get(self.group.get(node, -1), [])

    def is_above(self, upper: str, lower: str) -> bool:
        """Whether a chain of one or more links leads up from `lower` to `upper`."""
        group = self.group
        if upper not in group or lower not in group:
            return False
        top = group[upper]
        if top == group[lower]:
            return top in self.cycles
        certain, possible = self._searched_from[top], self._lowest[top]
        seen, waiting = {lower}, [lower]
        while waiting:
            node = waiting.pop()
            number = group[node]
            if certain <= number <= top:
                return True
            if number < top and self._lowest[number] >= possible:
                for parent in self.parents.get(node, ()):
                    if parent not in seen:
                        seen.add(parent)
                        waiting.append(parent)
        return False

    def loop(self, start: str) -> list[str]:
        """A shortest way up from a member of a cycle back to itself, with it at both ends."""
        came_from: dict[str, str] = {}
        waiting = [start]
        for node in waiting:
            for parent in sorted(self.parents[node]):
                if parent == start:
                    steps = [start, node]
                    while steps[-1] != start:
                        steps.append(came_from[steps[-1]])
                    return steps[::-1]
                if parent not in came_from and self.group[parent] == self.group[start]:
                    came_from[parent] = node
                    waiting.append(parent)
        return []
