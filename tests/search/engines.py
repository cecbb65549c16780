"""Fixtures that run a test on each back end."""

import os
import socket
import subprocess
import time
import uuid
from importlib.resources import files

import pytest

from search.backends.elastic import ElasticBackend
from search.backends.embedded import EmbeddedBackend


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="session")
def elasticsearch_url(tmp_path_factory):
    """The cluster that TERMHOUSE_TEST_ELASTICSEARCH_URL names, or else noida-db in its place."""
    if url := os.environ.get("TERMHOUSE_TEST_ELASTICSEARCH_URL"):
        yield url
        return
    pytest.importorskip("noida_db")
    port = free_port()
    command = [str(files("noida_db") / "noida-db"), "start", "--only", "elasticsearch"]
    command += ["--elasticsearch-port", str(port), "--data-dir", str(tmp_path_factory.mktemp("noida"))]
    server = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        for _attempt in range(400):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            assert server.poll() is None, "noida-db did not start"
            time.sleep(0.05)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


@pytest.fixture(scope="module", params=["embedded", "elasticsearch"])
def backend(request, tmp_path_factory):
    if request.param == "embedded":
        found = EmbeddedBackend(tmp_path_factory.mktemp("search"))
    else:
        found = ElasticBackend(request.getfixturevalue("elasticsearch_url"), f"test-{uuid.uuid4().hex[:8]}")
    yield found
    for name in found.names():
        found.drop(name)
