"""Rations the searches that read every label. Counting costs a write, so ordinary ones are not counted."""

import re

from django.http import HttpRequest
from django.utils.translation import gettext as _

from registry import throttling
from registry.errors import Unavailable

_OPEN_AT_THE_START = re.compile(r"(?:^|[\s(（:-])[*?＊？]|[^\x00-\u0dff][*?＊？]\S")


class TooMany(Unavailable):
    def __init__(self, seconds: int) -> None:
        message = _("There have been too many heavy searches from your address. Seconds to wait: %(count)s.")
        super().__init__(message % {"count": seconds})
        self.seconds = seconds


def ration(request: HttpRequest) -> None:
    if seconds := throttling.seconds_to_wait(request, "query"):
        raise TooMany(seconds)


def ration_wildcards(request: HttpRequest, query: str) -> None:
    if _OPEN_AT_THE_START.search(query):
        ration(request)


def status_of(error: Unavailable) -> tuple[int, dict[str, str]]:
    """The HTTP status and headers that tell a client when to come back."""
    return (
        (429, {"Retry-After": str(error.seconds)})
        if isinstance(error, TooMany)
        else (503, {"Retry-After": "10"})
    )
