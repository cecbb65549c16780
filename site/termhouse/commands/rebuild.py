"""`termhouse rebuild`: derive everything again from the stored statements."""

import argparse
import sys

from termhouse import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--only-index", action="store_true", help="rebuild the search index and nothing else")


def run(arguments: argparse.Namespace) -> int:
    startup.prepare()
    from publishing.sparql import stores
    from registry.models import Vocabulary
    from registry.store import rebuilding
    from search import indexing

    vocabularies = list(Vocabulary.objects.order_by("token"))
    for vocabulary in [] if arguments.only_index else vocabularies:
        print(f"Rebuilding the terms, links and top concepts of {vocabulary.token}…", file=sys.stderr)
        rebuilding.rebuild(vocabulary)
    print("Rebuilding the search index…", file=sys.stderr)
    indexing.rebuild()
    if not arguments.only_index:
        print("Rebuilding the SPARQL store…", file=sys.stderr)
        stores.rebuild()
    print(f"Vocabularies rebuilt: {len(vocabularies)}")
    return 0
