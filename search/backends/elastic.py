"""The Elasticsearch back end, for registries that run on several machines."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import elasticsearch_dsl as dsl
from elasticsearch import ApiError, Elasticsearch, NotFoundError, TransportError
from elasticsearch.helpers import BulkIndexError, bulk
from elasticsearch_dsl import Q

from registry.errors import InputError, Unavailable
from registry.i18n import gettext as _
from search.backends.base import MOST_FACET_VALUES, Backend, Found, Index, IndexMissing
from search.entries import Document
from search.fields import KEYWORD_FIELDS, RECORD, TEXT_FIELDS, WEIGHT, Form
from search.query import All, Among, Either, How, Match, Node, Tiers

logger = logging.getLogger(__name__)

_SEARCH_SECONDS = 10
_WRITE_SECONDS = 300
_MOST_TERMS = 50_000


@contextmanager
def _explained() -> Iterator[None]:
    """Readers see these messages, so the cluster's address and its own words go only to the log."""
    try:
        yield
    except NotFoundError as error:
        raise IndexMissing from error
    except TransportError as error:
        logger.warning("Elasticsearch cannot be reached: %s", error)
        raise Unavailable(
            _("The search server (Elasticsearch) cannot be reached. Try again shortly.")
        ) from error
    except (ApiError, BulkIndexError) as error:
        if any(sign in repr(error) for sign in ("too_many_clauses", "too_many_nested", "too_complex")):
            raise InputError(_("This query is too complex. Use fewer words or wildcards.")) from error
        logger.error("Elasticsearch refused a request: %r", error)
        raise Unavailable(
            _("The search server (Elasticsearch) refused the request. The log says why.")
        ) from error


class ElasticBackend(Backend):
    """Its indexes are named `PREFIX-NAME`."""

    def __init__(self, url: str, prefix: str = "termhouse") -> None:
        self.client = Elasticsearch(url, request_timeout=_SEARCH_SECONDS, max_retries=1)
        self.prefix = f"{prefix}-"

    def create(self, name: str) -> Index:
        mapping = dsl.Mapping()
        mapping.meta("dynamic", "strict")
        for field, form in TEXT_FIELDS.items():
            words = dsl.Text(analyzer="whitespace", norms=False)
            mapping.field(field, words if form is Form.WORDS else dsl.Keyword(doc_values=False))
        for field in KEYWORD_FIELDS:
            mapping.field(field, dsl.Keyword())
        mapping.field(RECORD, dsl.Long())
        mapping.field(WEIGHT, dsl.Integer())
        with _explained():
            self.client.indices.create(index=self.prefix + name, mappings=mapping.to_dict())
        return self.open(name)

    def open(self, name: str) -> Index:
        return ElasticIndex(self.client, self.prefix + name)

    def names(self) -> list[str]:
        with _explained():
            found = self.client.indices.get_alias(index=self.prefix + "*")
        return sorted(name.removeprefix(self.prefix) for name in found)

    def drop(self, name: str) -> None:
        with _explained():
            self.client.options(ignore_status=404).indices.delete(index=self.prefix + name)


class ElasticIndex(Index):
    def __init__(self, client: Elasticsearch, name: str) -> None:
        self.client = client
        self.name = name

    def update(self, add: Iterable[Document], remove: Node | None = None) -> None:
        client = self.client.options(request_timeout=_WRITE_SECONDS)
        with _explained():
            # Also fails on a missing index, which a bulk request would make anew with the wrong mapping.
            client.indices.refresh(index=self.name)
            if remove is not None:
                client.delete_by_query(
                    index=self.name, query=_translate(remove).to_dict(), conflicts="proceed"
                )
            actions = (
                {"_index": self.name, "_id": document[RECORD], "_source": document} for document in add
            )
            bulk(client, actions, chunk_size=1000, max_retries=3)
            client.indices.refresh(index=self.name)

    def search(
        self, query: Node, tiers: Tiers = (), *, offset: int = 0, limit: int = 0, facets: Sequence[str] = ()
    ) -> Found:
        ranks = [
            Q("constant_score", filter=_translate(tier), boost=len(tiers) - n) for n, tier in enumerate(tiers)
        ]
        must = [Q("dis_max", queries=ranks)] if ranks else []
        search = self._search(Q("bool", filter=[_translate(query)], must=must))
        search = search.sort("_score", f"-{WEIGHT}", RECORD).extra(from_=offset, size=limit)
        for name in facets:
            search.aggs.bucket(name, "terms", field=name, size=MOST_FACET_VALUES)
        reply = self._run(search)
        found = Found(reply["hits"]["total"]["value"], [int(hit["_id"]) for hit in reply["hits"]["hits"]])
        for name in facets if found.count else ():
            found.facets[name] = {
                each["key"]: each["doc_count"] for each in reply["aggregations"][name]["buckets"]
            }
        return found

    def counts(self, within: Node, queries: Mapping[str, Node]) -> dict[str, int]:
        search = self._search(Q("bool", filter=[_translate(within)])).extra(size=0)
        search.aggs.bucket(
            "each", "filters", filters={name: _translate(query) for name, query in queries.items()}
        )
        buckets = self._run(search)["aggregations"]["each"]["buckets"]
        return {name: buckets[name]["doc_count"] for name in queries}

    def _search(self, query: dsl.query.Query) -> dsl.Search:
        return (
            dsl.Search(using=self.client, index=self.name)
            .query(query)
            .source(False)
            .extra(track_total_hits=True)
        )

    def _run(self, search: dsl.Search) -> dict:
        with _explained():
            return search.params(allow_partial_search_results=False).execute().to_dict()


def _translate(node: Node) -> dsl.query.Query:
    match node:
        case Match():
            return _either([_test(node, *target) for target in node.targets()])
        case Among(field, values):
            parts = (values[start : start + _MOST_TERMS] for start in range(0, len(values), _MOST_TERMS))
            return _either([Q("terms", **{field: list(part)}) for part in parts])
        case Either():
            return _either([_translate(part) for part in node.parts])
        case All():
            required = [_translate(part) for part in node.parts] or [Q("match_all")]
            return Q("bool", filter=required, must_not=[_translate(part) for part in node.without])


def _either(queries: list[dsl.query.Query]) -> dsl.query.Query:
    if len(queries) > 1:
        return Q("bool", should=queries, minimum_should_match=1)
    return queries[0] if queries else Q("match_none")


def _test(match: Match, field: str, mark: str, marked: tuple[str, ...]) -> dsl.query.Query:
    text = " ".join(marked)
    if len(match.tokens) > 1:
        return Q("match_phrase", **{field: text})
    if match.how is How.NEAR:
        typos = {"fuzziness": match.edits, "prefix_length": len(mark), "rewrite": "constant_score"}
        return Q("fuzzy", **{field: {"value": text, "transpositions": True, **typos}})
    if match.how is How.PATTERN:
        return Q("wildcard", **{field: {"value": text.replace("\\", "\\\\")}})
    return Q("prefix" if match.how is How.PREFIX else "term", **{field: {"value": text}})
