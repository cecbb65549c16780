"""A table's rows as lines of JSON that mean the same on SQLite and on PostgreSQL."""

import base64
import re
import uuid
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from typing import Any

import orjson
from django.apps.registry import Apps
from django.db import connection, models

from registry.store import sql
from registry.store.forms import plain

Model = type[models.Model]
Convert = Callable[[Any], Any]

# What lasts only while a server runs, and what is rebuilt after restoring.
_PASSING_APPS = {"sessions", "axes", "wagtailsearch", "search"}
_PASSING_TABLES = {"registry_lease", "registry_tally"}
_ESCAPED_NUL = re.compile(r"(?<!\\)((?:\\\\)*)\\u0000")


def kept(apps: Apps) -> dict[str, Model]:
    """The tables that a backup holds, by name."""
    present = set(connection.introspection.table_names()) - _PASSING_TABLES
    return {
        model._meta.db_table: model
        for model in apps.get_models(include_auto_created=True)
        if not model._meta.proxy
        and model._meta.db_table in present
        and model._meta.app_label not in _PASSING_APPS
    }


def columns(model: Model) -> dict[str, str]:
    """Each column's kind of value. A foreign key has that of its target."""
    kinds = {}
    for field in model._meta.local_concrete_fields:
        target: Any = field
        while target.is_relation:
            target = target.target_field
        kinds[str(field.column)] = target.get_internal_type()
    return kinds


_OUT: dict[str, Convert] = {
    "BinaryField": lambda value: base64.b64encode(value).decode(),
    "BooleanField": bool,
    "DateTimeField": lambda value: (value if value.tzinfo else value.replace(tzinfo=UTC)).isoformat(),
    "DateField": lambda value: value.isoformat(),
    "UUIDField": lambda value: uuid.UUID(str(value)).hex,
    "JSONField": lambda value: value if isinstance(value, str) else orjson.dumps(value).decode(),
}
_IN: dict[str, Convert] = {
    "BinaryField": base64.b64decode,
    "DateTimeField": lambda value: connection.ops.adapt_datetimefield_value(datetime.fromisoformat(value)),
    # SQLite lets a NUL into text, and PostgreSQL does not. Statements are stored as bytes, and keep theirs.
    "CharField": plain,
    "TextField": plain,
    "JSONField": lambda value: _ESCAPED_NUL.sub(r"\1\\ufffd", value) if "\\u0000" in value else value,
}


def _converted(
    rows: Iterable[Any], kinds: Iterable[str], converters: dict[str, Convert]
) -> Iterator[list[Any]]:
    needed = [(place, converters[kind]) for place, kind in enumerate(kinds) if kind in converters]
    for row in map(list, rows):
        for place, convert in needed:
            if row[place] is not None:
                row[place] = convert(row[place])
        yield row


def read(model: Model) -> Iterator[bytes]:
    """The column names, then the rows, in chunks of whole lines."""
    kinds, quote = columns(model), connection.ops.quote_name
    yield orjson.dumps(list(kinds)) + b"\n"
    with connection.chunked_cursor() as cursor:
        key = quote(str(model._meta.pk.column))
        cursor.execute(
            f"SELECT {', '.join(map(quote, kinds))} FROM {quote(model._meta.db_table)} ORDER BY {key}"
        )
        while rows := cursor.fetchmany(2000):
            yield b"".join(orjson.dumps(row) + b"\n" for row in _converted(rows, kinds.values(), _OUT))


def write(model: Model, lines: Iterator[bytes]) -> None:
    names, kinds = orjson.loads(next(lines)), columns(model)
    sql.insert(model, names, _converted(map(orjson.loads, lines), [kinds[name] for name in names], _IN))
