"""The index follows the database, and shows the public nothing that the database does not."""

import pytest

from registry.actions import bin as recycling
from registry.actions import editing
from registry.errors import Unavailable
from registry.models import Vocabulary
from search import engine, indexing
from search.audiences import Public, Workspace
from search.finder import Question
from search.models import Checkpoint, Generation
from search.modes import Mode
from tests.search.engines import free_port
from tests.support import EX
from workflows import upkeep
from workflows.models import Job

LYNX = ':cat a skos:Concept ; skos:prefLabel "lynx"@en, "猞猁"@zh ; skos:broader :mammal .'
WOLF = ':dog a skos:Concept ; skos:prefLabel "wolf"@en, "狼"@zh ; skos:broader :mammal .'
REST = {"animal", "mammal", "bird"}


@pytest.fixture(params=["embedded", "elasticsearch"])
def world(request, world, settings):
    url = settings.ELASTICSEARCH_URL = (
        request.getfixturevalue("elasticsearch_url") if request.param != "embedded" else ""
    )
    yield world
    settings.ELASTICSEARCH_URL = url
    for generation in Generation.objects.all():
        engine.backend().drop(generation.name)


def labels(audience):
    """Of everything, having checked that the count holds no more than is shown."""
    answer = audience.finder.search(Question("NOT nothing", Mode.BOOLEAN, facets=True))
    assert answer.count == len(answer.hits) == sum(answer.facets.get("vocabulary", {}).values())
    return {hit.entry.label("en") for hit in answer.hits}


def public():
    return labels(Public())


def working():
    return labels(Workspace(Vocabulary.objects.all()))


def test_each_audience_sees_its_own_forms_at_every_step(world, monkeypatch):
    animals = world.draft()
    world.run_jobs()
    assert (public(), working()) == (set(), REST | {"cat", "dog"})

    with monkeypatch.context() as patch:
        patch.setattr(indexing, "document", lambda *_: pytest.fail("analysed again"))
        world.publish(animals)
        assert Public().is_behind
        world.run_jobs()
    assert public() == REST | {"cat", "dog"}

    world.edit(animals, LYNX + WOLF)
    editing.save(
        world.submitter,
        animals,
        {EX + "fox": [(EX + "fox", p, o) for _s, p, o in world.record(animals, "bird").triples]},
    )
    editing.save(world.submitter, animals, {EX + "fox": None})
    world.run_jobs()
    assert (public(), working()) == (REST | {"cat", "dog"}, REST | {"lynx", "wolf"})

    world.decide(world.submit(animals, [EX + "cat"]))
    world.release(animals, leave_out=True)
    assert public() == REST | {"dog"}, "while the index lags, neither the old form nor the one left out"
    world.run_jobs()
    assert (public(), working()) == (REST | {"lynx", "dog"}, REST | {"lynx", "wolf"})

    Vocabulary.objects.update(withdrawn=True)
    assert public() == set()


def test_a_crash_before_the_checkpoint_leaks_nothing_and_is_mended(world):
    animals = world.published()
    world.run_jobs()
    before = Checkpoint.objects.values("revision", "release").get()
    world.edit(animals, LYNX)
    world.publish(animals)
    world.edit(animals, WOLF)
    world.run_jobs()
    Checkpoint.objects.update(**before)
    assert "wolf" not in public() and "cat" not in public()
    upkeep.keep_house()
    world.run_jobs()
    assert (public(), working()) == (REST | {"lynx", "dog"}, REST | {"lynx", "wolf"})


def test_a_concept_that_is_purged_before_the_index_follows_is_not_counted(world):
    animals = world.draft()
    world.run_jobs()
    editing.save(world.submitter, animals, {EX + "dog": None})
    recycling.purge(world.submitter, animals, [EX + "dog"])
    world.publish(animals)
    world.run_jobs()
    assert public() == working() == REST | {"cat"}


def test_a_rebuild_swaps_in_whole_and_a_lost_index_comes_back(world):
    world.published()
    world.run_jobs()
    old, meanwhile = engine.live_generation(), []
    indexing.rebuild(lambda *_: meanwhile.append(public()))
    assert meanwhile == [public()] == [REST | {"cat", "dog"}]
    assert old.name not in engine.backend().names()

    engine.backend().drop(engine.live_generation().name)
    with pytest.raises(Unavailable, match="not ready"):
        public()
    upkeep.keep_house()
    world.run_jobs()
    assert public() == REST | {"cat", "dog"}


@pytest.mark.parametrize("world", ["elasticsearch"], indirect=True)
def test_publishing_completes_while_elasticsearch_is_down(world, settings):
    animals = world.draft()
    world.run_jobs()
    url, settings.ELASTICSEARCH_URL = settings.ELASTICSEARCH_URL, f"http://127.0.0.1:{free_port()}"
    world.edit(animals, LYNX)
    assert world.publish(animals).number == 1
    with pytest.raises(Unavailable, match="cannot be reached"):
        world.run_jobs()
    with pytest.raises(Unavailable, match="cannot be reached"):
        public()
    upkeep.keep_house()
    assert not Job.objects.filter(status=Job.Status.WAITING)

    settings.ELASTICSEARCH_URL = url
    upkeep.keep_house()
    world.run_jobs()
    assert public() == REST | {"lynx", "dog"}
