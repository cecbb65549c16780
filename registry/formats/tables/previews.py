"""What a reading looks like, in a form that can be stored as JSON and shown before anything is imported."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from registry.errors import InputError
from registry.formats import read
from registry.formats.base import MissingContext, Reading, ReadOptions
from registry.formats.tables.decoding import EncodingError
from registry.formats.tables.model import Survey, TableError, TableReading
from registry.progress import Progress, silent
from registry.rdf.graph import Graph
from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, local_name
from registry.text import pick_label

_WIDTHS = (12, 5, 3, 2)
"""How many concepts are shown under one parent, level by level."""


@dataclass
class Branch:
    label: str
    language: str = ""
    notation: str = ""
    children: list["Branch"] = field(default_factory=list)
    more: int = 0
    """Children that are not shown."""


@dataclass
class Preview:
    """Either `error` is set, or the counts and the tree are."""

    survey: Survey | None = None
    """The layout and the columns' meanings, for a table."""
    concepts: int = 0
    top_concepts: int = 0
    languages: list[str] = field(default_factory=list)
    tree: Branch = field(default_factory=lambda: Branch(""))
    notices: list[str] = field(default_factory=list)
    error: str = ""
    problems: list[str] = field(default_factory=list)
    needs_encoding: bool = False
    needs_context: str = ""
    """The address of a JSON-LD context that the user has to supply."""

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def preview(
    path: Path,
    options: ReadOptions,
    *,
    name: str = "",
    current: Graph | None = None,
    progress: Progress = silent,
) -> Preview:
    """Read a file as an import would, and keep only the look of it. Bad input is part of the answer."""
    try:
        return summarise(read(path, options, name=name, current=current, progress=progress), options.language)
    except InputError as error:
        return explain(error)


def explain(error: InputError) -> Preview:
    return Preview(
        survey=error.survey if isinstance(error, TableError) else None,
        error=error.message,
        problems=error.problems,
        needs_encoding=isinstance(error, EncodingError),
        needs_context=error.address if isinstance(error, MissingContext) else "",
    )


def summarise(reading: Reading, language: str = "") -> Preview:
    graph, skos = reading.graph, Skos(reading.graph)
    order = {subject: index for index, subject in enumerate(graph.subjects) if subject in skos.own}
    tops = [concept for concept in order if order.keys().isdisjoint(skos.parents.get(concept, ()))]

    def grow(branch: Branch, concepts: list[str], depth: int) -> Branch:
        for concept in concepts[: _WIDTHS[depth] if depth < len(_WIDTHS) else 0]:
            labels = {
                label.lang: label.text for label in skos.labels(concept) if label.kind == SKOS.prefLabel
            }
            text = labels.get("") or pick_label(labels, language) or local_name(concept)
            notations = [
                value.text for value in graph.values(concept, SKOS.notation) if isinstance(value, Literal)
            ]
            child = Branch(
                text[:200],
                next((lang for lang in labels if labels[lang] == text), ""),
                "".join(notations[:1])[:50],
            )
            below = sorted(
                (iri for iri in skos.children.get(concept, ()) if iri in order), key=order.__getitem__
            )
            branch.children.append(grow(child, below, depth + 1))
        branch.more = len(concepts) - len(branch.children)
        return branch

    return Preview(
        survey=reading.survey if isinstance(reading, TableReading) else None,
        concepts=len(skos.own),
        top_concepts=len(tops),
        languages=sorted(
            {
                value.lang
                for _s, value in skos.pairs(SKOS.prefLabel)
                if isinstance(value, Literal) and value.lang
            }
        ),
        tree=grow(Branch(""), tops or list(order), 0),
        notices=[str(notice) for notice in reading.notices],
    )
