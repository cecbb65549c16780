"""What matching and comparing need to know of a vocabulary, whether it comes from a file or the registry."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, local_name
from registry.text import pick_label

_CONTEXT = 24


class Name(NamedTuple):
    text: str
    lang: str
    preferred: bool


@dataclass
class Outline:
    """The live concepts, each with its names, and their hierarchy. Do not change it after first use."""

    names: dict[str, list[Name]] = field(default_factory=dict)
    parents: dict[str, list[str]] = field(default_factory=dict)
    codes: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, skos: Skos) -> "Outline":
        live = skos.own - skos.deprecated
        names = {
            iri: [Name(term.text, term.lang, term.kind == SKOS.prefLabel) for term in skos.labels(iri)]
            for iri in sorted(live)
        }
        parents = {iri: sorted(above & live) for iri, above in skos.parents.items() if iri in live}
        codes = {iri: code.text for iri, code in skos.pairs(SKOS.notation) if isinstance(code, Literal)}
        return cls(names, parents, codes)

    @cached_property
    def children(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for child in self.names:
            for parent in self.parents.get(child, ()):
                found[parent].append(child)
        return dict(found)

    @cached_property
    def levels(self) -> dict[str, int]:
        """The shortest way down, with top concepts at level 1. A cycle with no way in starts there too."""
        levels: dict[str, int] = {}

        def descend(tops: list[str]) -> None:
            levels.update(dict.fromkeys(tops, 1))
            for iri in tops:
                for child in self.children.get(iri, ()):
                    if child not in levels:
                        levels[child] = levels[iri] + 1
                        tops.append(child)

        descend([iri for iri in self.names if not self.parents.get(iri)])
        for iri in self.names:
            if iri not in levels:
                descend([iri])
        return levels

    def ancestors(self, iri: str) -> list[str]:
        """Nearest first, and only as many as can say something about the concept."""
        found = [iri]
        for below in found:
            found.extend(parent for parent in self.parents.get(below, ()) if parent not in found)
            if len(found) > _CONTEXT:
                break
        return found[1 : _CONTEXT + 1]

    def labels(self, iri: str) -> dict[str, str]:
        names = self.names.get(iri, [])
        return {name.lang: name.text for name in names if name.preferred} or {
            name.lang: name.text for name in names
        }

    def label(self, iri: str, *languages: str) -> str:
        return pick_label(self.labels(iri), *languages) or local_name(iri)
