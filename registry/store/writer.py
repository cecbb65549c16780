"""Inserts records and their derived rows in bulk."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from operator import itemgetter

import orjson
from django.utils.translation import gettext as _

from registry.errors import InputError
from registry.models import Content, Link, Record, State, Term, Vocabulary
from registry.rdf.descriptions import encode, fingerprint
from registry.rdf.schema import Schema
from registry.store import sql
from registry.store.forms import LONGEST_IRI, Digest, Digester, Form, term_key

Step = Callable[[], AbstractContextManager[None]]
"""Opens one transaction of a long write. Inside a single transaction, `nullcontext` serves."""

RECORDS_A_STEP = 5_000
ROWS_A_STEP = 50_000
_RECORD_COLUMNS = (
    *("id", "vocabulary_id", "born", "state", "iri", "kind", "fingerprint", "source_fingerprint"),
    *("labels", "notation", "position", "sort_key", "term_count", "deprecated", "successor"),
)


class Writer:
    """Terms and links are held back until `finish`, and go in in the order of their indexes.

    In any other order each transaction would rewrite most of each index, and the cost would be quadratic.
    """

    def __init__(self, vocabulary: Vocabulary, schema: Schema, step: Step = nullcontext) -> None:
        self.vocabulary = vocabulary
        self.digester = Digester(schema, vocabulary.language)
        self.step = step
        self._terms: dict[str, list[tuple[str, int, int]]] = defaultdict(list)
        self._links: list[tuple[str, str, int]] = []

    def write(self, forms: list[Form], revision: int) -> None:
        """Store forms as incomplete records, born at `revision`."""
        digests = [self.digester.digest(form) for form in forms]
        rows = [self._row(form, digest) for form, digest in zip(forms, digests, strict=True)]
        contents = [encode(form.iri, form.triples) for form in forms]
        shared = (self.vocabulary.pk, revision, State.INCOMPLETE.value)
        with self.step():
            ids = sql.reserve_ids(Record, len(forms))
            sql.insert(
                Record, _RECORD_COLUMNS, ((pk, *shared, *row) for pk, row in zip(ids, rows, strict=True))
            )
            sql.insert(Content, ("record_id", "statements"), zip(ids, contents, strict=True))
        for pk, digest in zip(ids, digests, strict=True):
            self.derive(pk, digest)

    @staticmethod
    def _row(form: Form, digest: Digest) -> tuple[object, ...]:
        if len(form.iri.encode()) > LONGEST_IRI:
            message = _("The IRI that begins “%(start)s” is longer than %(limit)s bytes.")
            raise InputError(message % {"start": form.iri[:80], "limit": LONGEST_IRI})
        identity = (form.iri, str(form.kind), fingerprint(form.triples), form.source_fingerprint)
        return (*identity, orjson.dumps(digest.labels).decode(), *digest[1:7])

    def derive(self, record: int, digest: Digest) -> None:
        for lang, role, text in digest.terms:
            self._terms[lang].append((text, role, record))
        self._links.extend((target, relation, record) for relation, target in digest.links)

    def finish(self) -> None:
        vocabulary = self.vocabulary.pk
        self._links.sort(key=itemgetter(0))
        self._insert(Link, ("target", "relation", "record_id"), self._links, vocabulary)
        self._links = []
        while self._terms:
            lang, terms = self._terms.popitem()
            keyed = []
            while terms:
                term = terms.pop()
                keyed.append((term_key(term[0], lang), lang, *term))
            keyed.sort(key=itemgetter(0))
            self._insert(Term, ("sort_key", "lang", "text", "role", "record_id"), keyed, vocabulary)

    def _insert(
        self, model: type[Link | Term], columns: tuple[str, ...], rows: Iterable[tuple], vocabulary: int
    ) -> None:
        for batch in sql.batches(rows, ROWS_A_STEP):
            with self.step():
                sql.insert(model, (*columns, "vocabulary_id"), ((*row, vocabulary) for row in batch))
