"""`termhouse import`, whole process against whole process, into a registry that is ready and empty.

python -m benchmarks.publish --file FILE       with --publish, against Skosify checking and rewriting the file
python -m benchmarks.publish --import-only N   against Atramhasis (installed apart: it needs an older rdflib)
python -m benchmarks.publish --scale N         with --publish, N made-up concepts against a tenth as many

With --keep FOLDER the last registry is left there, for the benchmarks of pages and search.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import made_up
from benchmarks.check import Cost, cost, unpacked

PEER = Path(sys.prefix) / "atramhasis"
_ATRAMHASIS_TABLES = """
import sys, sqlalchemy
from atramhasis.data.models import Base as Application
from skosprovider_sqlalchemy.models import Base, Initialiser
with sqlalchemy.orm.Session(engine := sqlalchemy.create_engine(sys.argv[1])) as session:
    Base.metadata.create_all(engine)
    Application.metadata.create_all(engine)
    Initialiser(session).init_all()
    session.execute(sqlalchemy.text("CREATE TABLE alembic_version (version_num TEXT)"))
    session.commit()
"""


def imported(path: Path, home: Path, *options: str) -> Cost:
    shutil.rmtree(home, ignore_errors=True)
    os.environ["TERMHOUSE_HOME"] = str(home)
    cost("termhouse", "manage", "check")
    return cost("termhouse", "import", path, "--vocabulary", "bench", *options)


def published(path: Path, home: Path) -> Cost:
    measured = imported(path, home, "--publish", "--waive", "A benchmark")
    if not any(home.glob("files/releases/*/1/turtle.gz")):
        raise SystemExit(f"{path} was not published")
    return measured


def times(one: Cost, other: Cost) -> str:
    clock, processor = one.seconds / other.seconds, one.cpu_seconds / other.cpu_seconds
    return f"{clock:.1f} times as long ({processor:.1f} by CPU)"


def against_skosify(path: Path, folder: Path, home: Path) -> None:
    path = unpacked(path, folder)
    ours, theirs = published(path, home), cost("skosify", path, "--output", folder / "skosified.ttl")
    print(f"{path.name}\n  Termhouse  {ours}\n  Skosify    {theirs}")
    time, memory = ours.seconds / theirs.seconds, ours.megabytes / theirs.megabytes
    print(f"  {time:.0%} of Skosify's time, {memory:.0%} of its memory")


def against_atramhasis(concepts: int, folder: Path, home: Path) -> None:
    if not (PEER / "bin/import_file").exists():
        subprocess.run([sys.executable, "-m", "venv", PEER], check=True)
        subprocess.run([PEER / "bin/python", "-m", "pip", "install", "--quiet", "atramhasis"], check=True)
    path, database = made_up.write(folder / "made-up.ttl", concepts), f"sqlite:///{folder}/atramhasis.sqlite"
    subprocess.run([PEER / "bin/python", "-c", _ATRAMHASIS_TABLES, database], check=True)
    ours = imported(path, home)
    theirs = cost(PEER / "bin/import_file", path, "--uri-pattern", made_up.NAMESPACE + "%s", "--to", database)
    print(f"{concepts:,} concepts\n  Termhouse  {ours}\n  Atramhasis {theirs}")
    print(f"  Atramhasis takes {times(theirs, ours)}")


def scale(concepts: int, folder: Path, home: Path) -> None:
    costs = []
    for size in (concepts // 10, concepts):
        costs.append(published(made_up.write(folder / "made-up.ttl", size), home))
        print(f"{size:9,} concepts {costs[-1]}", flush=True)
    print(f"  Ten times the concepts take {times(costs[1], costs[0])}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--file", type=Path)
    parser.add_argument("--import-only", type=int)
    parser.add_argument("--scale", type=int)
    parser.add_argument("--keep", type=Path, help="a folder that does not exist yet")
    arguments = parser.parse_args()
    if arguments.keep and arguments.keep.exists():
        parser.error(f"{arguments.keep} exists")
    for name in ("DATABASE_URL", "ELASTICSEARCH_URL"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        home = arguments.keep or folder / "home"
        if arguments.import_only:
            against_atramhasis(arguments.import_only, folder, home)
        if arguments.file:
            against_skosify(arguments.file, folder, home)
        if arguments.scale:
            scale(arguments.scale, folder, home)


if __name__ == "__main__":
    main()
