"""`/api/v1/`: reading what is published, and working with a token."""

import hashlib
import re
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from registry.actions import vocabularies
from registry.models import Organization, User
from tests.support import EX, PROLOGUE
from tests.world import ANIMALS
from workflows import tokens
from workflows.models import ApiToken

PUBLIC, OWN = "/api/v1/vocabularies/animals", "/api/v1/workspace"
MORE = ':cat skos:hiddenLabel "kat"@en . :pets a skos:OrderedCollection ; skos:memberList (:dog :cat) .'
CLASH = ':cat skos:prefLabel "puss"@en .'


def file(text, name="animals.ttl"):
    return SimpleUploadedFile(name, ((PROLOGUE if name.endswith("ttl") else "") + text).encode())


def program(user):
    return Client(headers={"Authorization": f"Bearer {tokens.issue(user, 'CI')}"}, enforce_csrf_checks=True)


def paths():
    return Client().get("/api/v1/openapi.json").json()["paths"]


def labels(response):
    return [result["label"] for result in response.json()["results"]]


def finish(world, client, response):
    """Run the job that a call started, and give what it resulted in."""
    assert response.status_code == 202, response.content
    world.run_jobs(upkeep=False)
    job = client.get(response.json().get("job", response.json())["url"]).json()
    assert (job["status"], job["finished"]) == ("done", True)
    return client.get(job["result"]).json()


def test_reading_a_vocabulary(world, django_assert_max_num_queries):
    world.published(ANIMALS + MORE)
    site = world.client()
    listed = site.get("/api/v1/vocabularies")
    assert [(v["token"], v["concepts"], v["languages"]) for v in listed.json()["results"]] == [
        ("animals", 5, ["en", "zh"])
    ]
    assert listed["Access-Control-Allow-Origin"] == "*"
    assert site.get("/api/v1/vocabularies", headers={"If-None-Match": listed["ETag"]}).status_code == 304
    assert (site.options(PUBLIC).status_code, site.head(PUBLIC).status_code) == (204, 200)

    seen, url = [], f"{PUBLIC}/concepts?limit=2"
    while url:
        with django_assert_max_num_queries(5):
            page = site.get(url)
        seen, url = seen + labels(page), page.json()["next"]
    assert seen == ["animal", "bird", "cat", "dog", "mammal"]
    assert labels(site.get(f"{PUBLIC}/top-concepts?lang=zh")) == ["动物"]
    children = site.get(f"{PUBLIC}/children", {"iri": EX + "animal"}).json()["results"]
    assert [(c["label"], c["has_children"]) for c in children] == [("bird", False), ("mammal", True)]
    assert labels(site.get(f"{PUBLIC}/schemes")) == ["Animals"]
    assert labels(site.get(f"{PUBLIC}/collections")) == ["pets"]

    cat = site.get(f"{PUBLIC}/concept", {"iri": EX + "cat"})
    described = cat.json()["description"]
    assert described["altLabel"] == [{"text": "house cat", "language": "en"}]
    assert (described["broader"], described["related"]) == ([EX + "mammal"], [EX + "dog"])
    assert "kat" not in cat.text
    pets = site.get(f"{PUBLIC}/concept", {"iri": EX + "pets"}).json()
    assert pets["description"]["member"] == [EX + "dog", EX + "cat"]

    offered = {d["format"]: d for d in site.get(f"{PUBLIC}/releases/1").json()["downloads"]}
    assert (
        hashlib.sha256(site.get(f"{PUBLIC}/download/turtle").getvalue()).hexdigest()
        == offered["turtle"]["sha256"]
    )
    world.run_jobs()
    assert labels(site.get("/api/v1/search?q=cat"))[0] == "cat"
    for query in ("limit=0", "release=x", "start=%C3%A9"):
        assert query.split("=")[0] in site.get(f"{PUBLIC}/concepts?{query}").json()["detail"]


