"""Search quality and speed: `python -m benchmarks.search [quality gtaa large many]`."""

import argparse
import random
import resource
import sqlite3
import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import accumulate
from pathlib import Path

from registry import formats
from registry.rdf.descriptions import split
from registry.rdf.skos import Skos
from registry.text import fold
from search.backends.embedded import EmbeddedBackend
from search.entries import Entry, Term, document, read_entry
from search.fields import Kind
from search.finder import Finder, Question
from search.modes import Mode
from search.query import Among
from termhouse import startup

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"
SAMPLES = 400


def read(name: str) -> list[Entry]:
    skos = Skos(formats.read(CORPUS / name).graph)
    concepts = (each for each in split(skos) if each[0] in skos.own)
    return [read_entry(n, "0", iri, triples, skos.schema) for n, (iri, triples) in enumerate(concepts)]


class Generator:
    """Concepts of 13 terms, in English and Chinese, whose words are as unevenly common as real ones."""

    def __init__(self, vocabularies: int) -> None:
        self.vocabularies = vocabularies
        chance = random.Random(1)
        parts = [
            a + b + c for a in [*"bcdfghlmnprstv", "st", "pr", ""] for b in "aeiou" for c in [*"nrls", "", ""]
        ]
        self.words = ["".join(chance.choices(parts, k=chance.randint(2, 4))) for _ in range(300_000)]
        self.characters = [chr(code) for code in chance.sample(range(0x4E00, 0x9FA5), 4000)]
        self.shares = list(accumulate(1 / (rank + 10) for rank in range(len(self.words))))
        self.character_shares = self.shares[:4000]

    def __call__(self, record: int) -> Entry:
        chance = random.Random(record)
        terms = []
        for n in range(13):
            kind = Kind.PREFERRED if n < 2 else Kind.ALTERNATIVE
            if n % 3:
                words = chance.choices(self.words, cum_weights=self.shares, k=chance.randint(1, 4))
                terms.append(Term(kind, " ".join(words), "en"))
            else:
                signs = chance.choices(
                    self.characters, cum_weights=self.character_shares, k=chance.randint(2, 7)
                )
                terms.append(Term(kind, "".join(signs), "zh"))
        return Entry(
            record, str(record % self.vocabularies), f"http://example.org/{record}", terms, ["urn:scheme"]
        )


def build(folder: str, count: int, entry: Callable[[int], Entry], vocabularies: int = 1) -> Finder:
    index = EmbeddedBackend(Path(folder)).create("benchmark")
    started, memory = time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    index.update(document(entry(record), ["all"]) for record in range(count))
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - memory
    size = sum(path.stat().st_size for path in Path(folder).rglob("*"))
    print(
        f"  indexed {count:,} concepts in {time.process_time() - started:.1f} s of CPU; "
        f"peak memory rose by {memory / 1024:.0f} MB; {size / 1e6:.0f} MB on disk"
    )
    scope = Among("vocabulary", tuple(map(str, range(vocabularies))))
    return Finder(index, scope, lambda records: {record: entry(record) for record in records})


def with_typo(text: str, chance: random.Random) -> str:
    """One character dropped, added, changed, or swapped with the next."""
    place = chance.randrange(len(text) - 1)
    letter = chance.choice("abcdefghijklmnopqrstuvwxyz" if text.isascii() else text)
    first, second = text[place : place + 2]
    middle = chance.choice([second, letter + first + second, letter + second, second + first])
    return text[:place] + middle + text[place + 2 :]


def sample(count: int, entry: Callable[[int], Entry]) -> list[tuple[int, str]]:
    chance = random.Random(2)
    records = chance.sample(range(count), SAMPLES)
    labels = ((record, [t for t in entry(record).texts(Kind.PREFERRED) if len(t) > 1]) for record in records)
    return [(record, chance.choice(texts)) for record, texts in labels if texts]


def quality(name: str) -> None:
    print(name)
    entries, chance = read(name), random.Random(3)
    labels = sample(len(entries), entries.__getitem__)
    with tempfile.TemporaryDirectory() as folder:
        finder = build(folder, len(entries), entries.__getitem__)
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


