"""The stores on disk. Each is whole and never changes, so that any number of processes may read it."""

import json
import shutil
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

_MANIFEST = "sources.json"
_SECONDS_KEPT = 600


class Source(NamedTuple):
    """A release's N-Triples dump, and the graph that it fills."""

    graph: str
    number: int
    path: str
    sha256: str
    statements: int


class Generation(NamedTuple):
    path: Path
    sources: list[Source]

    @property
    def store(self) -> Path:
        return self.path / "store"

    def is_within(self, public: list[Source]) -> bool:
        """Whether it holds nothing but these releases, or earlier ones of the same vocabularies."""
        numbers = {source.graph: source.number for source in public}
        return all(source.number <= numbers.get(source.graph, 0) for source in self.sources)


def lock(folder: Path) -> FileLock:
    """Held by the one process that is making a generation."""
    folder.mkdir(parents=True, exist_ok=True)
    return FileLock(folder / "lock")


def _all(folder: Path) -> list[Path]:
    return sorted(folder.glob("[0-9]*"))


def latest(folder: Path) -> Generation | None:
    with suppress(IndexError, OSError, ValueError, TypeError):
        path = _all(folder)[-1]
        if (path / "store" / "CURRENT").exists():
            return Generation(path, [Source(*row) for row in json.loads((path / _MANIFEST).read_bytes())])
    return None


def switch_on(draft: Generation) -> None:
    folder = draft.path.parent
    (draft.path / _MANIFEST).write_text(json.dumps(draft.sources))
    number = max((int(path.name) for path in _all(folder)), default=0) + 1
    draft.path.rename(folder / f"{number:012}")


def condemn(generation: Generation) -> None:
    """A store that cannot be read counts as missing, and so is built afresh."""
    (generation.path / _MANIFEST).unlink(missing_ok=True)


def prune(folder: Path) -> None:
    """A generation stays for a while after it is replaced, for the queries that are still reading it."""
    paths = _all(folder)
    for path, successor in zip(paths, paths[1:], strict=False):
        with suppress(OSError):
            if time.time() - successor.stat().st_mtime > _SECONDS_KEPT:
                shutil.rmtree(path)
