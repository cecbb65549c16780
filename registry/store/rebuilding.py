"""Derives a vocabulary's terms, links and roots again from its statements."""

import orjson
from django.db import transaction

from registry.models import Link, Record, Term, Vocabulary
from registry.rdf.descriptions import decode
from registry.rdf.graph import building
from registry.store import revisions, roots, sql
from registry.store.forms import Form
from registry.store.snapshot import Snapshot
from registry.store.writer import RECORDS_A_STEP, Writer

_DERIVED = ("labels", "notation", "position", "sort_key", "term_count", "deprecated", "successor")


def is_outdated(vocabulary: Vocabulary, declared: dict[str, list[str]]) -> bool:
    """Whether a stored statement uses a class or property that no longer means what was `declared`."""
    now = vocabulary.declarations
    terms = [
        orjson.dumps(term) for term in now.keys() | declared.keys() if now.get(term) != declared.get(term)
    ]
    rows = vocabulary.records.values_list("content__statements", flat=True).iterator(2000)
    return bool(terms) and any(term in bytes(row) for row in rows for term in terms)


@transaction.atomic
@building()
def rebuild(vocabulary: Vocabulary) -> None:
    """Needed when what a property counts as changes, or the main language, or ICU's sorting rules."""
    working = revisions.open_working_copy(vocabulary)
    records = Record.objects.filter(vocabulary=vocabulary)
    Term.objects.filter(vocabulary=vocabulary).delete()
    Link.objects.filter(record__in=records.values("pk")).delete()
    writer = Writer(vocabulary, vocabulary.schema)
    for ids in sql.batches(list(records.order_by("pk").values_list("pk", flat=True)), RECORDS_A_STEP):
        rows = Record.objects.filter(pk__among=ids).values_list(
            "pk", "iri", "kind", "content__statements", *_DERIVED
        )
        for pk, iri, kind, stored, *old in rows:
            digest = writer.digester.digest(Form(iri, kind, decode(iri, stored)))
            writer.derive(pk, digest)
            new = digest[: len(_DERIVED)]
            if tuple(old) != new:
                Record.objects.filter(pk=pk).update(**dict(zip(_DERIVED, new, strict=True)))
    writer.finish()
    roots.build(working)
    for number in range(1, vocabulary.release_number + 1):
        roots.build(Snapshot.released(vocabulary, number))
