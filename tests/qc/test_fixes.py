"""Each remedy makes exactly its edits, and none makes a new error."""

import random

import pytest

from qc import engine, fixes
from qc.survey import Survey
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal
from tests.qc.support import findings_of, survey_of
from tests.support import turtle

CASES = {
    "stray-space": (
        ':a skosxl:altLabel :x . :x skosxl:literalForm " x "@en . '
        ':a skos:prefLabel "a  b"@en ; skos:note "A.  B. "@en .',
        ':a skosxl:altLabel :x . :x skosxl:literalForm "x"@en . '
        ':a skos:prefLabel "a b"@en ; skos:note "A.  B."@en .',
    ),
    "language-tag": (
        ':a skos:prefLabel "a", "甲"@cn ; '
        'skos:note "A."@english, "2020"^^xsd:gYear, "B."@eng-UK-x ; skos:notation "1" .',
        ':a skos:prefLabel "a"@en, "甲"@zh ; '
        'skos:note "A."@en, "2020"^^xsd:gYear, "B."@eng-UK-x ; skos:notation "1" .',
    ),
    "undefined-skos-term": (
        ':a skos:prefLable "a"@en ; skos:prefSymbol :p ; skos:match :b . :b a skos:concept .',
        ':a skos:prefLabel "a"@en ; skos:prefSymbol :p ; skos:match :b . :b a skos:Concept .',
    ),
    "reflexive-relation": (
        ":a skos:broader :a, :b ; rdfs:seeAlso :a .",
        ":a skos:broader :b ; rdfs:seeAlso :a .",
    ),
    "relation-clash": (
        ":a skos:broader :b ; skos:related :b, :c . :b skos:related :a .",
        ":a skos:broader :b ; skos:related :c .",
    ),
    "solely-transitive": (
        ":a skos:broaderTransitive :b, :c . :c skos:narrowerTransitive :b . "
        ":d a skos:Concept ; skos:broader :c ; skos:broaderTransitive :a . :b a skos:Concept .",
        ":a skos:broaderTransitive :b, :c ; skos:broader :b . :c skos:narrowerTransitive :b . "
        ":d a skos:Concept ; skos:broader :c ; skos:broaderTransitive :a . "
        ":b a skos:Concept ; skos:broader :c .",
    ),
    "redundant-hierarchy": (
        ":a skos:broader :b, :c . :c skos:narrower :a, :b .",
        ":a skos:broader :b . :c skos:narrower :b .",
    ),
    "one-way-relation": (
        ":a skos:narrower :b, :c, :d . :b skos:broader :a . :c skos:broader :a . :d a skos:Concept .",
        ":a skos:narrower :b, :c, :d . :b skos:broader :a . :c skos:broader :a . "
        ":d a skos:Concept ; skos:broader :a .",
    ),
    "omitted-top-concept": (
        ":s a skos:ConceptScheme . :b a skos:Concept ; skos:broader :a .",
        ":s a skos:ConceptScheme ; skos:hasTopConcept :a . :a skos:topConceptOf :s . "
        ":b a skos:Concept ; skos:broader :a .",
    ),
}


@pytest.mark.parametrize("check", fixes.REMEDIES)
def test_a_remedy_makes_exactly_its_edits(check):
    before, after = (":a a skos:Concept . " + text for text in CASES[check])
    survey, made = fixes.mend(survey_of(before, language="en"), [check])
    assert set(survey.graph) == set(turtle(after))
    assert list(made) == [check]
    assert not any(finding.fixable for finding in findings_of(survey, check))


def reachable(links, starts):
    """The starts, and all that the links lead to from them."""
    seen = set(starts)
    waiting = list(seen)
    while waiting:
        for target in links.get(waiting.pop(), ()):
            if target not in seen:
                seen.add(target)
                waiting.append(target)
    return seen


def test_one_finding_can_be_mended_alone():
    survey = survey_of(":a a skos:Concept ; skos:related :a . :b a skos:Concept ; skos:related :b .")
    second = findings_of(survey, "reflexive-relation")[1]
    edits = fixes.propose(survey, "reflexive-relation", second.key("reflexive-relation"))
    assert [edit.subject for edit in edits] == list(second.resources)


def test_a_language_is_not_guessed_among_several():
    survey = survey_of(':a a skos:Concept ; skos:prefLabel "a"@en, "甲"@zh ; skos:note "?" .')
    assert [finding.fixable for finding in findings_of(survey, "language-tag")] == [False]


def test_mending_random_vocabularies_makes_no_new_error_and_cuts_off_no_ancestor():
    def errors(survey):
        return {(check, finding.resources[:1]) for check, finding in engine.run(survey).errors()}

    def ancestors(survey):
        return {node: reachable(survey.skos.parents, [node]) for node in nodes}

    nodes = [f"urn:n:{n}" for n in range(7)]
    labels = [Literal(text, tag) for text in ("a", " a", "a ", "b") for tag in ("", "en", "eng")]
    for seed in range(60):
        chance = random.Random(seed)
        graph = Graph((node, RDF.type, SKOS.Concept) for node in nodes)
        for _ in range(10):
            graph.add(
                chance.choice(nodes),
                chance.choice([SKOS.broader, SKOS.narrower, SKOS.related]),
                chance.choice(nodes),
            )
            graph.add(
                chance.choice(nodes[:3]),
                chance.choice([SKOS.prefLabel, SKOS.altLabel]),
                chance.choice(labels),
            )
        survey = Survey(Skos(graph))
        survey.settings.language = "en"
        before, above = errors(survey), ancestors(survey)
        mended, _made = fixes.mend(survey, fixes.REMEDIES)
        assert errors(mended) <= before, seed
        assert ancestors(mended) == above, seed
