"""Measures of a column's cells, taken on a sample of the rows."""

from functools import cache

from registry.formats.tables.languages import mostly_han
from registry.formats.tables.model import Column, Plan, Row
from registry.formats.tables.notations import mostly_codes

_SAMPLE = 3000


class Evidence:
    """`spread` holds rows from the whole sheet; `start` the first rows, without gaps."""

    def __init__(self, plan: Plan, body: list[tuple[int, Row]]) -> None:
        self.plan, self.body = plan, body
        self.spread = spread = [row for _number, row in body[:: len(body) // _SAMPLE + 1]]
        self.start = [row for _number, row in body[:_SAMPLE]]
        self._values = cache(lambda index: [text for row in spread if (text := row[index].strip())])

    def used(self, *meanings: str) -> list[Column]:
        """The columns with one of these meanings that are not empty."""
        return [column for column in self.plan.having(*meanings) if column.samples]

    def values(self, column: Column) -> list[str]:
        return self._values(column.index) or column.samples

    def fill(self, column: Column) -> float:
        return len(self.values(column)) / max(len(self.spread), 1)

    def distinct(self, column: Column) -> int:
        return len(set(self.values(column)))

    def variety(self, column: Column) -> float:
        return self.distinct(column) / max(len(self.values(column)), 1)

    def length(self, column: Column) -> float:
        return sum(map(len, self.values(column))) / max(len(self.values(column)), 1)

    def coded(self, column: Column, share: float = 0.8) -> bool:
        return mostly_codes(self.values(column), share)

    def wordy(self, column: Column) -> bool:
        values = self.values(column)
        return bool(values) and not self.coded(column) and sum("://" in v for v in values) < len(values) / 2

    def han(self, column: Column) -> bool:
        return mostly_han(self.values(column))

    def counts_rows(self, column: Column) -> bool:
        return all(row[column.index].strip() == str(number) for number, row in enumerate(self.start, 1))

    def refers_to(self, column: Column, key: Column) -> bool:
        """Whether its values name other rows by their `key`."""
        known = {row[key.index].strip() for _number, row in self.body}
        names = [value for value in self.values(column) if value != "0"]
        own = sum(row[column.index] == row[key.index] for row in self.spread)
        return (
            bool(names) and sum(name in known for name in names) >= 0.8 * len(names) and own < len(names) / 2
        )

    def determines(self, column: Column, other: Column) -> bool:
        """Whether each of its values nearly always goes with one value of the other."""
        pairs = {(a, row[other.index].strip()) for row in self.spread if (a := row[column.index].strip())}
        return len(pairs) <= 1.05 * self.distinct(column)
