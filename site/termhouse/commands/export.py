"""`termhouse export`: a release, on standard output."""

import argparse
import shutil
import sys

from registry import formats
from registry.errors import InputError
from termhouse import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("token", metavar="TOKEN")
    parser.add_argument("--to", required=True, choices=formats.FORMATS)
    parser.add_argument("--release", type=int, metavar="N", help="default: the latest")


def run(arguments: argparse.Namespace) -> int:
    startup.prepare()
    from publishing import dumps
    from registry import minting
    from registry.models import Vocabulary

    vocabulary = Vocabulary.objects.filter(token=arguments.token).first()
    if vocabulary is None:
        raise InputError(f"There is no vocabulary {arguments.token}.")
    if not vocabulary.release_number:
        raise InputError(f"{vocabulary.token} has not been published yet.")
    number = vocabulary.release_number if arguments.release is None else arguments.release
    if not 1 <= number <= vocabulary.release_number:
        raise InputError(
            f"{vocabulary.token} has no release {number}: its latest is {vocabulary.release_number}."
        )
    release = vocabulary.releases.get(number=number)
    if dump := release.dumps.filter(format=arguments.to).first():
        with dumps.unpacked(dump) as stream:
            shutil.copyfileobj(stream, sys.stdout.buffer)
    else:
        graph, base = release.snapshot.graph(), minting.namespace_of(vocabulary)
        graph.prefixes = release.prefixes
        formats.write(graph, arguments.to, sys.stdout.buffer, language=vocabulary.language, base=base)
    sys.stdout.buffer.flush()
    return 0
