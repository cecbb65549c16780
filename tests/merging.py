"""Two small sources, and a metathesaurus of them that tests take through the real flow."""

from registry.metathesaurus.actions import parts, sources
from registry.metathesaurus.models import Member, Part, Verdict
from tests.support import EX
from workflows.metathesaurus import rounds

FARMING = """
:farming a skos:ConceptScheme ; skos:prefLabel "Farming"@en .
:f-crop a skos:Concept ; skos:prefLabel "Crops"@en, "作物"@zh ; skos:topConceptOf :farming .
:f-maize a skos:Concept ; skos:prefLabel "Maize"@en, "玉米"@zh ; skos:altLabel "Corn"@en, "Popcorn"@en ;
    skos:broader :f-crop ; skos:definition "A tall cereal."@en .
:f-crane a skos:Concept ; skos:prefLabel "Crane"@en ; skos:scopeNote "The machine."@en .
:f-fungi a skos:Concept ; skos:prefLabel "Fungi"@en ; skos:altLabel "Mushrooms"@en ; :trade "Toadstools"@en .
"""
NATURE = """
:nature a skos:ConceptScheme ; skos:prefLabel "Nature"@en .
:n-crop a skos:Concept ; skos:prefLabel "crop"@en ; skos:topConceptOf :nature .
:n-corn a skos:Concept ; skos:prefLabel "Corn"@en ; skos:altLabel "Maize"@en ; skos:broader :n-crop ;
    skos:definition "A grass from Mexico."@en .
:n-bird a skos:Concept ; skos:prefLabel "Birds"@en, "鸟类"@zh .
:n-crane a skos:Concept ; skos:prefLabel "Cranes"@en, "鹤"@zh ; skos:broader :n-bird .
:n-mushroom a skos:Concept ; skos:prefLabel "Mushroom"@en .
"""


class Merging:
    """Starts with both sources picked."""

    def __init__(self, world):
        self.world, self.lead, self.expert = world, world.submitter, world.expert
        self.farming = world.published(FARMING, "farming", subject="Agriculture")
        self.nature = world.published(NATURE, "nature", subject="Biology")
        self.project = rounds.begin(self.lead, world.organization, "union", "en", title="Union")
        for vocabulary in (self.farming, self.nature):
            sources.add(self.lead, self.project, vocabulary)

    def do(self, step):
        step(self.lead, self.project)
        return self.run()

    def run(self):
        self.world.run_jobs(upkeep=False)
        self.project.refresh_from_db()
        return self.project.step

    def source(self, token):
        return self.project.ranked_sources().get(vocabulary__token=token)

    def pass_sources(self):
        self.do(rounds.submit_mapping)
        for source in rounds.unreviewed(self.project):
            rounds.review_source(self.expert, source, Verdict.PASS, Verdict.PASS)
        return self.run()

    def group(self):
        self.do(rounds.submit_sources)
        assert self.pass_sources() == "curate"
        return self

    def new_release(self, vocabulary, text):
        self.world.upload(vocabulary, text)
        self.world.publish(vocabulary)
        self.do(rounds.reopen)
        source = self.source(vocabulary.token)
        sources.select(self.lead, source, source.selected, vocabulary.release_number)
        self.group()

    def member(self, name):
        return Member.objects.get(iri=EX + name)

    def concept(self, name):
        return self.member(name).concept

    def pass_concepts(self):
        parts.submit(self.lead, self.project, self.project.concepts.all(), list(Part))
        parts.review(self.expert, self.project, self.project.concepts.all(), list(Part), passed=True)

    def publish(self):
        self.pass_concepts()
        assert self.do(rounds.finish) == "done"
        self.world.decide(self.project.vocabulary.submissions.first())
        return self.world.release(self.project.vocabulary).snapshot
