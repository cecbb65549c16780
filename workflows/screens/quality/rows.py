"""Findings as the rows of a table, with what can be done about each."""

from collections.abc import Iterable
from typing import NamedTuple

from qc.entries import Entry
from qc.findings import ERROR
from qc.models import CheckRun, Waiver
from registry.rdf.terms import local_name


class Mention(NamedTuple):
    iri: str
    label: str
    is_stored: bool


class Row(NamedTuple):
    entry: Entry
    mentions: list[Mention]
    waiver: Waiver | None
    """Granted, or else asked for."""

    @property
    def more(self) -> int:
        """How many resources are not named."""
        return len(set(self.entry.finding.resources)) - len(self.mentions)


def rows_of(run: CheckRun, entries: Iterable[Entry]) -> list[Row]:
    """The entries must have their labels."""
    entries = list(entries)
    errors = [entry for entry in entries if entry.severity == ERROR]
    keys = {"", *(entry.key for entry in errors)}
    open_waivers = Waiver.objects.filter(
        vocabulary=run.vocabulary_id, status__in=Waiver.OPEN, key__among=keys
    )
    waivers = {(w.status, w.check_name, w.key): w for w in open_waivers.defer("content")} if errors else {}

    def row(entry: Entry) -> Row:
        mentions = [
            Mention(
                iri, entry.labels.get(iri) or local_name(iri), bool(run.vocabulary_id) and iri in entry.labels
            )
            for iri in dict.fromkeys(entry.finding.shown())
        ]
        places = [(status, entry.check, key) for status in Waiver.OPEN[::-1] for key in (entry.key, "")]
        waiver = next((waivers[place] for place in places if place in waivers), None)
        return Row(entry, mentions, waiver if entry.severity == ERROR else None)

    return list(map(row, entries))
