"""Single links that are needless, lopsided or lead nowhere."""

from collections.abc import Iterator

from qc.catalogue import STRUCTURE
from qc.findings import NOTE, WARNING, Finding
from qc.survey import Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import DCTERMS, SKOS, TH, shorten

INVERSES = (
    (SKOS.broader, SKOS.narrower),
    (SKOS.broaderTransitive, SKOS.narrowerTransitive),
    (SKOS.related, SKOS.related),
    (DCTERMS.isReplacedBy, DCTERMS.replaces),
    (TH.abbreviationOf, TH.fullFormOf),
    (TH.misspellingOf, TH.correctFormOf),
)
_ENOUGH_FOR_A_HABIT = 10
_UP = (SKOS.broader, SKOS.broaderTransitive, SKOS.broadMatch)
_DOWN = (SKOS.narrower, SKOS.narrowerTransitive, SKOS.narrowMatch)


@STRUCTURE.check(
    "valueless-association",
    NOTE,
    title=_("Related siblings"),
    finds=_("Two related concepts that share a parent or a child."),
    why=_("The hierarchy already shows them together, so the link often adds nothing."),
    mend=_("Remove the link, unless the two overlap in meaning or are easily confused."),
)
def valueless_association(survey: Survey) -> Iterator[Finding]:
    kinships = (
        (survey.skos.parents, _("%(one)s and %(other)s are related, and share the parent %(shared)s.")),
        (survey.skos.children, _("%(one)s and %(other)s are related, and share the child %(shared)s.")),
    )
    for one, other in survey.pairs(SKOS.related):
        for kin, message in kinships:
            if one in kin and other in kin and (common := kin[one] & kin[other]):
                shared = min(common)
                yield Finding((one, other, shared), message, {"one": one, "other": other, "shared": shared})
                break


@STRUCTURE.check(
    "one-way-relation",
    NOTE,
    title=_("Link in one direction"),
    finds=_(
        "A hierarchical, related or use and used-for link that is stated in one direction, in a vocabulary "
        "that mostly states both."
    ),
    why=_(
        "Software that does not infer the inverse shows the link from one side only. It may be half deleted."
    ),
    mend=_("Add the inverse statement, or remove the link."),
)
def one_way_relation(survey: Survey) -> Iterator[Finding]:
    described = survey.graph.subjects
    kinds = []
    for forward, backward in INVERSES:
        there, back = set(survey.skos.links(forward)), {(a, b) for b, a in survey.skos.links(backward)}
        lone = [(a, forward, b, backward) for a, b in there - back if a != b and b in described]
        if forward != backward:
            lone += [(b, backward, a, forward) for a, b in back - there if a != b and a in described]
        kinds.append((len(there & back) // (2 if forward == backward else 1), lone))
    mostly_both = sum(both for both, _lone in kinds) > sum(len(lone) for _both, lone in kinds)
    for both, lone in kinds:
        # Each kind of link has its own habit, unless it is too rare to show one.
        if both > len(lone) or (mostly_both and both + len(lone) < _ENOUGH_FOR_A_HABIT):
            for source, stated, target, missing in lone:
                yield Finding(
                    (source, target),
                    _("%(source)s has %(stated)s %(target)s, but there is no %(missing)s back."),
                    {
                        "source": source,
                        "target": target,
                        "stated": shorten(stated),
                        "missing": shorten(missing),
                    },
                    fixable=True,
                )


@STRUCTURE.check(
    "multiple-relations",
    WARNING,
    title=_("Several relations in one pair"),
    finds=_(
        "Two concepts that are directly joined by more than one of: broader, narrower, related, matching."
    ),
    why=_("The links contradict one another, so at most one of them is right."),
    mend=_("Keep the link that is true, and remove the others."),
    local=True,
)
def multiple_relations(survey: Survey) -> Iterator[Finding]:
    upward = set(survey.upward(_UP, _DOWN))
    kinds = {
        "skos:broader": (broader := {pair for pair in upward if pair[0] < pair[1]}),
        "skos:narrower": {(upper, lower) for lower, upper in upward - broader if upper != lower},
        "skos:related": survey.pairs(SKOS.related, SKOS.relatedMatch),
        "skos:exactMatch": (exact := survey.pairs(SKOS.exactMatch)),
        "skos:closeMatch": survey.pairs(SKOS.closeMatch) - exact,
    }
    groups = list(kinds.values())
    for pair in set().union(*(one & other for n, one in enumerate(groups) for other in groups[:n])):
        yield Finding(
            pair,
            _("%(one)s is joined to %(other)s in several ways: %(relations)s."),
            {"one": pair[0], "other": pair[1], "relations": [name for name in kinds if pair in kinds[name]]},
        )


@STRUCTURE.check(
    "dangling-reference",
    WARNING,
    title=_("Link to nothing"),
    finds=_("A parent, child or related concept about which the vocabulary says nothing."),
    why=_("The link leads to a blank. The concept may have been deleted, or its IRI mistyped."),
    mend=_("Correct the IRI, or add the concept. For a concept of another vocabulary, use a mapping."),
    local=True,
)
def dangling_reference(survey: Survey) -> Iterator[Finding]:
    described = survey.graph.subjects
    sources: dict[str, set[str]] = {}
    for source, target in survey.skos.links(SKOS.broader, SKOS.narrower, SKOS.related):
        if target not in described:
            sources.setdefault(target, set()).add(source)
    for target, linking in sources.items():
        yield Finding(
            (*sorted(linking), target),
            _("%(target)s is linked to, but described nowhere."),
            {"target": target},
        )


@STRUCTURE.check(
    "link-to-deprecated",
    WARNING,
    title=_("Link to a deprecated concept"),
    finds=_("A concept in use whose parent or related concept is deprecated."),
    why=_("Readers are led to a concept that they should no longer use."),
    mend=_("Link to the successor instead, or remove the link."),
    local=True,
)
def link_to_deprecated(survey: Survey) -> Iterator[Finding]:
    deprecated = survey.skos.deprecated
    targets: dict[str, set[str]] = {}
    for live, other in survey.upward([SKOS.broader, SKOS.related], [SKOS.narrower, SKOS.related]):
        if other in deprecated and live not in deprecated:
            targets.setdefault(live, set()).add(other)
    for live, found in targets.items():
        message = _("Its parent or related concept is deprecated: %(targets)s.")
        yield Finding((live, *sorted(found)), message, {"targets": sorted(found)})
