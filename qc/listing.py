"""The findings of a stored run, narrowed by a filter and read a page at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from qc import storage
from qc.entries import Entry, decode, may_mention
from qc.findings import SEVERITIES
from qc.models import CheckRun, Page
from registry.models import Term
from registry.rdf.graph import building

NEW, MENDED, FIXABLE = "new", "mended", "fixable"


def gravest(result: dict[str, Any]) -> str:
    return next((severity for severity in SEVERITIES if severity in result["counts"]), result["severity"])


def by_gravity(run: CheckRun) -> list[dict[str, Any]]:
    return sorted(run.results, key=lambda result: list(SEVERITIES).index(gravest(result)))


@dataclass
class Listing:
    """Can be given to a paginator. Only a check whose findings the filter splits has to be read through."""

    run: CheckRun
    check: str = ""
    severity: str = ""
    show: str = ""
    text: str = ""

    @cached_property
    def _parts(self) -> list[tuple[str, int, list[Entry] | None]]:
        """For each check: its section, how many entries match, and those entries unless all do."""
        parts: list[tuple[str, int, list[Entry] | None]] = []
        for result in by_gravity(self.run):
            mended = self.show == MENDED
            section, total = (
                (Page.MENDED + result["name"], result[MENDED])
                if mended
                else (result["name"], result["count"])
            )
            bounds = [total, result[self.show] if self.show else total]
            if self.severity and not mended:
                bounds.append(result["counts"].get(self.severity, 0))
            if self.check not in ("", result["name"]) or not min(bounds):
                continue
            if min(bounds) == total and not self.text and not (mended and self.severity):
                parts.append((section, total, None))
            else:
                with building():
                    matching = list(self._matching(section))
                parts.append((section, len(matching), matching))
        return parts

    @cached_property
    def _labelled(self) -> set[str]:
        """The resources of the vocabulary with a term that holds the text."""
        if self.run.vocabulary is None:
            return set()
        snapshot = self.run.snapshot
        terms = Term.objects.filter(vocabulary=snapshot.vocabulary, text__icontains=self.text)
        return set(snapshot.records().filter(pk__in=terms.values("record")).values_list("iri", flat=True))

    def _matching(self, section: str) -> Iterator[Entry]:
        pages = self.run.pages.filter(section=section).order_by("number").values_list("content", flat=True)
        worth_reading = (
            page for page in pages if not self.text or may_mention(page, self.text, self._labelled)
        )
        for entry in chain.from_iterable(map(decode, worth_reading)):
            if (
                self.severity in ("", entry.severity)
                and (self.show != NEW or entry.new)
                and (self.show != FIXABLE or entry.finding.fixable)
                and (not self.text or self._mentions(entry))
            ):
                yield entry

    def _mentions(self, entry: Entry) -> bool:
        resources, params = entry.finding.resources, entry.finding.params
        if not self._labelled.isdisjoint(resources):
            return True
        words = [*resources, *(entry.labels.get(iri, "") for iri in resources), *map(str, params.values())]
        return self.text.casefold() in "\n".join(words).casefold()

    def __len__(self) -> int:
        return sum(count for _section, count, _entries in self._parts)

    def __getitem__(self, wanted: slice) -> list[Entry]:
        start, stop, _step = wanted.indices(len(self))
        found: list[Entry] = []
        for section, count, entries in self._parts:
            first, last = max(start, 0), min(stop, count)
            if first < last:
                found += (
                    storage.stretch(self.run, section, first, last)
                    if entries is None
                    else entries[first:last]
                )
            start, stop = start - count, stop - count
        # What has been mended may be gone, and is named as it was in the run before.
        return ((self.run.previous if self.show == MENDED else None) or self.run).labelled(found)
