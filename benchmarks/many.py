"""The list of vocabularies, and search across all, in a registry of many: `python -m benchmarks.many [N]`.

First publishes made-up vocabularies in TERMHOUSE_HOME, through every gate, until it holds N (1,000).
"""

import argparse
import tempfile
from pathlib import Path

from benchmarks import made_up, pages
from termhouse import startup

CONCEPTS = 50


def fill(count: int, folder: Path) -> None:
    from registry.formats.base import ReadOptions
    from registry.models import Vocabulary
    from registry.progress import silent
    from workflows import jobs, operating

    for number in range(Vocabulary.objects.public().count(), count):
        token, title = f"many-{number}", f"Vocabulary {number * 7919 % count}"
        path = made_up.write(folder / "made-up.ttl", CONCEPTS, number, f"http://example.org/{token}/")
        with jobs.here() as run_jobs:
            upload = operating.import_file(path, token, None, title, None, ReadOptions(), silent)
            operating.publish(upload.vocabulary, run_jobs, silent, "A benchmark", "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=1000)
    count = parser.parse_args().count
    startup.prepare()
    with tempfile.TemporaryDirectory() as folder:
        fill(count, Path(folder))
    lists = {
        f"list of {count:,}": [f"/vocabularies/?page={n % 20 + 1}" for n in range(40)],
        "the same, filtered": [f"/vocabularies/?filter=vocabulary+{n}" for n in range(40)],
    }
    pages.time_pages(lists | pages.searches())


if __name__ == "__main__":
    main()
