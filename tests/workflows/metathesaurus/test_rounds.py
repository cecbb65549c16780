"""The three levels of a metathesaurus, their gates, and later rounds."""

import pytest
from django.core.exceptions import PermissionDenied

from qc import actions as quality
from qc.settings import Settings
from registry.actions import vocabularies
from registry.errors import Cancelled, Conflict, Refused
from registry.metathesaurus.actions import parts, projects, sources, synonyms
from registry.metathesaurus.merged import Definition
from registry.metathesaurus.models import Part, Verdict
from registry.metathesaurus.rules import Rules
from registry.metathesaurus.store import merging
from registry.rdf.namespaces import DCTERMS, SKOS
from registry.rdf.skos import Skos
from termhouse.demo import metathesaurus as demo
from tests.merging import FARMING, NATURE
from tests.support import EX
from workflows.metathesaurus import gates, rounds
from workflows.screens.metathesaurus import inbox


def found(project):
    return sorted(project.defects.filter(level=project.level).values_list("name", flat=True))


def test_the_gates_of_the_sources_and_of_the_term_base(picked, world):
    m, project = picked, picked.project
    again = sources.add(m.lead, project, m.farming)
    quality.configure(world.authority, project.vocabulary, Settings(severities={"repeated-source": "error"}))
    assert (m.do(rounds.submit_sources), found(project)) == ("select", ["repeated-source"])
    sources.remove(m.lead, again)
    assert m.do(rounds.submit_sources) == "map"

    assert (m.do(rounds.submit_mapping), found(project)) == ("review", ["unmapped-property"])
    with pytest.raises(PermissionDenied):
        rounds.review_source(m.lead, m.source("farming"), Verdict.PASS, Verdict.PASS)
    with pytest.raises(Refused, match="what has to be redone"):
        rounds.review_source(m.expert, m.source("farming"), Verdict.PASS, Verdict.REDO)
    rounds.review_source(m.expert, m.source("farming"), Verdict.PASS, Verdict.REDO, "Map the trade names.")
    with pytest.raises(Conflict):
        rounds.review_source(world.second_expert, m.source("farming"), Verdict.PASS, Verdict.PASS)
    rounds.review_source(m.expert, m.source("nature"), Verdict.PASS, Verdict.PASS)
    assert m.run() == "map" and not project.terms.exists()

    sources.map_properties(m.lead, m.source("farming"), {EX + "trade": SKOS.broader})
    assert (m.pass_sources(), found(project)) == ("map", ["incomplete-extraction"])
    blocker = gates.entry(gates.blockers(project, 2).get())
    assert "Toadstools" in str(blocker) and not project.concepts.exists()
    quality.waive(world.authority, project.vocabulary, blocker.check, blocker.finding, "Not a real parent.")
    assert m.do(rounds.submit_mapping) == "curate"


def test_the_last_gate_needs_every_part_passed_and_no_error(grouped, world):
    m, project = grouped, grouped.project
    with pytest.raises(Refused, match=r"Synonym group \(6\)"):
        rounds.finish(m.lead, project)
    projects.configure(m.lead, project, translation_language="zh", content={"max_terms": 4})
    with pytest.raises(Refused, match="Merge again"):
        rounds.finish(m.lead, project)
    m.do(rounds.merge_again)
    assert found(project) == ["abnormal-translation", "abnormal-translation"]
    parts.choose_preferred(m.lead, m.concept("f-maize"), "Popcorn", "en")
    quality.configure(
        world.authority, project.vocabulary, Settings(severities={"abnormal-preferred-term": "error"})
    )
    m.pass_concepts()
    assert m.do(rounds.finish) == "curate"
    assert gates.blockers(project, 3).get().concepts.get() == m.concept("f-maize")
    assert not project.vocabulary.records.exists()


