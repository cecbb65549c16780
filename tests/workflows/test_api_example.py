"""The manual's script for CI, run as it is printed."""

import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest

from tests.support import PROLOGUE
from tests.world import ANIMALS
from workflows import tokens

MANUAL = Path(__file__).parents[2] / "docs" / "api.md"


@pytest.mark.slow
@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("jq")), reason="curl and jq are needed")
def test_the_script_fails_on_blockers_and_submits_what_is_mended(live_world, live_server, tmp_path):
    live_world.register()
    script = re.search(r"#!/bin/sh.*?(?=```)", MANUAL.read_text(), re.DOTALL)[0]
    given = {"TERMHOUSE": live_server.url, "TERMHOUSE_TOKEN": tokens.issue(live_world.submitter, "CI")}

    def run(text):
        (tmp_path / "animals.ttl").write_text(PROLOGUE + text)
        command = ["sh", "-c", script, "submit.sh", "animals", "animals.ttl"]
        with subprocess.Popen(command, cwd=tmp_path, env=os.environ | given, stdout=subprocess.PIPE) as shell:
            while shell.poll() is None:
                live_world.run_jobs(upkeep=False)
                time.sleep(0.1)
            return shell.returncode, shell.stdout.read().decode()

    status, output = run(ANIMALS + ':cat skos:prefLabel "puss"@en .')
    assert status == 1 and "multiple-preferred-labels" in output
    status, output = run(ANIMALS)
    assert status == 0 and "Step: review" in output
    assert run(ANIMALS) == (0, "Nothing to submit.\n")
