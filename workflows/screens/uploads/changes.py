"""How an uploaded edition differs from the working copy, ready to be shown."""

from typing import Any, NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from registry.alignment.stored import reach
from registry.models import User
from registry.rdf.captions import caption, rank
from registry.rdf.terms import Literal, Triple, local_name
from registry.store.lines import Line, Reader
from registry.store.snapshot import Snapshot
from registry.text import pick_label


class Concept(NamedTuple):
    iri: str
    label: str
    lines: list[Line]


class Group(NamedTuple):
    name: str
    title: str
    note: str
    total: int
    concepts: list[Concept]

    @property
    def more(self) -> int:
        return self.total - len(self.concepts)


def _triples(entry: dict[str, Any], mark: str) -> list[Triple]:
    return [(entry["iri"], p, o if isinstance(o, str) else Literal(*o)) for p, o in entry.get(mark, [])]


def changes_of(user: User, summary: dict[str, Any], snapshot: Snapshot) -> list[Group]:
    """Losses come first, since they are what a submitter must not overlook."""
    headings = {
        "removed": (_("Removed"), _("These are not in the file, and were never published.")),
        "retiring": (
            _("Proposed for retirement"),
            _("These are not in the file. They were published, so they stay, marked as deprecated."),
        ),
        "changed": (_("Changed"), ""),
        "added": (_("Added"), ""),
    }
    languages = (get_language() or "", snapshot.vocabulary.language)
    entries = [entry for name in headings for entry in summary[name]["shown"]]
    labels = {e["iri"]: pick_label(e["labels"], *languages) or local_name(e["iri"]) for e in entries}
    reader = Reader(snapshot, [_triples(entry, mark) for entry in entries for mark in ("removed", "added")])

    def concept(entry: dict[str, Any]) -> Concept:
        lines = []
        for mark in ("removed", "added"):
            for _iri, predicate, value in _triples(entry, mark):
                line = reader.line(predicate, caption(predicate), value)
                lines.append(line._replace(mark=mark, text=labels.get(value, line.text)))
        lines.sort(key=lambda line: (rank(line.predicate), line.caption, line.lang))
        return Concept(
            entry["iri"], labels[entry["iri"]], reach.name_targets(user, snapshot.vocabulary, lines)
        )

    return [
        Group(name, title, note, summary[name]["count"], [concept(entry) for entry in summary[name]["shown"]])
        for name, (title, note) in headings.items()
    ]
