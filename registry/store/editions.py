"""Sets a whole new edition against the working copy, and stages the difference as the next revision."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext_noop

from registry.models import Content, Kind, Link, Record, Root, Term
from registry.progress import Progress
from registry.rdf.descriptions import fingerprint, split
from registry.rdf.namespaces import OWL, TRUE
from registry.rdf.skos import Skos
from registry.rdf.terms import Triple
from registry.store import roots, sql
from registry.store.forms import Form
from registry.store.snapshot import Snapshot
from registry.store.writer import RECORDS_A_STEP, ROWS_A_STEP, Step, Writer


def as_deprecated(iri: str, triples: list[Triple]) -> list[Triple]:
    return [
        *(triple for triple in triples if triple[:2] != (iri, OWL.deprecated)),
        (iri, OWL.deprecated, TRUE),
    ]


@dataclass
class Edition:
    """The lists name own concepts, and are filled as `forms` is read to its end."""

    before: Snapshot
    skos: Skos
    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    retiring: list[str] = field(default_factory=list)
    others: Counter[str] = field(default_factory=Counter)
    ended: list[int] = field(default_factory=list)
    redeclares: bool = False

    @property
    def differs(self) -> bool:
        return bool(self.added or self.ended or self.others)

    def _kind(self, iri: str) -> str:
        if iri in self.skos.own:
            return Kind.CONCEPT.value
        if iri in self.skos.schemes:
            return Kind.SCHEME.value
        return Kind.COLLECTION.value if iri in self.skos.collections else Kind.OTHER.value

    def forms(self) -> Iterator[Form]:
        """What must be stored. A published concept that has gone stays, proposed for retirement."""
        rows = self.before.records().values_list("iri", "pk", "kind", "fingerprint", "source_fingerprint")
        stored = {row[0]: row[1:] for row in rows.iterator(10_000)}
        missing = [iri for iri, row in stored.items() if row[1] == Kind.CONCEPT and iri not in self.skos.own]
        released = Snapshot.released(self.before.vocabulary).concepts().filter(iri__among=missing)
        leaving: dict[str, list[Triple]] = {iri: [] for iri in released.values_list("iri", flat=True)}
        for iri, triples in split(self.skos):
            if iri in leaving:
                leaving[iri] = triples
                continue
            kind = self._kind(iri)
            old = stored.pop(iri, None)
            if old and old[1] == kind and fingerprint(triples) in old[2:]:
                continue
            if old:
                self.ended.append(old[0])
            if kind == Kind.CONCEPT:
                (self.changed if old and old[1] == kind else self.added).append(iri)
            else:
                self.others["changed" if old else "added"] += 1
            yield Form(iri, kind, triples)
        for record in self.before.records().filter(iri__among=leaving).select_related("content"):
            del stored[record.iri]
            triples = list(dict.fromkeys([*record.triples, *leaving[record.iri]]))
            if not record.deprecated or len(triples) > len(record.triples):
                self.ended.append(record.pk)
                self.retiring.append(record.iri)
                yield Form(record.iri, record.kind, as_deprecated(record.iri, triples))
        self.removed = [iri for iri in missing if iri not in leaving]
        self.ended.extend(row[0] for row in stored.values())
        self.others.update("removed" for row in stored.values() if row[1] != Kind.CONCEPT)

    def stage(self, step: Step, progress: Progress) -> Snapshot:
        """Write the next revision in short transactions. Nobody sees it until the vocabulary points to it."""
        vocabulary = self.before.vocabulary
        after = replace(self.before, revision=self.before.revision + 1, listing=self.before.revision + 1)
        writer = Writer(vocabulary, self.skos.schema, step)
        expected = max(len(self.skos.graph.subjects), 1)
        for number, forms in enumerate(sql.batches(self.forms(), RECORDS_A_STEP)):
            progress(gettext_noop("Storing concepts"), 0.6 * min(number * RECORDS_A_STEP / expected, 1))
            writer.write(forms, after.revision)
        if not self.differs:
            return self.before
        progress(gettext_noop("Sorting terms and links"), 0.6)
        writer.finish()
        for ids in sql.batches(self.ended, ROWS_A_STEP):
            with step():
                Record.objects.filter(pk__among=ids).update(died=after.revision)
        changed = len(self.added) + len(self.ended)
        sql.refresh_statistics(Record, Content, Link, Term, changed=changed)
        progress(gettext_noop("Finding the top concepts"), 0.85)
        roots.build(after, step=step)
        sql.refresh_statistics(Root, changed=changed)
        return after
