"""Breaches of the rules of SKOS."""

from collections.abc import Iterator
from itertools import combinations

from qc.catalogue import INTEGRITY
from qc.findings import ERROR, Finding
from qc.graphs import connected_groups
from qc.survey import Survey
from registry.i18n import gettext_noop as _
from registry.rdf.namespaces import LABELS, MAPPINGS, RELATIONS, SKOS, SKOSXL, XL_LABELS, shorten
from registry.rdf.terms import Literal

_TAKE_RESOURCES = (
    *RELATIONS,
    *MAPPINGS,
    SKOS.inScheme,
    SKOS.topConceptOf,
    SKOS.hasTopConcept,
    SKOS.member,
    SKOS.memberList,
    SKOSXL.labelRelation,
)
_TAKE_TEXT = (*LABELS, SKOS.notation, SKOSXL.literalForm)


@INTEGRITY.check(
    "class-clash",
    ERROR,
    title=_("Resource of two kinds"),
    finds=_("A resource that is two of these at once: concept, concept scheme, collection, SKOS-XL label."),
    why=_("SKOS keeps these kinds apart (rules S9, S37 and S48), and software cannot tell how to show it."),
    mend=_(
        "Give each thing an IRI of its own. Whatever has a broader, narrower or related link counts as a "
        "concept, so tie a concept to its scheme with skos:topConceptOf, and to a collection with "
        "skos:member."
    ),
    local=True,
)
def class_clash(survey: Survey) -> Iterator[Finding]:
    skos = survey.skos
    kinds = {
        "skos:Concept": skos.concepts | skos.typed(SKOS.Concept),
        "skos:ConceptScheme": skos.all_schemes,
        "skos:Collection": skos.collections | {group for group, _member in skos.links(SKOS.member)},
        "skosxl:Label": skos.typed(SKOSXL.Label)
        | {label for label, _form in skos.pairs(SKOSXL.literalForm)}
        | {label for _holder, label in skos.links(*XL_LABELS)},
    }
    clashing = set().union(*(one & other for one, other in combinations(kinds.values(), 2)))
    # A scheme or collection that only a link makes a concept is the fault of those that link to it.
    drawn_in = (clashing - skos.own).intersection(survey.graph.subjects)
    linking: dict[str, set[str]] = {}
    for source, target in skos.links(*RELATIONS) if drawn_in else ():
        for one, other in ((source, target), (target, source)):
            if one in drawn_in and other in skos.own:
                linking.setdefault(one, set()).add(other)
    for resource in clashing:
        yield Finding(
            (resource, *sorted(linking.get(resource, ()))),
            _("It is several kinds of thing at once: %(kinds)s."),
            {"kinds": [name for name, members in kinds.items() if resource in members]},
        )


@INTEGRITY.check(
    "label-kind-clash",
    ERROR,
    title=_("One text as two kinds of label"),
    finds=_("A text that one resource uses as two of preferred, alternative and hidden label."),
    why=_("A term cannot be both the one to use and one to avoid (SKOS rule S13)."),
    mend=_("Keep the text as one kind of label, usually the preferred one, and remove the other."),
    local=True,
)
def label_kind_clash(survey: Survey) -> Iterator[Finding]:
    for resource, terms in survey.terms.items():
        if len(terms) > 1 and len({value for _kind, value in terms}) < len(terms):
            kinds: dict[Literal, list[str]] = {}
            for kind, value in terms:
                kinds.setdefault(value, []).append(shorten(kind))
            for value, used in kinds.items():
                if len(used) > 1:
                    yield Finding(
                        (resource,),
                        _("“%(text)s” is used as more than one kind of label: %(kinds)s."),
                        {"text": value.text, "language": value.lang.lower(), "kinds": sorted(used)},
                    )


@INTEGRITY.check(
    "multiple-preferred-labels",
    ERROR,
    title=_("Several preferred labels"),
    finds=_("A resource with two or more preferred labels in one language."),
    why=_("Indexers and software need one name for a concept in each language (SKOS rule S14)."),
    mend=_("Keep one, and make the others alternative labels. If they differ in language, correct the tags."),
    local=True,
)
def multiple_preferred_labels(survey: Survey) -> Iterator[Finding]:
    preferred = SKOS.prefLabel
    for resource, terms in survey.terms.items():
        tags = [value.lang for kind, value in terms if kind == preferred]
        if len(tags) > 1 and len(set(tags)) < len(tags):
            texts = sorted(
                (v.lang.lower(), v.text) for kind, v in terms if kind == preferred and tags.count(v.lang) > 1
            )
            yield Finding(
                (resource,),
                _("It has more than one preferred label in a language: %(labels)s."),
                {"labels": [f"“{text}” ({tag})" if tag else f"“{text}”" for tag, text in texts]},
            )


@INTEGRITY.check(
    "relation-clash",
    ERROR,
    title=_("Related and also broader"),
    finds=_("Two related concepts of which one is also above the other, at any distance."),
    why=_("An associative link is for concepts that the hierarchy does not already join (SKOS rule S27)."),
    mend=_("Remove the related link. If it is the hierarchy that is wrong, remove that link instead."),
    local=True,
)
def relation_clash(survey: Survey) -> Iterator[Finding]:
    hierarchy = survey.full_hierarchy
    for pair in survey.pairs(SKOS.related, SKOS.relatedMatch):
        for upper, lower in (pair, pair[::-1]):
            if hierarchy.is_above(upper, lower):
                yield Finding(
                    (lower, upper),
                    _("%(lower)s is related to %(upper)s, which is also above it in the hierarchy."),
                    {"lower": lower, "upper": upper},
                    fixable=not hierarchy.is_above(lower, upper),
                )
                break


