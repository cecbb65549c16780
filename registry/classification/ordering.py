"""Positions among siblings. Gaps are left between them, so that most moves change one concept only."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from registry.rdf.graph import Graph
from registry.rdf.namespaces import TH, XSD
from registry.rdf.terms import Literal

GAP = 10_000
END = 1_000_000_000
_ROOMY = 16


class Sibling(NamedTuple):
    """`name` is the key that orders it where it has no position."""

    iri: str
    position: int | None
    name: bytes


def spread(count: int, low: int = 0, high: int = END) -> list[int]:
    """Rising positions strictly between two others."""
    step = (high - low) // (count + 1)
    step = min(step, GAP) if high == END else step
    return [low + step * number for number in range(1, count + 1)]


def insert(before: Sequence[Sibling], newcomer: Sibling, after: Sequence[Sibling]) -> dict[str, int | None]:
    """The positions that have to change for the newcomer to stand between these two runs.

    Siblings without a position follow the others by name, so those ahead of the newcomer may need one.
    Of those behind it, only the first matters.
    """
    row = [*before, newcomer, *after]
    placed = [sibling.position for sibling in (*before, *after) if sibling.position is not None]
    if len(placed) < len(before) or (after and newcomer.position is None and len(placed) == len(before)):
        tail = len(before)
        if after and after[0].name <= newcomer.name:
            tail += 1
        while len(placed) < tail <= len(before) and row[tail - 1].name < row[tail].name:
            tail -= 1
        wanted: list[int | None] = [*placed, *[None] * (tail - len(placed))]
        row, wanted = row[: max(tail, len(before) + 1)], _fill(wanted, len(placed), tail)
        wanted += [None] * (len(row) - tail)
    else:
        wanted = [*placed[: len(before)], None, *placed[len(before) :]]
        low, high = _bounds(wanted, len(before), len(before) + 1)
        if newcomer.position is not None and low < newcomer.position < high:
            return {}
        wanted = _fill(wanted, len(before), len(before) + 1)
    return {s.iri: position for s, position in zip(row, wanted, strict=False) if s.position != position}


def _bounds(positions: Sequence[int | None], start: int, stop: int) -> tuple[int, int]:
    low = positions[start - 1] if start else 0
    high = positions[stop] if stop < len(positions) else END
    return low or 0, high or 0


def _fill(positions: list[int | None], start: int, stop: int) -> list[int | None]:
    """Number a stretch. Where there is no room, it widens until it can leave gaps again."""
    least, reach = 1, 1
    while True:
        low, high = _bounds(positions, start, stop)
        if high - low >= least * (stop - start + 1) or stop - start == len(positions):
            return [*positions[:start], *spread(stop - start, low, high), *positions[stop:]]
        start, stop = max(start - reach, 0), min(stop + reach, len(positions))
        least, reach = _ROOMY, reach * 2


def set_position(graph: Graph, iri: str, position: int | None) -> None:
    graph.remove(iri, TH.position)
    if position is not None:
        graph.add(iri, TH.position, position_literal(position))


def position_literal(position: int) -> Literal:
    return Literal(str(position), "", XSD.integer)


def in_order(iris: Iterable[str]) -> dict[str, int]:
    listed = list(iris)
    return dict(zip(listed, spread(len(listed)), strict=True))
