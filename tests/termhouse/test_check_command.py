"""`termhouse check`, as a script would use it."""

import json
import subprocess
import sys

import pytest

from registry import formats
from termhouse.cli import main
from tests.support import EX, PROLOGUE, turtle
from tests.world import ANIMALS

FLAWED = ANIMALS + ':cat skos:related :animal ; skos:altLabel " puss"@en .'


@pytest.fixture
def check(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *arguments):
        (tmp_path / "in.ttl").write_text(PROLOGUE + text, encoding="utf-8")
        status = main(["check", "in.ttl", *arguments])
        return status, *capsys.readouterr()

    return run


def test_errors_give_status_1_and_warnings_do_not(check):
    assert check(ANIMALS + ':lone a skos:Concept ; skos:prefLabel "lone" .', "--gate", "published")[0] == 0
    status, output, _errors = check(FLAWED)
    assert status == 1
    assert "“cat” is related to “animal”, which is also above it" in output
    assert check(FLAWED, "--severity", "relation-clash=warning")[0] == 0


def test_a_file_whose_concepts_are_all_mistyped_is_told_so(check):
    status, output, _errors = check(":a a skos:concept .")
    assert status == 0
    assert "You probably mean skos:Concept" in output


def test_named_checks_run_alone_except_at_a_gate(check):
    status, output, errors = check(FLAWED, "--checks", "stray-space,concept-size", "--format", "json")
    assert (status, list(json.loads(output)["checks"])) == (0, ["stray-space"])
    assert "concept-size did not run: it needs a least or greatest number of terms" in errors
    status, output, _errors = check(
        FLAWED, "--checks", "stray-space", "--gate", "candidate", "--format", "json"
    )
    assert status == 1
    assert {"gate-profile", "relation-clash", "stray-space"} <= json.loads(output)["checks"].keys()


def test_scope_and_namespace_choose_the_concepts(check):
    def undocumented(*arguments):
        output = check(ANIMALS + ":cat skos:exactMatch <urn:x:cat> .", "--format", "json", *arguments)[1]
        return json.loads(output)["checks"]["undocumented-concept"]["count"]

    assert (undocumented(), undocumented("--scope", "all"), undocumented("--namespace", EX + "d")) == (
        4,
        5,
        1,
    )


def test_settings_and_a_classification_file_turn_the_content_checks_on(check, tmp_path):
    (tmp_path / "classes.ttl").write_text(PROLOGUE + "<urn:c:1> a skos:Concept .")
    arguments = (
        "--max-terms 2 --translation zh --classification classes.ttl --definitions sourced --format json"
    )
    found = json.loads(check(ANIMALS + ":cat skos:broadMatch <urn:c:1> .", *arguments.split())[1])["checks"]
    names = ("concept-size", "abnormal-translation", "abnormal-classification", "abnormal-definition")
    assert [found[name]["count"] for name in names] == [1, 0, 4, 1]


def test_the_name_of_the_output_implies_its_format(check, tmp_path):
    assert check(FLAWED, "--output", "report.xlsx")[:2] == (1, "")
    assert (tmp_path / "report.xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize("name", ["out.nt", "out.xml.gz"])
def test_fix_writes_the_mended_vocabulary_and_reports_on_it(check, tmp_path, name):
    status, output, errors = check(FLAWED, "--fix", "--output", name, "--format", "json")
    assert (status, json.loads(output)["checks"]["relation-clash"]["count"]) == (0, 0)
    assert set(formats.read(tmp_path / name).graph) == set(turtle(ANIMALS + ':cat skos:altLabel "puss"@en .'))
    assert "relation-clash: Remove the related link (statements: 1)" in errors


@pytest.mark.parametrize(
    ("text", "arguments", "reason"),
    [
        (":a :b :c .", [], "holds no SKOS concepts"),
        ("\n\n:a :b", [], "line 3"),
        (ANIMALS, ["--base", "terms"], "--base must be a whole IRI"),
        (ANIMALS, ["--namespace", "urn:none:"], "No concept is within the namespace"),
        (ANIMALS, ["--checks", "orphans"], "no check called “orphans”"),
        (ANIMALS, ["--fix"], "--fix needs --output"),
        (ANIMALS, ["--output", "in.ttl"], "would overwrite the vocabulary"),
        (ANIMALS, ["--output", "nowhere/report.txt"], "does not exist"),
        (ANIMALS, ["--min-terms", "3", "--max-terms", "2"], "cannot be below"),
        (ANIMALS, ["--shapes", "absent.ttl"], "absent.ttl"),
    ],
)
def test_unusable_input_gives_status_2_and_the_reason(check, text, arguments, reason):
    status, output, errors = check(text, *arguments)
    assert (status, output) == (2, "")
    assert reason in errors


def test_it_loads_neither_django_nor_shacl(check):
    check(ANIMALS)
    script = (
        "import sys, termhouse.cli as c; c.main(['check', 'in.ttl', '-o', 'r.html']); print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "qc.engine" in loaded
    assert {"django", "pyshacl", "rdflib", "weasyprint"}.isdisjoint(loaded)
