"""The shape of the hierarchy, and what is cut off from it."""

from collections.abc import Iterator
from itertools import chain

from qc.catalogue import STRUCTURE
from qc.findings import NOTE, WARNING, Finding
from qc.graphs import Hierarchy
from qc.survey import Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import SKOS

_LARGEST_CYCLE_WALKED = 500


@STRUCTURE.check(
    "orphan-concept",
    WARNING,
    title=_("Orphan concept"),
    finds=_(
        "A concept with no broader, narrower, related or mapping link, in or out. A deprecated one is a note."
    ),
    why=_("Nobody reaches it by browsing, and a search cannot be widened from it."),
    mend=_(
        "Give it a parent or a related concept. For a flat list, such as one of names, switch this check off."
    ),
    local=True,
    by_concept=True,
)
def orphan_concept(survey: Survey) -> Iterator[Finding]:
    linked, deprecated = survey.linked, survey.skos.deprecated
    message = _("It is linked to no other concept.")
    for concept in survey.concepts:
        if concept not in linked:
            yield (
                Finding((concept,), message, severity=NOTE)
                if concept in deprecated
                else Finding((concept,), message)
            )


@STRUCTURE.check(
    "disconnected-cluster",
    NOTE,
    title=_("Disconnected cluster"),
    finds=_("A group of linked concepts that has no link to the largest such group."),
    why=_("It may be a branch that has lost its parent, or test data that was left behind."),
    mend=_("Link the group to the rest. Separate facets and schemes are fine as they are."),
)
def disconnected_cluster(survey: Survey) -> Iterator[Finding]:
    for cluster in survey.clusters[1:]:
        yield Finding(
            tuple(cluster),
            _("A group of %(count)s has no link to the rest: %(concepts)s."),
            {"count": len(cluster), "concepts": cluster[:13]},
        )


@STRUCTURE.check(
    "solely-transitive",
    WARNING,
    title=_("Only a transitive link"),
    finds=_(
        "Two concepts joined by a transitive broader or narrower link, with no chain of parents behind it."
    ),
    why=_("Transitive links are meant to be derived. Most software ignores them, and so misses this one."),
    mend=_("State the link with skos:broader, or remove it if it is left over from an earlier hierarchy."),
    local=True,
)
def solely_transitive(survey: Survey) -> Iterator[Finding]:
    reported, full = set(), survey.full_hierarchy
    links = sorted(set(survey.upward([SKOS.broaderTransitive], [SKOS.narrowerTransitive])))

    def is_parent(lower: str, upper: str) -> bool:
        """The nearest above a concept that has no parent. Beside a parent, the link may be a leftover."""
        if lower in survey.skos.parents or full.cycle_of(lower):
            return False
        return not any(full.is_above(upper, other) for other in full.parents[lower])

    for lower, upper in links:
        if lower != upper and (upper, lower) not in reported and not survey.hierarchy.is_above(upper, lower):
            reported.add((lower, upper))
            yield Finding(
                (lower, upper),
                _("%(upper)s is said to be above %(lower)s, but no chain of parents leads there."),
                {"lower": lower, "upper": upper},
                fixable=is_parent(lower, upper),
            )


def natural_tops(survey: Survey, scheme: str) -> Iterator[str]:
    """The live concepts of a scheme that have no parent. A lone scheme holds those that name none."""
    skos = survey.skos
    unplaced = (c for c in skos.own if c not in survey.schemes_of) if len(skos.all_schemes) == 1 else ()
    members = chain(survey.memberships.get(scheme, ()), unplaced)
    return (c for c in members if c in skos.own and c not in skos.parents and c not in skos.deprecated)


@STRUCTURE.check(
    "omitted-top-concept",
    WARNING,
    title=_("No top concept"),
    finds=_("A concept scheme that names no top concept."),
    why=_("Browsers start from the top concepts, and show such a scheme as empty."),
    mend=_("Declare the scheme's broadest concepts as its top concepts."),
)
def omitted_top_concept(survey: Survey) -> Iterator[Finding]:
    in_use = {
        scheme for scheme, members in survey.memberships.items() if not survey.focus.isdisjoint(members)
    }
    for scheme in (survey.skos.schemes | in_use) - {scheme for _concept, scheme in survey.skos.top_concepts}:
        yield Finding(
            (scheme,), _("This scheme has no top concept."), fixable=any(natural_tops(survey, scheme))
        )


@STRUCTURE.check(
    "top-concept-with-broader",
    WARNING,
    title=_("Top concept with a parent"),
    finds=_("A top concept that has a parent, or a transitive link upwards. A broad match does not count."),
    why=_("It appears both at the top and further down, so the hierarchy has no clear start."),
    mend=_("Remove the parent, or stop declaring it a top concept."),
    local=True,
)
def top_concept_with_broader(survey: Survey) -> Iterator[Finding]:
    above = {
        concept: set(survey.skos.parents.get(concept, ())) for concept, _scheme in survey.skos.top_concepts
    }
    for lower, upper in survey.upward([SKOS.broaderTransitive], [SKOS.narrowerTransitive]):
        if lower in above:
            above[lower].add(upper)
    for concept, uppers in above.items():
        if uppers:
            parents = sorted(uppers)
            message = _("It is a top concept, but lies below %(parents)s.")
            yield Finding((concept, *parents), message, {"parents": parents})


@STRUCTURE.check(
    "redundant-hierarchy",
    NOTE,
    title=_("Redundant parent"),
    finds=_("A parent link that skips a level: a longer chain of parents leads to the same concept."),
    why=_("The concept is shown twice in one branch, once beside its own parent."),
    mend=_("Remove the link to the more distant parent."),
    local=True,
)
def redundant_hierarchy(survey: Survey) -> Iterator[Finding]:
    hierarchy = survey.hierarchy
    for child, parents in survey.skos.parents.items():
        others = sorted(parents - {child}) if len(parents) > 1 else []
        for parent in others:
            if via := next((o for o in others if o != parent and _leads(hierarchy, child, o, parent)), ""):
                yield Finding(
                    (child, parent, via),
                    _("%(child)s is directly below %(parent)s, and also below it by way of %(via)s."),
                    {"child": child, "parent": parent, "via": via},
                    # In a loop, two links can each be implied by the other.
                    fixable=not hierarchy.cycle_of(child) and not hierarchy.cycle_of(parent),
                )


def _leads(hierarchy: Hierarchy, child: str, start: str, goal: str) -> bool:
    """Whether a chain goes up from `start` to `goal` without coming back through `child`."""
    if hierarchy.group[start] != hierarchy.group[child]:
        return hierarchy.is_above(goal, start)
    if len(hierarchy.cycle_of(child)) > _LARGEST_CYCLE_WALKED:
        return False
    seen, waiting = {child, start}, [start]
    while waiting:
        for parent in hierarchy.parents[waiting.pop()]:
            inside = hierarchy.group[parent] == hierarchy.group[child]
            if parent == goal or (not inside and hierarchy.is_above(goal, parent)):
                return True
            if inside and parent not in seen:
                seen.add(parent)
                waiting.append(parent)
    return False
