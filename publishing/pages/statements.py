"""Sorts a resource's own statements into what its page shows: labels, notes, links and the rest."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from publishing.pages.languages import language_name
from publishing.pages.names import Directory, Fact, Name, web_address
from publishing.pages.place import Place
from registry.rdf import captions
from registry.rdf.graph import Graph
from registry.rdf.namespaces import (
    DC,
    DCTERMS,
    LABELS,
    MAPPINGS,
    OWL,
    RDF,
    RDFS,
    SKOS,
    SKOSXL,
    TH,
    XL_LABELS,
    XSD,
)
from registry.rdf.notes import note_texts, without_markup
from registry.rdf.schema import Schema
from registry.rdf.skos import labels_of
from registry.rdf.terms import Literal, Node, is_blank
from registry.store.forms import list_items

MOST_VALUES = 200
_DEEPEST = 3
_DESCRIPTIONS = (DCTERMS.description, DC.description, RDFS.comment)
# Links that are shown together with those that point the other way.
LINKS = (
    *(SKOS.broader, SKOS.narrower, SKOS.related, SKOS.member, SKOS.hasTopConcept, SKOS.topConceptOf),
    *(SKOS.inScheme, DCTERMS.isReplacedBy, DCTERMS.replaces, *MAPPINGS),
)
_OBVIOUS_TYPES = {SKOS.Concept, SKOS.ConceptScheme, SKOS.Collection, SKOSXL.Label}


class Wording(NamedTuple):
    """A resource's labels in one language."""

    lang: str
    language: str
    preferred: list[Name]
    alternative: list[Name]


class Statements:
    """`links` holds the targets of each of `LINKS`, in the order stated."""

    def __init__(self, iri: str, graph: Graph, schema: Schema) -> None:
        self.iri, self.graph, self.schema = iri, graph, schema
        self.links: dict[str, list[str]] = defaultdict(list)
        self.notes: dict[str, list[Node]] = defaultdict(list)
        self.others: dict[str, list[Node]] = defaultdict(list)
        self.listed: list[str] = []
        for predicate, value in graph.about(iri):
            self._sort(predicate, value)

    def _sort(self, predicate: str, value: Node) -> None:
        meanings = self.schema.meanings(predicate)
        is_resource = isinstance(value, str)
        if predicate in (OWL.deprecated, TH.position) or (predicate == RDF.type and value in _OBVIOUS_TYPES):
            return
        if predicate in XL_LABELS or (predicate in LABELS and not is_resource):
            return
        if predicate == SKOS.memberList:
            self.listed += list_items(self.graph, value)
        elif self.schema.is_note(predicate) or predicate in _DESCRIPTIONS:
            self.notes[predicate].append(value)
        else:
            linking = (
                [m for m in meanings if m in LINKS] if isinstance(value, str) and not is_blank(value) else []
            )
            for meaning in linking:
                self.links[meaning].append(str(value))
            # A vocabulary's own kind of link is also shown under its own name.
            if predicate not in linking:
                self.others[predicate].append(value)

    def mentioned(self) -> set[str]:
        """The properties and resources that notes, labels and other facts need names for."""
        pairs = [(p, o) for p, values in (self.notes | self.others).items() for o in values[:MOST_VALUES]]
        for part in list(self.graph.subjects)[1 : 5 * MOST_VALUES]:
            pairs += self.graph.about(part)
        found = {p for p, _o in pairs if p not in captions.CAPTIONS}
        return found | {o for _p, o in pairs if isinstance(o, str) and not is_blank(o)}


