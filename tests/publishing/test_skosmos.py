"""The Skosmos REST API, through its own Python client and route by route."""

import json

import pytest
import rdflib
from skosmos_client import SkosmosClient

from registry.models import Vocabulary
from registry.rdf.namespaces import SKOS
from tests.support import EX, shared
from tests.world import ANIMALS

MORE = """
:Species rdfs:subClassOf skos:Concept ; rdfs:label "Species"@en .
:lynx a :Species ; skos:prefLabel "Lynx"@en ; skos:altLabel "catamount"@en, "cat-a-mountain"@en ;
    skos:hiddenLabel "linx"@en ; skos:notation "L1" ; skos:broader :cat ;
    skos:exactMatch <https://example.com/lynx> .
:pets a skos:OrderedCollection ; skos:prefLabel "Pets"@en ; skos:memberList (:dog :cat) .
"""


def publish(world):
    animals = world.published(ANIMALS + MORE, language="en")
    world.edit(animals, ':calf a skos:Concept ; skos:prefLabel "cattle, young"@en ; skos:broader :mammal .')
    world.run_jobs()
    return animals


def names(items):
    return [(each if isinstance(each, str) else each["uri"]).removeprefix(EX) for each in items]


@pytest.fixture
def get(world, client):
    publish(world)

    def get(route, status=200, **query):
        query = {
            name: EX + value if name in ("uri", "parent", "group") else value for name, value in query.items()
        }
        response = client.get(f"/rest/v1/{route}", query)
        assert response.status_code == status, (route, response.text)
        return response.json() if "json" in response["Content-Type"] else response

    return get


def test_the_python_client(live_world, live_server):
    publish(live_world)
    skosmos = SkosmosClient(f"{live_server.url}/rest/v1/")
    assert skosmos.vocabularies("en") == [{"uri": "animals", "id": "animals", "title": "Animals"}]
    vocabulary = skosmos.get_vocabulary("animals")
    assert (vocabulary["languages"], names(vocabulary["conceptschemes"])) == (["en", "zh"], ["scheme"])
    assert names(skosmos.search("cat*", lang="en")) == ["cat", "lynx", "lynx"]
    assert names(skosmos.search("cat*", vocabs=["animals"], unique=True)) == ["cat", "lynx"]
    assert names(skosmos.search("cat*", maxhits=1, offset=1)) == ["lynx"]
    assert names(skosmos.search("*", group=EX + "pets", parent=EX + "mammal")) in (
        ["cat", "dog"],
        ["dog", "cat"],
    )
    assert names(skosmos.search("*", type_=EX + "Species")) == ["lynx"]
    assert names(skosmos.lookup("animals", "House cat")) == ["cat"]
    with pytest.raises(ValueError, match="404 Not Found"):
        skosmos.lookup("animals", "cattle, young")
    assert skosmos.types("en", "animals")[-1] == {
        "uri": EX + "Species",
        "label": "Species",
        "superclass": SKOS.Concept,
    }
    top = {"uri": EX + "animal", "label": "动物", "hasChildren": True, "topConceptOf": EX + "scheme"}
    assert skosmos.top_concepts("animals", "zh") == [top]
    assert skosmos.groups("animals") == [{"uri": EX + "pets", "prefLabel": "Pets", "hasMembers": True}]

    cat = skosmos.get_concept("animals", EX + "cat")
    assert (cat.label(), cat.label("zh")) == ("cat", "猫")
    assert [names(each) for each in (cat.broader(), cat.narrower(), cat.related())] == [
        ["mammal"],
        ["lynx"],
        ["dog"],
    ]
    assert names(cat.broaderTransitive()) == ["cat", "mammal", "animal"]
    assert names(cat.broaderTransitive(limit=2)) == ["cat", "mammal"]
    assert cat.narrowerTransitive()[EX + "cat"]["narrower"] == [EX + "lynx"]


