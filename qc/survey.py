"""A vocabulary as the checks see it. What several of them need is worked out once, when first asked for."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress, repeat
from operator import itemgetter

from qc.graphs import Hierarchy, connected_groups
from qc.settings import Settings
from registry.formats.base import Reading
from registry.rdf.namespaces import (
    LABELS,
    MAPPINGS,
    NOTES,
    RDF,
    RDFS,
    RELATIONS,
    SKOS,
    SKOSXL,
    TITLES,
    XL_LABELS,
)
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, is_blank
from registry.text import pick_label

Term = tuple[str, Literal]
"""One of the three plain label properties, and a literal with no datatype. Each tag has one spelling."""

TEXT_OF_NOTE = (RDF.value, RDFS.comment)
_NAMES = (*TITLES, SKOSXL.literalForm)


@dataclass
class Surroundings:
    """What some checks need to know beyond the statements."""

    repaired_iris: Mapping[str, str] = field(default_factory=dict)
    mistagged: Mapping[str, Collection[str]] = field(default_factory=dict)
    """Each language tag that had to be repaired, as the file gave it, with the subjects that used it."""
    referred_to: Callable[[], set[str]] | None = None
    """Gives the concepts that other vocabularies of the registry refer to."""
    classification: Callable[[], Skos] | None = None
    """Gives the classification, where that is another vocabulary."""
    probe: Callable[[list[str]], Mapping[str, tuple[str, str]]] | None = None
    """Looks addresses up, and gives the outcome for each, with its detail."""

    @classmethod
    def of(cls, reading: Reading) -> "Surroundings":
        """A reader gives all uses of a repaired tag one string: that tells them from rightly written ones."""
        written = {id(tag): given for given, tag in reading.repaired_tags.items()}
        mistagged: dict[str, set[str]] = {}
        for subject, _name, value in reading.graph if written else ():
            if isinstance(value, Literal) and value.lang and id(value.lang) in written:
                mistagged.setdefault(written[id(value.lang)], set()).add(subject)
        return cls(reading.repaired_iris, {tag: sorted(subjects) for tag, subjects in mistagged.items()})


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
        concepts, focus = self.skos.concepts, self.focus
        # Files are often in order already, which sorting makes use of.
        described = [subject for subject in self.graph.subjects if subject in focus and subject in concepts]
        return sorted([*described, *(c for c in focus if c not in self.graph.subjects and c in concepts)])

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
        forms = {value[1:] for _s, value in self.skos.pairs(*LABELS) if type(value) is Literal}
        spelling = {tag.lower(): tag for tag, _datatype in forms}
        special = {s for name in properties.difference(LABELS) for s in self.skos.columns[name][0]}
        unusual = forms - {(tag, "") for tag in spelling.values()}
        special.update(
            s for s, v in self.skos.pairs(*LABELS) if type(v) is str or (unusual and v[1:] in unusual)
        )
        for subject in special:
            labels = self.skos.labels(subject)
            found[subject] = [
                (kind, Literal(text, spelling.get(tag, tag))) for kind, text, tag, _node in labels
            ]
        return found

    @cached_property
    def languages_of(self) -> dict[str, frozenset[str]]:
        """The tags of each concept's labels, with the empty one for untagged labels."""
        shared: dict[frozenset[str], frozenset[str]] = {}
        terms, found = self.terms, {}
        for concept in self.concepts:
            tags = frozenset([term[1][1] for term in terms.get(concept, ())])
            found[concept] = shared.get(tags) or shared.setdefault(tags, frozenset(map(str.lower, tags)))
        return found

    @cached_property
    def languages(self) -> Counter[str]:
        """How many of the concepts have a label with each tag."""
        counts: Counter[str] = Counter()
        for tags, count in Counter(self.languages_of.values()).items():
            counts.update(dict.fromkeys(tags, count))
        return counts

    def preferred(self, resource: str) -> dict[str, str]:
        return {
            value.lang.lower(): value.text
            for kind, value in self.terms.get(resource, ())
            if kind == SKOS.prefLabel
        }

    def label(self, resource: str, *languages: str) -> str:
        """What to call it in a report: its preferred label or else its title, if it has one."""
        names = self.preferred(resource) or {
            value.lang.lower(): value.text
            for name, value in self.graph.about(resource)
            if name in _NAMES and isinstance(value, Literal)
        }
        return pick_label(names, *languages).strip()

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

    def worded(self, *properties: str) -> Iterator[tuple[str, str, Literal]]:
        """Statements of text with these properties. A value given as a resource yields its own text."""
        for subject, name, value in self.skos.statements(*properties):
            if isinstance(value, Literal):
                yield subject, name, value
            else:
                for inner, text in self.graph.about(value):
                    if inner in TEXT_OF_NOTE and isinstance(text, Literal):
                        yield subject, name, text

    @cached_property
    def _texts(self) -> tuple[list[str], list[str], list[Literal]]:
        terms, notes = self.terms, list(self.worded(*NOTES))
        subjects = chain.from_iterable(map(repeat, terms, map(len, terms.values())))
        return (
            [*subjects, *map(itemgetter(0), notes)],
            [*map(itemgetter(0), chain.from_iterable(terms.values())), *map(itemgetter(1), notes)],
            [*map(itemgetter(1), chain.from_iterable(terms.values())), *map(itemgetter(2), notes)],
        )

    def texts(self, test: Callable[[str], object] | None = None) -> Iterator[tuple[str, str, Literal]]:
        """Every label and note, or those whose text passes a test, with the resource that has it."""
        statements = zip(*self._texts, strict=True)
        return compress(statements, map(test, map(itemgetter(0), self._texts[2]))) if test else statements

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
            "labels": sum(map(len, map(self.terms.get, skos.concepts, repeat(())))),
            "schemes": len(skos.all_schemes),
            "collections": len(skos.collections),
            "clusters": len(self.clusters),
        }
