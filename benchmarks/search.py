"""How often search finds a label, with and without a typo: `python -m benchmarks.search`."""

import random
import tempfile
from pathlib import Path

from registry import formats
from registry.rdf.descriptions import split
from registry.rdf.skos import Skos
from search.backends.embedded import EmbeddedBackend
from search.entries import Entry, document, read_entry
from search.fields import Kind
from search.finder import Finder, Question
from search.modes import Mode
from search.query import All

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"
SAMPLES = 400


def read(name: str) -> list[Entry]:
    skos = Skos(formats.read(CORPUS / name).graph)
    concepts = (each for each in split(skos) if each[0] in skos.own)
    return [read_entry(n, "0", iri, triples, skos.schema) for n, (iri, triples) in enumerate(concepts)]


def build(folder: str, entries: list[Entry]) -> Finder:
    index = EmbeddedBackend(Path(folder)).create("benchmark")
    index.update(document(entry, ()) for entry in entries)
    return Finder(index, All(), lambda records: {record: entries[record] for record in records})


def with_typo(text: str, chance: random.Random) -> str:
    """One character dropped, added, changed, or swapped with the next."""
    place = chance.randrange(len(text) - 1)
    letter = chance.choice("abcdefghijklmnopqrstuvwxyz" if text.isascii() else text)
    first, second = text[place : place + 2]
    middle = chance.choice([second, letter + first + second, letter + second, second + first])
    return text[:place] + middle + text[place + 2 :]


def sample(entries: list[Entry]) -> list[tuple[int, str]]:
    chance = random.Random(2)
    records = chance.sample(range(len(entries)), SAMPLES)
    labels = (
        (record, [t for t in entries[record].texts(Kind.PREFERRED) if len(t) > 1]) for record in records
    )
    return [(record, chance.choice(texts)) for record, texts in labels if texts]


def quality(name: str) -> None:
    print(name)
    entries, chance = read(name), random.Random(3)
    labels = sample(entries)
    with tempfile.TemporaryDirectory() as folder:
        finder = build(folder, entries)
        for mode in (Mode.AUTO, Mode.FUZZY):
            first = found = 0
            for record, label in labels:
                hits = finder.search(Question(label, mode, limit=5)).hits
                first += bool(hits) and label in hits[0].entry.texts(Kind.PREFERRED)
                hits = finder.search(Question(with_typo(label, chance), mode, limit=5)).hits
                found += any(hit.entry.record == record for hit in hits)
            print(
                f"  {mode}: exact preferred label first {first / len(labels):.1%}; "
                f"in the top five with one typo {found / len(labels):.1%}"
            )


def main() -> None:
    for name in ("real/stw-9.ttl", "real/unesco-thesaurus.nt.gz"):
        quality(name)


if __name__ == "__main__":
    main()
