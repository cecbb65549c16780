"""The editor in a large vocabulary and a small one: `python -m benchmarks.editing LARGE SMALL`.

Both are tokens in `TERMHOUSE_HOME`. Every request goes through the whole site, and is then rolled back.
"""

import argparse
import random
import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from termhouse import startup

SAMPLES = 25
Call = tuple[str, str, dict[str, Any] | None]


def calls(vocabulary: Any, iri: str, parent: str) -> Iterator[Call]:
    """Each with its name, its address, and what it posts."""
    from django.urls import reverse

    from registry.rdf.namespaces import SKOS
    from workflows.templatetags.workspace import concept_url

    label = {"n1-predicate": SKOS.altLabel, "n1-value": "a label of the benchmark", "n1-lang": "en"}
    broader = {"n2-predicate": SKOS.broader, "n2-value": parent}
    edit = concept_url(vocabulary, iri, "concept-edit")
    yield "open the form", edit, None
    yield "check as typed", concept_url(vocabulary, iri, "concept-check"), label | broader
    yield "save a label", edit, label
    new = reverse("workspace:concept-new", args=[vocabulary.token])
    yield "create a concept", new, label | broader | {"n1-predicate": SKOS.prefLabel, "field": "A"}
    yield "delete a concept", concept_url(vocabulary, iri, "concept-delete"), {"links": "remove"}


def through_the_gate(token: str) -> float:
    from registry.actions.people import operator
    from registry.models import Vocabulary
    from workflows import jobs, submissions

    vocabulary = Vocabulary.objects.get(token=token)
    edited = list(vocabulary.records.filter(born=vocabulary.revision).values_list("iri", flat=True))
    start = time.process_time()
    with jobs.here(upkeep=False) as run_jobs:
        submissions.submit(operator(), vocabulary, edited)
        run_jobs()
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tokens", nargs=2)
    tokens = parser.parse_args().tokens
    startup.prepare()
    from django.db import transaction
    from django.test import Client

    from registry.actions.people import operator
    from registry.models import Vocabulary
    from registry.store.snapshot import Snapshot

    client = Client(headers={"host": "localhost"})
    client.force_login(operator(), "django.contrib.auth.backends.ModelBackend")
    rounds = []
    for token in tokens:
        vocabulary = Vocabulary.objects.get(token=token)
        live = Snapshot.working(vocabulary).concepts().filter(deprecated=False)
        iris = sorted(live.values_list("iri", flat=True))
        print(f"{token}: {len(iris):,} concepts")
        chance = random.Random(1)
        rounds.append([list(calls(vocabulary, *chance.sample(iris, 2))) for _ in range(SAMPLES)])
    seconds: dict[str, tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    for pair in zip(*rounds, strict=True):
        for side, made in enumerate(pair):
            for name, url, data in made:
                with transaction.atomic():
                    start = time.process_time()
                    response = client.post(url, data) if data else client.get(url)
                    seconds[name][side].append(time.process_time() - start)
                    if name == "save a label":
                        seconds["submit it, its gate"][side].append(through_the_gate(tokens[side]))
                    transaction.set_rollback(True)
                client.cookies.pop("messages", None)
                assert response.status_code == (302 if data and "/check/" not in url else 200), url
    print(f"{'median CPU time':20}{tokens[0]:>12}{tokens[1]:>12}{'ratio':>8}")
    for name, sides in seconds.items():
        large, small = (statistics.median(side) * 1000 for side in sides)
        print(f"{name:20}{large:9.1f} ms{small:9.1f} ms{large / small:8.2f}")


if __name__ == "__main__":
    main()
