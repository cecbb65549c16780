"""Each check against its fixture, whose comments list exactly what it must find.

A line reads `# finds: RESOURCES | MESSAGE`, with a severity between the two where that is not the check's.
"""

import json
import re

import pytest

from qc import engine, manual
from qc.catalogue import all_checks, named, vocabulary_checks
from qc.findings import Finding
from qc.survey import Survey
from registry.errors import InputError
from registry.rdf.namespaces import shorten
from registry.rdf.skos import Skos
from tests.qc.support import FIXTURES, findings_of, survey_of
from tests.support import EX
from tests.world import ANIMALS

# These need a server or a second file, and have test modules of their own.
TESTED_APART = {"broken-link", "custom-shapes"}


@pytest.mark.parametrize("name", sorted(vocabulary_checks().keys() - TESTED_APART))
def test_a_check_finds_exactly_what_its_fixture_says(name):
    text = (FIXTURES / f"{name}.ttl").read_text("utf-8")
    settings = re.search("# settings: (.*)", text)
    survey = survey_of(text, "published", **json.loads(settings[1] if settings else "{}"))
    survey.surroundings.referred_to = lambda: {EX + "cited"}
    result = engine.run(survey, [name]).results[name]

    def line(finding):
        resources = " ".join(shorten(iri).removeprefix(EX) for iri in finding.resources)
        severity = [] if result.severity_of(finding) == result.severity else [result.severity_of(finding)]
        message = re.sub(f"(?<!<){EX}([\\w%]+)", r"<\1>", finding.text(survey.label))
        return " | ".join([resources, *severity, message]).strip()

    assert sorted(map(line, result.findings)) == sorted(re.findall("# finds: (.*)", text))


def test_a_clean_vocabulary_has_no_error_or_warning_at_any_gate():
    counts = engine.run(survey_of(ANIMALS, "published")).counts()
    assert set(counts) == {"note"}


def test_a_finding_needs_an_own_concept_or_none_unless_the_scope_is_all():
    skos = survey_of(":own a skos:Concept ; skos:exactMatch :x . :x skos:related :x .").skos
    assert findings_of(Survey(skos), "reflexive-relation") == []
    assert len(findings_of(Survey(skos, focus=skos.concepts), "reflexive-relation")) == 1


def test_a_namespace_decides_what_is_own_and_what_is_outside():
    graph = survey_of(
        "<http://example.org/a/1> skos:broader :other . <http://example.org/a/2> a skos:Concept ."
    ).graph
    survey = Survey(Skos(graph, EX + "a/"))
    assert survey.own == [EX + "a/1", EX + "a/2"]
    assert [finding.resources for finding in findings_of(survey, "missing-out-link")] == [(EX + "a/2",)]


def test_settings_change_severities_and_switch_checks_off():
    text = ':a a skos:Concept ; skos:prefLabel "a"@en . :old a skos:Concept ; owl:deprecated true .'
    report = engine.run(survey_of(text, severities={"orphan-concept": "error", "missing-label": "off"}))
    assert "missing-label" not in report.results
    assert [(check, finding.resources) for check, finding in report.errors()] == [
        ("orphan-concept", (EX + "a",))
    ]


def test_checks_without_what_they_need_are_skipped():
    survey = survey_of(ANIMALS)
    assert {"concept-size", "missing-in-link", "broken-link", "gate-profile"}.isdisjoint(
        engine.run(survey).results
    )
    assert engine.run(survey, ["concept-size", "orphan-concept"]).skipped == ["concept-size"]


def test_an_unknown_check_is_refused_with_the_likely_one():
    with pytest.raises(InputError, match="Did you mean orphan-concept"):
        named(["orphan-concepts"])


def test_a_finding_compares_by_value_and_outlives_a_change_of_label():
    text = ':a a skos:Concept ; skos:prefLabel "%s"@en ; skos:broader :b ; skos:related :b .'
    (one,), (other,) = (findings_of(survey_of(text % label), "relation-clash") for label in ("old", "new"))
    assert len({one, other}) == 1
    assert one.key("relation-clash") == other.key("relation-clash") != one.key("multiple-relations")


def test_users_text_is_never_taken_for_a_template():
    assert Finding((), "%(text)s", {"text": "100%(x)s\x1b[2J"}).text() == "100%(x)s[U+001B][2J"


def test_the_manual_page_is_what_the_declarations_give():
    assert manual.PAGE.read_text("utf-8") == manual.text(), "run: python -m qc.manual"
    assert all(check.finds and check.why and check.mend for check in all_checks().values())


def test_the_case_of_a_tag_makes_no_difference_to_any_finding():
    text = """
        :top a skos:Concept ; skos:prefLabel "顶"@%s ; skos:narrower :a, :b, :c .
        :a a skos:Concept ; skos:prefLabel "甲"@%s, "乙"@zh-Hans ; skos:altLabel "甲"@zh-Hans, "甲 "@zh-Hans .
        :b a skos:Concept ; skos:prefLabel "甲"@zh-Hans .
        :c a skos:Concept ; skos:prefLabel "c"@en .
    """
    spellings = [
        text % ("zh-Hans", "zh-Hans"),
        text % ("ZH-HANS", "zh-hans"),
        (text % ("zh-Hans", "zh-Hans")).replace("Hans", "hans"),
    ]
    first, *others = (
        engine.run(survey_of(spelled, translation_language="zh")).results for spelled in spellings
    )
    assert others == [first, first]
    assert first["duplicate-sibling"].findings[0].params["language"] == "zh-hans"


@pytest.mark.parametrize(
    ("check", "text", "resources"),
    [
        ("class-clash", ":a skos:broader :s . :s a skos:ConceptScheme .", "s a"),
        ("class-clash", ":a skos:member :b .", "a"),
        ("class-clash", ":a skosxl:prefLabel :b .", "b"),
        ("ambiguous-notation", ':a skos:notation "1", "2", 3, 4 .', "a"),
        (
            "duplicate-sibling",
            ':a skos:prefLabel "x" ; skos:broader :p, :q . :b skos:prefLabel "x" ; skos:broader :p, :q .',
            "a b p",
        ),
    ],
)
def test_one_fault_is_one_finding(check, text, resources):
    (finding,) = findings_of(survey_of(f":a a skos:Concept . :b a skos:Concept . {text}"), check)
    assert finding.resources == tuple(EX + name for name in resources.split())
