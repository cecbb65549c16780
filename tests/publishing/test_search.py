"""The search page, its type-ahead and `/api/v1/search`."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html
from ninja.testing import TestClient

from publishing.finding.api import router
from registry.models import Vocabulary
from tests.search.engines import free_port
from tests.support import EX
from tests.world import ANIMALS

MORE = """
:lynx a skos:Concept ; skos:prefLabel "wild cat <b>x</b>"@en ;
    skos:hiddenLabel "linx"@en ; skos:broader :mammal .
:puss a skos:Concept ; skos:prefLabel "pussy cat"@en ; owl:deprecated true ; dcterms:isReplacedBy :cat .
"""
MACHINES = ':scan a skos:Concept ; skos:prefLabel "CAT scan"@en, "scanner cat"@fr .'


@pytest.fixture
def animals(world):
    animals = world.published(ANIMALS + MORE)
    world.published(MACHINES, "machines")
    world.draft(':secret a skos:Concept ; skos:prefLabel "cat burglar"@en .', "secrets")
    world.edit(animals, ':kitten a skos:Concept ; skos:prefLabel "cat, young"@en .')
    world.run_jobs()
    return animals


def page(client, status=200, /, **query):
    response = client.get(reverse("public:search"), query)
    assert response.status_code == status
    return html.fromstring(response.content.decode())


def texts(document, path):
    return [" ".join(each.text_content().split()) for each in document.xpath(path)]


def hits(document):
    return texts(document, "//ol[@class='search-hits']//h3/a")


def test_the_page(animals, client):
    found = page(client, q="cat")
    assert hits(found) == ["cat", "CAT scan", "wild cat <b>x</b>", "pussy cat"]
    assert texts(found, "//h3//mark") == ["cat", "CAT", "cat", "cat"]
    assert texts(found, "//aside//a") == [
        *("Animals 3", "Machines 1", "English 4", "French 1", "Animals 1", "In use 3", "Superseded 1")
    ]
    assert texts(found, "//ol/li[1]/p[last()]") == ["Animals › mammal · Show in the hierarchy"]
    for link in found.xpath("//ol/li[1]//a/@href"):
        assert client.get(link).status_code == 200

    assert found.xpath("//ol/li[1]/p[last()]/a/@href")[0] == "/v/animals/"
    within = page(client, q="qqq", vocabulary="animals", lang="zh")
    assert within.xpath("//p[@class='volume-title']/a/@href") == ["/v/animals/?lang=zh"]
    nothing = client.get("/api/v1/search", {"q": ""}).json()
    assert nothing["facets"] == {"vocabulary": {}, "language": {}, "scheme": {}, "status": {}}

    assert hits(page(client, q="cat", language="fr")) == ["scanner cat"]
    assert hits(page(client, q="cat", vocabulary="animals", status="superseded")) == ["pussy cat"]
    assert hits(page(client, q="貓")) == hits(page(client, q="cat", mode="exact", lang="zh")) == ["猫"]
    assert texts(page(client, q="mamal"), "//p[@class='search-suggestion']/a") == ["mammal"]
    assert texts(page(client, 400, q="cat AND (dog"), "//*[@role='alert']//mark") == ["("]
    assert hits(page(client, q="cat", page="²", mode="odd", scheme="none")) == []

    hidden = page(client, q="lin", mode="prefix")
    assert hits(hidden) == ["wild cat <b>x</b>"] and b"linx" not in html.tostring(hidden)


def test_type_ahead_and_what_is_not_public(animals, client):
    def offered(**query):
        return client.get(reverse("public:suggest"), query).json()["results"]

    assert [each["label"] for each in offered(q="ca")][:2] == ["cat", "CAT scan"]
    (house,) = offered(q="hou", vocabulary="animals")
    assert (house["label"], house["matched"]) == ("cat", [["hou", True], ["se cat", False]])
    assert offered(q="burg") == offered(q="young") == []
    assert not texts(page(client, q="burglr"), "//p[@class='search-suggestion']")
    page(client, 404, q="cat", vocabulary="secrets")

    Vocabulary.objects.filter(token="machines").update(withdrawn=True)
    assert offered(q="scan") == []
    assert "Machines 1" not in texts(page(client, q="cat"), "//aside//a")


def test_the_api(animals):
    def get(status=200, **query):
        response = TestClient(router).get("/search", query_params=query, build_absolute_uri=str)
        assert response.status_code == status
        return response.json()

    found = get(q="house", vocabulary="animals,machines")
    assert (found["count"], found["facets"]["vocabulary"], found["complete"]) == (1, {"animals": 1}, True)
    (result,) = found["results"]
    assert (result["iri"], result["label"], result["vocabulary"]) == (EX + "cat", "cat", "animals")
    assert result["match"] == {"kind": "alternative", "text": "house cat", "lang": "en", "spans": [[0, 5]]}
    assert get(q="cat", lang="fr")["count"] == 1
    assert get(q="dgo", mode="fuzzy")["suggestion"] == "dog"
    assert "linx" not in str(get(q="linx")["results"])
    assert get(400, q="cat OR", mode="boolean")["position"] == 4
    get(404, q="cat", vocabulary="secrets")


def test_the_number_of_queries_does_not_grow_with_the_hits(world, client):
    many = "".join(f':c{n} skos:prefLabel "thing {n}"@en ; skos:broader :top . ' for n in range(40))
    world.published(many + ':top skos:prefLabel "top"@en .')
    world.run_jobs()
    for route, most in (("search", 12), ("suggest", 5)):
        with CaptureQueriesContext(connection) as queries:
            response = client.get(reverse(f"public:{route}"), {"q": "thnig", "mode": "fuzzy"})
        assert response.content.count(b"thing") >= 10 and len(queries) <= most


def test_the_page_says_what_is_wrong(world, client, settings):
    assert texts(page(client, q="cat"), "//h2") == ["No concept was found"]
    animals = world.published()
    assert "not ready" in page(client, 503, q="cat").text_content()
    world.run_jobs()
    world.edit(animals, MACHINES)
    world.publish(animals)
    assert "still being indexed" in page(client, q="cat").text_content()
    settings.ELASTICSEARCH_URL = f"http://127.0.0.1:{free_port()}"
    assert "Elasticsearch) cannot be reached" in page(client, 503, q="cat").text_content()


def test_only_costly_searches_are_rationed(world, client, settings):
    settings.RATE_LIMITS = {"query": (1, 10**9)}
    page(client, q="*at")
    assert "too many" in page(client, 429, q="dog OR *at").text_content()
    assert client.get("/rest/v1/search", {"query": "*at"})["Retry-After"]
    page(client, q="ca*")


def test_empty_parameters_mean_their_defaults(world, animals):
    found = world.client().get("/api/v1/search?q=dog&mode=&vocabulary=&lang=").json()
    assert [result["iri"] for result in found["results"]] == [EX + "dog"]
