"""Searching unpublished work."""

from django.urls import reverse
from lxml import html

from tests.support import EX


def search(client, **query):
    page = html.fromstring(client.get(reverse("workspace:search"), query).content.decode())
    paths = ("//ol[@class='search-hits']//h3", "//aside[@id='narrow']/section[last()]//a")
    return [[" ".join(each.text_content().split()) for each in page.xpath(path)] for path in paths]


def test_each_role_finds_what_it_may_view(world):
    animals = world.published()
    world.edit(animals, ':kitten a skos:Concept ; skos:prefLabel "young cat"@en ; skos:broader :cat .')
    world.draft(':burglar a skos:Concept ; skos:prefLabel "cat burglar"@en .', "crimes", world.outsider)
    world.run_jobs()
    ours, theirs = ["cat Published", "young cat Incomplete"], ["cat burglar Incomplete"]
    expected = {
        world.submitter: ours,
        world.expert: ours,
        world.outsider: theirs,
        world.authority: ours + theirs,
    }
    for user, hits in expected.items():
        assert sorted(search(world.client(user), q="cat")[0]) == sorted(hits)
        offered = world.client(user).get(reverse("workspace:suggest"), {"q": "cat"}).json()["results"]
        assert len(offered) == len(hits)
    for route in ("workspace:search", "workspace:suggest"):
        assert world.client().get(reverse(route)).status_code == 302
        assert world.client(world.applicant).get(reverse(route)).status_code == 403
        assert world.client(world.outsider).get(reverse(route), {"vocabulary": "animals"}).status_code == 404

    # A review state shows at once, without waiting for the index.
    world.submit(animals)
    client = world.client(world.submitter)
    assert search(client, q="cat")[1] == ["Candidate 1", "Published 1"]
    assert search(client, q="cat", status="candidate") == [["young cat Candidate"], ["Candidate 1"]]
    assert search(client, q="cat", status="retired") == [[], ["Retired 0"]]


def test_the_picker_adds_what_the_index_finds(world):
    def picked(text):
        response = world.client(world.submitter).get(reverse("workspace:pick", args=["animals"]), {"q": text})
        return [result["iri"].removeprefix(EX) for result in response.json()["results"]]

    world.draft()
    assert picked("mam") == ["mammal"]
    world.run_jobs()
    assert picked("动物") == picked("dongwu") == ["animal", "mammal"]
    assert picked("mamal") == ["mammal"]
