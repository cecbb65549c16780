"""The reads behind every browsing page, each one statement on an index.

They are written in SQL because composing them through the ORM takes several times as long as running them.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import orjson
from django.db import connection

from registry.rdf.descriptions import decode
from registry.rdf.terms import Triple, local_name
from registry.store.snapshot import Snapshot
from registry.text import pick_label

Key = tuple[bytes, int]
"""A place in an ordered list: a sort key and a row's id. A page begins at one, and needs no offset."""
START: Key = (b"", 0)


class Row(NamedTuple):
    """As much of a record as a list needs."""

    pk: int
    iri: str
    kind: str
    labels: dict[str, str]
    notation: str
    deprecated: bool
    position: int | None
    sort_key: bytes

    @property
    def key(self) -> Key:
        return self.sort_key, self.pk

    def label(self, *languages: str) -> str:
        return pick_label(self.labels, *languages).strip() or self.notation or local_name(self.iri)


class Filed(NamedTuple):
    """A label or notation in its list."""

    row: Row
    text: str
    role: int
    key: Key


_ROW = "r.id, r.iri, r.kind, r.labels, r.notation, r.deprecated, r.position, r.sort_key"
_PUBLIC = "r.since IS NOT NULL AND r.until IS NULL AND NOT v.withdrawn AND v.id <> %(vocabulary)s"


def _held(record: str) -> str:
    return (
        f"{record}.vocabulary_id = %(vocabulary)s AND {record}.since <= %(release)s"
        f" AND ({record}.until IS NULL OR {record}.until > %(release)s)"
    )


_CHILD = f"{_held('c')} AND c.kind = 'concept' AND c.id <> r.id"
_HAS_CHILDREN = f"""(EXISTS (SELECT 1 FROM registry_link l CROSS JOIN registry_record c
        WHERE l.target = r.iri AND l.relation = 'skos:broader' AND c.id = l.record_id AND {_CHILD})
    OR EXISTS (SELECT 1 FROM registry_link l CROSS JOIN registry_record c
        WHERE l.record_id = r.id AND l.relation = 'skos:narrower' AND c.iri = l.target AND {_CHILD}))"""


def _among(name: str) -> str:
    if connection.vendor == "postgresql":
        return f"= ANY(%({name})s)"
    return f"IN (SELECT value FROM json_each(%({name})s))"


def _run(snapshot: Snapshot, sql: str, **values: Any) -> list[tuple[Any, ...]]:
    if connection.vendor == "sqlite":
        values = {name: orjson.dumps(v).decode() if isinstance(v, list) else v for name, v in values.items()}
    with connection.cursor() as cursor:
        cursor.execute(sql, {"vocabulary": snapshot.vocabulary.pk, "release": snapshot.release, **values})
        return cursor.fetchall()


def _row(found: Sequence[Any]) -> Row:
    pk, iri, kind, labels, notation, deprecated, position, key = found[:8]
    return Row(pk, iri, kind, orjson.loads(labels), notation, bool(deprecated), position, bytes(key))


def described(snapshot: Snapshot, iri: str) -> tuple[Row, list[Triple], int] | None:
    """A resource, its statements, and the release since which it has had them."""
    sql = f"""SELECT {_ROW}, c.statements, r.since FROM registry_record r
        JOIN registry_content c ON c.record_id = r.id WHERE r.iri = %(iri)s AND {_held("r")}"""
    return next(((_row(f), decode(iri, f[8]), f[9]) for f in _run(snapshot, sql, iri=iri)), None)


def rows(snapshot: Snapshot, iris: Collection[str]) -> list[Row]:
    sql = f"SELECT {_ROW} FROM registry_record r WHERE r.iri {_among('iris')} AND {_held('r')}"
    return list(map(_row, _run(snapshot, sql, iris=[iri for iri in iris if "\0" not in iri])))


def rows_by_id(snapshot: Snapshot, ids: Sequence[int]) -> list[Row]:
    """In the order given."""
    sql = f"SELECT {_ROW} FROM registry_record r WHERE r.id {_among('ids')}"
    found = {row.pk: row for row in map(_row, _run(snapshot, sql, ids=list(ids)))}
    return [found[pk] for pk in ids]


