"""The little SQL that differs between SQLite and PostgreSQL."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

import orjson
from django.db import connection, connections, models

T = TypeVar("T")
MANY_ROWS = 1000


@models.Field.register_lookup
@models.ForeignObject.register_lookup
class Among(models.Lookup):
    """`iri__among=values` is `__in` for any number of strings or integers, sent as one parameter."""

    lookup_name = "among"
    prepare_rhs = False

    def __init__(self, lhs: Any, rhs: Iterable[Any]) -> None:
        super().__init__(lhs, tuple(rhs))

    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        column, params = self.process_lhs(compiler, connection)
        return f"{column} IN (SELECT value FROM json_each(%s))", [*params, orjson.dumps(self.rhs).decode()]

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        column, params = self.process_lhs(compiler, connection)
        # Only an array of the column's own type is hashed. Any other is read through again for each row.
        kind = self.lhs.output_field.cast_db_type(connection)
        cast = "::bigint[]" if kind == "bigint" else ""
        return f"{column} = ANY(%s{cast})", [*params, list(self.rhs)]


def batches(items: Iterable[T], size: int) -> Iterator[list[T]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def _target(model: type[models.Model], columns: Sequence[str]) -> str:
    return f"{model._meta.db_table} ({', '.join(map(connection.ops.quote_name, columns))})"


def insert(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert plain tuples, without model instances. JSON is given as text."""
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {_target(model, columns)} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(columns))
            cursor.executemany(f"INSERT INTO {_target(model, columns)} VALUES ({marks})", rows)  # type: ignore[arg-type]


def insert_selected(model: type[models.Model], source: models.QuerySet[Any], **columns: Any) -> int:
    """`INSERT … SELECT`: one row for each of `source`, each column from an expression."""
    named = {f"selected_{column}": expression for column, expression in columns.items()}
    select, params = source.order_by().annotate(**named).values(*named).query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO {_target(model, list(columns))} {select}", params)
        return cursor.rowcount


def reserve_ids(model: type[models.Model], count: int) -> Sequence[int]:
    """Primary keys for rows that are inserted in the same transaction."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query = "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)"
            cursor.execute(query, [table, count])
            return [row[0] for row in cursor.fetchall()]
        cursor.execute("SELECT coalesce(max(seq), 0) + 1 FROM sqlite_sequence WHERE name = %s", [table])
        first = cursor.fetchone()[0]
        return range(first, first + count)


def refresh_statistics(*tables: type[models.Model], changed: int = MANY_ROWS) -> None:
    """After a bulk write, PostgreSQL must not plan for the tables as they were."""
    if connection.vendor == "postgresql" and changed >= MANY_ROWS:
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {', '.join(table._meta.db_table for table in tables)}")


# Rows in the index, then rows for each value of its first column, its first two, and so on.
_PLANNER_FIGURES = [
    ("registry_record", "record_iri", "1000000 2 1"),
    ("registry_record", "record_order", "1000000 200000 1"),
    ("registry_record", "record_kind", "5000 200 50"),
    ("registry_record", "record_born", "1000000 200000 2000"),
    ("registry_record", "record_died", "10000 2000 20"),
    ("registry_record", "record_unreleased", "200000 50000 10000 5000"),
    ("registry_record", "record_review", "100000 5000 1"),
    ("registry_term", "term_order", "5000000 1000000 200000 1"),
    ("registry_link", "link_source", "3000000 3"),
    ("registry_link", "link_target", "3000000 6 4"),
    ("registry_root", "root_order", "500000 100000 50000 5000 1 1"),
    ("registry_root", "root_record", "500000 2"),
]


def pin_query_plans(using: str, **signal: Any) -> None:
    """Give SQLite the figures of a large registry, so that its plans suit one from the first import on."""
    if connections[using].vendor == "sqlite":
        with connections[using].cursor() as cursor:
            cursor.execute("ANALYZE sqlite_master")
            cursor.executemany(
                "DELETE FROM sqlite_stat1 WHERE idx = %s", [row[1:2] for row in _PLANNER_FIGURES]
            )
            cursor.executemany("INSERT INTO sqlite_stat1 VALUES (%s, %s, %s)", _PLANNER_FIGURES)
            cursor.execute("ANALYZE sqlite_master")
