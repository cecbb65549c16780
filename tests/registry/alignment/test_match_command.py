import json
import subprocess
import sys

import pytest

from registry.alignment import sssom
from registry.rdf.namespaces import SKOS
from termhouse.cli import main
from tests.support import EX, PROLOGUE, turtle


@pytest.fixture
def files(tmp_path):
    for name, labels in {"a": ["Rice", "Public libraries"], "b": ["rice", "Libraries"], "none": []}.items():
        lines = (f':{name}{n} a skos:Concept ; skos:prefLabel "{x}"@en .' for n, x in enumerate(labels))
        (tmp_path / f"{name}.ttl").write_text(PROLOGUE + ":x :y :z . " + "\n".join(lines))
    return [str(tmp_path / f"{name}.ttl") for name in ("a", "b", "none")]


def test_each_format(files, capsys):
    def printed(*options):
        assert main(["match", *files[:2], *options]) == 0
        return capsys.readouterr().out

    assert json.loads(printed("--format", "json")) == [
        {
            "source": EX + "a0",
            "target": EX + "b0",
            "relation": "exactMatch",
            "score": 0.95,
            "reason": "“Rice” and “rice” are the same name.",
        }
    ]
    assert list(turtle(printed("--format", "turtle"))) == [(EX + "a0", SKOS.exactMatch, EX + "b0")]
    (record,), _denials = sssom.read(printed("--format", "sssom").encode())
    assert (record.source, record.target_label, record.score) == (EX + "a0", "rice", 0.95)
    assert "Public libraries  broadMatch  Libraries" in printed("--threshold", "0.4")


def test_unusable_input(files, capsys):
    assert main(["match", files[0], files[2]]) == 2
    assert "no concepts" in capsys.readouterr().err
    with pytest.raises(SystemExit, match="2"):
        main(["match", *files[:2], "--threshold", "80"])


def test_django_is_not_loaded(files):
    script = "import sys, termhouse.cli as c; sys.exit(c.main(sys.argv[1:]) or 'django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, "match", *files[:2]]).returncode == 0
