"""Large tables, beside plain openpyxl and rdflib: `python -m benchmarks.tables [ROWS]`."""

import csv
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import openpyxl
import rdflib

from registry import formats
from registry.formats.base import ReadOptions
from registry.formats.tables.writers import add_sheet, new_workbook

HEADER = ["ID", "Preferred label", "Broader", "Synonyms", "Definition"]
BASE = "https://example.org/terms/"


def seconds(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def path_of(number: int) -> list[int]:
    return [*path_of(number // 8), number] if number else []


def write_samples(folder: Path, count: int) -> None:
    numbers = range(1, count + 1)
    rows = [
        [f"t{n}", f"Term {n}", f"t{n // 8}" * (n > 7), f"Name {n}; Word {n}", f"What {n} means."]
        for n in numbers
    ]
    paths = sorted(map(path_of, numbers))
    depth = max(map(len, paths))
    tables = {
        "rows.csv": [HEADER, *rows],
        "levels.csv": [
            [f"Level {n + 1}" for n in range(depth)],
            *([f"Term {n}" for n in path] for path in paths),
        ],
        "codes.csv": [[".".join(str(n % 8 + 1) for n in path), f"Term {path[-1]}"] for path in paths],
    }
    for name, table in tables.items():
        with (folder / name).open("w", newline="") as stream:
            csv.writer(stream).writerows(table)
    (folder / "outline.md").write_text("".join(f"{'  ' * len(path)}- Term {path[-1]}\n" for path in paths))
    (folder / "tagged.txt").write_text(
        "".join(f"Term {n}\n  BT Term {n // 8}\n  UF Name {n}\n\n" for n in numbers)
    )
    with (folder / "rows.xlsx").open("wb") as stream, new_workbook(stream) as workbook:
        add_sheet(workbook, "Concepts", HEADER, rows)


def peer(path: Path) -> None:
    """The script that people write for one known sheet."""
    graph, skos = rdflib.Graph(), rdflib.SKOS
    sheet = openpyxl.load_workbook(path, read_only=True).worksheets[0]
    for name, label, parent, synonyms, definition in sheet.iter_rows(min_row=2, values_only=True):
        concept = rdflib.URIRef(f"{BASE}{name}")
        graph.add((concept, rdflib.RDF.type, skos.Concept))
        graph.add((concept, skos.prefLabel, rdflib.Literal(label, "en")))
        graph.add((concept, skos.definition, rdflib.Literal(definition, "en")))
        if parent:
            graph.add((concept, skos.broader, rdflib.URIRef(f"{BASE}{parent}")))
        for synonym in str(synonyms).split("; "):
            graph.add((concept, skos.altLabel, rdflib.Literal(synonym, "en")))


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 200_000
    options, times = ReadOptions(base=BASE, language="en"), {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_samples(folder, count)
        for path in sorted(folder.iterdir()):
            times[path.name], reading = seconds(partial(formats.read, path, options))
            print(
                f"read {path.name:14}{times[path.name]:6.1f} s  {len(reading.graph):,} statements", flush=True
            )
        graph = formats.read(folder / "rows.csv", options).graph
        for kind in ("csv", "xlsx"):
            path = folder / f"export.{kind}"
            with path.open("wb") as stream:
                written = seconds(partial(formats.write, graph, kind, stream))[0]
            again = seconds(partial(formats.read, path, options, current=graph))[0]
            print(
                f"write {kind:13}{written:6.1f} s, and {again:.1f} s to read it back as an edit", flush=True
            )
        theirs = seconds(partial(peer, folder / "rows.xlsx"))[0]
        print(
            f"openpyxl and rdflib{theirs:6.1f} s  {theirs / times['rows.xlsx']:.1f} times ours on rows.xlsx"
        )


if __name__ == "__main__":
    main()
