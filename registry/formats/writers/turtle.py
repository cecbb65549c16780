"""Turtle as a person would write it: prefixes, a block for each resource, blank nodes and lists in place."""

from collections import Counter
from collections.abc import Iterator
from typing import IO

from registry.formats.writers.ntriples import literal, resource
from registry.formats.writers.output import Spellings, iris_of, prefixed, send, used_prefixes
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF
from registry.rdf.terms import Node

_DEEPEST = 8
_STEP = "    "


class _Document:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        iris = iris_of(graph)
        self.prefixes = used_prefixes(graph, iris)
        self.names = Spellings(lambda node: prefixed(node, self.prefixes) or resource(node))
        self.verbs = Spellings(lambda iri: "a" if iri == RDF.type else self.names[iri])
        blank = {node for node in iris if node.startswith("_:")}
        uses = (
            Counter(o for pairs in graph.subjects.values() for _p, o in pairs if o in blank) if blank else {}
        )
        # Blank nodes that are used once, and so can stand where they are used; each leaves when written.
        self.nestable = {node for node, count in uses.items() if count == 1}
        self.not_lists: set[str] = set()
        self.too_deep: list[str] = []

    def blocks(self) -> Iterator[str]:
        for namespace, prefix in self.prefixes.items():
            yield f"@prefix {prefix}: <{namespace}> .\n"
        nested = [subject for subject in self.graph.subjects if subject in self.nestable]
        skipped = set(nested)
        for subject in self.graph.subjects:
            if subject not in skipped:
                yield from self._block(subject)
        for subject in nested:
            if subject in self.nestable:  # in a ring of blank nodes that nothing leads to
                self.nestable.remove(subject)
                yield from self._block(subject)

    def _block(self, subject: str) -> Iterator[str]:
        self.too_deep.append(subject)
        while self.too_deep:
            subject = self.too_deep.pop()
            if body := self._statements(subject, 1):
                yield f"\n{self.names[subject]}\n{body} .\n"

    def _statements(self, subject: str, depth: int) -> str:
        names, nestable = self.names, self.nestable
        values: dict[str, list[str]] = {RDF.type: []}
        for predicate, value in self.graph.about(subject):
            if not isinstance(value, str):
                text = literal(value, names)
            else:
                text = self._value(value, depth) if value in nestable else names[value]
            if predicate in values:
                values[predicate].append(text)
            else:
                values[predicate] = [text]
        indent, verbs = _STEP * depth, self.verbs
        comma = f",\n{indent}{_STEP}"
        return " ;\n".join(
            [f"{indent}{verbs[p]} {comma.join(texts)}" for p, texts in values.items() if texts]
        )

    def _value(self, value: Node, depth: int) -> str:
        if not isinstance(value, str):
            return literal(value, self.names)
        if value not in self.nestable:
            return self.names[value]
        indent = _STEP * depth
        if depth < _DEEPEST and (members := self._take_list(value)):
            return (
                "(\n"
                + "".join(f"{indent}{_STEP}{self._value(m, depth + 1)}\n" for m in members)
                + indent
                + ")"
            )
        self.nestable.remove(value)
        if depth >= _DEEPEST:
            self.too_deep.append(value)
            return value
        body = self._statements(value, depth + 1)
        return f"[\n{body}\n{indent}]" if body else "[]"

    def _take_list(self, head: str) -> list[Node]:
        """The members, where this is a list that says nothing else."""
        cells: dict[str, Node] = {}
        cell: Node = head
        while isinstance(cell, str) and cell in self.nestable and cell not in self.not_lists:
            pairs = self.graph.about(cell)
            found = dict(pairs)
            if len(pairs) != 2 or found.keys() != {RDF.first, RDF.rest} or cell in cells:
                break
            cells[cell] = found[RDF.first]
            cell = found[RDF.rest]
        if cell != RDF.nil:
            self.not_lists.update(cells)
            return []
        self.nestable.difference_update(cells)
        return list(cells.values())


def write(graph: Graph, stream: IO[bytes]) -> None:
    send(_Document(graph).blocks(), stream)
