"""Reading the tree, and adding, moving and copying in it."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from registry import history
from registry.classification import spots
from registry.rdf.namespaces import DCTERMS, SKOS
from registry.rdf.terms import Literal
from registry.store.snapshot import Snapshot
from tests.support import EX
from tests.workflows.classification.bench import FARMING, Bench, named, outline
from workflows import classifying
from workflows.models import Job

MANY = "".join(f':c{n} a skos:Concept ; skos:prefLabel "item {n}"@en .\n' for n in range(330))


def labels(response, parent=""):
    return [node["label"] for node in response.json()["lists"][parent and EX + parent]["nodes"]]


def touched(vocabulary):
    return {record.iri.removeprefix(EX) for record in history.records_of(vocabulary.changes.first())}


def test_a_move_is_confirmed_touches_one_concept_is_published_and_can_be_undone(world):
    animals = world.published()
    bench = Bench(world, animals)
    asked = bench.move("dog", "mammal", "up", confirmed="").json()
    assert asked["notes"] == ["Under “mammal”, before “cat”.", "Entries that will need review again: 1"]
    assert outline(animals) == "animal(bird mammal(cat dog))"

    bench.move("dog", "mammal", "up")
    assert (outline(animals), touched(animals)) == ("animal(bird mammal(dog cat))", {"dog"})
    made = bench.move("cat", "mammal", "inside", "bird").json()
    assert (outline(animals), touched(animals)) == ("animal(bird(cat) mammal(dog))", {"cat"})
    bench.post("tree-undo", change=made["change"])
    assert outline(animals) == "animal(bird mammal(dog cat))"
    world.publish(animals)
    assert [str(record) for record in Snapshot.released(animals).children(EX + "mammal")] == ["dog", "cat"]


def test_moves_that_cannot_be_are_refused(world):
    animals = world.draft()
    bench = Bench(world, animals)
    for arguments, words in [
        (("animal", "", "inside", "cat"), "makes a cycle"),
        (("mammal", "animal", "inside", "mammal"), "makes a cycle"),
        (("mammal", "animal", "after", "cat"), "makes a cycle"),
        (("dog", "mammal", "inside", "cat"), "related"),
        (("dog", "bird", "top"), "meanwhile"),
        (("dog", "mammal", "down"), "the last already"),
        (("dog", "mammal", "after", "cat"), "stands there already"),
        (("dog", "mammal", "inside", "scheme"), "not a category"),
        (("dog", "mammal", "inside", "no\0where"), "not a category"),
        (("dog", "mammal", "sideways", "bird"), "Pick the category"),
    ]:
        response = bench.move(*arguments)
        assert (response.status_code, words in response.text) == (409, True), arguments
    assert animals.changes.first().action == "import"


def test_links_are_followed_at_either_end_and_top_concepts_kept_right(world):
    farming = world.draft(FARMING, "farming")
    bench = Bench(world, farming)
    bench.move("cereals", "crops", "before", "crops")
    assert outline(farming) == "cereals(rice) crops(fruit weeds)"
    assert world.record(farming, "cereals").graph.values(EX + "cereals", SKOS.topConceptOf) == [EX + "f"]
    bench.move("fruit", "crops", "top")
    bench.move("crops", "", "inside", "rice")
    assert outline(farming) == "cereals(rice(crops(weeds))) fruit"
    assert not world.record(farming, "f").graph.values(EX + "f", SKOS.hasTopConcept)


def test_other_parents_stay_and_stale_ancestors_go(world):
    vocabulary = world.draft(
        "".join(f':{name} a skos:Concept ; skos:prefLabel "{name}"@en .' for name in "abcdxy")
        + ":x skos:broader :a, :b ; skos:broaderTransitive :a, :b ."
        + ":y skos:broader :x ; skos:broaderTransitive :a ."
    )
    bench = Bench(world, vocabulary)
    assert "also stands under" in bench.move("x", "a", "top").text
    bench.move("x", "a", "inside", "c")
    assert outline(vocabulary) == "a b(x(y)) c(x(y)) d"
    links = Snapshot.working(vocabulary).links().filter(relation="skos:broaderTransitive")
    assert list(links.values_list("record__iri", "target")) == [(EX + "x", EX + "b")]
    assert bench.get("tree-path", iri="x", via="c").json()["path"] == [EX + "c", EX + "x"]


def test_an_undo_that_would_make_a_cycle_or_an_orphan_is_refused(world):
    animals = world.draft()
    bench = Bench(world, animals)
    moved = bench.move("mammal", "animal", "top").json()
    bench.move("animal", "", "inside", "mammal")
    added = bench.add("fish").json()
    bench.add("cod", "inside", added["iri"])
    before = outline(animals)
    assert [bench.post("tree-undo", change=made["change"]).status_code for made in (moved, added)] == [
        409,
        409,
    ]
    assert outline(animals) == before


def test_a_cycle_that_arrived_can_be_browsed_and_opened(world):
    ring = "".join(
        f':{a} a skos:Concept ; skos:prefLabel "{a}"@en ; skos:broader :{b} .' for a, b in ("ab", "bc", "ca")
    )
    vocabulary = world.draft(ring)
    bench = Bench(world, vocabulary)
    assert bench.get("tree-path", iri="b").json()["path"] == [EX + name for name in "acb"]
    assert bench.get("statistics").context["by_level"].total == 3
    bench.move("c", "a", "top")
    assert outline(vocabulary) == "c(b(a))"


def test_new_categories_keep_their_order_and_inherit_the_field_letter(world):
    vocabulary = world.register("scheme", identifier_pattern="{field}{number:06}", language="en")
    bench = Bench(world, vocabulary)
    assert "field letter" in bench.add("farming").text
    top = bench.add("farming", letter="n", code="01").json()["iri"]
    soil = bench.add("soil", "inside", top).json()["iri"]
    bench.add("crops", "inside", top)
    bench.add("water", "after", soil)
    assert outline(vocabulary) == "farming(soil water crops)"
    assert named(vocabulary, "water").iri.endswith("/N000004")
    assert "has the code 01 already" in bench.add("again", "inside", top, code="01").text
    assert "Give a label" in bench.add(" ", "inside", top).text


def test_long_lists_come_in_pages_at_a_fixed_number_of_queries(world, monkeypatch):
    bench = Bench(world, world.draft(MANY))
    with CaptureQueriesContext(connection) as queries:
        first = bench.get("tree-list")
    assert len(queries) < 16
    assert labels(first) == [f"item {n}" for n in range(100)]
    assert labels(bench.get("tree-list", iri="c299", side="later")) == [f"item {n}" for n in range(300, 330)]
    assert labels(bench.get("tree-list", iri="c150", side="earlier")) == [f"item {n}" for n in range(50, 150)]
    assert labels(bench.get("tree-path", iri="c200")) == [f"item {n}" for n in range(150, 251)]
    monkeypatch.setattr(spots, "MOST_FIXED", 50)
    assert "alphabetical order" in bench.move("c200", "", "up").text


def test_search_opens_the_tree_at_its_hits(world):
    bench = Bench(world, world.draft())
    found = bench.get("tree-search", q="ouse c", lang="zh")
    assert found.json()["paths"] == [[EX + "animal", EX + "mammal", EX + "cat"]]
    assert labels(found, "mammal") == ["猫"]
    assert bench.get("tree-search", q="zebra").json()["paths"] == []


def test_the_tabs_show_details_children_and_review(world):
    animals = world.draft()
    world.decide(world.submit(animals), "return", ["cat"], reason="Name the <species>")
    bench = Bench(world, animals)
    assert "A small hunter" in bench.get("tree-panel", iri="cat").text
    assert "dog" in bench.get("tree-panel", iri="mammal", tab="children").text
    assert "Name the &lt;species&gt;" in bench.get("tree-panel", iri="cat", tab="review").text
    assert (
        "Review its branch"
        in Bench(world, animals, world.expert).get("tree-panel", iri="dog", tab="review").text
    )


def test_copies_are_new_and_match_their_sources(world):
    farming = world.published(FARMING, "farming", world.outsider)
    world.edit(farming, ':secret a skos:Concept ; skos:prefLabel "secret"@en ; skos:broader :crops .')
    animals = world.draft(identifier_pattern="{field}{number:06}", namespace="https://animals.example/")
    bench = Bench(world, animals)
    fields = {"source": "farming", "iri": "crops", "place": "before", "target": "animal"}
    asked = bench.post("tree-copy", **fields).json()
    assert (asked["branch"][-1], asked["letter"]) == ("4", True)
    bench.post("tree-copy", **fields, letter="N", confirmed="yes")
    assert outline(animals) == "crops(cereals(rice) fruit) animal(bird mammal(cat dog))"

    crops, cereals, fruit = (named(animals, label) for label in ("crops", "cereals", "fruit"))
    assert crops.graph.values(crops.iri, DCTERMS.identifier) == [Literal("N000001")]
    assert crops.graph.values(crops.iri, SKOS.scopeNote) == [Literal("Grow", "en")]
    assert crops.graph.values(crops.iri, SKOS.topConceptOf) == [EX + "scheme"]
    assert cereals.graph.values(cereals.iri, SKOS.related) == [fruit.iri]
    assert any(value == Literal("Grasses grown for grain", "en") for *_, value in cereals.triples)
    theirs = {
        node for triple in fruit.triples for node in triple if str(node).startswith((EX, "http://else"))
    }
    assert (theirs, fruit.notation) == ({EX + "fruit", EX + "scheme"}, "")
    assert (fruit.iri, SKOS.exactMatch, EX + "fruit") in fruit.triples

    bench.post(
        "tree-copy",
        source="farming",
        iri="cereals",
        place="inside",
        target=fruit.iri,
        extent="one",
        confirmed="yes",
    )
    assert "fruit(cereals))" in outline(animals)


def test_a_large_copy_is_a_job_that_may_run_twice(world, monkeypatch):
    monkeypatch.setattr(classifying, "AT_ONCE", 1)
    world.draft(FARMING, "farming")
    animals = world.draft()
    bench = Bench(world, animals)
    assert (
        "job" in bench.post("tree-copy", source="farming", iri="cereals", place="top", confirmed="yes").json()
    )
    world.run_jobs(upkeep=False)
    Job.objects.filter(function__endswith="copy_branch").update(status="waiting")
    world.run_jobs(upkeep=False)
    assert outline(animals) == "animal(bird mammal(cat dog)) cereals(rice)"
    ended = bench.client.get(Job.objects.get(function__endswith="copy_branch").next_url)
    assert ended.url.endswith("c1")


def test_each_role_reaches_only_what_is_theirs(world):
    animals = world.published()
    world.draft(FARMING, "farming", world.outsider)
    reading = (
        "tree",
        "tree-list",
        "tree-path",
        "tree-search",
        "teams",
        "part-export",
        "statistics",
        "category-use",
    )
    changing = ("tree-add", "tree-move", "tree-copy", "tree-undo", "codes", "tree-sort", "part-import")
    stranger, expert, owner = (Bench(world, animals, user) for user in (world.outsider, world.expert, None))
    assert {stranger.get(route).status_code for route in reading} == {404}
    assert {expert.get(route).status_code for route in reading} == {200}
    assert {expert.post(route).status_code for route in (*changing, "team-new", "branch-give")} == {403}
    assert world.client().get(owner.url("tree-list")).status_code == 302
    assert owner.get("tree-list", source="farming").status_code == 404
    assert (
        owner.post("tree-copy", source="farming", iri="crops", place="top", confirmed="yes").status_code
        == 404
    )
