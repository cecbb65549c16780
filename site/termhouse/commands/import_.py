"""`termhouse import`: the site's operator loads a file, and may take it through the whole flow."""

import argparse
import multiprocessing
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from registry.errors import TermhouseError
from termhouse import startup
from termhouse.commands.reading import add_read_arguments, read_options

_WORTH_A_PROCESS = 20_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--vocabulary", required=True, metavar="TOKEN", help="created if it is new")
    parser.add_argument(
        "--organization", metavar="NAME", help="the owner of a new vocabulary, created if it is new"
    )
    parser.add_argument("--title", help="the name of a new vocabulary (default: the one in the file)")
    parser.add_argument("--namespace", metavar="IRI", help="register only the concepts within it")
    parser.add_argument(
        "--publish", action="store_true", help="submit, qualify and publish, through every gate"
    )
    parser.add_argument(
        "--waive", metavar="REASON", help="waive the findings that would block, for this reason"
    )
    parser.add_argument("--notes", default="", help="the release's notes")
    add_read_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    with arguments.file.open("rb"):
        startup.prepare()
    from publishing.releases import Blocked
    from termhouse.commands.display import progress_bar
    from workflows import jobs, operating

    # A release is searchable when the command ends. A draft is indexed by the site's workers.
    with (
        startup.database_needed(),
        progress_bar() as progress,
        jobs.here(progress, upkeep=arguments.publish) as run_jobs,
    ):
        registration = (arguments.vocabulary, arguments.organization, arguments.title, arguments.namespace)
        upload = operating.import_file(arguments.file, *registration, read_options(arguments), progress)
        for notice in upload.notices:
            print(f"warning: {notice}", file=sys.stderr)
        summary, vocabulary = upload.summary, upload.vocabulary
        print(
            f"{vocabulary.token}: read {summary['statements']} statements "
            f"and {summary['concepts']} concept{'s' * (summary['concepts'] != 1)}; "
            + ", ".join(
                f"{summary[name]['count']} {name}" for name in ("added", "changed", "retiring", "removed")
            )
        )
        status = 0
        if arguments.publish:
            with _indexing_meanwhile(vocabulary.pk, summary["concepts"]):
                try:
                    release = operating.publish(
                        vocabulary, run_jobs, progress, arguments.waive, arguments.notes
                    )
                    print(
                        f"{vocabulary.token}: "
                        + (f"published release {release.number}" if release else "nothing new to publish")
                    )
                except Blocked as blocked:
                    print(f"{blocked}\nMend them, or give --waive REASON.", file=sys.stderr)
                    status = 1
    return status


@contextmanager
def _indexing_meanwhile(vocabulary: int, concepts: int) -> Iterator[None]:
    """Use a second core, as a second worker would. The upkeep that follows makes good what this misses."""
    if concepts < _WORTH_A_PROCESS:
        yield
        return
    process = multiprocessing.get_context("spawn").Process(target=_index, args=[vocabulary], daemon=True)
    process.start()
    yield
    process.join()


def _index(vocabulary: int) -> None:
    startup.load_django()
    from registry.models import Vocabulary
    from search import indexing

    with suppress(TermhouseError):
        indexing.sync(Vocabulary.objects.get(pk=vocabulary))
