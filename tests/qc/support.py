"""Surveys of a few lines of Turtle."""

import tempfile
from pathlib import Path

from qc import engine
from qc.settings import Settings
from qc.survey import Surroundings, Survey
from registry import formats
from registry.rdf.skos import Skos
from tests.support import PROLOGUE

FIXTURES = Path(__file__).with_name("fixtures")


def survey_of(text, gate="", **settings):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "inline.ttl")
        path.write_text(PROLOGUE + "\n" + text, encoding="utf-8")
        reading = formats.read(path)
    return Survey(Skos(reading.graph), Settings(**settings), Surroundings.of(reading), gate=gate)


def findings_of(survey, check):
    return engine.run(survey, [check]).results[check].findings