def published_elsewhere(snapshot: Snapshot, iris: Collection[str]) -> list[tuple[Row, str, str]]:
    """Concepts of other public vocabularies, with token and title. The first to publish one comes last."""
    sql = f"""SELECT {_ROW}, v.token, v.title FROM registry_record r
        CROSS JOIN registry_vocabulary v WHERE v.id = r.vocabulary_id
        AND r.iri {_among("iris")} AND r.kind = 'concept' AND {_PUBLIC} ORDER BY v.id DESC"""
    found = _run(snapshot, sql, iris=[iri for iri in iris if "\0" not in iri])
    return [(_row(f), f[8], f[9]) for f in found]


def pointing(snapshot: Snapshot, iri: str, relations: Collection[str], limit: int) -> list[tuple[str, str]]:
    """Relation and source of this release's links to a resource."""
    sql = f"""SELECT l.relation, r.iri FROM registry_link l CROSS JOIN registry_record r
        WHERE r.id = l.record_id AND l.target = %(iri)s AND l.relation {_among("relations")}
        AND {_held("r")} LIMIT {limit}"""
    return sorted(_run(snapshot, sql, iri=iri, relations=list(relations)))


def pointing_from_elsewhere(
    snapshot: Snapshot, iri: str, relations: Collection[str], limit: int
) -> list[tuple[Row, str, str, str]]:
    """Concepts of other public vocabularies that link to a resource, with token, title and relation."""
    sql = f"""SELECT {_ROW}, v.token, v.title, l.relation FROM registry_link l
        CROSS JOIN registry_record r CROSS JOIN registry_vocabulary v
        WHERE r.id = l.record_id AND v.id = r.vocabulary_id AND l.target = %(iri)s
        AND l.relation {_among("relations")} AND r.kind = 'concept' AND {_PUBLIC} LIMIT {limit}"""
    return [(_row(f), f[8], f[9], f[10]) for f in _run(snapshot, sql, iri=iri, relations=list(relations))]


def ancestry(snapshot: Snapshot, iri: str) -> dict[str, set[str]]:
    """The parents of a concept and of all above it, however deep, in one query. Cycles end the climb."""
    concept = f"{_held('r')} AND r.kind = 'concept' AND r.id = l.record_id"
    above = f"""SELECT l.target AS value FROM registry_record r CROSS JOIN registry_link l
            WHERE r.iri = up.parent AND l.relation = 'skos:broader' AND {concept}
        UNION ALL SELECT r.iri FROM registry_link l CROSS JOIN registry_record r
            WHERE l.target = up.parent AND l.relation = 'skos:narrower' AND {concept}"""
    # SQLite has no lateral join, and for a plain one it would read the whole table into a Bloom filter.
    found = f"json_each((SELECT json_group_array(value) FROM ({above})))"
    if connection.vendor == "postgresql":
        found = f"LATERAL ({above})"
    step = f"SELECT up.parent, found.value FROM up CROSS JOIN {found} found"
    sql = f"""WITH RECURSIVE up(child, parent) AS (
        SELECT CAST('' AS text), CAST(%(iri)s AS text) UNION {step})
        SELECT child, parent FROM up WHERE child <> ''"""
    parents: dict[str, set[str]] = defaultdict(set)
    for child, parent in _run(snapshot, sql, iri=iri):
        parents[child].add(parent)
    return dict(parents)


def roots(snapshot: Snapshot, scheme: str, start: Key, limit: int, *, ended: bool = False) -> list[Row]:
    """Concepts that go out of use tend to lose their parent. Only with `ended` are childless ones listed."""
    wanted = "" if ended else f"AND (NOT r.deprecated OR {_HAS_CHILDREN})"
    sql = f"""SELECT {_ROW} FROM registry_root t CROSS JOIN registry_record r
        WHERE r.id = t.record_id {wanted}
        AND t.vocabulary_id = %(vocabulary)s AND t.listing = %(listing)s AND t.scheme = %(scheme)s
        AND (t.sort_key, t.record_id) >= (%(key)s, %(id)s) ORDER BY t.sort_key, t.record_id LIMIT {limit}"""
    found = _run(snapshot, sql, listing=snapshot.listing, scheme=scheme, key=start[0], id=start[1])
    return list(map(_row, found))


