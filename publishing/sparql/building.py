"""The process that makes the next generation of the store: from the last one, at the cost of what changed.

Each statement is stored in its vocabulary's graph and in the default graph, which is thus a true union.
"""

import gzip
import json
import os
import re
import shutil
import sys
import zlib
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from itertools import chain, islice
from pathlib import Path

from filelock import Timeout
from pyoxigraph import DefaultGraph, Quad, RdfFormat, Store, parse

from publishing.sparql import generations
from publishing.sparql.generations import Generation, Source

_BATCH = 100_000
_FEW = 2_000
_MOST_FILES = 150
_BLANK = re.compile(rb"^_:|(?<=> )_:(?=[^\s\"]+ \.\n)")
_DAMAGE = (OSError, EOFError, zlib.error, SyntaxError, RuntimeError)


def _lines(source: Source | None) -> Iterator[bytes]:
    """The dump's statements, with blank nodes that no other vocabulary shares."""
    if source:
        prefix = b"_:v" + blake2b(source.graph.encode(), digest_size=6).hexdigest().encode()
        with gzip.open(source.path) as dump:
            while lines := dump.readlines(1 << 20):
                yield from (_BLANK.sub(prefix, line) if b"_:" in line else line for line in lines)


def _in_graph(lines: Iterable[bytes], graph: str) -> Iterator[bytes]:
    end = f"<{graph}> .\n".encode()
    return (line[:-2] + end for line in lines)


def _twice(lines: Iterable[bytes], graph: str) -> Iterator[bytes]:
    end = f"<{graph}> .\n".encode()
    return (line + line[:-2] + end for line in lines)


def _quads(lines: Iterable[bytes]) -> Iterator[Quad]:
    return parse(b"".join(lines), RdfFormat.N_QUADS, lenient=True)


def _add(store: Store, lines: Iterator[bytes]) -> None:
    """In batches, so that the memory needed does not grow with the vocabulary."""
    while batch := list(islice(lines, _BATCH)):
        (store.extend if len(batch) < _FEW else store.bulk_extend)(_quads(batch))


def _remove(store: Store, lines: Iterable[bytes], graph: str) -> None:
    """A statement stays in the union for as long as any vocabulary makes it."""
    rest = _in_graph(lines, graph)
    while batch := list(islice(rest, _BATCH)):
        for quad in _quads(batch):
            store.remove(quad)
            statement = quad.subject, quad.predicate, quad.object
            if all(other.graph_name == DefaultGraph() for other in store.quads_for_pattern(*statement)):
                store.remove(Quad(*statement))


def _topic(line: bytes) -> int:
    """Stands for a statement's subject and property."""
    return hash(line[: line.index(b"> ", line.index(b" "))])


def _replace(store: Store, old: Source, new: Source | None) -> None:
    """The store holds `1` and `01` as one number, so all values of a property that lost one are put back."""
    staying, touched = set(map(hash, _lines(new))), set()

    def leaving() -> Iterator[bytes]:
        for line in _lines(old):
            if hash(line) in staying:
                kept.add(hash(line))
                staying.remove(hash(line))
            elif hash(line) not in kept:
                touched.add(_topic(line))
                yield line

    kept: set[int] = set()
    _remove(store, leaving(), old.graph)
    entering = (line for line in _lines(new) if hash(line) in staying or _topic(line) in touched)
    _add(store, _twice(entering, old.graph))
    if new is None:
        store.remove_graph(next(graph for graph in store.named_graphs() if graph.value == old.graph))


def _share(source: str, target: str) -> None:
    """Table files never change, so generations have them in common."""
    if source.endswith(".sst"):
        try:
            return os.link(source, target)
        except OSError:
            pass
    shutil.copyfile(source, target)
    return None


def _fill(draft: Generation, base: Generation | None) -> None:
    shutil.rmtree(draft.path, ignore_errors=True)
    draft.path.mkdir()
    if base:
        shutil.copytree(base.store, draft.store, copy_function=_share, ignore=shutil.ignore_patterns("LOG*"))
    store = Store(draft.store)
    held = {source.graph: source for source in base.sources} if base else {}
    wanted = {source.graph: source for source in draft.sources}
    for graph, old in held.items():
        if graph not in wanted or wanted[graph].sha256 != old.sha256:
            _replace(store, old, wanted.get(graph))
    _add(store, chain.from_iterable(_twice(_lines(s), s.graph) for s in draft.sources if s.graph not in held))
    store.flush()
    if (
        len(list(draft.store.glob("*.sst")))
        > _MOST_FILES + sum(s.statements for s in draft.sources) // 50_000
    ):
        store.optimize()


def _is_worth_keeping(base: Generation, sources: list[Source]) -> bool:
    """Taking a statement out costs several times as much as loading it."""
    graphs = {source.graph for source in sources}
    going = sum(source.statements for source in base.sources if source.graph not in graphs)
    return 4 * going <= sum(source.statements for source in sources)


def build(folder: Path, sources: list[Source], afresh: bool) -> None:
    base = None if afresh else generations.latest(folder)
    if base and base.sources == sources:
        return
    draft = Generation(folder / "draft", sources)
    if base and _is_worth_keeping(base, sources):
        try:
            _fill(draft, base)
        except _DAMAGE:
            base = None
    else:
        base = None
    if base is None:
        _fill(draft, None)
    generations.switch_on(draft)
    generations.prune(folder)


def main(place: str, how: str) -> int:
    """Reads the sources from standard input. Unless `how` is `afresh`, it gives way to a build under way."""
    folder, afresh = Path(place), how == "afresh"
    sources = [Source(*row) for row in json.load(sys.stdin)]
    try:
        with generations.lock(folder).acquire(timeout=-1 if afresh else 1):
            (folder / "started").touch()
            try:
                build(folder, sources, afresh)
            finally:
                shutil.rmtree(folder / "draft", ignore_errors=True)
    except Timeout:
        return 0
    except _DAMAGE as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
