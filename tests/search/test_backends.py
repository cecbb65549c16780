"""Writing to an index, and what happens when it is not there."""

import subprocess
import sys

import pytest

from registry.errors import Unavailable
from search.backends.base import IndexMissing
from search.backends.elastic import ElasticBackend
from search.backends.embedded import EmbeddedBackend
from search.entries import Entry, Term, document
from search.fields import Kind
from search.query import All, Among
from tests.search.engines import free_port

WRITER = """
import sys, pathlib
from search.backends.embedded import EmbeddedBackend
index = EmbeddedBackend(pathlib.Path(sys.argv[1])).open("shared")
for record in range(int(sys.argv[2]), int(sys.argv[2]) + 3):
    index.update([{"record": record, "weight": 100}])
"""


def documents(*records):
    return [document(Entry(n, "v", f"urn:{n}", [Term(Kind.PREFERRED, "x")]), ["all"]) for n in records]


def records(index):
    return sorted(index.search(All(), limit=100).records)


def test_removal_comes_before_adding(backend):
    index = backend.create("changes")
    index.update(documents(*range(1, 13)))
    index.update(documents(2, 20), remove=Among("record", tuple(range(2, 12))))
    assert records(index) == [1, 2, 12, 20]


def test_a_dropped_index_is_reported_and_not_made_anew(backend):
    backend.create("dropped").update(documents(1))
    assert "dropped" in backend.names()
    backend.drop("dropped")
    with pytest.raises(IndexMissing):
        records(backend.open("dropped"))
    with pytest.raises(IndexMissing):
        backend.open("dropped").update(documents(1))
    assert "dropped" not in backend.names()


def test_processes_take_turns_to_write_and_a_reader_sees_their_commits(tmp_path):
    index = EmbeddedBackend(tmp_path).create("shared")
    assert records(index) == []
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, tmp_path, start]) for start in ("1", "4")]
    assert [writer.wait() for writer in writers] == [0, 0]
    assert records(index) == [1, 2, 3, 4, 5, 6]


def test_an_embedded_write_that_fails_changes_nothing(tmp_path):
    def failing():
        yield from documents(2)
        raise RuntimeError

    index = EmbeddedBackend(tmp_path).create("whole")
    index.update(documents(1))
    with pytest.raises(RuntimeError):
        index.update(failing(), remove=All())
    index.update(documents(3))
    assert records(index) == [1, 3]


def test_a_cluster_that_is_down_is_named_without_its_address():
    with pytest.raises(Unavailable, match=r"Elasticsearch\) cannot be reached") as caught:
        records(ElasticBackend(f"http://127.0.0.1:{free_port()}").open("any"))
    assert "127.0.0.1" not in str(caught.value)
