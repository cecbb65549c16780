"""IRIs, content negotiation, the catalogue and sitemaps, and the headers of public responses."""

import json

import pytest
import rdflib
from lxml import etree, html

from publishing.pages import properties, sitemaps
from publishing.pages.urls import urlpatterns
from registry.models import Vocabulary
from registry.rdf.captions import CAPTIONS
from registry.rdf.namespaces import TH
from tests.support import EX
from tests.world import ANIMALS

CAT = f"iri={EX}cat"
OF_A_RELEASE = [
    *("", f"concept?{CAT}", "hierarchy", "hierarchy/step", "index", "notations", "collections", "recent"),
    *(f"neighbourhood.svg?{CAT}", "download/turtle", f"download/json?{CAT}", "download/csv"),
]
OF_ANIMALS = [
    *(f"/v/animals/{release}{end}" for release in ("", "releases/1/") for end in OF_A_RELEASE),
    *("/v/animals/sitemap.xml", f"/resolve?{CAT}", "/id/animals/"),
]
OF_THE_SITE = [
    *("/", "/vocabularies/", "/ns/", "/catalogue", "/schemas/vocabulary.xsd"),
    *("/sitemap.xml", "/sitemap-site.xml", "/robots.txt"),
]


def rdf(response):
    return rdflib.Graph().parse(data=response.getvalue(), format=response["Content-Type"].split(";")[0])


def test_every_route_is_open_cacheable_and_sets_no_cookie(world):
    world.published()
    client, routes = world.client(), set()
    for url in OF_ANIMALS + OF_THE_SITE:
        response = client.get(url)
        routes.add(response.resolver_match.route)
        assert (response.status_code, response["Access-Control-Allow-Origin"]) == (200, "*"), url
        assert not response.cookies
        assert response.getvalue()
        again = client.get(url, headers={"If-None-Match": response["ETag"]})
        assert (again.status_code, again["Access-Control-Allow-Origin"]) == (304, "*"), url
        assert "Accept-Language" in again["Vary"]
    assert {str(route.pattern) for route in urlpatterns} <= routes
    assert client.options("/resolve")["Access-Control-Allow-Methods"] == "GET, HEAD, OPTIONS"
    assert client.post("/v/animals/").status_code == 405


@pytest.mark.parametrize("state", ["draft", "withdrawn"])
def test_nobody_sees_what_is_not_public(world, state):
    if state == "draft":
        world.draft()
    else:
        world.published()
        Vocabulary.objects.update(withdrawn=True)
    for client in (world.client(), world.client(world.authority)):
        assert {client.get(url).status_code for url in OF_ANIMALS} == {404}
        assert not any("animals" in client.get(url).text.lower() for url in OF_THE_SITE)


def test_resolve_follows_accept(world):
    world.published()
    client = world.client()
    for accept, expected in [
        ("*/*", "text/html"),
        ("text/html,application/xml;q=0.9,*/*;q=0.8", "text/html"),
        ("text/turtle;charset=utf-8", "text/turtle"),
        ("text/html;q=0.2, application/rdf+xml", "application/rdf+xml"),
        ("*/*, application/n-triples", "application/n-triples"),
        ('application/ld+json;profile="x"', "application/ld+json"),
    ]:
        response = client.get(f"/resolve?{CAT}", headers={"Accept": accept})
        assert response["Content-Type"].split(";")[0] == expected
        assert "Accept" in response["Vary"].split(", ")
        if expected != "text/html":
            assert set(rdf(response).subjects()) == {rdflib.URIRef(EX + "cat")}
            assert len(rdf(response)) == 7
    assert client.get(f"/resolve?{CAT}", headers={"Accept": "image/png"}).status_code == 406
    page = html.fromstring(client.get(f"/resolve?{CAT}").text)
    assert (
        json.loads(page.xpath("//script[@type='application/ld+json']")[0].text)["@graph"][0]["@id"]
        == EX + "cat"
    )
    assert len(page.xpath("//link[@rel='alternate']")) == 6
    assert len(rdf(client.get("/v/animals/", headers={"Accept": "text/turtle"}))) == 31


