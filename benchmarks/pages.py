"""Public pages: how long each takes, and how many a running site serves in a second.

python -m benchmarks.pages TOKEN [--load PORT]

TOKEN is a published vocabulary in TERMHOUSE_HOME. `--load` sends 16 clients for a minute to `termhouse serve`
on that loopback port.
"""

import argparse
import random
import statistics
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlencode

from benchmarks.search import with_typo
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


def searches(token: str = "") -> dict[str, list[str]]:
    """For labels from all over one vocabulary, or from all vocabularies alike."""
    from registry.models import Vocabulary
    from registry.store.snapshot import Snapshot
    from search import indexing

    indexing.catch_up()
    chance, labels = random.Random(5), []
    public = list(Vocabulary.objects.public().filter(**({"token": token} if token else {})).order_by("pk"))
    for vocabulary, count in Counter(chance.choices(public, k=SAMPLE)).items():
        concepts = Snapshot.released(vocabulary).concepts()
        ids = chance.choices(sorted(concepts.values_list("pk", flat=True)), k=count)
        labels += (chance.choice(sorted(c.labels.values())) for c in concepts.filter(pk__in=ids) if c.labels)
    labels = [label for label in labels if len(label) > 1]

    def urls(path: str, text: Callable[[str], str], **more: str) -> list[str]:
        return [f"{path}?{urlencode({'q': text(label), 'vocabulary': token, **more})}" for label in labels]

    return {
        "type-ahead": urls("/search/suggest", lambda label: label[: chance.randint(1, 8)]),
        "search, a label": urls("/search/", str),
        "search, one word": urls("/search/", lambda label: chance.choice(label.split())),
        "search, a typo": urls("/search/", lambda label: with_typo(label, chance)),
        "search, fuzzy mode": urls("/search/", lambda label: with_typo(label, chance), mode="fuzzy"),
    }


def time_pages(pages: dict[str, list[str]]) -> None:
    print(f"{'milliseconds':<28}{'queries':>8}{'CPU, median':>14}{'CPU, 95th':>14}{'clock, 95th':>14}")
    for name, urls in pages.items():
        _time(name, urls)


def _time(name: str, urls: list[str]) -> None:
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
    arguments = parser.parse_args()
    startup.prepare()
    pages = addresses(arguments.token)
    time_pages(pages | searches(token=arguments.token))
    if arguments.load:
        load(
            arguments.load,
            [*pages["concept page"], *pages["tree step"], *pages["index page"]],
            arguments.seconds,
        )


if __name__ == "__main__":
    main()