@INTEGRITY.check(
    "mapping-clash",
    ERROR,
    title=_("Contradictory mappings"),
    finds=_("Two concepts joined by a chain of exact matches, and also by a broad, narrow or related match."),
    why=_("Two concepts cannot be both the same and different (SKOS rule S46)."),
    mend=_("Decide which mapping is true, and remove the other or weaken an exact match to a close one."),
    local=True,
)
def mapping_clash(survey: Survey) -> Iterator[Finding]:
    inexact = survey.pairs(SKOS.broadMatch, SKOS.narrowMatch, SKOS.relatedMatch)
    same = connected_groups(survey.skos.links(SKOS.exactMatch)) if inexact else {}
    for one, other in inexact:
        if one in same and same[one] is same.get(other):
            yield Finding(
                (one, other),
                _("%(one)s and %(other)s match exactly, yet also have a broad, narrow or related match."),
                {"one": one, "other": other},
            )


@INTEGRITY.check(
    "xl-literal-form",
    ERROR,
    title=_("Malformed SKOS-XL label"),
    finds=_("A SKOS-XL label without exactly one literal form, or plain text where such a label belongs."),
    why=_("Software that reads SKOS-XL finds no text for the term, or cannot choose between several."),
    mend=_(
        "Give each label one skosxl:literalForm. For plain text, use skos:prefLabel, skos:altLabel or "
        "skos:hiddenLabel."
    ),
    local=True,
)
def xl_literal_form(survey: Survey) -> Iterator[Finding]:
    skos = survey.skos
    forms: dict[str, list[Literal]] = {label: [] for label in skos.typed(SKOSXL.Label)}
    for subject, name, value in skos.statements(*XL_LABELS):
        if isinstance(value, Literal):
            yield Finding(
                (subject,),
                _("%(property)s needs a label resource, but is given the text “%(text)s”."),
                {"property": shorten(name), "text": value.text, "language": value.lang.lower()},
            )
        else:
            forms.setdefault(value, [])
    for label, value in skos.pairs(SKOSXL.literalForm):
        if isinstance(value, Literal):
            forms.setdefault(label, []).append(value)
    for label, values in forms.items():
        if not values:
            yield Finding(
                survey.involved(label), _("The label %(label)s has no literal form."), {"label": label}
            )
        elif len(values) > 1 and len({(value.text, value.lang.lower()) for value in values}) > 1:
            yield Finding(
                survey.involved(label),
                _("The label %(label)s has several literal forms: %(forms)s."),
                {"label": label, "forms": sorted(f"“{value.text}”" for value in values)},
            )


@INTEGRITY.check(
    "missing-label",
    ERROR,
    title=_("No preferred label"),
    finds=_("A concept of this vocabulary that has no preferred label in any language."),
    why=_("Nobody can find, read or review a concept that has no name."),
    mend=_("Add a preferred label. If the concept belongs to another vocabulary, set this one's namespace."),
    local=True,
    by_concept=True,
)
def missing_label(survey: Survey) -> Iterator[Finding]:
    preferred = SKOS.prefLabel
    labelled = {
        subject for subject, terms in survey.terms.items() for kind, _text in terms if kind == preferred
    }
    message = _("It has no preferred label.")
    return (Finding((concept,), message) for concept in survey.own if concept not in labelled)


@INTEGRITY.check(
    "hierarchy-cycle",
    ERROR,
    title=_("Loop in the hierarchy"),
    finds=_("A group of concepts that are all above one another, or a concept that is above itself."),
    why=_("A loop has no top, so browsing and the widening of searches go round for ever."),
    mend=_("Find the link in the loop that points the wrong way, and remove it or make it a related link."),
    local=True,
)
def hierarchy_cycle(survey: Survey) -> Iterator[Finding]:
    hierarchy = survey.full_hierarchy
    for members in hierarchy.cycles.values():
        yield Finding(
            tuple(sorted(members)),
            _("Going up the hierarchy leads in a circle: %(loop)s."),
            {"loop": hierarchy.loop(min(members))},
        )


@INTEGRITY.check(
    "reflexive-relation",
    ERROR,
    title=_("Link to itself"),
    finds=_("A statement that relates a concept, or a SKOS-XL label, to itself."),
    why=_("It tells the reader nothing, and usually means that the wrong target was picked."),
    mend=_("Remove the link, or point it at the concept that was meant."),
    local=True,
)
def reflexive_relation(survey: Survey) -> Iterator[Finding]:
    for subject, name, value in survey.skos.statements(*RELATIONS, *MAPPINGS, SKOSXL.labelRelation):
        if subject == value:
            yield Finding(
                survey.involved(subject),
                _("It is linked to itself by %(property)s."),
                {"property": shorten(name)},
                fixable=True,
            )


@INTEGRITY.check(
    "wrong-value-kind",
    ERROR,
    title=_("Wrong kind of value"),
    finds=_("Text where a link belongs, such as a parent or a scheme, or a link where a label belongs."),
    why=_("Software ignores such a value, so the link or the label is silently lost."),
    mend=_("Write a link as an IRI, without quotation marks, and a label as text."),
    local=True,
)
def wrong_value_kind(survey: Survey) -> Iterator[Finding]:
    for subject, name, value in survey.skos.statements(*_TAKE_RESOURCES):
        if isinstance(value, Literal):
            yield Finding(
                survey.involved(subject),
                _("%(property)s needs a link, but is given the text “%(text)s”."),
                {"property": shorten(name), "text": value.text, "language": value.lang.lower()},
            )
    for subject, name, value in survey.skos.statements(*_TAKE_TEXT):
        if isinstance(value, str):
            yield Finding(
                survey.involved(subject),
                _("%(property)s needs text, but is given the link %(link)s."),
                {"property": shorten(name), "link": value},
            )
