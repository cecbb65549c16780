"""Runs every benchmark in turn: `make bench`. It takes about an hour, and wants an idle machine.

python -m benchmarks [files] [registry] [scale]
"""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CORPUS = ROOT.parent / "shared/corpus"
GTAA, STW = CORPUS / "paper/gtaa.ttl.gz", CORPUS / "real/stw-9.ttl"


def run(module: str, *arguments: object) -> None:
    print(f"\n$ python -m {module}", *arguments, flush=True)
    subprocess.run([sys.executable, "-m", module, *map(str, arguments)], check=True)


@contextmanager
def serving() -> Iterator[int]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "termhouse", "serve", "--port", str(port), "--workers", "0"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        try:
            time.sleep(10)
            yield port
        finally:
            server.terminate()


def files(home: Path) -> None:
    run("benchmarks.check", STW, GTAA)
    run("benchmarks.formats", STW)
    for name in ("tables", "match", "merge"):
        run(f"benchmarks.{name}")
    run("benchmarks.search")


def registry(home: Path) -> None:
    run("benchmarks.publish", "--import-only", 10_000)
    run("benchmarks.publish", "--file", GTAA, "--keep", home)
    run("termhouse", "import", ROOT / "site/termhouse/demo/water.ttl", "--vocabulary", "water", "--publish")
    run("termhouse", "import", CORPUS / "tables/clc-chinese.md", "--vocabulary", "clc", "--language", "zh")
    run("benchmarks.editing", "bench", "water")
    run("benchmarks.tree", "water", "clc")
    with serving() as port:
        run("benchmarks.pages", "bench", "--load", port)
    run("benchmarks.many")


def scale(home: Path) -> None:
    run("benchmarks.publish", "--scale", 600_000, "--keep", home)
    run("benchmarks.pages", "bench")


def main() -> None:
    parts = {part.__name__: part for part in (files, registry, scale)}
    if not set(sys.argv[1:]) <= parts.keys():
        raise SystemExit(__doc__)
    for name in ("DATABASE_URL", "ELASTICSEARCH_URL"):
        os.environ.pop(name, None)
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["TERMHOUSE_HOME"] = f"{folder}/home"
            parts[name](Path(folder, "home"))


if __name__ == "__main__":
    main()