def test_only_releases_of_public_vocabularies_can_be_read(world):
    animals, site = world.published(), world.client(world.submitter)
    world.edit(animals, ':fish a skos:Concept ; skos:prefLabel "fish"@en ; skos:broader :animal .')
    world.register("plants")
    fish = {"iri": EX + "fish"}
    for url in (
        f"{PUBLIC}/concept",
        f"{PUBLIC}/releases/2",
        "/api/v1/vocabularies/plants",
        "/api/v1/nothing",
    ):
        refused = site.get(url, fish)
        assert refused.status_code == 404 and refused.json()["detail"]
    world.publish(animals)
    assert site.get(f"{PUBLIC}/concept", fish).json()["release"] == 2
    assert site.get(f"{PUBLIC}/concept", fish | {"release": 1}).status_code == 404
    assert site.get(f"{PUBLIC}/changes").json()["results"] == [{"kind": "added", "label": "fish", **fish}]
    assert [release["number"] for release in site.get(f"{PUBLIC}/releases").json()["results"]] == [2, 1]
    vocabularies.withdraw(world.authority, animals, "False")
    assert site.get("/api/v1/vocabularies").json()["count"] == 0
    for path in paths():
        if path.startswith("/api/v1/vocabularies/"):
            assert site.get(path.format(token="animals", number=1, format="json"), fish).status_code == 404


def test_from_registration_to_release(world):
    ci, animals = program(world.submitter), f"{OWN}/vocabularies/animals"
    assert ci.post(f"{OWN}/vocabularies", {"token": "animals"}, "application/json").status_code == 201
    assert ci.post(f"{OWN}/vocabularies", {"token": "animals"}, "application/json").status_code == 409
    first = finish(world, ci, ci.post(f"{animals}/uploads", {"file": file(ANIMALS + CLASH)}))
    assert (first["status"], first["summary"]["concepts"]) == ("imported", 5)
    report = finish(world, ci, ci.post(f"{animals}/checks"))
    assert report["totals"]["error"] and report["results"][0]["check"] == "multiple-preferred-labels"

    blocked = finish(world, ci, ci.generic("POST", f"{animals}/submissions"))
    assert blocked["step"] == "mend"
    assert ("multiple-preferred-labels", [EX + "cat"]) in [
        (b["check"], b["resources"]) for b in blocked["blockers"]
    ]

    edition = finish(world, ci, ci.post(f"{animals}/uploads", {"file": file(ANIMALS)}))
    assert (edition["status"], edition["summary"]["changed"]["count"]) == ("examined", 1)
    assert finish(world, ci, ci.post(edition["url"] + "/confirm"))["status"] == "imported"
    assert ci.post(edition["url"] + "/confirm").status_code == 409
    passed = finish(world, ci, ci.post(f"{animals}/submissions", {"note": "Mended"}, "application/json"))
    assert (passed["step"], passed["blockers"]) == ("review", [])
    vocabulary = world.organization.vocabularies.get()
    world.decide(vocabulary.submissions.get(pk=passed["id"]))
    world.release(vocabulary)
    assert ci.get(passed["url"]).json()["release"] == 1
    assert vocabulary.changes.filter(action="import").first().user == world.submitter


def test_options_of_an_upload_and_of_a_file_check(world):
    world.register()
    ci, uploads = program(world.submitter), f"{OWN}/vocabularies/animals/uploads"
    table = SimpleUploadedFile("t.csv", "prefLabel,broader\n动物,\n猫,动物\n".encode("gb18030"))
    options = {"encoding": "gb18030", "language": "zh", "confirm": "true"}
    read = finish(world, ci, ci.post(uploads, {"file": table, **options}))
    assert read["status"] == "imported"
    assert {"zh": "猫"} in [entry["labels"] for entry in read["summary"]["added"]["shown"]]
    for bad in ({"table": "{"}, {"table": '{"colour": 1}'}, {"language": "no tag"}, {"base": "x y"}):
        assert ci.post(uploads, {"file": file(ANIMALS), **bad}).status_code == 400

    choices = {"checks": "multiple-preferred-labels", "settings": '{"similarity": 0.9}'}
    report = finish(world, ci, ci.post(f"{OWN}/checks", {"file": file(ANIMALS + CLASH), **choices}))
    assert [finding["resources"] for finding in report["results"]] == [[EX + "cat"]]
    assert program(world.outsider).get(f"{OWN}/reports/{report['id']}").status_code == 404
    assert "checks" in ci.post(f"{OWN}/checks", {"file": file(ANIMALS), "checks": "none"}).json()["detail"]
    for body in ('{"token": "a b"}', '{"token": "a", "title": "\\u0000"}', '{"token": "\\ud800"}', "[]"):
        assert ci.post(f"{OWN}/vocabularies", body, "application/json").status_code == 400


