"""Reading and writing, against rdflib, in CPU seconds and peak memory.

python -m benchmarks.formats FILE            a real Turtle file, which may be gzipped
python -m benchmarks.formats --concepts N    a made-up vocabulary with 13 terms to a concept, without rdflib
"""

import argparse
import gzip
import os
import resource
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks import made_up
from registry import formats

PEER_FORMATS = {"turtle": "turtle", "ntriples": "nt", "rdfxml": "xml", "jsonld": "json-ld"}


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def measure(path: Path) -> dict[str, float]:
    reading, seconds = timed(lambda: formats.read(path))
    print(f"{len(reading.graph):,} statements")
    figures = {"read (s)": seconds, "memory after reading (MB)": peak_megabytes()}
    for name in [*PEER_FORMATS, "json", "xml"]:
        with open(os.devnull, "wb") as sink:
            figures[f"write {name} (s)"] = timed(partial(formats.write, reading.graph, name, sink))[1]
    return figures


def measure_rdflib(path: Path) -> dict[str, float]:
    """Run last: peak memory only ever rises."""
    import rdflib

    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
        graph, seconds = timed(lambda: rdflib.Graph().parse(data=file.read(), format="turtle"))
    figures = {"read (s)": seconds, "memory after reading (MB)": peak_megabytes()}
    for name, theirs in PEER_FORMATS.items():
        figures[f"write {name} (s)"] = timed(partial(graph.serialize, format=theirs, encoding="utf-8"))[1]
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, nargs="?")
    parser.add_argument("--concepts", type=int, default=600_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = arguments.file or Path(folder, "made-up.ttl")
        if not arguments.file:
            made_up.write(path, arguments.concepts)
        ours = measure(path)
    theirs = measure_rdflib(path) if arguments.file else {}
    for name, figure in ours.items():
        peer = f"  rdflib {theirs[name]:8.2f}  {theirs[name] / figure:5.1f}x" if name in theirs else ""
        print(f"{name:28}{figure:9.2f}{peer}")


if __name__ == "__main__":
    main()
