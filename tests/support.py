"""Small helpers that need no database."""

import tempfile
from pathlib import Path

import pytest

from registry import formats
from registry.rdf.namespaces import PREFIXES

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
EX = "http://example.org/"
PROLOGUE = "".join(f"@prefix {prefix}: <{base}> . " for prefix, base in {**PREFIXES, "": EX}.items())


def turtle(text):
    """A graph from a few lines of Turtle. The usual prefixes are declared, and `:` is `EX`."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "inline.ttl")
        path.write_text(PROLOGUE + text, encoding="utf-8")
        return formats.read(path).graph


def shared(name):
    """A file such as `corpus/real/stw-9.ttl`. The test is skipped where the corpus is not at hand."""
    if not (SHARED / name).exists():
        pytest.skip(f"{name} is not beside the project")
    return SHARED / name
