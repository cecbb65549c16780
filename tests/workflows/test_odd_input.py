"""Numbers that no column holds, and addresses that lead nowhere, are refused like any other mistake."""

from urllib.parse import urlencode

from django.urls import reverse

from qc import runs
from registry.store.snapshot import Snapshot
from tests.support import EX
from tests.world import ANIMALS
from workflows import tokens

HUGE = "9" * 25


def test_a_huge_number_finds_nothing(world):
    world.draft()
    client = world.client(world.submitter)
    assert client.get(f"/workspace/v/animals/submissions/{HUGE}/").status_code == 404
    assert client.post(f"/workspace/v/animals/suggestions/{HUGE}/", {"decision": "accept"}).status_code == 404
    page = client.post("/workspace/v/animals/tree/teams/new/", {"name": "Birds", "members": HUGE})
    assert list(page.context["form"].errors) == ["members"]
    bearer = {"Authorization": f"Bearer {tokens.issue(world.submitter, 'CI')}"}
    address = f"/api/v1/workspace/vocabularies/animals/submissions/{HUGE}"
    assert client.get(address, headers=bearer).status_code == 404


def test_a_way_back_that_is_no_address_is_passed_over(world):
    vocabulary = world.draft(ANIMALS + ':cat skos:prefLabel "puss"@en .')
    run = runs.run_gate(world.submitter, Snapshot.working(vocabulary), "candidate")
    address = reverse("workspace:waive", args=["animals", run.pk])
    query = urlencode({"check": run.blockers()[0].check})
    response = world.client(world.submitter).post(f"{address}?{query}", {"reason": "Both", "next": "back"})
    assert response.url == reverse("workspace:waivers", args=["animals"])


def test_a_refused_task_keeps_what_was_typed(world):
    world.draft()
    given = {"work": "check", "assignee": world.submitter.pk, "iris": f"{EX}cat\n{EX}kat", "note": "Spelling"}
    page = world.client(world.authority).post("/workspace/v/animals/tasks/new/", given).text
    assert f"{EX}kat is not in this vocabulary" in page and "Spelling" in page


def test_tokens_that_differ_only_in_case_are_refused_on_every_way_in(world):
    world.register()
    client, given = world.client(world.submitter), {"title": "Beasts", "token": "Animals", "language": "en"}
    for name in ("register", "meta-new"):
        assert list(client.post(reverse(f"workspace:{name}"), given).context["form"].errors) == ["token"]
    bearer = {"Authorization": f"Bearer {tokens.issue(world.submitter, 'CI')}"}
    response = client.post("/api/v1/workspace/vocabularies", given, "application/json", headers=bearer)
    assert response.status_code == 409
