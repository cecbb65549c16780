"""The SPARQL endpoint: its protocol, its dataset, and what it refuses or stops."""

import html
import select
import shutil
import socket
from urllib.parse import urlencode

import pytest
from rdflib import Graph

from publishing.sparql import generations, page, stores
from registry.actions import vocabularies
from tests.support import EX
from tests.world import ANIMALS

SHARED = ':shared :says "both" . :shared :has [ :value "same" ] .'
PLANTS = ':oak a skos:Concept ; skos:prefLabel "oak <b>"@en .' + SHARED
COUNT = "SELECT (COUNT(*) AS ?n) { ?c a skos:Concept }"
CROSS = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r"


@pytest.fixture
def site(world):
    world.animals = world.published(ANIMALS + SHARED)
    return world.client()


def rows(response):
    assert response.status_code == 200, response.content
    found = response.json()["results"]["bindings"]
    return sorted(tuple(term["value"] for term in row.values()) for row in found)


def ask(site, query, accept="*/*", **parameters):
    return site.get("/sparql", {"query": query, **parameters}, headers={"Accept": accept})


def test_the_three_ways_of_asking_and_the_result_formats(site):
    form = "application/x-www-form-urlencoded"
    assert rows(ask(site, COUNT)) == [("5",)]
    assert rows(site.post("/sparql", urlencode({"query": COUNT}), form)) == [("5",)]
    chinese = 'SELECT ?c { ?c skos:prefLabel "猫"@zh }'
    assert rows(site.post("/sparql", chinese, "application/sparql-query")) == [(EX + "cat",)]
    table = ask(site, COUNT, "text/csv")
    assert table.text.split() == ["n", "5"]
    assert table["Access-Control-Allow-Origin"] == "*" and table["ETag"] and "Accept" in table["Vary"]
    assert "<boolean>true</boolean>" in ask(site, "ASK { ?s ?p ?o }", "application/sparql-results+xml").text
    described = ask(site, f"DESCRIBE <{EX}bird>", "application/rdf+xml")
    assert len(Graph().parse(data=described.content, format="xml")) == 5
    assert ask(site, COUNT, "text/turtle").status_code == 406
    assert site.post("/sparql", COUNT, "text/plain").status_code == 415
    assert ask(site, [COUNT, COUNT]).status_code == 400
    assert ask(site, COUNT, **{"default-graph-uri": "no iri"}).status_code == 400
    assert "1:" in ask(site, "SELEKT").text


def test_graphs_and_their_union_follow_releases_and_withdrawals(world, site):
    says = f"SELECT ?o {{ <{EX}shared> <{EX}says> ?o }}"
    plants = world.draft(PLANTS, "plants")
    assert rows(ask(site, COUNT)) == [("5",)]
    world.publish(plants)
    graph = stores.graph_of("plants")
    assert rows(ask(site, COUNT)) == [("6",)]
    assert rows(ask(site, says)) == [("both",)]
    assert len(rows(ask(site, f"SELECT ?b {{ ?s <{EX}has> ?b . GRAPH ?g {{ ?b ?p ?o }} }}"))) == 2
    assert rows(ask(site, COUNT, **{"default-graph-uri": graph})) == [("1",)]
    named = "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }"
    assert rows(ask(site, named, **{"named-graph-uri": graph})) == [(graph,)]

    world.upload(plants, ':oak a skos:Concept ; skos:prefLabel "holm oak"@en .')
    world.publish(plants)
    assert rows(ask(site, f"SELECT ?l {{ <{EX}oak> skos:prefLabel ?l }}")) == [("holm oak",)]
    assert rows(ask(site, says)) == [("both",)]
    everything = "SELECT (COUNT(*) AS ?n) { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"
    stepwise = rows(ask(site, everything))
    stores.rebuild()
    assert rows(ask(site, everything)) == stepwise

    vocabularies.withdraw(world.authority, plants, "False")
    assert rows(ask(site, "SELECT ?g { GRAPH ?g {} }")) == [(stores.graph_of("animals"),)]
    assert rows(ask(site, COUNT)) == [("5",)]
    shutil.rmtree(stores.folder())
    vocabularies.withdraw(world.authority, world.animals, "False")
    assert rows(ask(site, COUNT)) == [("0",)]


