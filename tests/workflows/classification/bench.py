"""Works the tree editor's routes as its script does."""

from django.urls import reverse

from registry.classification.hierarchy import Hierarchy
from registry.store.snapshot import Snapshot
from tests.support import EX

FARMING = """
:f a skos:ConceptScheme ; skos:prefLabel "Farming"@en ; skos:hasTopConcept :crops .
:motto rdfs:subPropertyOf skos:scopeNote .
:crops a skos:Concept ; skos:prefLabel "crops"@en, "作物"@zh ; skos:notation "S5" ; skos:inScheme :f ;
    skos:narrower :cereals, :fruit, :weeds ; dcterms:identifier "old-1" ; :motto "Grow"@en .
:cereals a skos:Concept ; skos:prefLabel "cereals"@en ; skos:notation "S52" ; skos:related :fruit ;
    skos:definition [ rdf:value "Grasses grown for grain"@en ] ; skos:inScheme :f .
:fruit a skos:Concept ; skosxl:prefLabel :fruit-label ; skos:notation "S51" ; skos:inScheme :f ;
    skos:closeMatch <http://elsewhere.example/fruit> .
:fruit-label a skosxl:Label ; skosxl:literalForm "fruit"@en .
:rice a skos:Concept ; skos:prefLabel "rice"@en ; skos:broader :cereals ;
    rdfs:seeAlso :fruit ; skos:inScheme :f .
:weeds a skos:Concept ; skos:prefLabel "weeds"@en ; owl:deprecated true ; skos:inScheme :f .
"""


def outline(vocabulary):
    """Such as `animal(bird mammal(cat dog))`."""
    snapshot = Snapshot.working(vocabulary)
    tree = Hierarchy.of(snapshot)
    records = snapshot.find(tree.homes)

    def draw(iris):
        return " ".join(
            records[iri].label("en") + (f"({draw(tree.children[iri])})" if iri in tree.children else "")
            for iri in iris
        )

    return draw(tree.tops)


def named(vocabulary, label):
    return next(record for record in Snapshot.working(vocabulary).concepts() if record.label("en") == label)


class Bench:
    """Values of the parameters that name a category are completed with `EX`."""

    def __init__(self, world, vocabulary, user=None):
        self.client, self.vocabulary = world.client(user or world.submitter), vocabulary

    def url(self, route, *arguments):
        return reverse(f"workspace:{route}", args=[self.vocabulary.token, *arguments])

    def _full(self, fields):
        naming = ("iri", "origin", "target", "parent", "via", "branch")
        return {k: EX + v if k in naming and v and ":" not in v else v for k, v in fields.items()}

    def get(self, route, **fields):
        return self.client.get(self.url(route), self._full(fields))

    def post(self, route, **fields):
        return self.client.post(self.url(route), self._full(fields), headers={"x-requested-with": "fetch"})

    def move(self, iri, origin, place, target="", confirmed="yes"):
        return self.post("tree-move", iri=iri, origin=origin, place=place, target=target, confirmed=confirmed)

    def add(self, label, place="top", target="", **fields):
        return self.post("tree-add", place=place, target=target, **{"label-en": label}, **fields)
