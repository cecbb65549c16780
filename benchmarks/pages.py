"""Public pages: how long each takes, and how many a running site serves in a second.

python -m benchmarks.pages TOKEN [--load PORT] [--vocabularies N]

TOKEN is a published vocabulary in TERMHOUSE_HOME. `--load` sends 16 clients for a minute to `termhouse serve`
on that loopback port. `--vocabularies` times the list with so many more, in a transaction that is undone.
"""

import argparse
import random
import statistics
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

from termhouse import startup

SAMPLE, CLIENTS = 200, 16


def addresses(token: str) -> dict[str, list[str]]:
    """Pages from all over the vocabulary, the same in every run."""
    from publishing.pages.paging import bookmark
    from publishing.pages.place import Place, query_string
    from registry.store.snapshot import BROADER, NARROWER

    place, chance = Place.at(token), random.Random(1)
    snapshot = place.snapshot
    concepts = chance.choices(list(snapshot.concepts().values_list("iri", flat=True)), k=SAMPLE)
    tops = chance.choices(list(snapshot.roots().values_list("sort_key", "pk")), k=SAMPLE)
    parents = {
        *snapshot.links().filter(relation=BROADER).values_list("target", flat=True),
        *snapshot.links().filter(relation=NARROWER).values_list("record__iri", flat=True),
    }
    words = [record.label(place.language) for record in snapshot.find(concepts).values()]
    return {
        "concept page": [place.href(iri) for iri in concepts],
        "concept as Turtle": ["/resolve" + query_string(iri=iri, format="turtle") for iri in concepts],
        "tree step": [
            place.url("tree-step", iri=iri) for iri in chance.choices(sorted(parents) or concepts, k=SAMPLE)
        ],
        "top concepts, any page": [
            place.url("tree-step", start=bookmark((bytes(key), pk))) for key, pk in tops
        ],
        "concept in its place": [place.url("hierarchy", iri=iri) for iri in concepts],
        "index page": [place.url("index", **{"from": word}) for word in words],
        "vocabulary page": [place.home] * 40,
    }


def time_pages(name: str, urls: list[str]) -> None:
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    client, elapsed, used = Client(headers={"host": "localhost"}), [], []
    client.get(urls[0])
    with CaptureQueriesContext(connection) as queries:
        client.get(urls[-1])
    count = len(queries)
    for url in urls:
        clock, processor = time.perf_counter(), time.process_time()
        status = client.get(url).status_code
        elapsed.append(1000 * (time.perf_counter() - clock))
        used.append(1000 * (time.process_time() - processor))
        if status != 200:
            raise SystemExit(f"{url} answered {status}")
    figures = [statistics.median(used), *(statistics.quantiles(times, n=20)[-1] for times in (used, elapsed))]
    print(f"{name:<28}{count:>8}" + "".join(f"{figure:>14.1f}" for figure in figures))


def time_list(token: str, count: int) -> None:
    from django.db import transaction

    from publishing.pages.place import Place

    release = Place.at(token).release
    vocabulary = release.vocabulary
    with transaction.atomic():
        for n in range(count):
            vocabulary.pk, vocabulary.token, vocabulary.title = (
                None,
                f"copy-{n}",
                f"Vocabulary {n * 7919 % count}",
            )
            vocabulary.save()
            release.pk, release.vocabulary = None, vocabulary
            release.save()
        time_pages(f"list of {count:,}", [f"/vocabularies/?page={n % 20 + 1}" for n in range(40)])
        time_pages("the same, filtered", [f"/vocabularies/?filter=vocabulary+{n}" for n in range(40)])
        transaction.set_rollback(True)


def load(port: int, urls: list[str], seconds: float) -> None:
    end = time.monotonic() + seconds

    def client(seed: int) -> Counter[int]:
        chance, statuses, server = random.Random(seed), Counter[int](), HTTPConnection("127.0.0.1", port)
        while time.monotonic() < end:
            try:
                server.request("GET", chance.choice(urls))
                response = server.getresponse()
                response.read()
                statuses[response.status] += 1
            except OSError:
                statuses[0] += 1
                server.close()
        return statuses

    with ThreadPoolExecutor(CLIENTS) as pool:
        statuses = sum(pool.map(client, range(CLIENTS)), Counter())
    errors = statuses.total() - statuses[200]
    print(f"{CLIENTS} clients: {statuses[200] / seconds:.0f} pages a second, {errors} errors")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("token")
    parser.add_argument("--load", type=int, metavar="PORT")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--vocabularies", type=int, metavar="N")
    arguments = parser.parse_args()
    startup.prepare()
    pages = addresses(arguments.token)
    print(f"{'milliseconds':<28}{'queries':>8}{'CPU, median':>14}{'CPU, 95th':>14}{'clock, 95th':>14}")
    for name, urls in pages.items():
        time_pages(name, urls)
    if arguments.vocabularies:
        time_list(arguments.token, arguments.vocabularies)
    if arguments.load:
        load(
            arguments.load,
            [*pages["concept page"], *pages["tree step"], *pages["index page"]],
            arguments.seconds,
        )


if __name__ == "__main__":
    main()
