"""`termhouse merge`, and the vocabulary that it writes."""

import subprocess
import sys

import pytest

from qc import engine
from qc.survey import Survey
from registry import formats
from registry.rdf.namespaces import DCTERMS, SKOS, TH
from registry.rdf.skos import Skos
from termhouse.cli import main
from tests.support import EX, PROLOGUE, shared

FIRST = """
:one a skos:ConceptScheme ; dcterms:title "One" .
:a1 skos:prefLabel "Cereals"@en ; skos:narrower :a2 ; skos:related :a3 .
:a2 skos:prefLabel "Maize"@en ; skos:altLabel "Corn"@en ; skos:definition "A tall grass."@en .
:a3 skos:prefLabel "Millet"@en ; skos:closeMatch <http://example.com/millet> .
:a4 a skos:Concept ; skos:prefLabel "Multiple sclerosis"@en ; skos:altLabel "MS"@en .
"""
SECOND = """
:two a skos:ConceptScheme .
:b1 skos:prefLabel "cereal"@en ; skos:broader :b2 ; skos:narrower :b3 .
:b2 skos:prefLabel "Corn"@en, "玉米"@zh ; skos:altLabel "Maize"@en ; skos:definition "A crop."@en .
:b3 skos:prefLabel "Millets"@en .
:b4 a skos:Concept ; skos:prefLabel "Mass spectrometry"@en ; skos:altLabel "MS"@en .
"""


@pytest.fixture
def files(tmp_path):
    for name, text in (("one.ttl", FIRST), ("two.ttl", SECOND)):
        (tmp_path / name).write_text(PROLOGUE + text, encoding="utf-8")
    return [str(tmp_path / "one.ttl"), str(tmp_path / "two.ttl")]


@pytest.fixture
def merge(tmp_path, capsysbinary):
    def run(*arguments):
        assert main(["merge", *map(str, arguments), "--to", "ntriples"]) == 0
        (tmp_path / "out.nt").write_bytes(capsysbinary.readouterr().out)
        skos = Skos(formats.read(tmp_path / "out.nt").graph)
        return skos, {source: concept for concept, source in skos.links(SKOS.exactMatch)}

    return run


def test_the_result(files, merge, tmp_path):
    skos, home = merge(*files, "--base", "https://example.net/m/", "--doubts", tmp_path / "doubts.tsv")
    cereals, maize, millet = (home[EX + name] for name in ("a1", "a2", "a3"))
    assert [home[EX + name] for name in ("b1", "b2", "b3")] == [cereals, maize, millet]
    assert len(skos.own) == 5 and all(iri.startswith("https://example.net/m/") for iri in skos.own)
    labels = {label.text: label for label in skos.labels(maize)}
    assert {text for text, label in labels.items() if label.kind == SKOS.prefLabel} == {"Maize", "玉米"}
    assert set(skos.graph.values(labels["Corn"].node, DCTERMS.source)) == {EX + "one", EX + "two"}
    assert skos.graph.values(skos.graph.values(maize, SKOS.definition)[0], DCTERMS.source) == [EX + "one"]
    assert [note.text for note in skos.graph.values(maize, SKOS.note)] == ["A crop."]
    assert (millet, SKOS.closeMatch, "http://example.com/millet") in skos.graph
    assert "Mass spectrometry" in (tmp_path / "doubts.tsv").read_text()

    # The sources contradict each other twice. Neither statement is lost, and neither breaks a SKOS rule.
    assert skos.parents == {maize: {cereals}, millet: {cereals}}
    assert (cereals, TH.sourceBroader, maize) in skos.graph
    assert (cereals, TH.sourceRelated, millet) in skos.graph
    assert not list(engine.run(Survey(skos, gate="published"), []).errors())


def test_rank_is_the_order_of_the_files(files, merge):
    skos, home = merge(*reversed(files))
    assert "Corn" in {text.text for text in skos.graph.values(home[EX + "a2"], SKOS.prefLabel)}


def test_it_loads_no_django_and_repeats_itself(files):
    code = (
        "import sys; from termhouse.cli import main; main(sys.argv[1:]); assert 'django' not in sys.modules"
    )
    command = [sys.executable, "-c", code, "merge", *files, "--to", "turtle"]
    first, second = (subprocess.run(command, capture_output=True, check=True).stdout for _run in range(2))
    assert first == second


def test_unusable_input(files, tmp_path, capsys):
    (tmp_path / "empty.ttl").write_text(PROLOGUE + ":a :b :c .")
    for arguments, message in (
        ([files[0]], "at least two"),
        ([*files, "--base", "no iri"], "full IRI"),
        ([files[0], str(tmp_path / "empty.ttl")], "empty.ttl holds no concepts"),
    ):
        assert main(["merge", *arguments, "--to", "turtle"]) == 2
        assert message in capsys.readouterr().err


@pytest.mark.slow
def test_three_real_thesauri_lose_no_term_and_have_no_runaway_group(merge):
    paths = [shared(f"corpus/real/{n}") for n in ("stw-9.ttl", "unesco-thesaurus.nt.gz", "physh-2.7.0.ttl")]
    skos, home = merge(*paths)
    for path in paths:
        source = Skos(formats.read(path).graph)
        for iri in source.own:
            assert {label[1:3] for label in source.labels(iri)} <= {
                label[1:3] for label in skos.labels(home[iri])
            }
    assert max(len(skos.graph.values(iri, SKOS.exactMatch)) for iri in skos.own) == 3
    assert 1300 < len(home) - len(skos.own) < 1600
    assert not list(engine.run(Survey(skos, gate="published"), []).errors())
