"""Schemathesis against the running API. No worker runs, so the jobs that it starts only wait."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import EX
from workflows import tokens

CONFIGURATION = """
[[operations]]
include-path-regex = "[{]token[}]"
parameters = { "path.token" = "animals" }
"""


@pytest.mark.slow
@pytest.mark.parametrize("configuration", ["", CONFIGURATION], ids=["any vocabulary", "a real one"])
def test_schemathesis_finds_no_server_error(live_world, live_server, settings, tmp_path, configuration):
    settings.RATE_LIMITS = {"query": (10**6, 60)}
    animals = live_world.published()
    live_world.edit(animals, f'<{EX}fish> a skos:Concept ; skos:prefLabel "fish"@en .')
    live_world.run_jobs()
    (tmp_path / "schemathesis.toml").write_text(configuration)
    command = [
        *(Path(sys.executable).with_name("schemathesis"), "run", f"{live_server.url}/api/v1/openapi.json"),
        *("--header", f"Authorization: Bearer {tokens.issue(live_world.submitter, 'Fuzzing')}"),
        *("--checks", "not_a_server_error,status_code_conformance,response_schema_conformance"),
        *("--phases", os.environ.get("SCHEMATHESIS_PHASES", "fuzzing"), "--seed", "1"),
        *("--max-examples", os.environ.get("SCHEMATHESIS_EXAMPLES", "10")),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    print(done.stdout, done.stderr)
    assert done.returncode == 0
