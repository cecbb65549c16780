"""A comparison as a file: JSON for programs, CSV for spreadsheets. Both are streamed."""

import csv
import io
from collections.abc import Iterable, Iterator

import orjson
from django.utils.translation import gettext as _

from publishing.changes.comparison import KINDS, Comparison
from publishing.changes.entries import Entry, entries, forms_of
from registry.formats.tables.cells import guard
from registry.rdf.difference import Change, compare_statements
from registry.store.snapshot import Snapshot
from registry.store.sql import batches


def as_json(old: Snapshot, new: Snapshot, comparison: Comparison) -> Iterator[bytes]:
    """What `termhouse diff` prints, with the vocabulary and the two numbers."""
    found = comparison.iris
    head = {"vocabulary": new.vocabulary.token, "from": old.release, "to": new.release}
    listed = {kind: sorted(found[kind]) for kind in ("added", "removed", "deprecated")}
    yield orjson.dumps(head | listed).removesuffix(b"}") + b',"changed":['
    changed = sorted({*found["deprecated"], *found["relabelled"], *found["moved"], *found["changed"]})
    separator = b"\n"
    for batch in batches(forms_of(old, new, changed), 500):
        lines = []
        for iri, before, after in batch:
            assert before and after
            change = Change(iri, *compare_statements(before.triples, after.triples))
            change.labels = (before.labels, after.labels) if before.labels != after.labels else None
            change.parents = comparison.moves.get(iri)
            lines.append(orjson.dumps(change.as_json()))
        yield separator + b",\n".join(lines)
        separator = b",\n"
    yield b"\n]}\n"


def _rows(kind: str, entry: Entry) -> Iterator[list[str]]:
    start = [_(KINDS[kind]), entry.iri, entry.label]
    if kind == "moved":
        yield [*start, _("Above"), "", " | ".join(entry.origins), " | ".join(entry.destinations)]
    elif not entry.lines:
        yield [*start, "", "", "", ""]
    for line in entry.lines:
        values = ["", line.text] if line.mark == "added" else [line.text, ""]
        yield [*start, line.caption, line.lang, *values]


def _encode(rows: Iterable[list[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([guard(cell) for cell in row] for row in rows)
    return text.getvalue().encode()


def as_csv(old: Snapshot, new: Snapshot, comparison: Comparison, language: str) -> Iterator[bytes]:
    """A row for each value that came or went. The byte-order mark tells Excel that it is UTF-8."""
    header = [_("Change"), _("IRI"), _("Label"), _("Property"), _("Language"), _("Before"), _("After")]
    yield "\ufeff".encode() + _encode([header])
    for kind, iris in comparison.iris.items():
        for batch in batches(entries(old, new, comparison, iris, language), 500):
            yield _encode(row for entry in batch for row in _rows(kind, entry))
