"""Reads the JSON of a request, refusing what no database can keep."""

from typing import Any

import orjson
from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja.parser import Parser

from registry.errors import InputError


def json_object(text: str | bytes, name: str) -> dict[str, Any]:
    try:
        found = orjson.loads(text)
        has_nul = b"\\u0000" in orjson.dumps(found).replace(b"\\\\", b"")
    except (orjson.JSONDecodeError, orjson.JSONEncodeError) as error:
        raise InputError(_("“%(name)s” is not JSON: %(reason)s") % {"name": name, "reason": error}) from error
    if has_nul or not isinstance(found, dict):
        raise InputError(_("“%(name)s” must be a JSON object, without NUL characters.") % {"name": name})
    return found


class StrictParser(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        return json_object(request.body, "body")