def test_decisions_and_identifiers_survive_a_new_release(grouped, world):
    m, lead = grouped, grouped.lead
    bird = synonyms.split(lead, m.concept("f-crane"), [m.member("n-crane").pk])
    maize = m.concept("f-maize")
    popcorn = synonyms.move_terms(lead, maize, [maize.terms.get(text="Popcorn").pk], None)
    parts.choose_preferred(lead, maize, "Corn", "en")
    parts.define(lead, maize, Definition("A cereal.", "en", "A dictionary"))
    synonyms.decide(lead, m.project.doubts.get(apart=False), together=False)
    m.do(rounds.run_checks)
    assert found(m.project) == ["abnormal-preferred-term", "split-synonyms"]
    m.pass_concepts()
    before = dict(m.project.concepts.values_list("identifier", "label"))

    changed = FARMING.replace('"Popcorn"@en', '"Popcorn"@en, "Indian corn"@en').replace('"Crane"', '"Cranes"')
    m.new_release(m.farming, changed + ':f-bird a skos:Concept ; skos:prefLabel "Bird"@en .')
    assert dict(m.project.concepts.values_list("identifier", "label")) == before | {
        m.concept("f-crane").identifier: "Cranes"
    }
    assert m.concept("n-crane") == bird != m.concept("f-crane")
    assert m.concept("f-bird") == m.concept("n-bird")
    assert [term.text for term in popcorn.terms.all()] == ["Popcorn"]
    assert m.concept("f-maize").definition("en") == "A cereal."
    assert not m.project.doubts.filter(apart=False).exists()
    states = {name: m.concept(name).synonyms_state for name in ("f-maize", "n-bird", "f-crop")}
    assert states == {"f-maize": "changed", "n-bird": "changed", "f-crop": "approved"}

    m.do(rounds.reopen)
    sources.add(lead, m.project, world.published(':x a skos:Concept ; skos:prefLabel "Cranes"@en .', "third"))
    m.group()
    assert m.concept("x").member_count == 1 and m.concept("x").doubts().filter(apart=False).count() == 2


def test_a_published_identifier_leads_to_the_concept_that_it_was_merged_into(grouped):
    m = grouped
    fungi, mushroom, birds = m.concept("f-fungi"), m.concept("n-mushroom"), m.concept("n-bird")
    skos = Skos(m.publish().graph())
    assert len(skos.own) == 6
    assert skos.parents[m.concept("f-maize").iri] == {m.concept("f-crop").iri}

    m.new_release(m.nature, NATURE.replace("; skos:broader :n-bird", "").replace(":n-bird", ":n-fowl"))
    synonyms.decide(m.lead, m.project.doubts.get(apart=False), together=True)
    release = m.publish()
    assert release.get(mushroom.iri).state == "superseded"
    assert release.get(mushroom.iri).graph.values(mushroom.iri, DCTERMS.isReplacedBy) == [fungi.iri]
    assert release.get(birds.iri).state == "retired"


def test_new_rules_and_ranks_change_only_what_nobody_decided(grouped):
    m = grouped
    mushroom = m.concept("n-mushroom")
    parts.submit(m.lead, m.project, m.project.concepts.filter(label="Crops"), [Part.SYNONYMS, Part.PREFERRED])
    projects.configure(m.lead, m.project, Rules(preferred_terms=False, entry_terms="merge"))
    sources.rank(m.lead, m.source("nature"), 1)
    m.do(rounds.merge_again)
    assert m.concept("f-crane") != m.concept("n-crane")
    assert m.concept("f-fungi") == m.concept("n-mushroom") == mushroom
    assert (m.concept("f-crop").label, m.concept("f-crop").member_count) == ("Crops", 2)
    assert m.concept("f-maize").label == "Corn"

    m.do(rounds.reopen)
    sources.remove(m.lead, m.source("farming"))
    sources.add(
        m.lead, m.project, m.world.published(':x a skos:Concept ; skos:prefLabel "Ash"@en .', "third")
    )
    m.group()
    assert (m.concept("n-crop").label, m.concept("n-crop").preferred_state) == ("crop", "changed")
    assert m.project.concepts.filter(active=True).count() == 6


def test_an_interrupted_merge_is_finished_by_the_next(picked, monkeypatch):
    def stop(*arguments):
        raise Cancelled

    with monkeypatch.context() as patch:
        patch.setattr(merging, "_queue", stop)
        with pytest.raises(Cancelled):
            picked.group()
    with pytest.raises(Conflict):
        parts.submit(picked.lead, picked.project, picked.project.concepts.all(), list(Part))
    assert [item.detail for item in inbox.items(picked.lead)] == ["A job stopped before it had finished."]
    picked.do(rounds.reopen)
    picked.group()
    labels = picked.project.concepts.order_by("identifier").values_list("label", flat=True)
    assert list(labels) == ["Crane", "Crops", "Fungi", "Maize", "Birds", "Mushroom"]


