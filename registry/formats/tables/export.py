"""A vocabulary as rows and columns: a row for each resource, a column for each property and language."""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple

from registry.formats.tables.cells import join_exactly
from registry.formats.tables.headers import squeezed, understand
from registry.formats.tables.names import CAPTIONED, LINKS, WELL_KNOWN, caption, expand, has_scheme
from registry.rdf.graph import Graph
from registry.rdf.namespaces import LABELS, MAPPINGS, NOTES, RDF, SKOS, SKOSXL, XL_LABELS, shorten
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Node, is_blank
from registry.text import pick_label

MARKER = "Termhouse IRI"
"""The first heading of an export. It tells the reader to take each cell exactly, and to add nothing."""
LONGEST_CELL = 32_000
_ORDER = (*LABELS, SKOS.notation, SKOS.broader, SKOS.narrower, SKOS.related, *NOTES, *MAPPINGS, RDF.type)


def is_marker(cell: str) -> bool:
    return len(cell) < 20 and squeezed(cell) == squeezed(MARKER)


class Field(NamedTuple):
    """What one column holds."""

    predicate: str
    links: bool = False
    language: str = ""
    datatype: str = ""

    @classmethod
    def of(cls, predicate: str, value: Node) -> "Field":
        return _field(predicate, True) if isinstance(value, str) else _field(predicate, False, *value[1:])

    @property
    def multiline(self) -> bool:
        return not self.links and self.predicate not in LABELS

    def node(self, text: str) -> Node:
        return text if self.links else Literal(text, self.language, self.datatype)

    def heading(self) -> str:
        name = shorten(self.predicate, WELL_KNOWN)
        known = understand(name)
        if name == self.predicate or (known.meaning, known.language, known.certainty) != (
            self.predicate,
            "",
            3,
        ):
            name = f"<{self.predicate}>"
        if self.language:
            return f"{name}@{self.language}"
        if self.datatype:
            short = shorten(self.datatype, WELL_KNOWN)
            plain = short != self.datatype and short.partition(":")[2].isalnum()
            return f"{name}^^{short}" if plain else f"{name}^^<{self.datatype}>"
        if self.links == (self.predicate in LINKS):
            return name
        return f"{name} (IRI)" if self.links else f"{name} (text)"


_field = cache(Field)


class Grid:
    """What a sheet shows of a graph. An XL label shows as its text; blank nodes do not show."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.skos = Skos(graph)

    @cached_property
    def xl_forms(self) -> dict[str, list[Literal]]:
        """The texts of each XL label in use."""
        nodes = {node for _subject, node in self.skos.links(*XL_LABELS)} - self.skos.concepts
        forms = {
            n: [o for o in self.graph.values(n, SKOSXL.literalForm) if isinstance(o, Literal)] for n in nodes
        }
        return {node: texts for node, texts in forms.items() if texts}

    def shows(self, subject: str) -> bool:
        return subject in self.graph.subjects and not is_blank(subject) and subject not in self.xl_forms

    def cells(self, subject: str) -> dict[Field, list[str]]:
        found: dict[Field, list[str]] = {}
        for predicate, value in self.graph.about(subject):
            if isinstance(value, Literal):
                found.setdefault(_field(predicate, False, value.lang, value.datatype), []).append(value.text)
            elif predicate in XL_LABELS and value in self.xl_forms:
                for form in self.xl_forms[value]:
                    if (XL_LABELS[predicate], form) not in self.graph.about(subject):
                        found.setdefault(Field.of(XL_LABELS[predicate], form), []).append(form.text)
            elif not value.startswith("_:"):
                found.setdefault(_field(predicate, True), []).append(value)
        return found

    def subjects(self) -> tuple[list[str], list[str]]:
        """Concepts, each after its first parent; then all other resources, schemes first."""
        shown = [subject for subject in self.graph.subjects if self.shows(subject)]
        own, parents, children = self.skos.own, self.skos.parents, self.skos.children
        rank = {subject: index for index, subject in enumerate(shown) if subject in own}
        ordered: dict[str, None] = {}
        waiting = [
            *reversed(rank),
            *(c for c in reversed(rank) if rank.keys().isdisjoint(parents.get(c, ()))),
        ]
        while waiting:
            if (concept := waiting.pop()) not in ordered:
                ordered[concept] = None
                if concept in children:
                    below = (child for child in children[concept] if child in rank)
                    waiting.extend(sorted(below, key=rank.__getitem__, reverse=True))
        others = (subject for subject in shown if subject not in own)
        return list(ordered), sorted(others, key=lambda subject: subject not in self.skos.schemes)

    def table(self, subjects: list[str], language: str) -> tuple[list[str], Iterator[list[str]]]:
        """The header and the rows. Values that overfill a cell go on in further rows with the same IRI."""
        described = [self.cells(subject) for subject in subjects]
        used = {field for cells in described for field in cells} or {Field(SKOS.prefLabel, False, language)}
        fields = sorted(used, key=lambda field: _position(field, language))
        places = {field: (index, field.multiline) for index, field in enumerate(fields, 1)}

        @cache
        def link(iri: str) -> str:
            """A concept that has a row shows its label before its IRI."""
            if iri not in self.skos.own or not CAPTIONED.fullmatch(f"a <{iri}>"):
                return _name(iri)
            labels = sorted(label for label in self.skos.labels(iri) if label.kind == SKOS.prefLabel)
            text = caption(pick_label({label.lang: label.text for label in labels}, language))
            return f"{text} <{iri}>" if text else _name(iri)

        def rows() -> Iterator[list[str]]:
            for subject, cells in zip(subjects, described, strict=True):
                blank = [join_exactly([_name(subject)], multiline=False), *[""] * len(fields)]
                block = [blank.copy()]
                for field, values in cells.items():
                    index, multiline = places[field]
                    if field.links:
                        values = list(map(_class_name if field.predicate == RDF.type else link, values))
                    for number, cell in enumerate(_portions(values, multiline)):
                        if number == len(block):
                            block.append(blank.copy())
                        block[number][index] = cell
                yield from block

        return [MARKER, *(field.heading() for field in fields)], rows()


def left_out(graph: Graph) -> int:
    """How many statements a sheet does not hold as they are: those with blank nodes or XL labels."""
    grid = Grid(graph)
    hidden = (
        not grid.shows(s) or is_blank(o) or (p in XL_LABELS and o in grid.xl_forms) for s, p, o in graph
    )
    return sum(hidden)


def _position(field: Field, language: str) -> tuple[object, ...]:
    place = _ORDER.index(field.predicate) if field.predicate in _ORDER else len(_ORDER)
    return place, field.predicate, field.language.lower() != language.lower(), field


def _name(iri: str) -> str:
    if iri.startswith(("http://", "https://")):
        return iri
    return f"<{iri}>" if has_scheme(iri) and expand(iri, WELL_KNOWN) != iri else iri


@cache
def _class_name(iri: str) -> str:
    short = shorten(iri, WELL_KNOWN)
    return short if expand(short, WELL_KNOWN) == iri else _name(iri)


def _portions(values: list[str], multiline: bool) -> list[str]:
    whole = join_exactly(values, multiline=multiline)
    if len(whole) <= LONGEST_CELL or len(values) == 1:
        return [whole]
    half = len(values) // 2
    return _portions(values[:half], multiline) + _portions(values[half:], multiline)