def test_the_other_routes(get):
    for media_type, syntax in (
        ("application/rdf+xml", "xml"),
        ("text/turtle", "turtle"),
        ("application/ld+json", "json-ld"),
    ):
        found = get("data", uri="cat", format=media_type)
        graph = rdflib.Graph().parse(
            data=json.dumps(found) if syntax == "json-ld" else found.text, format=syntax
        )
        assert tuple(map(rdflib.URIRef, (EX + "cat", SKOS.narrower, EX + "lynx"))) in graph
        assert rdflib.Literal("猫", "zh") in graph.objects()
    assert "/v/animals/" in get("animals/data", 302, format="text/turtle")["Location"]

    path = get("animals/hierarchy", uri="cat")["broaderTransitive"]
    assert (names(path[EX + "mammal"]["narrower"]), path[EX + "animal"]["top"]) == (
        ["cat", "dog"],
        EX + "scheme",
    )
    assert [each["hasChildren"] for each in get("animals/children", uri="mammal")["narrower"]] == [
        True,
        False,
    ]
    assert names(get("animals/groupMembers", uri="pets")["members"]) == ["dog", "cat"]
    assert get("animals/index/")["indexLetters"] == list("ABCDHLM")
    assert names(get("animals/index/D", lang="zh")["indexConcepts"]) == ["animal"]
    assert [each["altLabel"] for each in get("animals/index/h")["indexConcepts"]] == ["house cat"]
    statistics = get("animals/vocabularyStatistics")
    assert [statistics[name]["count"] for name in ("concepts", "conceptGroups")] == [6, 1]
    assert [kind["count"] for kind in statistics["subTypes"]] == [1]
    assert [each["labels"] for each in get("animals/labelStatistics")["languages"][0]["properties"]] == [
        6,
        3,
        1,
    ]
    (mapping,) = get("animals/mappings", uri="lynx")["mappings"]
    assert (mapping["type"], mapping["to"]) == (
        ["skos:exactMatch"],
        {"memberSet": [{"uri": "https://example.com/lynx"}]},
    )
    assert len(get("animals/new", limit=4)["changeList"]) == 4

    (found,) = get("animals/search", query="linx", fields="broader hiddenLabel", labellang="zh")["results"]
    assert found["broader"] == [{"uri": EX + "cat", "prefLabel": "cat"}] and "linx" not in str(found)
    assert "linx" not in str(get("label", uri="lynx"))
    assert get("search", query="cat", labellang="zh")["results"][0]["prefLabel"] == "猫"
    for route in ("animals/label", "label", "data", "animals/broader"):
        get(route, 400)
        get(route, 404, uri="calf")
    get("animals/lookup", 404, label="?!")
    get("search", 400, query="cat", maxhits="-1")


def test_every_route_of_the_specification_answers_until_the_vocabulary_is_withdrawn(get):
    paths = json.loads(shared("specs/skosmos-rest-v1.json").read_text())["paths"]
    routes = [path[1:].format(vocid="animals", letter="C") for path in paths]
    query = {"uri": "cat", "query": "cat", "label": "cat", "lang": "en"}
    for route in routes:
        get(route, **query)
    Vocabulary.objects.update(withdrawn=True)
    for route in routes:
        found = get(route, 200 if route in ("vocabularies", "search", "types") else 404, **query)
        assert not isinstance(found, dict) or not any(word in str(found) for word in (EX, "animals"))


def test_xl_labels_are_plain_and_no_concept_is_its_own_child(world, client):
    world.published(
        ':a a skos:Concept ; skos:broader :a ; skosxl:prefLabel [ skosxl:literalForm "ant"@en ] ;'
        ' skos:altLabel "emmet"@en-GB ; skosxl:altLabel [ skosxl:literalForm "emmet"@en-GB ] .'
    )
    query = {"uri": EX + "a", "format": "application/json"}
    concept = client.get("/rest/v1/animals/data", query).json()["graph"][0]
    assert (concept["prefLabel"]["value"], concept["altLabel"]["value"]) == ("ant", "emmet")
    assert client.get("/rest/v1/animals/children", query).json()["narrower"] == []
