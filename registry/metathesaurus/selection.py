"""Which part of a source goes into a metathesaurus."""

from dataclasses import dataclass, field

from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos


@dataclass
class Selection:
    """An empty list selects all. Stored as JSON."""

    schemes: list[str] = field(default_factory=list)
    branches: list[str] = field(default_factory=list)
    languages: list[str] = field(default_factory=list)
    deprecated: bool = True

    def concepts(self, skos: Skos) -> set[str]:
        chosen = set(skos.own)
        if self.schemes:
            wanted = set(self.schemes)
            placed = [*skos.links(SKOS.inScheme), *skos.top_concepts]
            members = {concept for concept, scheme in placed if scheme in wanted}
            # Some vocabularies name the scheme only on their top concepts.
            named = {concept for concept, _scheme in placed}
            chosen &= members | (_branches(skos, members) - named)
        if self.branches:
            chosen &= _branches(skos, set(self.branches))
        return chosen if self.deprecated else chosen - skos.deprecated

    def takes(self, lang: str) -> bool:
        """`zh` takes `zh-Hant` too. Text without a language is always taken."""
        return not lang or in_languages(lang, self.languages)


def in_languages(lang: str, languages: list[str]) -> bool:
    return not languages or any(f"{lang}-".lower().startswith(f"{tag}-".lower()) for tag in languages)


def _branches(skos: Skos, tops: set[str]) -> set[str]:
    seen, waiting = set(tops), list(tops)
    for concept in waiting:
        below = skos.children.get(concept, set()) - seen
        seen |= below
        waiting += below
    return seen
