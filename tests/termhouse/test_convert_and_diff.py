"""`termhouse convert` and `termhouse diff`."""

import json
import subprocess
import sys

import pytest

from registry.rdf.namespaces import SKOS
from termhouse.cli import main
from tests.support import EX, PROLOGUE, shared

OLD = """
:top a skos:Concept ; skos:prefLabel "Top"@en ; skos:narrower :moves .
:moves a skos:Concept . :goes a skos:Concept . :ends a skos:Concept .
:stays a skos:Concept ; skos:note [ rdf:value "n" ] ; skos:exactMatch :foreign .
:renamed a skos:Concept ; skos:prefLabel "Old"@en .
"""
NEW = """
:stays skos:exactMatch :foreign ; skos:note _:other ; a skos:Concept . _:other rdf:value "n" .
:top a skos:Concept ; skos:prefLabel "Top"@en .
:moves a skos:Concept . :comes a skos:Concept ; skos:narrower :moves .
:ends a skos:Concept ; owl:deprecated true .
:renamed a skos:Concept ; skos:prefLabel "New"@en .
:scheme a skos:ConceptScheme .
"""


@pytest.fixture
def files(tmp_path):
    for name, text in (("old.ttl", OLD), ("new.ttl", NEW), ("empty.ttl", "")):
        (tmp_path / name).write_text(PROLOGUE + text)
    return [str(tmp_path / name) for name in ("old.ttl", "new.ttl", "empty.ttl")]


def test_diff_as_json(files, capsys):
    assert main(["diff", *files[:2], "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    changed = {change["concept"].removeprefix(EX): change for change in found.pop("changed")}
    assert found == {"added": [EX + "comes"], "removed": [EX + "goes"], "deprecated": [EX + "ends"]}
    assert list(changed) == ["ends", "moves", "renamed", "top"]
    assert changed["renamed"]["added"] == [f'<{EX}renamed> <{SKOS.prefLabel}> "New"@en .']
    assert changed["moves"]["moved"] == {"from": [EX + "top"], "to": [EX + "comes"]}


def test_diff_as_text(files, capsys):
    main(["diff", *files[:2]])
    text = capsys.readouterr().out
    assert text.startswith("1 added, 1 removed, 4 changed (1 deprecated, 1 relabelled, 1 moved)")
    assert "en: Old -> New" in text
    assert f"from Top <{EX}top>" in text
    assert "+ rdf:type skos:ConceptScheme" in text


def test_a_converted_file_does_not_differ(files, capsys, tmp_path):
    assert main(["convert", files[0], "--to", "rdfxml", "--output", str(tmp_path / "copy")]) == 0
    main(["diff", files[0], str(tmp_path / "copy")])
    assert capsys.readouterr().out == "No differences.\n"


def test_physh_gained_forty_concepts(capsys):
    main(["diff", *(str(shared(f"corpus/real/physh-2.{n}.0.ttl")) for n in (6, 7)), "--format", "json"])
    found = json.loads(capsys.readouterr().out)
    assert (len(found["added"]), found["removed"]) == (40, [])


def test_unusable_input_ends_with_status_two(files, capsys):
    assert main(["convert", files[2], "--to", "turtle"]) == 2
    assert main(["diff", files[0], "missing.ttl"]) == 2
    printed = capsys.readouterr()
    assert (printed.out, "no statements" in printed.err, "missing.ttl" in printed.err) == ("", True, True)


def test_convert_reads_a_pipe_and_loads_nothing_heavy():
    script = (
        "import sys; from termhouse.cli import main; main(['convert', '-', '--to', 'ntriples']);"
        "assert not {'django', 'rdflib', 'openpyxl'} & set(sys.modules)"
    )
    run = subprocess.run(
        [sys.executable, "-c", script], input=b"<a:a> <a:b> <a:c d> .", capture_output=True, check=True
    )
    assert run.stdout == b"<a:a> <a:b> <a:c%20d> .\n"
    assert b"repaired" in run.stderr
