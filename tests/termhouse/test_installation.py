"""The commands as a user runs them: in processes of their own, on a database made by the migrations."""

import os
import re
import shutil
import signal
import subprocess
import sys
import urllib.request

import pytest
from django.db import connection

from registry import formats
from tests.support import PROLOGUE, ROOT, SHARED, shared, turtle
from tests.world import ANIMALS

pytestmark = pytest.mark.xdist_group("installation")
on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="makes its own SQLite database")


class Registry:
    def __init__(self, home, **environment):
        self.home = home
        inherited = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        self.environment = {**inherited, "TERMHOUSE_HOME": str(home), "DATABASE_URL": "", **environment}

    def start(self, *words, **options):
        command = [sys.executable, "-m", "termhouse", *map(str, words)]
        return subprocess.Popen(command, env=self.environment, stdout=subprocess.PIPE, text=True, **options)

    def __call__(self, *words, status=0):
        process = self.start(*words, stderr=subprocess.PIPE)
        process.output, process.errors = process.communicate()
        assert process.returncode == status, process.errors
        assert "Traceback" not in process.errors
        return process

    def exported(self, token, *options):
        path = self.home / "export.nt"
        path.write_text(self("export", token, "--to", "ntriples", *options).output, encoding="utf-8")
        return set(formats.read(path).graph)


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    registry = Registry(tmp_path_factory.mktemp("prepared"))
    assert "No changes detected" in registry("manage", "makemigrations", "--check", "--dry-run").output
    return registry.home


@pytest.fixture
def termhouse(prepared, tmp_path):
    return Registry(shutil.copytree(prepared, tmp_path / "home"))


@on_sqlite
def test_import_and_export(termhouse, tmp_path):
    file, clash = tmp_path / "animals.ttl", ":cat skos:related :animal ."
    file.write_text(PROLOGUE + ":a :b\n:c :d")
    assert (
        "line 2"
        in termhouse("import", file, "--vocabulary", "a", "--organization", "Typo", status=2).errors.lower()
    )
    file.write_text(PROLOGUE + ANIMALS + clash, encoding="utf-8")
    arguments = ("import", file, "--vocabulary", "a", "--organization", "Zoo", "--publish")
    assert "relation-clash" in termhouse(*arguments, status=1).errors
    assert "not been published" in termhouse("export", "a", "--to", "turtle", status=2).errors
    assert "published release 1" in termhouse(*arguments, "--waive", "Known").output
    assert termhouse.exported("a") == set(turtle(ANIMALS + clash))
    steps = "print(*Change.objects.values_list('user_name', 'action'))"
    taken = termhouse("manage", "shell", "-v0", "-c", steps).output
    assert all(
        f"('Site operator', '{step}')" in taken for step in ("import", "candidate", "qualify", "publish")
    )


@on_sqlite
def test_the_demo_serves_and_is_backed_up_while_it_runs(termhouse, tmp_path):
    server = termhouse.start("serve", "--demo", "--port", 0, "--processes", 1, "--workers", 1)
    try:
        banner = (
            "".join(iter(server.stdout.readline, "Stop it with Ctrl+C.\n")) if server.poll() is None else ""
        )
        address = re.search(r"http://127.0.0.1:\d+", banner)[0]
        assert len(set(re.findall(r"password: (\S{12,})", banner))) == 3
        pages = {
            "/healthz": "ok",
            "/v/water/": "Water and landscape",
            "/static/wagtailadmin/css/core.css": "w-header",
            "/api/v1/search?q=resevoir": "reservoir",
        }
        for path, text in pages.items():
            with urllib.request.urlopen(address + path, timeout=60) as response:
                assert text in response.read().decode()
        termhouse("backup", tmp_path / "backup.zip")
    finally:
        server.send_signal(signal.SIGTERM)
        assert server.wait(30) == 0
    assert "in use" in termhouse("restore", tmp_path / "backup.zip", status=2).errors
    copy = Registry(tmp_path / "copy")
    assert "restored: 4" in copy("restore", tmp_path / "backup.zip").output
    assert copy.exported("water") == set(formats.read(ROOT / "site/termhouse/demo/water.ttl").graph)


@on_sqlite
def test_the_documented_production_settings_pass_djangos_deployment_checks(termhouse):
    termhouse.environment["TERMHOUSE_URL"] = "https://terms.example.org"
    assert "no issues" in termhouse("manage", "check", "--deploy", "--fail-level", "WARNING").output


NO_CONCEPTS_OF_ITS_OWN = {"ulan-schema-latin1.rdf", "rda-context.json", "rda-content-type.jsonld"}
CORPUS = [
    p
    for kind in ("paper", "real")
    for p in sorted(SHARED.glob(f"corpus/{kind}/*"))
    if p.name not in NO_CONCEPTS_OF_ITS_OWN
]


@pytest.mark.slow
@pytest.mark.parametrize("path", CORPUS, ids=lambda path: path.name)
def test_a_real_vocabulary_is_published_with_every_statement(termhouse, path):
    imported = termhouse("import", path, "--vocabulary", "real", "--publish", "--waive", "As published")
    assert "published release 1" in imported.output
    reading = formats.read(path)
    assert termhouse.exported("real") == set(reading.graph)
    assert not reading.repaired_iris or "warning:" in imported.errors


@on_sqlite
def test_the_tutorial(prepared, tmp_path):
    """Its `sh` blocks run as one script, and each line of its `text` blocks is in what that prints."""
    shutil.copytree(prepared, tmp_path / "registry")
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.DOTALL)
    script = "".join(text for kind, text in blocks if kind == "sh")
    environment = Registry(
        "unused", PATH=f"{os.path.dirname(sys.executable)}:{os.environ['PATH']}"
    ).environment
    run = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    promised = [line for kind, text in blocks if kind == "text" for line in text.splitlines()]
    assert len(promised) > 3
    assert [line for line in promised if line not in run.stdout] == []


MEANWHILE = """
import os, time
from django.test import Client
from registry.actions import editing
from registry.rdf.terms import Literal
from termhouse import demo

_role, name, password = demo.install()[0]
water, lake = Vocabulary.objects.get(token="water"), "https://example.org/water/lake"
print("ready", flush=True)
waits = []
while not os.path.exists(os.environ["TERMHOUSE_HOME"] + "/stop"):
    client = Client(headers={"host": "localhost"})
    assert client.post("/workspace/login/", {"username": name, "password": password}).status_code == 302
    assert client.get("/v/water/").status_code == 200
    start = time.monotonic()
    edit = {lake: [(lake, "http://example.org/turn", Literal(str(len(waits))))]}
    assert editing.save(User.objects.get(username=name), water, edit)
    waits.append(time.monotonic() - start)
    time.sleep(1)
print(len(waits), "turns; the longest save took", round(max(waits), 1), "s")
"""


@pytest.mark.slow
@on_sqlite
def test_others_sign_in_browse_and_edit_while_gtaa_is_published(termhouse):
    gtaa = shared("corpus/paper/gtaa.ttl.gz")
    other = termhouse.start("manage", "shell", "-v0", "-c", MEANWHILE)
    try:
        assert other.stdout.readline() == "ready\n"
        termhouse("import", gtaa, "--vocabulary", "gtaa", "--publish", "--waive", "As published")
    finally:
        (termhouse.home / "stop").touch()
        said = other.communicate()[0]
    print(said)
    assert other.returncode == 0
    assert int(said.split()[0]) > 5
