"""The graph checks against plain reference versions, and on hierarchies of any depth."""

import itertools
import random

import pytest
from rapidfuzz.distance import Levenshtein

from qc import engine
from qc.similar import near_pairs
from qc.survey import Survey
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, SKOS
from registry.rdf.skos import Skos

RELATIONS = ["broader"] * 5 + ["narrower", "narrower", "related", "related", "related", "broaderTransitive"]
RELATIONS += ["narrowerTransitive", "broadMatch", "narrowMatch", "relatedMatch", "exactMatch", "exactMatch"]


def closure(pairs):
    found = set(pairs)
    while more := {(a, d) for a, b in found for c, d in pairs if b == c} - found:
        found |= more
    return found


def both_ways(pairs):
    return pairs | {(b, a) for a, b in pairs}


def reference(nodes, links):
    def stated(*names, inverse=()):
        return {(a, b) for a, n, b in links if n in names} | {(b, a) for a, n, b in links if n in inverse}

    def unordered(pairs):
        return {frozenset(pair) for pair in pairs if pair[0] != pair[1]}

    parents = stated("broader", inverse=["narrower"])
    transitive = stated("broaderTransitive", inverse=["narrowerTransitive"])
    above = closure(parents | transitive | stated("broadMatch", inverse=["narrowMatch"]))
    joined = closure(both_ways(stated(*RELATIONS)))
    clusters = sorted(
        {frozenset(b for a, b in joined if a == n) for n, _b in joined}, key=lambda c: (-len(c), min(c))
    )
    kin = both_ways({(a, b) for a, b in itertools.permutations(nodes, 2) for c in nodes
                     if {(a, c), (b, c)} <= parents or {(c, a), (c, b)} <= parents})  # fmt: skip
    return {
        "hierarchy-cycle": {
            frozenset(b for a, b in above if a == n and (b, a) in above) for n, m in above if n == m
        },
        "relation-clash": unordered(stated("related", "relatedMatch") & both_ways(above)),
        "mapping-clash": unordered(
            stated("broadMatch", "narrowMatch", "relatedMatch") & closure(both_ways(stated("exactMatch")))
        ),
        "orphan-concept": {frozenset([n]) for n in nodes if (n, n) not in joined},
        "disconnected-cluster": set(clusters[1:]),
        "valueless-association": unordered(stated("related") & kin),
        "solely-transitive": unordered(transitive - closure(parents)),
        "redundant-hierarchy": {
            pair for pair in parents if pair[0] != pair[1] and pair in closure(parents - {pair})
        },
    }


def report_of(nodes, links, names=None):
    triples = [(n, RDF.type, SKOS.Concept) for n in nodes] + [(a, SKOS.base + n, b) for a, n, b in links]
    return engine.run(Survey(Skos(Graph(triples))), names)


def test_graph_checks_agree_with_reference_versions():
    exercised = set()
    for seed in range(250):
        chance = random.Random(seed)
        nodes = [f"urn:n:{n}" for n in range(chance.randint(2, 14))]
        links = {
            (chance.choice(nodes), chance.choice(RELATIONS), chance.choice(nodes)) for _ in range(seed % 25)
        }
        if seed % 2:  # Half have no loops of parents, which would otherwise swallow most other cases.
            links = {
                (max(a, b), "broader", min(a, b)) if n in ("broader", "narrower") else (a, n, b)
                for a, n, b in links
            }
        expected = reference(nodes, links)
        for name, result in report_of(nodes, links, expected).results.items():
            width = 2 if name in ("valueless-association", "redundant-hierarchy") else None
            kind = tuple if name == "redundant-hierarchy" else frozenset
            found = [kind(finding.resources[:width]) for finding in result.findings]
            assert (set(found), len(found)) == (expected[name], len(expected[name])), (seed, name)
            exercised.update([name] if found else [])
    assert exercised == set(expected)


@pytest.mark.parametrize("closed", [False, True])
def test_a_hierarchy_five_thousand_levels_deep(closed):
    nodes = [f"urn:n:{n:04}" for n in range(5000)]
    links = [(child, "broader", parent) for parent, child in itertools.pairwise(nodes)]
    links += [(node, "related", nodes[0]) for node in nodes[2:]]
    links += (
        [(nodes[0], "broader", nodes[-1])] if closed else [(node, "broader", nodes[0]) for node in nodes[2:]]
    )
    results = report_of(nodes, links).results
    assert len(results["relation-clash"].findings) == 4998
    assert len(results["redundant-hierarchy"].findings) == (0 if closed else 4998)
    assert [len(cycle.resources) for cycle in results["hierarchy-cycle"].findings] == [5000] * closed
    assert all(len(cycle.text()) < 300 for cycle in results["hierarchy-cycle"].findings)


@pytest.mark.parametrize("threshold", [0.7, 0.8, 0.9])
def test_near_labels_are_those_that_comparing_all_pairs_finds(threshold):
    chance = random.Random(1)
    texts = {"".join(chance.choices("abcdefg ", k=chance.randint(3, 24))) for _ in range(80)}
    for text in sorted(texts) * 2:
        place = chance.randrange(len(text))
        texts.add(text[:place] + chance.choice(["", "x", "xy"]) + text[place + chance.randint(0, 1) :])
    pairs = itertools.combinations(sorted(texts), 2)
    expected = [pair for pair in pairs if Levenshtein.normalized_similarity(*pair) >= threshold - 1e-9]
    assert len(expected) > 50
    assert sorted(near_pairs(texts, threshold)) == expected
