"""The SPARQL store: loading a release, following a small change to it, and answering.

python -m benchmarks.sparql DUMP      a release's ntriples.gz, from TERMHOUSE_HOME/files/releases/

The peer is pyoxigraph's own bulk loader, which fills one graph and no union. Times are the processor's.
"""

import gzip
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from publishing.sparql import generations
from publishing.sparql.generations import Source
from publishing.sparql.runner import Task

PEER = """import gzip, sys, pyoxigraph
pyoxigraph.Store(sys.argv[1]).bulk_load(gzip.open(sys.argv[2]), pyoxigraph.RdfFormat.N_TRIPLES)"""
QUERIES = {
    "50 labels": "SELECT * { ?c a skos:Concept ; skos:prefLabel ?l } LIMIT 50",
    "count the concepts": "SELECT (COUNT(*) AS ?n) { ?c a skos:Concept }",
    "a word in any label": 'SELECT * { ?c skos:prefLabel ?l FILTER CONTAINS(?l, "water") }',
}


def measure(name: str, arguments: list[str], given: object = None) -> None:
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen([sys.executable, *arguments], stdin=subprocess.PIPE, stdout=output)
        assert process.stdin
        with process.stdin:
            process.stdin.write(json.dumps(given).encode())
        _pid, status, usage = os.wait4(process.pid, 0)
        output.seek(0)
        outcome = output.readline().decode().partition(" ")[0]
    assert status == 0 and outcome in ("", "answered"), outcome
    print(f"{name:24}{usage.ru_utime + usage.ru_stime:8.2f} s{usage.ru_maxrss >> 10:8} MB", flush=True)


def main(dump: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder, edited, count = Path(scratch, "sparql"), f"{scratch}/edited.gz", 0
        with gzip.open(dump) as old, gzip.open(edited, "wb", 1) as new:
            for count, line in enumerate(old, 1):
                new.write(line.replace(b"<http", b"<urn:http", 1) if count % 10_000 == 0 else line)
        print(f"{count:,} statements")
        measure("peer: bulk_load", ["-c", PEER, f"{scratch}/peer", dump])
        build = ["-m", "publishing.sparql.building", str(folder), "onwards"]
        measure("first release", build, [Source("urn:graph", 1, dump, "1", count)])
        measure("next release", build, [Source("urn:graph", 2, edited, "2", count)])
        latest = generations.latest(folder)
        assert latest
        print(f"On disk: {sum(file.stat().st_size for file in latest.store.iterdir()) >> 20} MB")
        prefixes = {"skos": "http://www.w3.org/2004/02/skos/core#"}
        for name, query in QUERIES.items():
            task = Task(
                str(latest.store), query, "urn:base", prefixes, [], [], "text/csv", "", 60, 1 << 30, 1 << 25
            )
            measure(name, ["-m", "publishing.sparql.runner"], task)


if __name__ == "__main__":
    main(sys.argv[1])
