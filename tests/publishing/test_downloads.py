"""Downloads: stored dumps, tables, label forms and the printed thesaurus, small and large."""

import gzip
import json
from hashlib import sha256
from io import BytesIO

import pytest
from django.core.management import call_command
from openpyxl import load_workbook
from pypdf import PdfReader

from publishing.changes import comparison
from publishing.management.commands import make_download
from publishing.pages import thesaurus, workshop
from tests.support import EX
from tests.world import ANIMALS


def fetch(world, path, **query):
    response = world.client().get(f"/v/animals/download/{path}", query)
    assert response.status_code == 200
    return response.getvalue()


def printed(world, **query):
    pages = PdfReader(BytesIO(fetch(world, "pdf", **query))).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def test_dumps_match_their_checksums_packed_or_not(world):
    for dump in world.published().releases.get().dumps.all():
        assert sha256(fetch(world, dump.format)).hexdigest() == dump.sha256
        url = f"/v/animals/releases/1/download/{dump.format}"
        packed = world.client().get(url, headers={"Accept-Encoding": "gzip, br"})
        assert sha256(gzip.decompress(packed.getvalue())).hexdigest() == dump.sha256
        assert packed["Content-Disposition"].startswith('attachment; filename="animals-1.')
        one = fetch(world, dump.format, iri=EX + "cat")
        assert b"house cat" in one
        assert b"bird" not in one
    assert [c["iri"] for c in json.loads(fetch(world, "json", iri=EX + "cat"))["concepts"]] == [EX + "cat"]


def test_tables_and_label_forms_are_made_once(world, monkeypatch):
    world.published()
    assert "哺乳动物" in fetch(world, "csv").decode()
    assert any(
        "house cat" in row for sheet in load_workbook(BytesIO(fetch(world, "xlsx"))) for row in sheet.values
    )
    for form, expected in {"plain": (True, False), "xl": (False, True), "both": (True, True)}.items():
        for query in ({}, {"iri": EX + "cat"}):
            data = fetch(world, "turtle", format="ntriples", labels=form, **query)
            assert (b"core#prefLabel" in data, b"skos-xl#literalForm" in data) == expected
    monkeypatch.delattr(workshop, "make")
    assert "哺乳动物" in fetch(world, "csv").decode()


def test_the_thesaurus_has_both_parts_and_comes_in_volumes_when_large(world, monkeypatch):
    world.published()
    _cover, alphabetical, hierarchical = printed(world)
    assert "cat DEF A small hunter that lives with people. UF house cat BT mammal RT dog" in alphabetical
    assert "house cat USE cat" in alphabetical
    assert "animal · bird · mammal · · cat · · dog" in hierarchical
    assert hierarchical.endswith("3")

    monkeypatch.setattr(thesaurus, "TERMS_A_VOLUME", 3)
    assert "Alphabetical part, volume 2 of 2" in fetch(world, "pdf", lang="zh").decode()
    _cover, second = printed(world, lang="zh", volume=2)
    assert "猫" in second
    assert "NT" not in second
    assert world.client().get("/v/animals/download/pdf?volume=9").status_code == 404


def test_the_quality_report_shows_the_release_and_not_the_working_copy(world):
    vocabulary = world.published(ANIMALS + ':cat skos:prefLabel "puss"@en .')
    world.edit(vocabulary, ':fish a skos:Concept ; skos:prefLabel "fish"@en .')
    world.decide(world.submit(vocabulary))
    world.edit(
        vocabulary,
        ':dog a skos:Concept ; skos:prefLabel "secret"@en . :secret a skos:Concept ; skos:broader :fish .',
    )
    release = world.release(vocabulary, leave_out=True)
    checks = json.loads(fetch(world, "quality.json"))["checks"]
    assert {name: c["count"] for name, c in checks.items()} == {
        r["name"]: r["count"] for r in release.quality
    }
    page = fetch(world, "quality.html").decode()
    assert "secret" not in page + str(checks)
    assert all(text in page for text in ("Release 2", ">dog<", "/v/animals/releases/2/concept?", "s waiver"))


def test_making_files_and_comparing_large_releases_are_rationed(world, settings, monkeypatch):
    world.published()
    settings.RATE_LIMITS = {"query": (1, 10**9)}
    monkeypatch.setattr(comparison, "FEW_CONCEPTS", 1)
    assert fetch(world, "csv") == fetch(world, "csv")
    for path in ("download/xlsx", "compare/"):
        refusal = world.client().get(f"/v/animals/{path}")
        assert (refusal.status_code, "Retry-After" in refusal) == (429, True)


@pytest.fixture
def started(world, monkeypatch):
    """Every file counts as large. Gives the commands of the processes that would have been started."""
    commands = []

    class Process:
        def __init__(self, command, **options):
            commands.append(command[command.index("make_download") :])

        def wait(self):
            return 0

    world.published()
    monkeypatch.setattr(workshop, "SMALL_STATEMENTS", 0)
    monkeypatch.setattr(workshop, "SECONDS_TO_WAIT", 0)
    monkeypatch.setattr(workshop.subprocess, "Popen", Process)
    monkeypatch.setattr(make_download, "give_way", lambda: None)
    return commands


def test_a_large_file_is_made_apart_while_the_reader_is_told(world, started):
    waiting = world.client().get("/v/animals/download/csv")
    assert (waiting.status_code, waiting["Retry-After"]) == (202, "10")
    assert "being prepared" in waiting.text
    call_command(*started[0])
    assert b"house cat" in fetch(world, "csv")
    assert len(started) == 1


def test_a_full_disk_is_reported_and_leaves_no_half_file(world, started, monkeypatch, home):
    def fail(release, order, stream):
        stream.write(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(workshop, "_write", fail)
    world.client().get("/v/animals/download/csv")
    call_command(*started[0])
    response = world.client().get("/v/animals/download/csv")
    assert response.status_code == 503
    assert "No space left" in response.text
    assert not [path for path in home.rglob("*") if path.suffix in (".csv", ".partial")]
