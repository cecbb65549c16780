"""The embedded back end: tantivy indexes in a folder, shared by the processes of one machine."""

import os
import re
import shutil
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path

import orjson
import tantivy
from filelock import FileLock
from tantivy import Occur, Query

from registry.errors import InputError, Unavailable
from registry.i18n import gettext as _
from search.analysis import is_solo
from search.backends.base import MOST_FACET_VALUES, Backend, Found, Index, IndexMissing
from search.entries import Document
from search.fields import FACETS, KEYWORD_FIELDS, RECORD, TEXT_FIELDS, WEIGHT, Form
from search.query import All, Among, Either, How, Match, Node, Tiers

_WRITER_MEMORY = 96_000_000
_FEW_VALUES = 8
_SHORT_LIST = 500
_SHORT_CHINESE = 12
# The last stands for a Chinese character or a kana, and compiles much faster than any character does.
_WILDCARDS = {"*": ".*", "?": ".", "\0": r"[\x{3000}-\x{cfff}]"}


@cache
def _schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    for name, form in TEXT_FIELDS.items():
        if form is Form.WORDS:
            builder.add_text_field(name, tokenizer_name="whitespace")
        else:
            builder.add_text_field(name, tokenizer_name="raw", index_option="basic")
    for name in KEYWORD_FIELDS:
        builder.add_text_field(name, fast=name in FACETS, tokenizer_name="raw", index_option="basic")
    builder.add_unsigned_field(RECORD, indexed=True, fast=True)
    builder.add_unsigned_field(WEIGHT, fast=True)
    return builder.build()


class EmbeddedBackend(Backend):
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._last: EmbeddedIndex | None = None

    def create(self, name: str) -> Index:
        (self.folder / name).mkdir(parents=True)
        tantivy.Index(_schema(), str(self.folder / name))
        return self.open(name)

    def open(self, name: str) -> Index:
        # Only the latest stays open, so that the files of a dropped index are let go.
        index = self._last
        if index is None or index.folder.name != name or index.process != os.getpid():
            index = self._last = EmbeddedIndex(self.folder / name)
        return index

    def names(self) -> list[str]:
        return sorted(path.parent.name for path in self.folder.glob("*/meta.json"))

    def drop(self, name: str) -> None:
        shutil.rmtree(self.folder / name, ignore_errors=True)


class EmbeddedIndex(Index):
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.process = os.getpid()
        self._index: tantivy.Index | None = None
        self._seen = b""
        self._reloading = threading.Lock()

    def _current(self) -> tantivy.Index:
        """The index as of the last commit by any process. Each commit replaces the small `meta.json`."""
        with self._reloading:
            try:
                commit = (self.folder / "meta.json").read_bytes()
                if self._index is None:
                    self._index = tantivy.Index.open(str(self.folder))
                    self._index.config_reader(reload_policy="manual")
                elif commit != self._seen:
                    self._index.reload()
            except (OSError, ValueError) as error:
                raise IndexMissing from error
            self._seen = commit
            return self._index

    def update(self, add: Iterable[Document], remove: Node | None = None) -> None:
        index = self._current()
        with FileLock(self.folder / "termhouse.lock"):
            try:
                writer = index.writer(_WRITER_MEMORY, 1)
                try:
                    if remove is not None:
                        writer.delete_documents_by_query(_translate(remove))
                    for document in add:
                        writer.add_json(orjson.dumps(document).decode())
                    writer.commit()
                finally:
                    # Releases tantivy's own lock, and discards whatever was not committed.
                    writer.wait_merging_threads()
            except ValueError as error:
                raise Unavailable(
                    _("The search index could not be written: %(cause)s") % {"cause": error}
                ) from error

    def search(
        self, query: Node, tiers: Tiers = (), *, offset: int = 0, limit: int = 0, facets: Sequence[str] = ()
    ) -> Found:
        searcher = self._current().searcher()
        matching = Query.const_score_query(_translate(query), 0.0 if tiers else 1.0)
        if tiers:
            # The weight multiplies a score by its logarithm, which never lifts a hit into the tier above.
            ranks = [Query.const_score_query(_translate(tier), 0.5**n) for n, tier in enumerate(tiers)]
            matching = matching.and_must_match(Query.disjunction_max_query(ranks))
        fetched = max(offset + limit, _SHORT_LIST if facets else 1)
        result = searcher.search(matching, fetched, weight_by_field=WEIGHT)
        addresses = [address for _score, address in result.hits]
        records = [int(record or 0) for record in searcher.fast_field_values(RECORD, addresses)]
        found = Found(result.count, records[offset : offset + limit])  # type: ignore[attr-defined]
        if facets and found.count == len(records):
            # Naming a few records is quicker than looking for typos and prefixes again.
            matching = Query.term_set_query(_schema(), RECORD, records)
        if facets and found.count:
            wanted = {name: {"terms": {"field": name, "size": MOST_FACET_VALUES}} for name in facets}
            for name, facet in searcher.aggregate(matching, wanted).items():
                found.facets[name] = {bucket["key"]: bucket["doc_count"] for bucket in facet["buckets"]}
        return found

    def counts(self, within: Node, queries: Mapping[str, Node]) -> dict[str, int]:
        searcher = self._current().searcher()
        scope = _translate(within)
        return {
            name: _count(searcher, _translate(query).and_must_match(scope)) for name, query in queries.items()
        }


