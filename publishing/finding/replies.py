"""JSON and JSONP for the two standard APIs that find concepts: Skosmos's and reconciliation."""

import re
from typing import Any

import orjson
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from registry.errors import InputError
from registry.store.forms import plain

_CALLBACK = re.compile(r"[A-Za-z_$][\w$]*(\.[A-Za-z_$][\w$]*)*", re.ASCII)
_LARGEST = 10**9


def argument(request: HttpRequest, name: str) -> str:
    return plain(request.POST.get(name) or request.GET.get(name, "")).strip()


def number(request: HttpRequest, name: str, default: int, least: int = 0) -> int:
    text = argument(request, name)
    if text and not (re.fullmatch("[0-9]{1,18}", text) and int(text) >= least):
        message = _("The parameter “%(name)s” must be a whole number, %(least)s or more.")
        raise InputError(message % {"name": name, "least": least})
    return min(int(text), _LARGEST) if text else default


def reply(request: HttpRequest, data: Any, media_type: str = "application/json") -> HttpResponse:
    """Only a plain function name is accepted as `callback`, since it is sent back as a script."""
    body = orjson.dumps(data, default=str)
    if not (callback := argument(request, "callback")):
        return HttpResponse(body, f"{media_type}; charset=utf-8")
    if not _CALLBACK.fullmatch(callback):
        raise InputError(_("The parameter “callback” must be the name of a function."))
    return HttpResponse(b"/**/%s(%s);" % (callback.encode(), body), "application/javascript; charset=utf-8")
