"""Comparing releases, release notes and the feeds."""

import csv
import io
import json

import pytest
from django.urls import reverse
from lxml import etree

from registry.models import Kind, State, Transition, Vocabulary
from registry.rdf.difference import compare
from registry.rdf.skos import Skos
from registry.store.snapshot import Snapshot
from tests.support import EX, shared

FIRST = """
:scheme a skos:ConceptScheme ; skos:prefLabel "Animals"@en .
:animal a skos:Concept ; skos:prefLabel "animal"@en ; skos:narrower :whale, :cat .
:mammal a skos:Concept ; skos:prefLabel "mammal"@en .
:whale a skos:Concept ; skos:prefLabel "whale"@en .
:cat a skos:Concept ; skos:prefLabel "cat"@en ; skos:broader :animal .
:dog a skos:Concept ; skos:prefLabel "dog"@en, "狗"@zh ; skos:note [ rdf:value "loyal" ] .
:dodo a skos:Concept ; skos:prefLabel "dodo"@en .
"""
SECOND = """
:scheme a skos:ConceptScheme ; skos:prefLabel "All animals"@en .
:animal a skos:Concept ; skos:prefLabel "animal"@en ; skos:narrower :cat .
:mammal a skos:Concept ; skos:prefLabel "mammal"@en ; skos:narrower :whale .
:whale a skos:Concept ; skos:prefLabel "whale"@en .
:cat a skos:Concept ; skos:prefLabel "cat"@en ; skos:hiddenLabel "kat"@en ;
    skosxl:hiddenLabel [ skosxl:literalForm "katt"@en ] .
:dog a skos:Concept ; skos:prefLabel "hound"@en, "狗"@zh ; skos:note [ rdf:value "loyal" ] .
:fish a skos:Concept ; skos:prefLabel "=<b>fish</b>"@en .
"""
COMPARE = "/v/animals/compare/"
ATOM = {"a": "http://www.w3.org/2005/Atom"}


@pytest.fixture
def animals(world):
    vocabulary = world.published(FIRST)
    world.upload(vocabulary, SECOND)
    world.publish(vocabulary)
    return vocabulary


def sections(response):
    return {
        s["name"]: [entry.iri.removeprefix(EX) for entry in s["entries"]]
        for s in response.context["sections"]
    }


def test_the_page_sorts_changes_by_kind(animals, client, django_assert_max_num_queries):
    with django_assert_max_num_queries(16):
        response = client.get(COMPARE)
    assert sections(response) == {
        "added": ["fish"],
        "deprecated": ["dodo"],
        "relabelled": ["dog"],
        "moved": ["whale"],
        "changed": ["animal", "cat", "mammal"],
        "others": ["scheme"],
    }
    assert "=&lt;b&gt;fish" in response.text
    assert "kat" not in response.text
    assert "loyal" not in response.text
    assert sections(client.get(COMPARE, {"from": 2, "to": 1, "show": "removed"})) == {"removed": ["fish"]}
    in_chinese = client.get(COMPARE, {"lang": "zh"}).text
    assert all(
        text in in_chinese for text in ("狗", "/v/animals/hierarchy?lang=zh", "?from=1&amp;to=2&amp;lang=en")
    )
    for page in ("/v/animals/", "/v/animals/recent"):
        assert "to=2&amp;lang=zh" in client.get(page, {"lang": "zh"}).text


def test_the_files_agree_with_the_command_and_keep_text_as_text(animals, client):
    found = json.loads(client.get(COMPARE, {"format": "json"}).getvalue())
    expected = compare(*(Skos(Snapshot.released(animals, number).graph()) for number in (1, 2))).as_json()
    assert found == {"vocabulary": "animals", "from": 1, "to": 2, **expected}
    rows = list(
        csv.reader(io.StringIO(client.get(COMPARE, {"format": "csv"}).getvalue().decode("utf-8-sig")))
    )
    assert ["Relabelled", EX + "dog", "hound", "Preferred label", "en", "dog", ""] in rows
    assert ["Moved", EX + "whale", "whale", "Above", "", "animal", "mammal"] in rows
    assert rows[1][2] == "'=<b>fish</b>"


