"""The text of the printable thesaurus: headwords with their relations, and the hierarchy as an outline."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from publishing.pages.names import label
from publishing.pages.ordering import Sibling, arranged
from publishing.pages.picture import one_line
from publishing.pages.place import Place
from registry.models import Term
from registry.rdf.graph import Graph
from registry.rdf.namespaces import SKOS
from registry.rdf.notes import note_texts
from registry.rdf.terms import local_name
from registry.text import alphabet

_NOTES = {SKOS.definition: "DEF", SKOS.scopeNote: "SN"}
_RELATIONS = ("skos:broader", "skos:narrower", "skos:related", "dcterms:isReplacedBy")
_MOST_INDENTS = 12


class Concept(NamedTuple):
    text: str
    key: bytes
    notation: str
    position: int | None
    deprecated: bool


class Headword(NamedTuple):
    """A concept's label, or an alternative label that refers to it."""

    key: bytes
    text: str
    is_reference: bool
    iri: str


class Article(NamedTuple):
    """`letter` is set on the first under each letter. `lines` pairs each tag of ISO 25964 with its text."""

    letter: str
    text: str
    is_reference: bool
    deprecated: bool
    lines: list[tuple[str, str]]


class OutlineLine(NamedTuple):
    """`is_repeat`: what is below it has been printed at its first place."""

    dots: str
    concept: Concept
    is_repeat: bool


class Manuscript:
    """Holds every concept's label and relations. Notes are read a batch at a time."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.alphabet = alphabet(place.language)
        self._letter = ""
        self.concepts: dict[str, Concept] = {}
        rows = place.snapshot.concepts().values_list("iri", "labels", "notation", "position", "deprecated")
        for iri, labels, notation, position, deprecated in rows.iterator(5000):
            text = label(place, labels, notation or local_name(iri))[0]
            self.concepts[iri] = Concept(text, self.alphabet.key(text), notation, position, deprecated)
        self.synonyms: dict[str, list[str]] = defaultdict(list)
        terms = place.snapshot.terms(place.language).filter(role=Term.Role.ALTERNATIVE).order_by("sort_key")
        for iri, text in terms.values_list("record__iri", "text").iterator(5000):
            self.synonyms[iri].append(text)
        self.links: dict[str, dict[str, list[str]]] = {
            tag: defaultdict(list) for tag in ("USE", "BT", "NT", "RT")
        }
        tags = dict(zip(_RELATIONS, (("BT", "NT"), ("NT", "BT"), ("RT", "RT"), ("USE", "")), strict=True))
        links = place.snapshot.links().filter(relation__in=_RELATIONS)
        for source, relation, target in links.values_list("record__iri", "relation", "target").iterator(5000):
            if source in self.concepts and target in self.concepts and source != target:
                forward, backward = tags[relation]
                self.links[forward][source].append(target)
                if backward:
                    self.links[backward][target].append(source)

    def _in_order(self, iris: Iterable[str]) -> list[str]:
        concepts = ((iri, self.concepts[iri]) for iri in sorted(set(iris)))
        return arranged((Sibling(c.position, c.notation, c.key), iri) for iri, c in concepts)

    def _alphabetical(self, iris: Iterable[str]) -> list[str]:
        return sorted(set(iris), key=lambda iri: (self.concepts[iri].key, iri))

    def headwords(self) -> list[Headword]:
        words = [Headword(concept.key, concept.text, False, iri) for iri, concept in self.concepts.items()]
        for iri, texts in self.synonyms.items():
            words += (Headword(self.alphabet.key(text), text, True, iri) for text in texts)
        return sorted(words)

    def articles(self, words: Sequence[Headword]) -> list[Article]:
        snapshot = self.place.snapshot
        graph = snapshot.graph(
            snapshot.records().filter(iri__among={w.iri for w in words if not w.is_reference})
        )
        articles = []
        for word in words:
            concept, letter = self.concepts[word.iri], self.alphabet.letter(word.key[0])
            lines = [("USE", concept.text)] if word.is_reference else self._lines(word.iri, graph)
            heading, self._letter = "" if letter == self._letter else letter, letter
            articles.append(Article(heading, word.text, word.is_reference, concept.deprecated, lines))
        return articles

    def _lines(self, iri: str, graph: Graph) -> list[tuple[str, str]]:
        groups = {"CC": list(filter(None, [self.concepts[iri].notation]))}
        for predicate, tag in _NOTES.items():
            texts = [text for value in graph.values(iri, predicate) for text in note_texts(graph, value)]
            lang = self.place.pick({text.lang.lower(): None for text in texts})
            groups[tag] = [text.text for text in texts if text.lang.lower() == lang]
        groups["UF"] = self.synonyms.get(iri, [])
        for tag, links in self.links.items():
            others = links.get(iri, ())
            ordered = self._in_order(others) if tag == "NT" else self._alphabetical(others)
            groups[tag] = [self.concepts[other].text for other in ordered]
        # WeasyPrint hangs no indent from right to left, so there each line takes a tab.
        new_line = "\n\t" if self.place.direction == "rtl" else "\n"
        return [(tag, new_line.join(map(one_line, texts))) for tag, texts in groups.items() if texts]

    def outline(self) -> list[OutlineLine]:
        """Each concept under each of its parents. A branch is printed once, so that cycles end."""
        tops = self._in_order(self.place.snapshot.roots().values_list("iri", flat=True))
        waiting = [(iri, 0) for iri in reversed(tops)]
        lines, printed = [], set()
        while waiting:
            iri, depth = waiting.pop()
            below = self.links["NT"].get(iri, ())
            dots = "· " * depth if depth <= _MOST_INDENTS else "· " * _MOST_INDENTS + f"({depth}) "
            lines.append(OutlineLine(dots, self.concepts[iri], bool(below) and iri in printed))
            if iri not in printed:
                printed.add(iri)
                waiting += ((child, depth + 1) for child in reversed(self._in_order(below)))
        return lines
