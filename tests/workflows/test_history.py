"""History speaks of checks by their titles, and of concepts by their labels."""

from qc import actions as quality
from qc.catalogue import declared
from qc.settings import Settings
from registry.actions import vocabularies
from registry.alignment.stored import mapping
from registry.metathesaurus.actions import projects, sources
from registry.metathesaurus.rules import Rules
from registry.metathesaurus.selection import Selection
from registry.rdf.namespaces import SKOS
from tests.support import EX
from workflows.metathesaurus import rounds
from workflows.screens.versions import changes, fields

HOME = "/workspace/v/home"
PET = ':pet a skos:Concept ; skos:prefLabel "pet"@en ; skos:closeMatch :cat .'


def test_checks_and_mapped_concepts_are_named(world, monkeypatch):
    beasts = world.published(title="Beasts", user=world.outsider)
    home, client = world.draft(PET, "home"), world.client(world.submitter)
    mapping.remove(world.submitter, home, EX + "pet", SKOS.closeMatch, EX + "cat")
    removal = f"{HOME}/history/{home.changes.first().pk}/"
    quality.waive(world.authority, home, "relation-clash", None, "Known")
    page = client.get(f"{HOME}/history/").text
    assert f"Waived all of “{declared('relation-clash').title}”" in page
    assert "Removed the mapping to “cat” (Beasts)" in page
    for address in (removal, f"{HOME}/concept/history/?iri={EX}pet"):
        page = client.get(address).text
        assert "cat (Beasts)" in page and EX + "cat" not in page
    vocabularies.withdraw(world.authority, beasts, "False")
    assert "Beasts" not in client.get(removal).text

    monkeypatch.setattr(changes, "UNDO_LIMIT", 0)
    assert not client.post(f"{removal}undo/").url.endswith("/history/")
    assert home.changes.first().action == "waive"


def test_settings_are_named_as_on_their_forms(world):
    user, animals = world.submitter, world.published()
    project = rounds.begin(user, world.organization, "union", "en", title="Union")

    def latest():
        return dict(fields.described(project.vocabulary.changes.first()))

    quality.configure(world.authority, project.vocabulary, Settings({"relation-clash": "off"}, min_terms=0))
    assert latest() == {
        declared("relation-clash").title: ["Error", "Off"],
        "Fewest terms of a concept": ["", "0"],
    }
    projects.configure(user, project, Rules(exact_matches=False), content={"definitions": "distinct"})
    assert sorted(latest().values()) == [["Optional", "Reviewed, and not repeated"], ["Yes", "No"]]
    source = sources.add(user, project, animals)
    sources.select(user, source, Selection(branches=[EX + "mammal"]))
    assert latest() == {"Only these branches": ["", "mammal"]}
    sources.add(user, project, animals)
    rounds.submit_sources(user, project)
    world.run_jobs(upkeep=False)
    sources.map_properties(user, source, {SKOS.altLabel: SKOS.hiddenLabel})
    assert latest() == {"skos:altLabel": ["Entry term", "Hidden term"]}
