"""Every reply is held to the schemas of the Reconciliation Service API 0.2."""

import json

import pytest
from jsonschema import Draft7Validator
from referencing import Registry, Resource
from referencing.jsonschema import DRAFT7

from tests.support import EX, shared
from tests.world import ANIMALS

SERVICE = "/reconcile/animals"
MORE = """
:crane a skos:Concept ; skos:prefLabel "crane"@en ; skos:broader :bird ;
    skos:notation "B1" ; skos:inScheme :scheme .
:hoist a skos:Concept ; skos:prefLabel "crane"@en ; skos:inScheme :tools .
:tools a skos:ConceptScheme ; skos:prefLabel "Tools"@en .
:dodo a skos:Concept ; skos:prefLabel "dodo"@en ; owl:deprecated true .
"""


@pytest.fixture(autouse=True)
def animals(world):
    animals = world.published(ANIMALS + MORE)
    world.edit(animals, ':fox a skos:Concept ; skos:prefLabel "fox"@en .')
    world.run_jobs()


def valid(response, name):
    def schema(file):
        return json.loads(shared(f"specs/reconciliation-0.2/{file}").read_text())

    assert (response.status_code, response["Access-Control-Allow-Origin"]) == (200, "*")
    beside = Registry(retrieve=lambda uri: Resource(schema(uri.rsplit("/", 1)[-1]), DRAFT7))
    Draft7Validator(schema(f"{name}.json"), registry=beside).validate(response.json())
    return response.json()


def test_matching(client):
    cells = {
        "preferred": {"query": "CAT"},
        "alternative": {"query": "house cat", "limit": 1},
        "traditional": {"query": "鳥"},
        "typo": {"query": "mamal"},
        "longer": {"query": "sheep dog"},
        "homograph": {"query": "crane"},
        "by type": {"query": "crane", "type": EX + "tools"},
        "by parent": {"query": "crane", "properties": [{"pid": "broader", "v": "Bird"}]},
        "by notation": {"properties": [{"pid": "notation", "v": ["b1"]}]},
        "retired": {"query": "dodo"},
        "unpublished": {"query": "fox"},
        "not syntax": {"query": 'zebra AND ("'},
    }
    found = valid(client.post(SERVICE, {"queries": json.dumps(cells)}), "reconciliation-result-batch")
    best = {
        name: [(c["id"].removeprefix(EX), c["match"]) for c in each["result"][:1]]
        for name, each in found.items()
    }
    assert best.pop("homograph") in ([("crane", False)], [("hoist", False)])
    assert best == {
        "preferred": [("cat", True)],
        "alternative": [("cat", True)],
        "traditional": [("bird", True)],
        "typo": [("mammal", False)],
        "longer": [("dog", False)],
        "by type": [("hoist", True)],
        "by parent": [("crane", True)],
        "by notation": [("crane", True)],
        "retired": [("dodo", False)],
        "unpublished": [],
        "not syntax": [],
    }


def test_every_service_that_the_manifest_names(client):
    manifest = valid(client.get(SERVICE), "manifest")

    def ask(service, **query):
        return client.get(service["service_url"] + service["service_path"], query)

    for kind, plural, prefix, expected in (
        ("entity", "entities", "hou", EX + "cat"),
        ("type", "types", "too", EX + "tools"),
        ("property", "properties", "broad", "broader"),
    ):
        found = valid(ask(manifest["suggest"][kind], prefix=prefix), f"suggest-{plural}-response")
        assert [each["id"] for each in found["result"]] == [expected]
    proposed = valid(ask(manifest["extend"]["propose_properties"]), "data-extension-property-proposal")
    properties = [{"id": each["id"], "settings": {"lang": "zh"}} for each in proposed["properties"]]
    wanted = json.dumps({"ids": [EX + "cat", EX + "fox"], "properties": properties})
    rows = valid(client.get(SERVICE, {"extend": wanted}), "data-extension-response")["rows"]
    assert rows[EX + "cat"]["prefLabel"] == [{"str": "猫"}]
    assert rows[EX + "cat"]["related"] == [{"id": EX + "dog", "name": "狗"}]
    assert not any(rows[EX + "fox"].values())

    preview = client.get(manifest["preview"]["url"].replace("{{id}}", EX + "cat"))
    assert "small hunter" in preview.text and "X-Frame-Options" not in preview
    assert client.get(manifest["preview"]["url"].replace("{{id}}", EX + "fox")).status_code == 404
    assert client.get(manifest["view"]["url"].replace("{{id}}", EX + "cat")).status_code == 200
    assert client.get(SERVICE, {"callback": "jsonp1"}).content.startswith(b"/**/jsonp1({")


def test_bad_requests(client, world):
    for query, cause in (
        ({"queries": "{"}, "line 1"),
        ({"queries": '{"q0": {"limit": "many"}}'}, "q0.limit"),
        ({"queries": json.dumps({n: {} for n in range(101)})}, "at most 100"),
        ({"extend": '{"ids": [], "properties": [{"id": "colour"}]}'}, "colour"),
        ({"callback": "alert(1)"}, "callback"),
    ):
        response = client.post(SERVICE, query)
        assert response.status_code == 400 and cause in response.json()["message"]
    world.draft(':a skos:prefLabel "a"@en ; a skos:Concept .', "draft")
    assert client.get("/reconcile/draft").status_code == 404