def test_parts_have_their_own_state_tasks_and_review(grouped, world):
    m, project = grouped, grouped.project
    maize = project.concepts.filter(label="Maize")
    parts.submit(m.lead, project, maize, [Part.SYNONYMS, Part.PREFERRED])
    task = projects.assign(m.lead, project, maize, Part.PREFERRED, world.second_expert)
    assert task.is_review and task.waiting().count() == 1
    assert parts.review(m.expert, project, maize, list(Part), passed=True) == 1
    parts.review(world.second_expert, project, maize, list(Part), passed=False, feedback="Corn is commoner.")
    assert [state for _part, state in maize.get().states] == ["approved", "returned", "open", "open", "open"]
    with pytest.raises(Refused, match="neither curate nor review"):
        projects.assign(m.lead, project, maize, Part.PREFERRED, world.outsider)


def test_the_demo_stops_in_the_middle(world):
    published = [world.published(FARMING, "farming"), world.published(NATURE, "nature")]
    project = demo.install(world.submitter, world.expert, published)
    assert project.step == "curate"
    assert set(project.concepts.values_list("synonyms_state", flat=True)) == {"open", "approved"}


def test_the_content_of_the_sources_is_checked_at_the_first_two_gates(picked, world):
    m, project = picked, picked.project
    content = {"min_terms": 2, "max_terms": 4, "definitions": "sourced"}
    projects.configure(m.lead, project, translation_language="zh", classification=m.nature, content=content)
    odd = """
        :a a skos:Concept ; skos:prefLabel "Ash"@en, "Ash"@zh ; skos:definition "A tree."@en .
        :b a skos:Concept ; skos:prefLabel "Beech"@en ; skos:definition "A tree."@en ;
            skos:broadMatch :n-crop, :n-corn .
    """
    sources.add(m.lead, project, world.published(odd, "trees"))
    quality.configure(world.authority, project.vocabulary, Settings(severities={"concept-size": "error"}))
    assert m.do(rounds.submit_sources) == "map"
    expected = ["abnormal-classification", "abnormal-definition", "abnormal-translation"]
    assert sorted(project.defects.filter(level=1).values_list("name", flat=True)) == expected

    sources.map_properties(m.lead, m.source("farming"), {EX + "trade": SKOS.altLabel})
    projects.configure(m.lead, project, content=content | {"max_terms": 3})
    assert (m.pass_sources(), found(project)) == ("map", [*expected, "concept-size"])
    lead, address = world.client(m.lead), f"/workspace/metathesauri/{project.pk}/findings/"
    assert "<bdi>Maize (Farming)</bdi> · It has too many terms" in lead.get(address, {"gate": 2}).text
    lead.post(address, {"defect": gates.blockers(project, 2).get().pk, "reason": "All are in use"})
    assert "A waiver has been asked for" in str(world.authority.notifications.first())

    m.do(rounds.reopen)
    assert (m.do(rounds.submit_sources), gates.blockers(project, 1).count()) == ("select", 1)
    quality.grant(world.authority, project.vocabulary.waivers.get())
    assert m.group().project.step == "curate"


def test_nothing_unpublished_or_withdrawn_comes_in_through_a_source(grouped, world):
    m = grouped
    world.edit(m.nature, ':n-fox a skos:Concept ; skos:prefLabel "Fuchs"@de .')
    page = world.client(m.lead).get(
        f"/workspace/metathesauri/{m.project.pk}/sources/{m.source('nature').pk}/"
    )
    assert [tag for tag, _name in page.context["selection"].fields["languages"].choices] == ["en", "zh"]
    m.pass_concepts()
    vocabularies.withdraw(world.authority, m.nature, "Not theirs to publish")
    with pytest.raises(Refused, match="Nature has been withdrawn"):
        rounds.finish(m.lead, m.project)
