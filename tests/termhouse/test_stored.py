"""What a released version stored opens, whole, in this one.

Each `tests/stored/N.zip` is a backup that a released version made of a small registry, and `N.json` is what
that version said about it. To add a pair: `python -m tests.termhouse.test_stored make tests/stored/N`.
"""

import hashlib
import json
import os
import subprocess
import sys
import tempfile

import pytest
from django.db import connection

from tests.support import ROOT


def describe():
    from django.test import Client

    from publishing import dumps
    from registry.models import User, Vocabulary
    from registry.store.snapshot import Snapshot

    def digest(snapshot):
        return hashlib.sha256(json.dumps(sorted(map(json.dumps, snapshot.graph()))).encode()).hexdigest()[:16]

    def checksum(dump):
        with dumps.unpacked(dump) as stream:
            return hashlib.sha256(stream.read()).hexdigest()[:16]

    reader = Client(headers={"host": "localhost"})
    described = {"people": sorted(f"{u.username} {u.organization}" for u in User.objects.all())}
    for vocabulary in Vocabulary.objects.order_by("token"):
        working = Snapshot.working(vocabulary)
        described[vocabulary.token] = {
            "registration": [vocabulary.title, vocabulary.state, vocabulary.namespace],
            "statements": digest(working),
            "states": " ".join(record.status.value[0] for record in working.records().order_by("iri")),
            "top": [record.iri for record in working.roots()],
            "releases": [
                [r.number, r.notes, digest(r.snapshot), len(r.waivers), *map(checksum, r.dumps.all())]
                for r in vocabulary.releases.all()
            ],
            "uploads": [
                hashlib.sha256(upload.file.read()).hexdigest()[:16] for upload in vocabulary.uploads.all()
            ],
            "history": [f"{change.user_name}: {change.action}" for change in vocabulary.changes.all()],
            "waiting": [
                [s.open_task().flow_task.name, s.pending().count()]
                for s in vocabulary.submissions.filter(finished=None)
            ],
            "findings": [
                [run.gate, run.passed] for run in vocabulary.check_runs.exclude(gate="").order_by("pk")
            ],
            "page": reader.get(f"/v/{vocabulary.token}/").status_code,
        }
    described["search"] = [hit["iri"] for hit in reader.get("/api/v1/search?q=水库").json()["results"]]
    return described


def carry_on():
    """The review that was waiting can still be finished, and published."""
    from registry.models import Vocabulary
    from registry.progress import silent
    from workflows import jobs, operating

    with jobs.here(upkeep=False) as run_jobs:
        return operating.publish(Vocabulary.objects.get(token="bookcraft"), run_jobs, silent, None, "").number


def fill():
    """The demo, with a second release, a waiver, a retired concept and an edit that is not submitted."""
    from registry.actions import editing
    from registry.models import State, User, Vocabulary
    from registry.progress import silent
    from registry.rdf.namespaces import SKOS
    from registry.rdf.terms import Literal
    from registry.store.snapshot import Snapshot
    from termhouse import demo
    from workflows import deprecating, jobs, operating

    demo.install()
    water, base = Vocabulary.objects.get(token="water"), "https://example.org/water/"
    submitter, expert = (User.objects.get(username=f"demo-{role}") for role in ("submitter", "expert"))

    def add(name, *pair):
        editing.save(
            submitter,
            water,
            {base + name: [*Snapshot.working(water).get(base + name).triples, (base + name, *pair)]},
        )

    with jobs.here() as run_jobs:
        deprecating.deprecate(expert, water, [base + "canal"], State.RETIRED, "Out of scope")
        add("tributary", SKOS.related, base + "water-body")
        operating.publish(water, run_jobs, silent, "Kept on purpose", "The second release.")
        add("lake", SKOS.altLabel, Literal("mere", "en-GB"))
    User.objects.update(password="!")


def main(task, stem):
    from termhouse import cli, startup

    if task == "make":
        os.environ["TERMHOUSE_HOME"] = tempfile.mkdtemp()
        startup.prepare()
        fill()
        cli.main(["backup", f"{stem}.zip"])
        with open(f"{stem}.json", "w", encoding="utf-8") as file:
            json.dump(describe(), file, ensure_ascii=False, indent=1)
    else:
        assert cli.main(["restore", f"{stem}.zip"]) == 0
        print(json.dumps([describe(), carry_on()]))


@pytest.fixture
def empty_database():
    """Its address: on PostgreSQL this also shows a registry moving there from SQLite."""
    if connection.vendor == "sqlite":
        yield ""
        return
    import psycopg

    server, name = os.environ["TERMHOUSE_TEST_DATABASE_URL"], f"termhouse_stored_{os.getpid()}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield f"{server.rpartition('/')[0]}/{name}"
        admin.execute(f"DROP DATABASE {name}")


@pytest.mark.parametrize("backup", sorted(ROOT.glob("tests/stored/*.zip")), ids=lambda path: path.stem)
def test_a_stored_registry_opens_whole(backup, tmp_path, empty_database):
    environment = {**os.environ, "TERMHOUSE_HOME": str(tmp_path), "DATABASE_URL": empty_database}
    environment["DJANGO_SETTINGS_MODULE"] = "termhouse.settings"
    command = [sys.executable, "-m", "tests.termhouse.test_stored", "open", backup.with_suffix("")]
    opened = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert opened.returncode == 0, opened.stderr
    described, release = json.loads(opened.stdout.splitlines()[-1])
    assert described == json.loads(backup.with_suffix(".json").read_text("utf-8"))
    assert release == 1


if __name__ == "__main__":
    main(*sys.argv[1:])