def test_every_operation_needs_a_token_and_keeps_to_its_organization(world):
    animals = world.draft()
    submission = world.submit(animals)
    ids = {"uploads": animals.uploads.get().pk, "submissions": submission.pk, "jobs": submission.job_id}
    ids["reports"] = submission.run_id
    signed_in, outsider, owner = (
        world.client(world.submitter),
        program(world.outsider),
        program(world.submitter),
    )
    for path, methods in paths().items():
        url = (
            path.format(token="animals", id=next((pk for name, pk in ids.items() if name in path), 0))
            if OWN in path
            else ""
        )
        for method in methods if url else ():
            assert signed_in.generic(method, url).status_code == 401
            if "{" in path:
                sent = (
                    outsider.post(url, {"file": file(ANIMALS)})
                    if url.endswith("uploads")
                    else outsider.generic(method, url)
                )
                assert sent.status_code == 404, url
            if method == "get":
                own = owner.get(url)
                assert own.status_code == 200 and "no-store" in own["Cache-Control"]
    assert outsider.get(f"{OWN}/vocabularies").json()["count"] == 0


@pytest.mark.parametrize(
    "end",
    [
        lambda w: tokens.revoke(w.submitter, ApiToken.objects.get()),
        lambda w: ApiToken.objects.update(expires=timezone.now() - timedelta(seconds=1)),
        lambda w: User.objects.filter(pk=w.submitter.pk).update(is_active=False),
        lambda w: User.objects.filter(pk=w.submitter.pk).update(organization=w.outsider.organization),
        lambda w: Organization.objects.update(status="suspended"),
    ],
    ids=["revoked", "expired", "user suspended", "user moved", "organization suspended"],
)
def test_a_token_stops_at_once(world, end):
    ci = program(world.submitter)
    assert ci.get(f"{OWN}/me").json() == {"name": "submitter", "organization": "Library"}
    end(world)
    assert ci.get(f"{OWN}/me").status_code == 401


def test_the_tokens_screen_shows_a_secret_once_and_stores_its_hash(world):
    screen = world.client(world.submitter)
    made = screen.post("/workspace/tokens/", {"name": "Nightly", "days": 30})
    secret = re.search(r'value="(th_[\w-]+)"', made.text)[1]
    token = ApiToken.objects.get()
    assert tokens.holder(secret) == world.submitter
    assert secret not in str(vars(token)) + screen.get("/workspace/tokens/").text
    revoke = f"/workspace/tokens/{token.pk}/revoke/"
    assert "Nightly" not in world.client(world.outsider).get("/workspace/tokens/").text
    assert world.client(world.outsider).post(revoke).status_code == 404
    for user in (world.expert, world.applicant, world.authority):
        assert world.client(user).post("/workspace/tokens/", {"name": "x"}).status_code == 403
    assert screen.post(revoke).status_code == 302
    assert tokens.holder(secret) is None


def test_the_docs_page_lists_every_operation(world):
    site = world.client()
    page = site.get("/api/v1/docs").text
    assert "/api/v1/search" in paths() and all(path in page for path in paths())
    assert not re.search(r'(src|href)="(https?:)?//', page)
