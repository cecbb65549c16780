"""Counts laid out as a table whose rows carry stacked bars, and as columns over time."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple


class Segment(NamedTuple):
    """`start` and `size` are percentages, as text, so that no locale gives them a decimal comma."""

    key: str
    caption: Any
    value: int
    start: str
    size: str


class Bar(NamedTuple):
    label: Any
    url: str
    total: int
    segments: list[Segment]


@dataclass
class Chart:
    series: Mapping[str, Any]
    bars: list[Bar]
    largest: int
    totals: list[int]

    @classmethod
    def of(cls, series: Mapping[str, Any], rows: Iterable[tuple[Any, str, Mapping[str, int]]]) -> "Chart":
        """`series` gives each key its caption. A row is a label, an address or nothing, and counts by key."""
        listed = list(rows)
        largest = max((sum(counts.values()) for _label, _url, counts in listed), default=0)
        scale = 100 / (largest or 1)
        bars = []
        for label, url, counts in listed:
            segments, total = [], 0
            for key, caption in series.items():
                value = counts.get(key, 0)
                segments.append(Segment(key, caption, value, f"{total * scale:.2f}", f"{value * scale:.2f}"))
                total += value
            bars.append(Bar(label, url, total, segments))
        return cls(
            series, bars, largest, [sum(counts.get(key, 0) for *_, counts in listed) for key in series]
        )

    @property
    def total(self) -> int:
        return sum(self.totals)
