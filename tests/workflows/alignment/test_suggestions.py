import pytest

from registry.alignment.models import Suggestion
from registry.alignment.outline import Outline
from registry.alignment.stored import reach, suggesting
from registry.errors import Conflict
from registry.rdf.namespaces import SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import local_name
from registry.store.snapshot import Snapshot
from tests.support import EX
from tests.workflows.alignment.zoo import mapped, url


def suggest(world):
    client = world.client(world.submitter)
    client.post(url("suggestions-start", "animals"), {"other": "zoo", "threshold": "0.78"})
    world.run_jobs(upkeep=False)
    return {
        local_name(s.source): s for s, *_ends in client.get(url("suggestions", "animals")).context["rows"]
    }


def test_what_is_decided_is_not_proposed_again(world, animals, zoo):
    found = suggest(world)
    assert {name: local_name(s.target) for name, s in found.items()} == {
        name: f"z-{name}" for name in ("animal", "mammal", "cat", "dog")
    }
    assert "“猫” and “貓” are the same name." in found["cat"].reason
    suggesting.accept(world.submitter, animals, [found["cat"].pk], SKOS.closeMatch)
    suggesting.reject(world.submitter, animals, found["dog"].pk)
    with pytest.raises(Conflict):
        suggesting.accept(world.submitter, animals, [found["dog"].pk])
    assert mapped(animals) == {("cat", "closeMatch", "z-cat")}
    assert set(suggest(world)) == {"animal", "mammal"}
    for name in ("cat", "dog"):
        suggesting.reopen(world.submitter, animals, found[name].pk)
    assert not mapped(animals)
    assert len(suggest(world)) == Suggestion.objects.count() == 4


def test_accepting_all_above_a_score(world, animals, zoo):
    found = suggest(world)
    least = found["mammal"].score
    world.client(world.submitter).post(url("suggestions-accept", "animals"), {"least": least})
    world.run_jobs(upkeep=False)
    accepted = {name for name, suggestion in found.items() if suggestion.score >= least}
    assert {source for source, _relation, _target in mapped(animals)} == accepted
    assert 0 < len(accepted) < len(found)


def test_suggestions_are_as_private_as_their_target(world, animals, zoo):
    assert suggest(world)
    type(zoo).objects.filter(pk=zoo.pk).update(withdrawn=True)
    assert not suggest(world)


def test_a_stored_vocabulary_has_the_outline_of_its_file(world):
    vocabulary = world.draft("""
        :a a skos:Concept ; skos:prefLabel "a"@en ; skos:altLabel "b"@zh ; skos:narrower :b, :c .
        :b a skos:Concept ; skosxl:prefLabel [ skosxl:literalForm "b"@en ] ; skos:notation "1" .
        :c a skos:Concept ; skos:prefLabel "c"@en ; owl:deprecated true .""")
    snapshot = Snapshot.working(vocabulary)
    stored, read = reach.outline_of(snapshot), Outline.of(Skos(snapshot.graph()))
    assert (stored.names, stored.parents, stored.codes[EX + "b"]) == (read.names, read.parents, "1")
