"""A vocabulary as the checks see it. What several of them need is worked out once, when first asked for."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from qc.graphs import Hierarchy, connected_groups
from qc.settings import Settings
from registry.rdf.namespaces import LABELS, MAPPINGS, NOTES, RDF, RDFS, RELATIONS, SKOS, SKOSXL, XL_LABELS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, is_blank
from registry.text import pick_label

Term = tuple[str, Literal]
"""One of the three plain label properties, and a literal with a lower-case tag and no datatype."""


@dataclass
class Surroundings:
    """What some checks need to know beyond the statements."""

    repaired_iris: Mapping[str, str] = field(default_factory=dict)
    repaired_tags: Mapping[str, str] = field(default_factory=dict)
    referred_to: Callable[[], set[str]] | None = None
    """Gives the concepts that other vocabularies of the registry refer to."""
    classification: Callable[[], Skos] | None = None
    """Gives the classification, where that is another vocabulary."""
    probe: Callable[[list[str]], Mapping[str, str]] | None = None
    """Looks addresses up, and gives the fault of each broken one."""


class Survey:
    """`focus` narrows the findings to some concepts; `gate` names the profile that applies."""

    def __init__(
        self,
        skos: Skos,
        settings: Settings | None = None,
        surroundings: Surroundings | None = None,
        *,
        focus: set[str] | None = None,
        gate: str = "",
    ) -> None:
        self.skos = skos
        self.graph = skos.graph
        self.settings = settings or Settings()
        self.surroundings = surroundings or Surroundings()
        self.focus = skos.own if focus is None else focus
        self.gate = gate

    @cached_property
    def concepts(self) -> list[str]:
        """The concepts to report on, in order."""
        return sorted(self.focus)

    @cached_property
    def own(self) -> list[str]:
        """Those of them that the vocabulary defines."""
        own = self.skos.own
        return self.concepts if self.focus is own else [c for c in self.concepts if c in own]

    @cached_property
    def terms(self) -> dict[str, list[Term]]:
        """The labels of each labelled resource, plain and XL alike, none twice."""
        properties = self.skos.properties(*LABELS, *XL_LABELS)
        found: dict[str, list[Term]] = {}
        for subject, pairs in self.graph.subjects.items():
            # Most statements are already in this form, and are shared with the graph to save memory.
            if stated := [pair for pair in pairs if pair[0] in properties]:
                found[subject] = stated  # type: ignore[assignment]
        tags = {value[1] for _s, value in self.skos.pairs(*LABELS) if type(value) is Literal}
        unusual = {tag for tag in tags if tag != tag.lower()}
        special = {s for s, v in self.skos.pairs(*LABELS) if type(v) is str or v[2] or v[1] in unusual}
        special.update(s for name in properties.difference(LABELS) for s in self.skos.columns[name][0])
        for subject in special:
            labels = self.skos.labels(subject)
            found[subject] = [(label.kind, Literal(label.text, label.lang)) for label in labels]
        return found

    @cached_property
    def languages(self) -> Counter[str]:
        """How many labels of the concepts are in each language. Untagged ones count under the empty tag."""
        terms = self.terms
        return Counter(value.lang for concept in self.focus for _kind, value in terms.get(concept, ()))

    def preferred(self, resource: str) -> dict[str, str]:
        return {
            value.lang: value.text for kind, value in self.terms.get(resource, ()) if kind == SKOS.prefLabel
        }

    def label(self, resource: str, *languages: str) -> str:
        return pick_label(self.preferred(resource), *languages)

    @cached_property
    def holders(self) -> dict[str, list[str]]:
        """For each XL label, and each note given as a resource, those that have it."""
        found: dict[str, list[str]] = {}
        for holder, part in self.skos.links(*XL_LABELS, *NOTES):
            if part not in self.skos.concepts:
                found.setdefault(part, []).append(holder)
        return found

    def involved(self, resource: str) -> tuple[str, ...]:
        """The resource, after the concepts that it is a part of."""
        holders = self.holders.get(resource)
        return (*sorted(set(holders)), resource) if holders else (resource,)

    def texts(self, *properties: str) -> Iterator[tuple[str, str, Literal]]:
        """Statements that give text through these properties, with XL forms and notes given as resources."""
        names = self.skos.properties(*properties)
        if SKOS.prefLabel in properties:
            names |= self.skos.properties(*XL_LABELS, SKOSXL.literalForm)
        for name in sorted(names):
            is_note = self.skos.schema.is_note(name)
            for subject, value in zip(*self.skos.columns[name], strict=True):
                if type(value) is Literal:
                    yield subject, name, value
                elif is_note:
                    for inner, text in self.graph.about(value):  # type: ignore[arg-type]
                        if inner in (RDF.value, RDFS.comment) and type(text) is Literal:
                            yield value, inner, text  # type: ignore[misc]

    def pairs(self, *properties: str) -> set[tuple[str, str]]:
        """Unordered pairs of two different resources that these properties join."""
        return {(a, b) if a < b else (b, a) for a, b in self.skos.links(*properties) if a != b}

    def upward(self, up: Iterable[str], down: Iterable[str]) -> Iterator[tuple[str, str]]:
        """Pairs of lower and upper concept, from properties that point up and their inverses."""
        return chain(self.skos.links(*up), ((lower, upper) for upper, lower in self.skos.links(*down)))

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self.skos.parents)

    @cached_property
    def full_hierarchy(self) -> Hierarchy:
        extra: dict[str, set[str]] = {}
        for lower, upper in self.upward(
            (SKOS.broaderTransitive, SKOS.broadMatch), (SKOS.narrowerTransitive, SKOS.narrowMatch)
        ):
            extra.setdefault(lower, set()).add(upper)
        if not extra:
            return self.hierarchy
        for lower, uppers in extra.items():
            uppers.update(self.skos.parents.get(lower, ()))
        return Hierarchy({**self.skos.parents, **extra})

    @cached_property
    def linked(self) -> dict[str, list[str]]:
        """For each concept with a semantic relation, its connected group."""
        return connected_groups(self.skos.links(*RELATIONS, *MAPPINGS))

    @cached_property
    def clusters(self) -> list[list[str]]:
        """The connected groups, largest first."""
        groups = {id(group): group for group in self.linked.values()}.values()
        named = (sorted(node for node in group if not is_blank(node)) for group in groups)
        return sorted(filter(None, named), key=lambda group: (-len(group), group[0]))

    @cached_property
    def memberships(self) -> dict[str, set[str]]:
        """The members of each scheme."""
        found: dict[str, set[str]] = {}
        for member, scheme in chain(self.skos.links(SKOS.inScheme), self.skos.top_concepts):
            found.setdefault(scheme, set()).add(member)
        return found

    @cached_property
    def schemes_of(self) -> dict[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = {}
        for scheme, members in self.memberships.items():
            alone = (scheme,)
            for member in members:
                found[member] = found[member] + alone if member in found else alone
        return found

    def statistics(self) -> dict[str, int]:
        skos = self.skos
        return {
            "triples": len(self.graph),
            "concepts": len(skos.concepts),
            "own_concepts": len(skos.own),
            "labels": sum(len(terms) for subject, terms in self.terms.items() if subject in skos.concepts),
            "schemes": len(skos.schemes),
            "collections": len(skos.collections),
            "clusters": len(self.clusters),
        }