def _count(searcher: tantivy.Searcher, query: Query) -> int:
    return searcher.search(Query.const_score_query(query, 1), 1).count  # type: ignore[attr-defined]


def _translate(node: Node) -> Query:
    match node:
        case Match():
            return _either([_test(node, *target) for target in node.targets()])
        case Among(field, values) if len(values) > _FEW_VALUES:
            return _term_set(field, values)
        case Among(field, values):
            return _either([Query.term_query(_schema(), field, value, "basic") for value in values])
        case Either(parts):
            return _either([_translate(part) for part in parts])
        case All(parts, without):
            required = [(Occur.Must, _translate(part)) for part in parts] or [(Occur.Must, Query.all_query())]
            return Query.boolean_query(required + [(Occur.MustNot, _translate(part)) for part in without])


@lru_cache(maxsize=8)
def _term_set(field: str, values: tuple[str | int, ...]) -> Query:
    """Kept, since every public search names the same thousand vocabularies."""
    return Query.term_set_query(_schema(), field, list(values))


def _either(queries: list[Query]) -> Query:
    return (
        queries[0] if len(queries) == 1 else Query.boolean_query([(Occur.Should, query) for query in queries])
    )


def _test(match: Match, field: str, mark: str, marked: tuple[str, ...]) -> Query:
    schema, text = _schema(), marked[0]
    if len(match.tokens) > 1:
        return Query.phrase_query(schema, field, list(marked))
    if match.how is How.EQUAL:
        return Query.term_query(schema, field, text, "basic")
    if match.how is How.PREFIX:
        # Many times faster than tantivy's own prefix query, which goes through its machinery for typos.
        expression = _expression(text, {}) + ".*"
    elif match.how is How.PATTERN:
        expression = _expression(text)
    elif match.edits == 1 and is_solo(match.tokens[0][0]) and len(match.tokens[0]) <= _SHORT_CHINESE:
        expression = f"{_expression(mark)}({'|'.join(map(_expression, _with_one_typo(match.tokens[0])))})"
    else:
        return Query.fuzzy_term_query(schema, field, text, match.edits)
    try:
        return Query.regex_query(schema, field, expression)
    except ValueError as error:
        raise InputError(_("This pattern is too complex. Use fewer wildcards.")) from error


def _expression(pattern: str, wildcards: Mapping[str, str] = _WILDCARDS) -> str:
    return re.sub(r"\W", lambda sign: wildcards.get(sign[0]) or f"\\x{{{ord(sign[0]):x}}}", pattern)


def _with_one_typo(key: str) -> Iterator[str]:
    """As patterns, none of which begins with a wildcard: trying every Chinese character there is slow."""
    for place in range(len(key)):
        before, after = key[:place], key[place + 1 :]
        yield before + after
        yield before + after[:1] + key[place] + after[1:]
        yield f"{before}{key[place]}\0{after}"
        if place:
            yield f"{before}\0{after}"
