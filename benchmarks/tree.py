"""The tree editor on large vocabularies, against the same steps on a small one.

python -m benchmarks.tree SMALL LARGE…      tokens of vocabularies in TERMHOUSE_HOME
python -m benchmarks.tree … --whole         also the work that covers a whole tree

Every change is made in a transaction that is undone. Times are the processor's, in milliseconds.
"""

import argparse
import random
import statistics
import time
from collections.abc import Callable
from typing import Any

from termhouse import startup

SAMPLE = 15


def cost(work: Callable[[], Any]) -> float:
    from django.db import transaction

    with transaction.atomic():
        start = time.process_time()
        work()
        used = time.process_time() - start
        transaction.set_rollback(True)
    return 1000 * used


def measure(token: str, whole: bool) -> dict[str, float]:
    from django.db import transaction
    from django.test import Client
    from django.urls import reverse

    from registry.classification import codes
    from registry.classification.hierarchy import path_to
    from registry.models import User, Vocabulary
    from registry.store.snapshot import Snapshot

    vocabulary, chance = Vocabulary.objects.get(token=token), random.Random(1)
    snapshot = Snapshot.working(vocabulary)
    iris = list(snapshot.concepts().order_by("pk").values_list("iri", flat=True))
    client = Client(headers={"host": "localhost", "x-requested-with": "benchmark"})

    def call(send: Callable[..., Any], route: str, **fields: str) -> None:
        response = send(reverse(f"workspace:{route}", args=[token]), fields)
        if response.status_code != 200:
            raise LookupError(f"{route} answered {response.status_code}")

    def steps(iri: str, other: str) -> dict[str, Callable[[], None]]:
        parent, label = ["", *path_to(snapshot, iri)][-2], str(snapshot.get(iri))
        moving = {"iri": iri, "origin": parent, "confirmed": "yes"}
        new = {f"label-{vocabulary.language or 'en'}": "benchmark", "letter": "Z"}
        return {
            "open the editor": lambda: call(client.get, "tree"),
            "open a branch": lambda: call(client.get, "tree-list", parent=parent),
            "show a category in place": lambda: call(client.get, "tree-path", iri=iri),
            "its details": lambda: call(client.get, "tree-panel", iri=iri),
            "search": lambda: call(client.get, "tree-search", q=label),
            "add": lambda: call(client.post, "tree-add", place="inside", target=iri, **new),
            "move up": lambda: call(client.post, "tree-move", place="up", **moving),
            "move elsewhere": lambda: call(client.post, "tree-move", place="inside", target=other, **moving),
        }

    times: dict[str, list[float]] = {}
    with transaction.atomic():
        user = User.objects.create_user("tree-benchmark", organization=vocabulary.organization)
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        for _round in range(SAMPLE):
            for name, step in steps(*chance.sample(iris, 2)).items():
                found = times.setdefault(name, [])
                try:
                    found.append(cost(step))
                except LookupError:
                    # A refused move, such as that of a first child upwards, is not a move.
                    continue
        if whole:
            tops = {top.iri: f"X{number:02}" for number, top in enumerate(snapshot.roots()[:99])}
            times["statistics"] = [cost(lambda: call(client.get, "statistics"))]
            times["concepts in each category"] = [cost(lambda: call(client.get, "category-use"))]
            times["preview all codes"] = [cost(lambda: codes.plan(snapshot, "", tops))]
            if not (coding := codes.plan(snapshot, "", tops)).problems:
                times["save all codes"] = [
                    cost(lambda: codes.assign(user, vocabulary, "", tops, coding.digest))
                ]
        transaction.set_rollback(True)
    return {"categories": len(iris)} | {name: statistics.median(used) for name, used in times.items() if used}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tokens", nargs="+")
    parser.add_argument("--whole", action="store_true")
    arguments = parser.parse_args()
    startup.prepare()
    small, *large = results = [measure(token, arguments.whole) for token in arguments.tokens]
    print(f"{'':<28}{arguments.tokens[0]:>10}" + "".join(f"{token:>20}" for token in arguments.tokens[1:]))
    for name in dict.fromkeys(name for result in results for name in result):
        base = small.get(name, float("nan"))
        cells = (f"{r[name]:,.0f} ({r[name] / base:,.1f}×)" if name in r else "–" for r in large)
        print(f"{name:<28}{base:>10,.0f}" + "".join(f"{cell:>20}" for cell in cells))


if __name__ == "__main__":
    main()