def test_any_two_releases_and_nothing_unreleased(world, animals, client):
    world.upload(animals, SECOND.replace("hound", "dog"))
    world.publish(animals)
    world.edit(animals, ':dog a skos:Concept ; skos:prefLabel "secret"@en .')
    assert sections(client.get(COMPARE)) == {"relabelled": ["dog"]}
    across = client.get(COMPARE, {"from": 1})
    assert not any("dog" in names for names in sections(across).values())
    assert "secret" not in across.text
    for query in ({"to": 4}, {"from": 0}, {"to": "x"}, {"show": "x"}, {"format": "x"}):
        assert client.get(COMPARE, query).status_code == 404


def test_only_public_vocabularies_are_compared_or_fed(world, client):
    vocabulary = world.published(FIRST)
    world.draft(":x a skos:Concept .", "draft")
    assert "only one release" in client.get(COMPARE).text
    Vocabulary.objects.filter(pk=vocabulary.pk).update(withdrawn=True)
    for token in ("animals", "draft"):
        for route in ("public:compare", "public:vocabulary-feed"):
            assert client.get(reverse(route, args=[token])).status_code == 404
    assert b"<entry>" not in client.get(reverse("public:feed")).content


def test_notes_start_from_the_difference_and_reach_the_feeds(world, client):
    vocabulary = world.published(FIRST)
    world.upload(vocabulary, SECOND)
    world.decide(world.submit(vocabulary))
    world.run_jobs(upkeep=False)
    world.edit(vocabulary, ':draft a skos:Concept ; skos:prefLabel "unreviewed"@en .')
    screen = world.client(world.authority).get(reverse("workspace:publish", args=["animals"]))
    notes = screen.context["form"].initial["notes"]
    assert notes.split("\n\n")[:4] == [
        "Added (1): =<b>fish</b>.",
        "No longer in use (1): dodo.",
        "Relabelled (1): dog → hound.",
        "Moved (1): whale.",
    ]
    world.release(vocabulary, notes=notes + "\x0b", leave_out=True)
    for address in (reverse("public:feed"), reverse("public:vocabulary-feed", args=["animals"])):
        feed = etree.fromstring(client.get(address).content)
        assert feed.xpath("a:entry/a:title/text()", namespaces=ATOM) == [
            "Animals, release 2",
            "Animals, release 1",
        ]
        summary = feed.xpath("a:entry/a:summary/text()", namespaces=ATOM)[0]
        assert "=&lt;b&gt;fish" in summary
        assert "compare/?from=1&amp;to=2" in summary


@pytest.mark.slow
def test_a_new_edition_of_physh(world, client):
    vocabulary = world.published(shared("corpus/real/physh-2.6.0.ttl"), "physh")
    first = Snapshot.released(vocabulary, 1)
    statements = list(first.graph())

    def dumps():
        return {
            dump.format: dump.file.read()
            for dump in vocabulary.releases.get(number=1).dumps.all()
            if dump.file
        }

    before = dumps()
    summary = world.upload(vocabulary, shared("corpus/real/physh-2.7.0.ttl")).summary
    assert [summary[name]["count"] for name in ("added", "changed", "removed", "retiring")] == [40, 45, 0, 0]
    world.publish(vocabulary)
    submitted = Transition.objects.filter(
        change__submission=vocabulary.submissions.latest("pk").pk, after=State.CANDIDATE
    )
    waiting = set(submitted.filter(record__kind=Kind.CONCEPT).values_list("record__iri", flat=True))

    found = json.loads(client.get("/v/physh/compare/", {"format": "json"}).getvalue())
    assert (len(found["added"]), found["removed"]) == (40, [])
    assert waiting == {*found["added"], *(change["concept"] for change in found["changed"])}
    assert before and dumps() == before
    assert list(first.graph()) == statements

    revision = Snapshot.working(vocabulary).revision
    assert not world.upload(vocabulary, shared("corpus/real/physh-2.7.0.ttl")).summary["differs"]
    assert Snapshot.working(vocabulary).revision == revision
