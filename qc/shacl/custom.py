"""Extra shapes from a user. They run in a process of their own, which can be timed out and opens nothing."""

import io
import pickle
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import orjson

from registry import formats
from registry.errors import InputError
from registry.i18n import gettext as _
from registry.rdf.graph import Graph
from registry.rdf.terms import Triple

_SECONDS_TO_VET = 60


class ShapesFailed(Exception):
    """The shapes could not be run to the end. `reasons` are pySHACL's, and empty when time ran out."""

    def __init__(self, reasons: list[str]) -> None:
        self.reasons = reasons


def load(path: Path, name: str = "") -> str:
    """A file of shapes in any RDF format, as Turtle. Broken shapes are refused with the reasons."""
    stream = io.BytesIO()
    formats.write(formats.read(path, name=name).graph, "turtle", stream)
    shapes = stream.getvalue().decode()
    try:
        _work("vet", shapes, [], _SECONDS_TO_VET)
    except ShapesFailed as failure:
        reasons = [_(reason) for reason in failure.reasons] or [_("Reading them takes too long.")]
        message = _("The shapes in %(name)s cannot be used:") % {"name": name or path.name}
        raise InputError(message, reasons) from None
    return shapes


def breaches(graph: Graph, shapes: str, seconds: float) -> list[list[str]]:
    """The fields of each `Breach`, from the statements just as they were given."""
    return _work("validate", shapes, graph, seconds)


def _work(task: str, shapes: str, triples: Iterable[Triple], seconds: float) -> Any:
    command = [sys.executable, "-P", "-m", "qc.shacl.sandbox", task, str(int(seconds) + 5)]
    request = pickle.dumps((shapes, list(triples)))
    try:
        done = subprocess.run(command, input=request, capture_output=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        raise ShapesFailed([]) from None
    if done.returncode:
        last_words = done.stderr.decode(errors="replace").strip().splitlines()[-1:]
        raise ShapesFailed(last_words or [f"exit status {done.returncode}"])
    answer = orjson.loads(done.stdout)
    if answer["problems"]:
        raise ShapesFailed(answer["problems"])
    return answer["breaches"]
