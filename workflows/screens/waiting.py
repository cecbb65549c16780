"""A line of the inbox."""

from typing import Any, NamedTuple


class Item(NamedTuple):
    subject: Any
    detail: str
    action: str
    url: str
