"""Names blank nodes after what they say and where they hang, so that a file's own names never count.

A node that one statement leads to is named after that statement and its own content, so a change to one
concept renames no node of another. A node that none or several lead to is named after its content alone, and
its name begins with `_:s`. Nodes that are alike in every way are numbered, and so stay distinct.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from hashlib import blake2b

from registry.rdf.graph import Graph, Pair, comparable
from registry.rdf.terms import Node, Triple

SHARED = "_:s"
_ROUNDS = 8
Edges = dict[str, list[Pair]]


def _digest(*parts: str) -> str:
    return blake2b("\0".join(parts).encode(), digest_size=12).hexdigest()


def _signatures(edges: Edges, seeds: dict[str, str]) -> dict[str, str]:
    """For each node, a hash of its seed and of all that its edges lead to. Rings are followed a few times."""
    found: dict[str, str] = {}

    def sign(node: str) -> str:
        lines = [
            f"{p} {found.get(o, o)}" if isinstance(o, str) else f"{p} {tuple(comparable(o))!a}"
            for p, o in edges[node]
        ]
        lines.sort()
        return _digest(seeds.get(node, ""), *lines)

    unsigned: dict[str, int] = {}
    waiting_for: dict[Node, list[str]] = defaultdict(list)
    ready = []
    for node, pairs in edges.items():
        if inner := [o for _p, o in pairs if o in edges]:
            unsigned[node] = len(inner)
            for other in inner:
                waiting_for[other].append(node)
        else:
            ready.append(node)
    for node in ready:
        found[node] = sign(node)
        for other in waiting_for.pop(node, ()):
            unsigned[other] -= 1
            if not unsigned[other]:
                ready.append(other)
    in_rings = [node for node, count in unsigned.items() if count]
    found.update(dict.fromkeys(in_rings, ""))
    for _round in range(_ROUNDS):
        found.update({node: sign(node) for node in in_rings})
    return found


class _Naming:
    def __init__(self, graph: Graph, kept: set[str]) -> None:
        self.graph, self.kept = graph, kept
        self.incoming: Edges = {s: [] for s in graph.subjects if s.startswith("_:")}
        for subject, pairs in graph.subjects.items():
            for predicate, value in pairs:
                if type(value) is str and value[0:1] == "_":
                    self.incoming.setdefault(value, []).append((predicate, subject))
        self.outgoing = {node: graph.about(node) for node in self.incoming}
        self.content = _signatures(self.outgoing, {})
        self.order = self.content
        self.names = {node: node for node in kept}
        self.taken: Counter[str] = Counter()

    def run(self) -> dict[str, str]:
        heads = [node for node, pairs in self.incoming.items() if len(pairs) != 1 and node not in self.kept]
        alike = Counter(self.content[node] for node in heads)
        doubles = {node for node in heads if alike[self.content[node]] > 1 and self.incoming[node]}
        places = _signatures(self.incoming, self.content) if doubles else {}
        keys = {node: self.content[node] + (places[node] if node in doubles else "") for node in heads}
        if doubles:
            # Twins that lead to different ones of these doubles are not interchangeable.
            self.order = _signatures(self.outgoing, keys)
        for node in sorted(heads, key=self.order.__getitem__):
            self._name(node, SHARED, keys[node])
        parents = {subject for pairs in self.incoming.values() for _p, subject in pairs}
        self._descend(
            [*heads, *self.kept, *(s for s in parents if isinstance(s, str) and s not in self.incoming)]
        )
        for node in sorted(self.incoming.keys() - self.names.keys(), key=self.order.__getitem__):
            if node not in self.names:
                entry = self._ring_entry(node)
                self._name(entry, SHARED, self.content[entry])
                self._descend([entry])
        return self.names

    def _name(self, node: str, prefix: str, key: str) -> None:
        name = prefix + _digest(key)
        while True:
            self.taken[name] += 1
            numbered = name if self.taken[name] == 1 else f"{name}n{self.taken[name]}"
            if numbered not in self.kept:
                self.names[node] = numbered
                return

    def _descend(self, waiting: list[str]) -> None:
        names, incoming = self.names, self.incoming
        for subject in waiting:
            children = [
                (self.order[o], p, o)
                for p, o in self.graph.about(subject)
                if isinstance(o, str) and o in incoming and o not in names
            ]
            for _order, predicate, child in sorted(children):
                self._name(child, "_:b", f"{names.get(subject, subject)} {predicate} {self.content[child]}")
                waiting.append(child)

    def _ring_entry(self, node: str) -> str:
        """For a node below a ring that nothing leads to: the member of that ring to start from."""
        path: dict[str, int] = {}
        while node not in path:
            path[node] = len(path)
            node = str(self.incoming[node][0][1])
        return min(list(path)[path[node] :], key=self.order.__getitem__)


def rename(graph: Graph, names: dict[str, str]) -> None:
    """Give some nodes other names, in place."""
    if names:
        graph.subjects = {
            names.get(subject, subject): [
                (pair[0], names[pair[1]]) if type(pair[1]) is str and pair[1] in names else pair
                for pair in pairs
            ]
            for subject, pairs in graph.subjects.items()
        }


def name_blank_nodes(graph: Graph) -> None:
    """Give every blank node its canonical name, in place. Takes linear time."""
    rename(graph, _Naming(graph, set()).run())


def name_description(triples: Iterable[Triple]) -> list[Triple]:
    """The statements of one edited description, with the names that reading a file would give.

    New nodes may have any name that does not begin with `_:s`. Those that do are shared with other
    descriptions, and keep theirs.
    """
    statements = list(dict.fromkeys(triples))
    shared = {n for s, _p, o in statements for n in (s, o) if isinstance(n, str) and n.startswith(SHARED)}
    names = _Naming(Graph(statements), shared).run()
    return [(names.get(s, s), p, names.get(o, o) if isinstance(o, str) else o) for s, p, o in statements]
