"""What a release says of itself."""


def test_labels_are_counted_in_the_released_forms_alone(world):
    vocabulary = world.published()
    assert vocabulary.releases.get().statistics["languages"] == {"en": [5, 1, 0], "zh": [5, 0, 0]}
    world.edit(vocabulary, ':bird a skos:Concept ; skos:prefLabel "Vogel"@de ; skos:broader :animal .')
    world.edit(vocabulary, ':bird a skos:Concept ; skos:prefLabel "oiseau"@fr ; skos:broader :animal .')
    world.decide(world.submit(vocabulary))
    world.edit(vocabulary, ':fish a skos:Concept ; skos:prefLabel "pesce"@it ; skos:broader :animal .')
    languages = world.release(vocabulary, leave_out=True).statistics["languages"]
    assert languages == {"en": [4, 1, 0], "fr": [1, 0, 0], "zh": [4, 0, 0]}
