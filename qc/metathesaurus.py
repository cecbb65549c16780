"""The checks of a metathesaurus in the making: its sources, its term base and its merged concepts."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations

from qc.catalogue import METATHESAURUS
from qc.findings import ERROR, WARNING, Finding
from qc.graphs import Hierarchy
from registry.i18n import gettext_noop as _
from registry.metathesaurus.completeness import Item
from registry.metathesaurus.merged import MergedConcept
from registry.metathesaurus.records import PREFERRED, Origin, SourceConcept, form_of
from registry.rdf.namespaces import SKOS
from registry.text import fold

_MISSING = {
    "term": _("The term “%(value)s” of %(concept)s in %(source)s did not reach the term base."),
    "hierarchy": _(
        "The hierarchy link from %(concept)s to “%(value)s” in %(source)s did not reach the term base."
    ),
    "relation": _("The relation from %(concept)s to “%(value)s” in %(source)s did not reach the term base."),
    "category": _("The category “%(value)s” of %(concept)s in %(source)s did not reach the term base."),
    "definition": _(
        "The definition or note “%(value)s” of %(concept)s in %(source)s did not reach the term base."
    ),
}


@dataclass
class SourceFacts:
    origin: Origin
    mapping: Mapping[str, str] = field(default_factory=dict)
    missing: Sequence[Item] = ()


@dataclass
class Merge:
    """Sources are in order of rank; `unplaced` source concepts are in no concept."""

    sources: Sequence[SourceFacts]
    concepts: Collection[MergedConcept] = ()
    unplaced: Sequence[SourceConcept] = ()


@METATHESAURUS.check(
    "repeated-source",
    WARNING,
    title=_("Source picked twice"),
    finds=_("A source that has the title or the abbreviation of one ranked above it."),
    why=_("Its terms would come in twice, and it would count double when preferred terms are recommended."),
    mend=_("Remove one of the two, unless they select different parts on purpose."),
)
def repeated_source(merge: Merge) -> Iterator[Finding]:
    seen: dict[str, int] = {}
    for rank, source in enumerate(merge.sources, 1):
        names = [name for name in (source.origin.title, source.origin.abbreviation) if name.strip()]
        earlier = [(seen.setdefault(fold(name), rank), name) for name in names]
        if (first := min(earlier, default=(rank, "")))[0] != rank:
            message = _("“%(name)s” is picked twice: as source %(first)s and as source %(second)s.")
            yield Finding(
                (source.origin.iri,), message, {"name": first[1], "first": first[0], "second": rank}
            )


@METATHESAURUS.check(
    "unmapped-property",
    WARNING,
    title=_("Property not mapped"),
    finds=_("A property of a source that is neither mapped onto a standard one nor left out on purpose."),
    why=_("Whatever it says is missing from the term base, without anyone having decided so."),
    mend=_("In the source's mapping, choose a standard property for it, or “Leave out”."),
)
def unmapped_property(merge: Merge) -> Iterator[Finding]:
    message = _("The property %(property)s of %(source)s is not mapped.")
    for source in merge.sources:
        for name in sorted(name for name, target in source.mapping.items() if not target):
            yield Finding((source.origin.iri,), message, {"property": name, "source": source.origin.title})


@METATHESAURUS.check(
    "incomplete-extraction",
    ERROR,
    title=_("Missing from the term base"),
    finds=_(
        "A selected term, hierarchy link, relation, category or definition that did not reach the term base."
    ),
    why=_("The metathesaurus would silently say less than its sources."),
    mend=_(
        "Most often a property is mapped onto one that takes another kind of value, such as text onto a "
        "broader concept. Map it otherwise, leave it out, or have the source corrected."
    ),
)
def incomplete_extraction(merge: Merge) -> Iterator[Finding]:
    for source in merge.sources:
        for concept, kind, value, qualifier in source.missing:
            params = {"concept": concept, "value": value, "source": source.origin.title, "as": qualifier}
            yield Finding((concept,), _MISSING[kind], params)


@METATHESAURUS.check(
    "split-synonyms",
    WARNING,
    title=_("Synonyms split up"),
    finds=_("A source concept whose terms ended in different merged concepts, or in none."),
    why=_("Its source holds them to be synonyms, and the mapping back to it is no longer exact."),
    mend=_("Move the terms back or merge again. Where the source lumps different things together, leave it."),
)
def split_synonyms(merge: Merge) -> Iterator[Finding]:
    homes: dict[tuple[int, str], list[str]] = {}
    for concept in merge.concepts:
        for key in {(placed.source, placed.concept) for placed in concept.terms}:
            homes.setdefault(key, []).append(concept.iri)
    for (source, iri), concepts in homes.items():
        if len(concepts) > 1:
            message = _("The terms of %(concept)s in %(source)s are spread over %(concepts)s.")
            params = {
                "concept": iri,
                "source": merge.sources[source].origin.title,
                "concepts": sorted(concepts),
            }
            yield Finding((*sorted(concepts), iri), message, params)
    for member in merge.unplaced:
        message = _("The terms of %(concept)s in %(source)s are in no concept.")
        params = {"concept": member.iri, "source": merge.sources[member.source].origin.title}
        yield Finding((member.iri,), message, params)


@METATHESAURUS.check(
    "merged-hierarchy",
    WARNING,
    title=_("Parent merged with its child"),
    finds=_("A merged concept that holds two source concepts of which one is above the other."),
    why=_("A source says that one is narrower than the other, so they are not synonyms."),
    mend=_("Split the narrower source concept off."),
)
def merged_hierarchy(merge: Merge) -> Iterator[Finding]:
    parents: dict[str, set[str]] = {}
    for concept in merge.concepts:
        for member in concept.members:
            if above := member.targets(SKOS.broader):
                parents.setdefault(member.iri, set()).update(above)
    hierarchy = Hierarchy(parents)
    for concept in merge.concepts:
        pairs = permutations(sorted({member.iri for member in concept.members}), 2)
        if pair := next((pair for pair in pairs if hierarchy.is_above(*pair)), None):
            message = _("It holds both %(upper)s and %(lower)s, which is below that.")
            yield Finding((concept.iri, *pair), message, {"upper": pair[0], "lower": pair[1]})


@METATHESAURUS.check(
    "abnormal-preferred-term",
    WARNING,
    title=_("Entry term preferred"),
    finds=_("A preferred term that is only an entry term in its sources."),
    why=_("Its sources all chose another term, and an entry term is often narrower than its concept."),
    mend=_("Choose a term that a source prefers, unless this one is better on purpose."),
)
def abnormal_preferred_term(merge: Merge) -> Iterator[Finding]:
    for concept in merge.concepts:
        terms = [placed.term for placed in concept.terms]
        preferred = {term.text for term in terms if term.role == PREFERRED}
        for lang, text in concept.preferred.items():
            if text not in preferred:
                form = form_of(text, lang)
                roles = {term.role for term in terms if term.form == form}
                if roles and PREFERRED not in roles:
                    message = _("Its preferred term “%(text)s” is only an entry term in its sources.")
                    yield Finding((concept.iri,), message, {"text": text, "language": lang})