def speed(finder: Finder, labels: Iterable[tuple[int, str]]) -> None:
    """In CPU time, so that other work on the machine does not count. Full searches include their facets."""
    chance = random.Random(4)
    times = defaultdict(list)
    for _record, label in labels:
        word, typo = chance.choice(label.split()), with_typo(label, chance)
        plain = [piece for piece in fold(label).split() if piece.isalnum()] or ["a"]
        questions = {
            "type-ahead": Question(label[: chance.randint(1, 8)], limit=10),
            "whole label": Question(label, facets=True),
            "one word": Question(word if word.isascii() else word[: chance.randint(1, 3)], facets=True),
            "typo, default mode": Question(typo, facets=True),
            "typo, fuzzy mode": Question(typo, Mode.FUZZY, facets=True),
            "the same, no facets": Question(typo, Mode.FUZZY),
            "boolean": Question(f"({plain[0]} OR {plain[-1][:4]}*) NOT the", Mode.BOOLEAN, facets=True),
        }
        for name, question in questions.items():
            started = time.process_time()
            (finder.complete if name == "type-ahead" else finder.search)(question)
            times[name].append((time.process_time() - started) * 1000)
    report(times)


def report(times: dict[str, list[float]]) -> None:
    for name, each in times.items():
        slow = statistics.quantiles(each, n=20)[-1]
        print(f"  {name:20} median {statistics.median(each):5.1f} ms, 95th percentile {slow:5.1f} ms")


def pages(token: str) -> None:
    """Whole requests, on a vocabulary that is published in the registry at TERMHOUSE_HOME."""
    startup.prepare()
    from django.test import Client

    from registry.models import Vocabulary
    from registry.store.snapshot import Snapshot
    from search import indexing

    indexing.catch_up()
    concepts = Snapshot.released(Vocabulary.objects.public().get(token=token)).concepts()
    chance, client, times = random.Random(5), Client(SERVER_NAME="localhost"), defaultdict(list)
    ids = list(concepts.values_list("pk", flat=True))
    labels = [record.label() for record in concepts.filter(pk__in=chance.sample(ids, min(len(ids), 100)))]
    for label in (label for label in labels if len(label) > 1):
        typo = with_typo(label, chance)
        for name, path, query in (
            ("type-ahead", "/search/suggest", {"q": label[: chance.randint(1, 8)]}),
            ("page, one word", "/search/", {"q": chance.choice(label.split())}),
            ("page, typo", "/search/", {"q": typo}),
            ("page, fuzzy mode", "/search/", {"q": typo, "mode": "fuzzy"}),
        ):
            started = time.process_time()
            assert client.get(path, query | {"vocabulary": token}).status_code in (200, 400)
            times[name].append((time.process_time() - started) * 1000)
    report(times)


def trigram_peer(entries: list[Entry]) -> None:
    database, started = sqlite3.connect(":memory:"), time.process_time()
    database.execute("CREATE VIRTUAL TABLE terms USING fts5(text, tokenize=trigram)")
    database.executemany("INSERT INTO terms VALUES (?)", ((fold(t.text),) for e in entries for t in e.terms))
    print(f"  SQLite's trigram index, which finds no typos, takes {time.process_time() - started:.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["quality", "gtaa", "large", "many"])
    parser.add_argument("--concepts", type=int, default=600_000, help="how many concepts to generate")
    parser.add_argument("--pages", metavar="TOKEN", help="instead, time requests on a published vocabulary")
    arguments = parser.parse_args()
    if arguments.pages:
        pages(arguments.pages)
        return
    for part in arguments.parts:
        with tempfile.TemporaryDirectory() as folder:
            if part == "quality":
                quality("real/stw-9.ttl")
                quality("real/unesco-thesaurus.nt.gz")
            elif part == "gtaa":
                print("paper/gtaa.ttl.gz")
                entries = read("paper/gtaa.ttl.gz")
                speed(
                    build(folder, len(entries), entries.__getitem__),
                    sample(len(entries), entries.__getitem__),
                )
                trigram_peer(entries)
            else:
                vocabularies = 1000 if part == "many" else 1
                print(f"Generated, {vocabularies:,} vocabularies (indexing includes the generating)")
                entry = Generator(vocabularies)
                speed(
                    build(folder, arguments.concepts, entry, vocabularies), sample(arguments.concepts, entry)
                )


if __name__ == "__main__":
    main()
