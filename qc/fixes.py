"""Remedies for the findings whose cure is certain. A remedy only proposes edits, so it can be previewed."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from qc import catalogue, engine, tags
from qc.checks.languages import default_language, lacks_tag
from qc.checks.relations import INVERSES
from qc.checks.structure import natural_tops
from qc.checks.text import trimmed
from qc.findings import Finding
from qc.skos_terms import likely_term
from qc.survey import TEXT_OF_NOTE, Survey
from registry.i18n import gettext_noop as _
from registry.rdf.graph import Graph
from registry.rdf.namespaces import LABELS, SKOS, SKOSXL, XL_LABELS, shorten
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Triple


class Edit(NamedTuple):
    """Replaces one statement. Without `old` it adds one, and without `new` it removes one."""

    old: Triple | None
    new: Triple | None

    @property
    def subject(self) -> str:
        return next(statement[0] for statement in self if statement)


Proposal = Callable[[Survey, Finding], Iterable[Edit]]


class Remedy(NamedTuple):
    title: str
    propose: Proposal


REMEDIES: dict[str, Remedy] = {}
"""By check name, in the order in which to apply them: terms first, and inverses after links are dropped."""


def remedy(check: str, title: str) -> Callable[[Proposal], Proposal]:
    def declare(propose: Proposal) -> Proposal:
        REMEDIES[check] = Remedy(title, propose)
        return propose

    return declare


@remedy("undefined-skos-term", _("Correct the SKOS term"))
def correct_term(survey: Survey, finding: Finding) -> Iterator[Edit]:
    wrong = finding.resources[0]
    right, _certain = likely_term(wrong)
    for subject, name, value in survey.graph:
        if wrong in (name, value):
            new = (subject, right if name == wrong else name, right if value == wrong else value)
            yield Edit((subject, name, value), new)


def _texts(survey: Survey, resource: str) -> Iterator[tuple[str, Triple, Literal]]:
    """The labels and notes of a resource: the kind of label or nothing, the statement, and its text."""
    schema = survey.skos.schema
    for name, value in survey.graph.about(resource):
        meanings = [XL_LABELS.get(meaning, meaning) for meaning in schema.meanings(name)]
        kind = next((meaning for meaning in meanings if meaning in LABELS), "")
        if not kind and not schema.is_note(name):
            continue
        if isinstance(value, Literal):
            yield kind, (resource, name, value), value
            continue
        for inner, text in survey.graph.about(value):
            is_text = SKOSXL.literalForm in schema.meanings(inner) if kind else inner in TEXT_OF_NOTE
            if is_text and isinstance(text, Literal):
                yield kind, (value, inner, text), text


def _reworded(survey: Survey, resource: str, reword: Callable[[str, Literal], Literal]) -> Iterator[Edit]:
    """Leaves a label as it is where its new form would clash with another."""
    labels = [(kind, value.text, value.lang.lower()) for kind, value in survey.terms.get(resource, ())]
    for kind, statement, old in _texts(survey, resource):
        if (new := reword(kind, old)) == old:
            continue
        before, tag = (kind, old.text, old.lang.lower()), new.lang.lower()
        rivals = [(k, text) for k, text, lang in labels if lang == tag and (k, text, lang) != before]
        if kind and any(
            text.split() == new.text.split() if k != kind else k == SKOS.prefLabel and text != new.text
            for k, text in rivals
        ):
            continue
        if kind:
            labels.append((kind, new.text, tag))
        yield Edit(statement, (statement[0], statement[1], new))


@remedy("stray-space", _("Trim the white space"))
def trim(survey: Survey, finding: Finding) -> Iterator[Edit]:
    def reword(kind: str, value: Literal) -> Literal:
        if (value.text, value.lang.lower()) != (finding.params["text"], finding.params["language"]):
            return value
        return value._replace(text=trimmed(value.text, is_label=bool(kind)))

    return _reworded(survey, finding.resources[0], reword)


@remedy("language-tag", _("Set or correct the language"))
def tag_language(survey: Survey, finding: Finding) -> Iterator[Edit]:
    def reword(kind: str, value: Literal) -> Literal:
        if lacks_tag(value):
            tag = default_language(survey)
        else:
            tag = tags.mended(value.lang) if value.lang and not tags.is_valid(value.lang) else ""
        return Literal(value.text, tag) if tag else value

    return _reworded(survey, finding.resources[0], reword)


def _unlink(survey: Survey, source: str, target: str, *properties: str) -> Iterator[Edit]:
    for name, value in survey.graph.about(source):
        if value == target and any(meaning in properties for meaning in survey.skos.schema.meanings(name)):
            yield Edit((source, name, target), None)


@remedy("reflexive-relation", _("Remove the link to itself"))
def drop_self_link(survey: Survey, finding: Finding) -> Iterator[Edit]:
    resource = finding.resources[-1]
    for name, value in survey.graph.about(resource):
        if value == resource and shorten(name) == finding.params["property"]:
            yield Edit((resource, name, value), None)


@remedy("relation-clash", _("Remove the related link"))
def drop_related(survey: Survey, finding: Finding) -> Iterator[Edit]:
    for one, other in (finding.resources, finding.resources[::-1]):
        yield from _unlink(survey, one, other, SKOS.related, SKOS.relatedMatch)


@remedy("solely-transitive", _("State the nearest link as the parent"))
def add_parent(survey: Survey, finding: Finding) -> Iterator[Edit]:
    lower, upper = finding.resources
    yield Edit(None, (lower, SKOS.broader, upper))


@remedy("redundant-hierarchy", _("Remove the redundant parent"))
def drop_parent(survey: Survey, finding: Finding) -> Iterator[Edit]:
    child, parent, _via = finding.resources
    yield from _unlink(survey, child, parent, SKOS.broader)
    yield from _unlink(survey, parent, child, SKOS.narrower)


@remedy("one-way-relation", _("Add the inverse link"))
def add_inverse(survey: Survey, finding: Finding) -> Iterator[Edit]:
    source, target = finding.resources
    missing = next(name for pair in INVERSES for name in pair if shorten(name) == finding.params["missing"])
    yield Edit(None, (target, missing, source))


@remedy("omitted-top-concept", _("Declare the concepts without a parent as top concepts"))
def declare_tops(survey: Survey, finding: Finding) -> Iterator[Edit]:
    scheme = finding.resources[0]
    for concept in sorted(natural_tops(survey, scheme)):
        yield Edit(None, (scheme, SKOS.hasTopConcept, concept))
        yield Edit(None, (concept, SKOS.topConceptOf, scheme))


def propose(survey: Survey, check: str, key: str = "") -> list[Edit]:
    """The edits that mend one finding, or all that can be mended of a check, as the vocabulary is now."""
    findings = engine.run_checks([catalogue.declared(check)], survey, survey.settings).results[check].findings
    chosen = (f for f in findings if f.fixable and (not key or f.key(check) == key))
    return list(
        dict.fromkeys(edit for finding in chosen for edit in REMEDIES[check].propose(survey, finding))
    )


def apply(graph: Graph, edits: Iterable[Edit]) -> None:
    """A replaced statement keeps its place."""
    by_subject: dict[str, list[Edit]] = {}
    for edit in edits:
        by_subject.setdefault(edit.subject, []).append(edit)
    for subject, own in by_subject.items():
        replaced = {old[1:]: new and new[1:] for old, new in own if old}
        pairs = [replaced.get(pair, pair) for pair in graph.about(subject)]
        pairs += [new[1:] for old, new in own if new and not old]
        graph.subjects[subject] = list(dict.fromkeys(pair for pair in pairs if pair))
        if not graph.subjects[subject]:
            del graph.subjects[subject]


def mend(survey: Survey, checks: Iterable[str]) -> tuple[Survey, dict[str, list[Edit]]]:
    """Apply these checks' remedies to the graph, each to the result of the last. Gives a fresh survey."""
    wanted, made = set(checks), {}
    for check in REMEDIES:
        if check in wanted and (edits := propose(survey, check)):
            made[check] = edits
            apply(survey.graph, edits)
            skos = Skos(survey.graph, survey.skos.namespace)
            focus = None if survey.focus is survey.skos.own else survey.focus
            survey = Survey(skos, survey.settings, survey.surroundings, focus=focus, gate=survey.gate)
    return survey, made
