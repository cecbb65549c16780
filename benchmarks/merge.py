"""Time to extract and merge 100,000 and 1,000,000 generated terms. Each size runs in a process of its own."""

import argparse
import random
import resource
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

from registry.metathesaurus import automatic
from registry.metathesaurus.records import Origin, SourceConcept
from registry.metathesaurus.rules import Rules
from registry.rdf.graph import Graph, building
from registry.rdf.namespaces import RDF, SKOS
from registry.rdf.skos import Skos
from registry.rdf.terms import Literal, Triple

SOURCES = 40
TERMS_OF_A_MEANING = 13
SYLLABLES = [first + second for first in "bcdfgklmnprstv" for second in ("a", "e", "i", "o", "u", "an", "or")]


def name(number: int) -> str:
    """Two words from a stock of 40,000, different for each number."""
    scattered = number * 1_000_003 % 40_000**2
    words = (
        SYLLABLES[word % 98] + SYLLABLES[word // 98 % 98] + SYLLABLES[word // 98**2] + "n"
        for word in divmod(scattered, 40_000)
    )
    return " ".join(words)


def source(rank: int, terms: int, meanings: int) -> Iterator[Triple]:
    """Overlaps the other sources, and differs from them in case, number and the choice among synonyms."""
    chance = random.Random(rank)
    base = f"https://example.org/{rank}/"
    chosen = chance.sample(range(meanings), terms // 4)
    for place, meaning in enumerate(chosen):
        iri = f"{base}{meaning}"
        usual, *synonyms = (name(meaning * 4 + offset) for offset in range(4))
        chance.shuffle(synonyms)
        if chance.random() < 0.15:
            usual, synonyms[0] = synonyms[0], usual
        if chance.random() < 0.1:
            synonyms[1] = "".join(chance.choices("ABCDEFGHKLMNPRST", k=3))
        chinese = "".join(
            chr(0x4E00 + meaning * step % size) for step, size in ((1, 997), (7, 991), (3, 983))
        )
        yield iri, RDF.type, SKOS.Concept
        yield iri, SKOS.prefLabel, Literal(usual.capitalize() + "s" if rank % 3 == 0 else usual, "en")
        yield iri, SKOS.prefLabel, Literal(chinese, "zh")
        yield from ((iri, SKOS.altLabel, Literal(synonym, "en")) for synonym in synonyms[:2])
        if place:
            yield iri, SKOS.broader, f"{base}{chosen[(place - 1) // 8]}"


def measure(terms: int) -> float:
    concepts: list[SourceConcept] = []
    extracting = 0.0
    for rank in range(SOURCES):
        with building():
            skos = Skos(Graph(source(rank, terms // SOURCES, terms // TERMS_OF_A_MEANING)))
        start = time.process_time()
        concepts += automatic.extract_whole(skos, rank)[0]
        extracting += time.process_time() - start
    origins = [Origin(f"https://example.org/{rank}/", str(rank)) for rank in range(SOURCES)]
    start = time.process_time()
    merged, grouping = automatic.merge(concepts, origins, Rules(), "https://example.org/merged/")
    merging = time.process_time() - start
    mixed = sum(len({member.iri.rpartition("/")[2] for member in each.members}) > 1 for each in merged)
    print(
        f"{sum(len(each.terms) for each in merged):>10,} terms: "
        f"extract {extracting:.1f} s, merge {merging:.1f} s, "
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024:,} MB; {len(merged):,} concepts, "
        f"{len(grouping.doubts):,} doubts, {mixed} wrong groups",
        flush=True,
    )
    return extracting + merging


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--terms", type=int, default=100_000, help="the smaller size")
    small = parser.parse_args().terms
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        seconds = list(pool.map(measure, (small, small * 10)))
    print(f"ten times the terms take {seconds[1] / seconds[0]:.1f} times as long (target: at most 12)")


if __name__ == "__main__":
    main()
