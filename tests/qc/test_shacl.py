"""The gates' profiles, and users' own shapes."""

import random

import pytest
import rdflib
from rdflib.namespace import SH

from qc.shacl import bridge, custom, gates, profile, sandbox
from qc.survey import Survey
from registry.errors import InputError
from registry.rdf.graph import Graph
from registry.rdf.namespaces import DCTERMS, OWL, RDF, RDFS, SKOS, TH, XSD
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal
from tests.qc.support import findings_of, survey_of
from tests.support import EX, PROLOGUE, shared
from tests.world import ANIMALS

SHACL = PROLOGUE + "@prefix sh: <http://www.w3.org/ns/shacl#> . "
SHAPE = SHACL + ":shape a sh:NodeShape ; sh:targetClass skos:Concept ; "


@pytest.mark.parametrize("gate", gates.PROFILES)
def test_a_profile_keeps_to_what_the_short_cut_allows_and_explains_each_shape(gate):
    shapes = profile.shapes_of(gate)
    assert {name for name in shapes.predicates() if name in SH} <= profile.STRUCTURAL
    explained = {gates.PREFIX + shape for name in gates.PROFILES[gate] for shape in gates.MESSAGES[name]}
    assert set(map(str, shapes.subjects(SH.targetClass))) == explained


@pytest.mark.parametrize("gate", ["published", "superseded", "retired"])
def test_one_representative_for_each_structure_agrees_with_plain_pyshacl(gate):
    chance = random.Random(gate)
    names = [OWL.deprecated, DCTERMS.isReplacedBy, DCTERMS.created, TH.position, SKOS.inScheme, RDFS.label]
    typed = [("true", "boolean"), ("0", "boolean"), ("1", "integer"), ("2", "integer"), ("x", "integer")]
    values = [
        EX + "a",
        EX + "b",
        "_:v",
        Literal("a", "en"),
        *(Literal(t, "", XSD.base + k) for t, k in typed),
    ]
    graph = Graph()
    for n in range(400):
        subject = f"{EX}{n}" if n % 9 else f"_:b{n}"
        graph.add(
            subject, RDF.type, chance.choice([SKOS.Concept] * 4 + [SKOS.ConceptScheme, SKOS.Collection])
        )
        name = chance.choice([*names, SKOS.memberList])
        for value in chance.sample(
            values[:3] if name == SKOS.inScheme else values, chance.choice([0, 1, 1, 2])
        ):
            graph.add(subject, name, value)
    plain = {
        (b.focus, b.shape, b.severity)
        for b in bridge.validate(bridge.graph_of(graph), profile.shapes_of(gate))
    }
    assert {(b.focus, b.shape, b.severity) for b in profile.breaches(Survey(Skos(graph), gate=gate))} == plain
    assert {shape for _focus, shape, _severity in plain} == set(
        map(str, profile.shapes_of(gate).subjects(SH.targetClass))
    )


def test_vocpub_gives_what_plain_pyshacl_gives():
    path = shared("specs/vocpub-shapes.ttl")
    survey = survey_of(ANIMALS, shapes=custom.load(path))
    plain = bridge.validate(bridge.graph_of(survey.graph), rdflib.Graph().parse(path))
    found = {
        (f.resources[0], f.severity, f.params["component"]) for f in findings_of(survey, "custom-shapes")
    }
    assert found == {(b.focus, b.severity, b.component) for b in plain}
    assert {"error", "warning"} == {severity for _focus, severity, _component in found}


def test_broken_shapes_are_refused_with_every_reason(tmp_path):
    path = tmp_path / "shapes.ttl"
    path.write_text(SHAPE + "\nsh:property [")
    with pytest.raises(InputError, match="line 2"):
        custom.load(path)
    path.write_text(
        SHACL + ':a a sh:NodeShape ; sh:property [ sh:path skos:note ; sh:minCount "many" ] ;'
        ' sh:sparql [ sh:select "SELECT $this FROM <urn:x> WHERE { }" ] .'
    )
    with pytest.raises(InputError, match="(?s)what it applies to.*SERVICE or FROM.*sh:minCount many"):
        custom.load(path)


def test_a_constraint_that_would_fail_only_on_data_is_found_beforehand():
    shapes = rdflib.Graph().parse(data=SHAPE + 'sh:property [ sh:path skos:note ; sh:pattern "(" ] .')
    with pytest.raises(Exception, match="unterminated"):
        list(sandbox.problems(shapes, rdflib.Graph()))


def test_shapes_open_no_connection_or_file(tmp_path, server):
    data = tmp_path / "data.ttl"
    data.write_text("<urn:a> <urn:b> <urn:c> .")
    for source in (server.url + "/ok", data.as_uri()):
        query = f"SELECT $this FROM <{source}> WHERE {{ ?s <urn:b> ?o }}"
        shapes = SHAPE + f'sh:sparql [ sh:select "{query}" ] . :shapes owl:imports <{source}> .'
        findings = findings_of(survey_of(ANIMALS, shapes=shapes), "custom-shapes")
        assert all(finding.text().startswith("The shapes could not be run") for finding in findings)
    assert server.requests == []


def test_a_shape_may_hold_a_query():
    query = f"SELECT $this WHERE {{ $this <{SKOS.related}> ?other }}"
    shapes = SHAPE + f'sh:sparql [ sh:select "{query}" ; sh:message "No related links here." ] .'
    (finding,) = findings_of(survey_of(ANIMALS, shapes=shapes), "custom-shapes")
    assert (finding.resources, finding.text()) == ((EX + "dog",), "No related links here.")


def test_shapes_that_take_too_long_are_stopped_and_block():
    shapes = SHAPE + 'sh:property [ sh:path skos:prefLabel ; sh:pattern "^(a+)+$" ] .'
    survey = survey_of(f':a a skos:Concept ; skos:prefLabel "{"a" * 50}!" .', shapes=shapes, shapes_seconds=1)
    assert [f.text() for f in findings_of(survey, "custom-shapes")] == [
        "The shapes did not finish within 1 seconds."
    ]
