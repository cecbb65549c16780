"""A resource's statements as lines that a person can read, and the difference between two sets of them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.utils.translation import get_language

from registry.rdf.captions import caption, rank
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, SKOS, SKOSXL, shorten
from registry.rdf.terms import Literal, Node, Triple, is_blank
from registry.store.forms import list_items
from registry.store.snapshot import Snapshot


class Line(NamedTuple):
    """`iri` is set where the value is a resource of the same vocabulary. `mark` is `added` or `removed`."""

    predicate: str
    caption: str
    text: str
    lang: str = ""
    iri: str = ""
    mark: str = ""


class Reader:
    """Looks up the labels of everything that the given statements mention, in one query."""

    def __init__(
        self,
        snapshot: Snapshot,
        descriptions: Iterable[Sequence[Triple]],
        iris: Iterable[str] = (),
        *,
        language: str = "",
        earlier: Snapshot | None = None,
    ) -> None:
        """Labels are in `language` if they can be. `earlier` names what the snapshot no longer holds."""
        mentioned = {
            node
            for triples in descriptions
            for _s, *nodes in triples
            for node in nodes
            if isinstance(node, str)
        }
        wanted = {iri for iri in {*mentioned, *iris} if not is_blank(iri)}
        found = snapshot.find(wanted)
        if earlier:
            found |= earlier.find(wanted - found.keys())
        self.languages = (language, get_language() or "", snapshot.vocabulary.language)
        self.names = {iri: record.label(*self.languages) for iri, record in found.items()}
        self.named = {iri for iri, record in found.items() if record.labels}

    def lines(self, iri: str, triples: Sequence[Triple]) -> list[Line]:
        """A label that is given both plainly and in SKOS-XL comes once."""
        return list({line[1:]: line for line in self._every_line(iri, triples)}.values())

    def _every_line(self, iri: str, triples: Sequence[Triple]) -> list[Line]:
        """A part's own statements follow it, captioned with the path that leads to them."""
        graph = Graph(triples)
        found: list[Line] = []
        seen = {iri}
        ordered = sorted(
            graph.about(iri), key=lambda pair: (rank(pair[0]), pair[0], getattr(pair[1], "lang", ""))
        )
        waiting = [(p, self._caption(p), value) for p, value in reversed(ordered)]
        while waiting:
            predicate, name, value = waiting.pop()
            if not isinstance(value, str) or value in seen or not graph.about(value):
                found.append(self.line(predicate, name, value))
                continue
            seen.add(value)
            items = list_items(graph, value)
            parts: list[tuple[str, str, Node]] = [
                (predicate, f"{name} {place}", item) for place, item in enumerate(items, 1)
            ] or [
                (
                    predicate,
                    name if p in (SKOSXL.literalForm, RDF.value) else f"{name} › {self._caption(p)}",
                    o,
                )
                for p, o in sorted(graph.about(value), key=lambda pair: pair[0] != SKOSXL.literalForm)
                if (p, o) != (RDF.type, SKOSXL.Label)
            ]
            waiting.extend(reversed(parts))
        return [line for line in found if (line.predicate, line.text) != (RDF.type, shorten(SKOS.Concept))]

    def _caption(self, predicate: str) -> str:
        own = predicate in self.named and rank(predicate) == rank("")
        return self.names[predicate] if own else caption(predicate)

    def line(self, predicate: str, name: str, value: Node) -> Line:
        if isinstance(value, Literal):
            return Line(predicate, name, value.text, value.lang)
        if value in self.names:
            return Line(predicate, name, self.names[value], iri=value)
        return Line(predicate, name, "…" if is_blank(value) else shorten(value))

    def difference(self, iri: str, before: Sequence[Triple], after: Sequence[Triple]) -> list[Line]:
        old, new = self._every_line(iri, before), self._every_line(iri, after)
        shared = set(old) & set(new)
        marked = [line._replace(mark="removed") for line in old if line not in shared]
        marked += [line._replace(mark="added") for line in new if line not in shared]
        return sorted(marked, key=lambda line: (rank(line.predicate), line.caption, line.lang))
