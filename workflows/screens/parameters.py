"""Reads what a request sends outside a form: numbers, text and ways back."""

from collections.abc import Iterable

from django.http import HttpRequest, QueryDict
from django.urls.converters import IntConverter
from django.utils.http import url_has_allowed_host_and_scheme

from registry.store.forms import plain

_DIGITS = 18
"""As many as a key's column is sure to hold."""
_LONGEST_QUERY = 200


class Key(IntConverter):
    """`<key:pk>` in a route. With `int`, a long number would reach the database and fail there."""

    regex = f"[0-9]{{1,{_DIGITS}}}"


def numbers(values: Iterable[str]) -> list[int]:
    """Those of the values that can be keys, such as a form's ticked boxes."""
    return [int(value) for value in values if value.isdecimal() and len(value) <= _DIGITS]


def number(data: QueryDict, name: str) -> int:
    """0, which is nothing's key, where there is none."""
    return next(iter(numbers([data.get(name, "")])), 0)


def query(request: HttpRequest) -> str:
    """What the user has typed to look for."""
    return plain(request.GET.get("q", "")).strip()[:_LONGEST_QUERY]


def own_address(request: HttpRequest, url: str) -> str:
    """The address, if it is a page of this site. `redirect` would take a bare word for a route's name."""
    return url if "/" in url and url_has_allowed_host_and_scheme(url, request.get_host()) else ""
