"""Parts of a tree going out and coming in."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from registry import formats
from registry.errors import TermhouseError
from registry.rdf.namespaces import RDFS, SKOS
from registry.rdf.skos import Skos
from tests.support import EX, PROLOGUE
from tests.workflows.classification.bench import FARMING, Bench, named, outline
from workflows.screens.classification import exchange

ALL = ["hierarchy", "links", "mappings"]


def export(bench, format="xml", along=ALL, **fields):
    response = bench.post("part-export", format=format, along=along, **fields)
    return SimpleUploadedFile(response.filename, b"".join(response.streaming_content))


def read(file, folder):
    (folder / file.name).write_bytes(file.read())
    return Skos(formats.read(folder / file.name).graph)


def examine(world, bench, file, along=ALL, **fields):
    assert (
        bench.client.post(bench.url("part-import"), {"file": file, "along": along, **fields}).status_code
        == 302
    )
    world.run_jobs(upkeep=False)
    return bench.vocabulary.excerpts.first()


def confirm(world, bench, excerpt):
    url = bench.url("part-preview", excerpt.pk)
    assert "Import this part" in bench.client.get(url).text
    bench.client.post(url)
    world.run_jobs(upkeep=False)


def test_an_export_holds_the_chosen_levels_and_aspects(world, tmp_path):
    bench = Bench(world, world.draft(FARMING, "farming"))
    part = read(export(bench, first=2, last=3), tmp_path)
    assert part.own == {EX + name for name in ("cereals", "fruit", "weeds", "rice")}
    assert (part.parents, part.top_concepts) == ({EX + "rice": {EX + "cereals"}}, set())
    assert len(list(part.links(SKOS.related, RDFS.seeAlso, SKOS.closeMatch))) == 3

    bare = read(export(bench, along=["mappings"], branch="crops", last=2), tmp_path)
    assert (len(bare.own), bare.parents, list(bare.links(SKOS.related))) == (4, {}, [])
    assert list(bare.links(SKOS.closeMatch)) and bare.labels(EX + "fruit")[0].text == "fruit"
    assert "no category at these levels" in bench.post("part-export", format="xml", first=9).text


@pytest.mark.parametrize("format", formats.FORMATS)
def test_a_branch_goes_to_another_vocabulary_and_back_in_every_format(world, format):
    farming, animals = world.draft(FARMING, "farming"), world.draft()
    source, target = Bench(world, farming), Bench(world, animals)
    summary = examine(world, source, export(source, format, branch="cereals")).summary
    assert (summary["added"], summary["differences"], summary["same"]) == (0, [], 2)

    confirm(
        world, target, examine(world, target, export(source, format, branch="cereals"), parent=EX + "bird")
    )
    assert outline(animals) == "animal(bird(cereals(rice)) mammal(cat dog))"
    assert world.record(animals, "rice").graph.values(EX + "rice", SKOS.inScheme) == [EX + "scheme"]


def test_a_part_updates_what_is_here_and_keeps_what_it_cannot_speak_of(world):
    animals = world.draft()
    bench = Bench(world, animals)
    text = """:dog a skos:Concept ; skos:prefLabel "hound"@en ;
                  skos:exactMatch <http://elsewhere.example/dog> .
              :pug a skos:Concept ; skos:prefLabel "pug"@en ; skos:broader :dog ."""
    excerpt = examine(world, bench, SimpleUploadedFile("dogs.ttl", (PROLOGUE + text).encode()), ALL[:2])
    assert outline(animals) == "animal(bird mammal(cat dog))"
    assert "hound" in bench.client.get(bench.url("part-preview", excerpt.pk)).text
    confirm(world, bench, excerpt)
    assert outline(animals) == "animal(bird mammal(cat hound(pug)))"
    dog = world.record(animals, "dog").graph
    assert (dog.values(EX + "dog", SKOS.related), dog.values(EX + "dog", SKOS.exactMatch)) == (
        [EX + "cat"],
        [],
    )

    late = examine(world, bench, SimpleUploadedFile("dogs.ttl", (PROLOGUE + text).encode()))
    bench.move("dog", "mammal", "up")
    with pytest.raises(TermhouseError, match="changed since the preview"):
        confirm(world, bench, late)


def test_a_branch_of_a_file_comes_in_as_copies(world):
    world.published(FARMING, "farming", world.outsider)
    animals = world.draft()
    world.edit(animals, ':bird a skos:Concept ; skos:prefLabel "bird"@en ; skos:notation "S52" .')
    bench = Bench(world, animals)

    def file():
        return SimpleUploadedFile("farming.ttl", (PROLOGUE + FARMING).encode())

    with pytest.raises(TermhouseError, match="cannot be registered again"):
        examine(world, bench, file())
    with pytest.raises(TermhouseError, match="no category “S9”"):
        examine(world, bench, file(), branch="S9")
    excerpt = examine(world, bench, file(), branch="S52", as_copies="on")
    assert [excerpt.summary[name] for name in ("added", "dropped", "taken_codes")] == [2, 2, 1]
    confirm(world, bench, excerpt)
    assert outline(animals) == "animal(mammal(cat dog)) bird cereals(rice)"
    rice = named(animals, "rice")
    assert rice.iri.endswith("/c2") and rice.graph.values(rice.iri, SKOS.exactMatch) == [EX + "rice"]


def test_a_large_export_is_a_job_whose_file_is_its_users_own(world, monkeypatch):
    monkeypatch.setattr(exchange, "_WRITTEN_AT_ONCE", 1)
    bench = Bench(world, world.draft())
    bench.post("part-export", format="turtle", along=ALL)
    world.run_jobs(upkeep=False)
    url = bench.url("part-download", bench.get("part-export").context["ready"][0].pk)
    assert b"house cat" in b"".join(bench.client.get(url).streaming_content)
    assert world.client(world.authority).get(url).status_code == 404
