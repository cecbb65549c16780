"""`termhouse check` against Skosify, and rdflib with pySHACL, whole process against whole process.

python -m benchmarks.check FILE...           real files, which may be gzipped
python -m benchmarks.check --concepts N      made-up vocabularies of N and of a tenth of N, without Skosify
"""

import argparse
import gzip
import os
import shutil
import subprocess
import sys
import tempfile
import time
from importlib.resources import files
from pathlib import Path
from statistics import median_high
from typing import NamedTuple

from benchmarks import made_up


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: int

    def __str__(self) -> str:
        return f"{self.seconds:8.2f} s {self.cpu_seconds:8.2f} s of CPU {self.megabytes:6,} MB"


def cost(program: str | Path, *arguments: str | Path) -> Cost:
    start = time.perf_counter()
    command = [Path(sys.executable).parent / program, *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    # For these two, 1 means that they found errors.
    if process.returncode not in ((0, 1) if program in ("termhouse", "pyshacl") else (0,)):
        raise SystemExit(f"{program} failed with status {process.returncode}")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024)


def unpacked(path: Path, folder: Path) -> Path:
    if path.suffix != ".gz":
        return path
    with gzip.open(path) as packed, (folder / path.stem).open("wb") as plain:
        shutil.copyfileobj(packed, plain)
    return folder / path.stem


def compare(path: Path, folder: Path) -> None:
    """Ours is the median of runs before and after the peer's, since a shared machine's speed drifts."""
    path = unpacked(path, folder)

    def runs(format: str, count: int) -> list[Cost]:
        return [cost("termhouse", "check", path, "--format", format) for _run in range(count)]

    before = {format: runs(format, 2) for format in ("text", "json")}
    theirs = cost("skosify", path, "--output", folder / "skosified.ttl")
    print(f"{path.name}\n  Skosify        {theirs}")
    for format, earlier in before.items():
        ours = median_high([*earlier, *runs(format, 2)])
        print(
            f"  Termhouse {format} {ours}: {theirs.seconds / ours.seconds:.1f} times as fast"
            f" ({theirs.cpu_seconds / ours.cpu_seconds:.1f} by CPU),"
            f" with {ours.megabytes / theirs.megabytes:.0%} of the memory"
        )


def against_pyshacl(path: Path, folder: Path) -> None:
    """The peer parses with rdflib and runs only the candidate gate's shapes: a small part of our work."""
    path, shapes = unpacked(path, folder), files("qc.shacl") / "profiles/candidate.ttl"
    theirs, ours = cost("pyshacl", "--shacl", str(shapes), path), cost("termhouse", "check", path)
    print(f"  pySHACL        {theirs}: Termhouse is {theirs.seconds / ours.seconds:.1f} times as fast")


def scale(concepts: int, folder: Path) -> None:
    costs = []
    for size in (concepts // 10, concepts):
        made_up.write(folder / "made-up.ttl", size)
        costs.append(cost("termhouse", "check", folder / "made-up.ttl"))
        print(f"{size:9,} concepts {costs[-1]}")
    print(f"Ten times the concepts take {costs[1].cpu_seconds / costs[0].cpu_seconds:.1f} times the CPU.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--concepts", type=int)
    arguments = parser.parse_args()
    if not arguments.files and not arguments.concepts:
        parser.error("give a file, or --concepts")
    with tempfile.TemporaryDirectory() as folder:
        for path in arguments.files:
            compare(path, Path(folder))
            against_pyshacl(path, Path(folder))
        if arguments.concepts:
            scale(arguments.concepts, Path(folder))


if __name__ == "__main__":
    main()