def test_iris_under_our_own_address_dereference(world, settings):
    middleware = "publishing.pages.linked_data.own_addresses"
    settings.MIDDLEWARE = list(dict.fromkeys([*settings.MIDDLEWARE, middleware]))
    paths = {"/id/own/c1": "/id/own/c1", "/id/own/a%20b": "/id/own/a%20b", "/id/own/猫": "/id/own/%E7%8C%AB"}
    paths["/terms/c2"] = "/terms/c2"
    world.published("".join(f"<{settings.BASE_URL}{path}> a skos:Concept ." for path in paths), "own")
    for path, sent in paths.items():
        response = world.client().get(sent, headers={"Accept": "text/turtle"})
        assert set(map(str, rdf(response).subjects())) == {settings.BASE_URL + path}
    assert world.client().get("/id/own/c2").status_code == 404
    assert world.client().get("/terms/c3", follow=True).status_code == 404


def test_a_collection_that_has_gone_resolves_to_its_last_form(world):
    concept = ":cat a skos:Concept ."
    vocabulary = world.published(concept + ':pets a skos:Collection ; skos:prefLabel "Pets"@en .')
    world.upload(vocabulary, concept + ":dog a skos:Concept .")
    world.publish(vocabulary)
    assert "It is not the latest" in world.client().get("/resolve", {"iri": EX + "pets"}).text


def test_the_catalogue_and_sitemaps_lead_to_everything(world, settings, monkeypatch):
    monkeypatch.setattr(sitemaps, "CONCEPTS_A_SITEMAP", 2)
    world.published()
    client = world.client()
    files = list(rdf(client.get("/catalogue")).objects(None, rdflib.DCAT.downloadURL))
    assert [client.get(url.removeprefix(settings.BASE_URL)).status_code for url in files] == [200] * 6

    def listed(url):
        found = etree.fromstring(client.get(url).content).xpath("//*[local-name()='loc']/text()")
        return [address.removeprefix(settings.BASE_URL) for address in found]

    pages = [page for sitemap in listed("/sitemap.xml") for page in listed(sitemap)]
    assert {"/", "/guide/", "/v/animals/", f"/v/animals/concept?{CAT}"} <= set(pages)
    assert len({page for page in pages if "concept?" in page}) == 5


def test_the_registry_defines_its_own_properties(world):
    assert {iri for iri in CAPTIONS if iri.startswith(TH.base)} <= {
        entry.iri for entry in properties.PROPERTIES
    }
    graph = rdf(world.client().get("/ns/", headers={"Accept": "text/turtle"}))
    assert (rdflib.URIRef(TH.phonetic), rdflib.RDFS.subPropertyOf, rdflib.SKOS.note) in graph
    assert "Misspelling of" in world.client().get("/resolve", {"iri": TH.misspellingOf}).text


def test_programs_may_add_or_drop_a_final_slash_and_get_failures_as_text(world):
    world.published('<http://example.org/a%20b> a skos:Concept ; skos:prefLabel "spaced"@en .' + ANIMALS)
    client = world.client()
    assert "spaced" in client.get("/resolve?iri=http://example.org/a%20b").text
    for path in ("/resolve", "/v/animals", "/api/v1/vocabularies", "/rest/v1/animals", "/reconcile/animals"):
        bare, slashed = (client.get(f"{path}{end}?{CAT}") for end in ("", "/"))
        assert (bare.status_code, slashed.status_code) == (200, 200), path
    assert client.get("/rest/v1/").url == "/api/v1/docs"
    missing = client.get("/resolve?iri=urn:nothing", headers={"Accept": "text/turtle"})
    assert (missing.status_code, missing.text) == (404, "Nothing is published at this address.\n")
