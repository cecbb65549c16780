"""A second vocabulary, of another organization, for the animals to be mapped to."""

from django.urls import reverse

from registry.alignment.stored import browsing
from registry.rdf.terms import local_name
from registry.store.snapshot import Snapshot

ZOO = """
:z-animal a skos:Concept ; skos:prefLabel "Animals"@en ; skos:notation "Z" .
:z-mammal a skos:Concept ; skos:prefLabel "Mammals"@en ; skos:broader :z-animal ; skos:notation "Z1" .
:z-cat a skos:Concept ; skos:prefLabel "Felines"@en, "貓"@zh ; skos:broader :z-mammal .
:z-dog a skos:Concept ; skos:prefLabel "Dogs"@en ; skos:broader :z-mammal .
:z-fish a skos:Concept ; skos:prefLabel "Fish <b>"@en ; skos:broader :z-animal .
"""


def url(name, *arguments, **query):
    return reverse(f"workspace:{name}", args=arguments, query=query)


def mapped(vocabulary, released=False):
    snapshot = Snapshot.released(vocabulary) if released else Snapshot.working(vocabulary)
    links = [*browsing.between(snapshot), *browsing.within(snapshot)]
    return {tuple(map(local_name, (link.record.iri, link.relation, link.target))) for link in links}
