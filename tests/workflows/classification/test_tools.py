"""Codes, teams and statistics."""

from datetime import UTC, datetime

from registry.store.snapshot import Snapshot
from tests.support import EX
from tests.workflows.classification.bench import FARMING, Bench, outline
from tests.world import ANIMALS
from workflows import classifying


def codes_of(vocabulary):
    return {
        str(record): record.notation for record in Snapshot.working(vocabulary).concepts() if record.notation
    }


def preview(bench, top, code, branch="", **more):
    url = bench.url("codes") + (f"?iri={EX}{branch}" if branch else "")
    return bench.client.post(url, {f"code {EX}{top}": code, **more})


def test_codes_are_previewed_then_saved_for_the_tree_or_a_branch(world, monkeypatch):
    animals = world.draft(ANIMALS + ':manx a skos:Concept ; skos:prefLabel "manx"@en ; skos:broader :cat .')
    bench = Bench(world, animals)
    page = preview(bench, "animal", "07")
    assert "070201.01" in page.text and not codes_of(animals)
    preview(bench, "animal", "07", save=page.context["coding"].digest)
    expected = {
        "animal": "07",
        "bird": "0701",
        "mammal": "0702",
        "cat": "070201",
        "dog": "070202",
        "manx": "070201.01",
    }
    assert codes_of(animals) == expected

    assert "would both have the code 0701" in preview(bench, "mammal", "0701", "mammal").text
    stale = preview(bench, "mammal", "0702", "mammal").context["coding"].digest
    bench.move("dog", "mammal", "up")
    page = preview(bench, "mammal", "0702", "mammal", save=stale)
    assert "Nothing was saved" in page.text and codes_of(animals) == expected
    monkeypatch.setattr(classifying, "AT_ONCE", 1)
    assert "/jobs/" in preview(bench, "mammal", "0702", "mammal", save=page.context["coding"].digest).url
    world.run_jobs(upkeep=False)
    assert codes_of(animals) == expected | {"dog": "070201", "cat": "070202", "manx": "070202.01"}
    assert animals.changes.first().data["count"] == 3


def test_more_than_99_siblings_get_a_clear_message(world):
    crowd = "".join(
        f':c{n} a skos:Concept ; skos:prefLabel "{n}"@en ; skos:broader :bird .' for n in range(100)
    )
    page = preview(Bench(world, world.draft(ANIMALS + crowd)), "animal", "01")
    assert "“bird” has 100 children" in page.text and "Save these codes" not in page.text
    flat = world.draft(crowd.replace("; skos:broader :bird", ""), "flat")
    assert "100 top categories" in Bench(world, flat).get("codes").text


def test_siblings_can_take_the_order_of_their_codes(world):
    farming = world.draft(FARMING, "farming")
    bench = Bench(world, farming)
    assert "Put in the order of their codes" in bench.get("tree").text
    bench.post("tree-sort")
    world.run_jobs(upkeep=False)
    assert "Put in the order of their codes" not in bench.get("tree").text
    assert outline(farming) == "crops(fruit cereals(rice) weeds)"


def test_a_team_edits_only_its_branch(world):
    animals = world.draft()
    owner, guest = Bench(world, animals), Bench(world, animals, world.outsider)
    assert "No member of a verified" in owner.post("team-new", name="Fur", guests="applicant").text
    assert "Leave yourself out" in owner.post("team-new", name="Fur", guests="submitter").text
    owner.post("team-new", name="Fur", guests="outsider")
    team = animals.teams.get()
    assert guest.get("tree").status_code == 404
    owner.post("branch-give", team=team.pk, iri="mammal")
    assert "“mammal”" in str(world.outsider.notifications.get())
    assert "Take back" in owner.get("teams").text and "Your team edits" in guest.get("tree").text

    nodes = guest.get("tree-list", parent="animal").json()["lists"][EX + "animal"]["nodes"]
    assert [(node["editable"], node["teams"]) for node in nodes] == [(False, []), (True, ["Fur"])]
    guest.add("fox", "inside", "mammal")
    guest.move("dog", "mammal", "up")
    for refused in (
        guest.move("cat", "mammal", "inside", "bird"),
        guest.move("bird", "animal", "inside", "mammal"),
        guest.move("mammal", "animal", "inside", "bird"),
        guest.move("mammal", "animal", "up"),
        guest.add("fish"),
        guest.post("tree-sort"),
        guest.get("codes"),
    ):
        assert "outside the branch" in refused.text
    assert outline(animals) == "animal(bird mammal(dog cat fox))"
    assert guest.post("team-new", name="Mine").status_code == 403

    owner.client.post(owner.url("branch-take-back", animals.assignments.get().pk))
    assert guest.get("tree").status_code == 404
    owner.client.post(owner.url("team-dissolve", team.pk))
    assert not animals.teams.exists()


def bars(page, name):
    return {
        str(bar.label): {s.key: s.value for s in bar.segments if s.value}
        for bar in page.context[name].bars
        if bar.total
    }


def test_statistics_count_by_level_field_state_and_time(world):
    animals = world.published(identifier_pattern="{field}{number:06}")
    animals.changes.update(time=datetime(2020, 1, 15, 12, tzinfo=UTC))
    bench = Bench(world, animals)
    bench.add("soil", "inside", bench.add("farming", letter="N").json()["iri"])
    bench.move("dog", "mammal", "up")
    animals.changes.filter(time__year__gt=2020).update(time=datetime(2020, 4, 15, 12, tzinfo=UTC))

    page = bench.get("statistics")
    assert bars(page, "by_level") == {
        "1": {"incomplete": 1, "published": 1},
        "2": {"incomplete": 1, "published": 2},
        "3": {"incomplete": 1, "published": 1},
    }
    assert bars(page, "by_field") == {"N": {"incomplete": 2}, "animal": {"incomplete": 1, "published": 4}}
    assert bars(page, "by_period") == {
        "2020-01": {"added": 5, "approved": 5},
        "2020-04": {"added": 2, "changed": 1},
    }
    assert bars(bench.get("statistics", field="N", level=2), "by_state") == {"Incomplete": {"incomplete": 1}}
    page = bench.get("statistics", start="2020-02-01")
    assert (page.context["by_level"].total, list(bars(page, "by_period"))) == (2, ["2020-04-15"])
    assert "cannot come before" in bench.get("statistics", start="2020-02-01", end="2019-01-01").text


def test_concepts_in_each_category_count_only_what_the_user_may_read(world):
    animals = world.draft()
    term = ':{} a skos:Concept ; skos:prefLabel "term"@en ; skos:broadMatch {} .'.format
    world.draft(term("t1", ":cat, :dog") + term("t2", ":cat"), "terms")
    world.draft(term("t3", ":bird"), "private", world.outsider)
    bench = Bench(world, animals)

    def rows(**filters):
        return {str(row[0]): row[2:] for row in bench.get("category-use", **filters).context["rows"]}

    assert rows() == {"animal": (0, 2), "bird": (0, 0), "mammal": (0, 2), "cat": (2, 2), "dog": (1, 1)}
    assert list(rows(show="empty")) == ["bird"]
    assert list(rows(show="overloaded", most=1, thesaurus="terms")) == ["cat"]
