"""Accuracy of `termhouse match` on pairs with a reference alignment, and its time against checking."""

import argparse
import json
import resource
import subprocess
import sys
from pathlib import Path
from statistics import mean

from lxml import etree

from registry import formats
from registry.alignment.outline import Outline
from registry.rdf.namespaces import RDF
from registry.rdf.skos import Skos

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"
Pairs = set[tuple[str, str]]


def termhouse(*arguments: str | Path) -> tuple[bytes, float]:
    """What the command printed, and the processor time that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([sys.executable, "-m", "termhouse", *arguments], capture_output=True)
    if done.returncode > 1 or not done.stdout:
        sys.exit(done.stderr.decode())
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return done.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def reference(path: Path) -> Pairs:
    """The cells of a file in the OAEI alignment format."""
    cells = etree.parse(path).findall(".//{*}Cell")
    resource_attribute = f"{{{RDF.base}}}resource"
    return {
        (cell.find("{*}entity1").get(resource_attribute), cell.find("{*}entity2").get(resource_attribute))
        for cell in cells
    }


def equal_labels(*files: Path) -> Pairs:
    """The baseline: equal preferred labels in one language, ignoring case."""
    indexes: list[dict[tuple[str, str], list[str]]] = [{}, {}]
    for path, index in zip(files, indexes, strict=True):
        for iri, names in Outline.of(Skos(formats.read(path).graph)).names.items():
            for name in names:
                if name.preferred:
                    index.setdefault((name.text.casefold(), name.lang), []).append(iri)
    return {(a, b) for key, iris in indexes[0].items() for a in iris for b in indexes[1].get(key, ())}


def f1(found: Pairs, right: Pairs) -> float:
    return 2 * len(found & right) / (len(found) + len(right))


def accuracy(folder: Path) -> None:
    print(f"{'pair':24}precision  recall    F1  equal labels")
    ours, baseline = [], []
    for pair in sorted(path.parent for path in folder.glob("*/reference.rdf")):
        files = pair / "source.rdf", pair / "target.rdf"
        printed = json.loads(termhouse("match", *files, "--format", "json")[0])
        found, right = {(row["source"], row["target"]) for row in printed}, reference(pair / "reference.rdf")
        ours.append(f1(found, right))
        baseline.append(f1(equal_labels(*files), right))
        precision, recall = len(found & right) / (len(found) or 1), len(found & right) / len(right)
        print(f"{pair.name:24}{precision:9.2f}{recall:8.2f}{ours[-1]:6.2f}{baseline[-1]:14.2f}")
    print(f"{'mean (target: 0.75)':41}{mean(ours):6.2f}{mean(baseline):14.2f}")


def speed(*files: Path) -> None:
    checking = sum(termhouse("check", path, "--format", "json")[1] for path in files)
    printed, matching = termhouse("match", *files, "--format", "json")
    print(f"{' against '.join(path.name for path in files)}: {len(json.loads(printed)):,} mappings")
    print(f"match {matching:.1f} s, check {checking:.1f} s: {matching / checking:.2f} times (target: 3)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=Path, default=CORPUS / "mappings", help="a folder for each pair")
    parser.add_argument("--only", choices=["accuracy", "speed"])
    arguments = parser.parse_args()
    if arguments.only != "speed":
        accuracy(arguments.pairs)
    if arguments.only != "accuracy":
        speed(CORPUS / "paper" / "gtaa.ttl.gz", CORPUS / "real" / "stw-9.ttl")


if __name__ == "__main__":
    main()