def roots_among(snapshot: Snapshot, scheme: str, ids: Collection[int]) -> set[int]:
    # The unary plus keeps the planner from walking the whole list of top concepts.
    sql = f"""SELECT record_id FROM registry_root
        WHERE record_id {_among("ids")} AND +listing = %(listing)s AND scheme = %(scheme)s"""
    return {pk for (pk,) in _run(snapshot, sql, ids=list(ids), listing=snapshot.listing, scheme=scheme)}


def children(snapshot: Snapshot, iri: str, start: Key, limit: int) -> list[Row]:
    """In order, whichever end states the link."""
    sql = f"""SELECT {_ROW} FROM (
            SELECT record_id AS id FROM registry_link WHERE target = %(iri)s AND relation = 'skos:broader'
            UNION SELECT c.id FROM registry_record p CROSS JOIN registry_link l CROSS JOIN registry_record c
            WHERE p.iri = %(iri)s AND {_held("p")} AND l.record_id = p.id AND l.relation = 'skos:narrower'
            AND c.iri = l.target AND c.vocabulary_id = %(vocabulary)s
        ) below CROSS JOIN registry_record r
        WHERE r.id = below.id AND {_held("r")} AND r.kind = 'concept' AND r.iri <> %(iri)s
        AND (r.sort_key, r.id) >= (%(key)s, %(id)s) ORDER BY r.sort_key, r.id LIMIT {limit}"""
    return list(map(_row, _run(snapshot, sql, iri=iri, key=start[0], id=start[1])))


def with_children(snapshot: Snapshot, ids: Collection[int]) -> set[int]:
    sql = f"SELECT r.id FROM registry_record r WHERE r.id {_among('ids')} AND {_HAS_CHILDREN}"
    return {pk for (pk,) in _run(snapshot, sql, ids=list(ids))}


def _filed(low: str, high: str) -> str:
    return f"""FROM registry_term t CROSS JOIN registry_record r WHERE r.id = t.record_id AND {_held("r")}
        AND t.vocabulary_id = %(vocabulary)s AND t.lang = %(lang)s AND t.role < 2
        AND t.sort_key >= {low} AND t.sort_key < {high}"""


def terms(snapshot: Snapshot, lang: str, start: Key, end: bytes, limit: int) -> list[Filed]:
    """Labels or notations from a place up to a key, in order. Hidden labels are left out."""
    sql = f"""SELECT {_ROW}, t.text, t.role, t.sort_key, t.id {_filed("%(key)s", "%(end)s")}
        AND (t.sort_key > %(key)s OR t.id >= %(id)s) ORDER BY t.sort_key, t.id LIMIT {limit}"""
    found = _run(snapshot, sql, lang=lang, key=start[0], id=start[1], end=end)
    return [Filed(_row(f), f[8], f[9], (bytes(f[10]), f[11])) for f in found]


def first_bytes(snapshot: Snapshot, lang: str, count: int) -> list[int]:
    """Which of the first `count` byte values begin the key of a term: one probe of the index for each."""
    spell = "decode('{:02x}', 'hex')" if connection.vendor == "postgresql" else "x'{:02x}'"
    bounds = ", ".join(f"({n}, {spell.format(n)}, {spell.format(n + 1)})" for n in range(count))
    sql = f"""WITH bounds(n, low, high) AS (VALUES {bounds}) SELECT n FROM bounds
        WHERE (SELECT 1 {_filed("low", "high")} ORDER BY t.sort_key LIMIT 1) = 1 ORDER BY n"""
    return [n for (n,) in _run(snapshot, sql, lang=lang)]