def test_a_store_that_is_behind_answers_only_while_all_in_it_is_public(world, site, monkeypatch):
    assert rows(ask(site, COUNT)) == [("5",)]
    monkeypatch.setattr(stores, "_request_build", lambda *_: False)
    world.published(PLANTS, "plants")
    earlier = ask(site, COUNT)
    assert rows(earlier) == [("5",)] and earlier["Termhouse-Loading"] == "true"
    vocabularies.withdraw(world.authority, world.animals, "False")
    assert ask(site, COUNT).status_code == 503


def test_a_damaged_store_is_built_again(site):
    assert rows(ask(site, COUNT)) == [("5",)]
    (generations.latest(stores.folder()).store / "CURRENT").write_text("damaged")
    assert ask(site, COUNT).status_code == 503
    assert rows(ask(site, COUNT)) == [("5",)]


def test_service_and_updates_are_refused_before_anything_connects(site):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/"
        for query in (
            f"SELECT * {{ SERVICE <{url}> {{ ?s ?p ?o }} }}",
            f"ASK{{sErViCe#\nSILENT<{url}>{{?s ?p ?o}}}}",
            f"PREFIX : <{url}> ASK {{ ?s ?p ?o FILTER EXISTS {{ SERVICE:x {{ ?a ?b ?c }} }} }}",
            f"PREFIX : <{url}> ASK {{ FILTER(1<2)SERVICE:x#>\n{{ ?s ?p ?o }} }}",
            f"ASK {{ SER\\u0056ICE <{url}> {{ ?s ?p ?o }} }}",
        ):
            assert ask(site, query).status_code == 400, query
        assert "SERVICE is refused" in ask(site, f"ASK {{ SERVICE <{url}> {{}} }}").text
        for refusal in (
            ask(site, f"LOAD <{url}>"),
            site.post("/sparql", {"update": "DROP ALL"}),
            site.post("/sparql", "DROP ALL", "application/sparql-update"),
        ):
            assert refusal.status_code == 400 and "read-only" in refusal.text
        assert rows(ask(site, f"SELECT * FROM <{url}> {{ ?s ?p ?o }}")) == []
        assert not select.select([server], [], [], 0)[0]
    word = 'PREFIX service: <a:SERVICE/> SELECT * { VALUES ?service { "SERVICE <x> {" service:x } } # SERVICE'
    assert rows(ask(site, word)) == [("SERVICE <x> {",), ("a:SERVICE/x",)]


@pytest.mark.parametrize(
    ("variable", "value", "query", "words"),
    [
        ("SECONDS", "1", f"SELECT (COUNT(*) AS ?count) {{ {CROSS} }}", "time limit"),
        ("RESULT_MB", "1", f"SELECT * {{ {CROSS} }}", "result limit"),
        ("MEMORY_MB", "200", f"SELECT * {{ {CROSS} }} ORDER BY ?a", "memory limit"),
    ],
)
def test_a_query_past_a_limit_is_stopped(site, monkeypatch, variable, value, query, words):
    with monkeypatch.context() as patch:
        patch.setenv(f"TERMHOUSE_SPARQL_{variable}", value)
        stopped = ask(site, query)
    assert stopped.status_code == 400 and words in stopped.text
    assert rows(ask(site, COUNT)) == [("5",)]


def test_the_page_its_examples_and_the_rate_limit(world, settings):
    world.published(PLANTS, "plants")
    site, browser = world.client(), "text/html,application/xml;q=0.9,*/*;q=0.8"
    assert "Examples" in site.get("/sparql").text
    assert html.escape("oak <b>") in ask(site, page.example("labels"), browser).text
    for name in list(page.EXAMPLES)[1:]:
        assert ask(site, page.example(name), browser).status_code == 200
    service = site.get("/sparql", headers={"Accept": "text/turtle"})
    assert stores.graph_of("plants") in map(str, Graph().parse(data=service.text).objects())
    settings.RATE_LIMITS = {"query": (1, 10**9)}
    assert ask(site, COUNT).status_code == 200
    refused = ask(site, COUNT)
    assert refused.status_code == 429 and refused["Retry-After"]