class Presenter:
    """Turns sorted statements into names and facts, in the reader's language."""

    def __init__(self, place: Place, statements: Statements, directory: Directory) -> None:
        self.place, self.statements, self.directory = place, statements, directory
        self.graph = statements.graph

    def caption(self, predicate: str) -> str:
        own = "" if predicate in captions.CAPTIONS else self.directory.title(predicate)
        return own or captions.caption(predicate)

    def wordings(self) -> list[Wording]:
        """The reader's language first."""
        found: dict[str, Wording] = {}
        for label in labels_of(self.graph, self.statements.iri, self.statements.schema):
            wording = found.setdefault(label.lang, Wording(label.lang, language_name(label.lang), [], []))
            name = Name(
                label.text, label.lang, details=self._details(label.node, [label.text], (label.node,))
            )
            (wording.preferred if label.kind == SKOS.prefLabel else wording.alternative).append(name)
        first = self.place.pick(found)
        return sorted(found.values(), key=lambda wording: (wording.lang != first, wording.language))

    def notes(self) -> list[Fact]:
        return [
            self._by_language(
                predicate, [name for value in values[:MOST_VALUES] for name in self._note(value)]
            )
            for predicate, values in sorted(self.statements.notes.items(), key=lambda n: captions.rank(n[0]))
        ]

    def others(self, whole: str) -> list[Fact]:
        """`whole` is where a reader finds the values that are too many to show."""
        facts = []
        for predicate, values in sorted(self.statements.others.items(), key=lambda n: captions.rank(n[0])):
            names = self._values(values, (self.statements.iri,))
            facts.append(
                self._by_language(predicate, names)._replace(more=whole * (len(values) > MOST_VALUES))
            )
        return facts

    def _by_language(self, predicate: str, names: list[Name]) -> Fact:
        lang = self.place.pick({name.lang: None for name in names if name.lang and not name.iri})
        shown = [name for name in names if name.iri or name.lang in (lang, "")]
        folded = [name for name in names if not name.iri and name.lang not in (lang, "")]
        for name in folded:
            name.source = language_name(name.lang)
        return Fact(self.caption(predicate), shown, folded)

    def _note(self, value: Node) -> list[Name]:
        if isinstance(value, str) and not self.graph.about(value):
            return [] if is_blank(value) else [self.directory[value]]
        texts = note_texts(self.graph, value)
        details = self._details(value, [t.text for t in texts], (value,)) if isinstance(value, str) else []
        return [Name(text.text, text.lang.lower(), details=details) for text in texts]

    def _details(self, node: str, shown: list[str], trail: tuple[str, ...]) -> list[Fact]:
        """What is said of a part, besides the text that stands for it."""
        grouped: dict[str, list[Node]] = defaultdict(list)
        for predicate, value in self.graph.about(node):
            is_shown = isinstance(value, Literal) and without_markup(value).text in shown
            if predicate != RDF.type and not is_shown:
                grouped[predicate].append(value)
        return [
            Fact(self.caption(predicate), self._values(grouped[predicate], trail))
            for predicate in sorted(grouped, key=captions.rank)
        ]

    def _values(self, values: Iterable[Node], trail: tuple[str, ...]) -> list[Name]:
        listed: list[Node] = []
        for value in values:
            listed += self._items(value) if isinstance(value, str) and is_blank(value) else [value]
        return [self._value(value, trail) for value in listed[:MOST_VALUES]]

    def _items(self, head: str) -> list[Node]:
        """The items of an RDF list, literals too; any other node is its own only item."""
        items: list[Node] = []
        node: Node = head
        while (
            isinstance(node, str)
            and len(items) < MOST_VALUES
            and (first := self.graph.values(node, RDF.first))
        ):
            items += first
            node = next(iter(self.graph.values(node, RDF.rest)), RDF.nil)
        return items or [head]

    def _value(self, value: Node, trail: tuple[str, ...]) -> Name:
        if isinstance(value, Literal) and value.datatype == XSD.dateTime:
            return Name(value.text.replace("T", " ").replace("Z", " UTC"))
        if isinstance(value, Literal):
            return Name(without_markup(value).text, value.lang.lower(), web_address(value.text))
        for form in self.graph.values(value, SKOSXL.literalForm):
            if isinstance(form, Literal):
                return Name(form.text, form.lang.lower())
        if not is_blank(value):
            return self.directory[value]
        if value in trail or len(trail) > _DEEPEST:
            return Name("…")
        return Name("", details=self._details(value, [], (*trail, value)))
