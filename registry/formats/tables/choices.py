"""Checks the user's corrections, which may come from a form, the API or the command line."""

import re
from typing import Any

from registry.errors import InputError
from registry.formats.tables.model import Layout, Role
from registry.formats.tables.names import WELL_KNOWN, escaped, expand
from registry.i18n import gettext as _

LANGUAGE_TAG = re.compile(r"[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*\Z")


def check_choices(choices: Any) -> None:
    _expect(choices, "table", {"separator": str, "unknown": str, "skip_problems": bool, "sheets": dict})
    if choices.get("unknown", "") not in ("", "create"):
        raise _wrong("unknown", choices["unknown"])
    for name, sheet in choices.get("sheets", {}).items():
        _expect(sheet, name, {"layout": str, "header_row": int, "columns": dict})
        if sheet.get("layout", "") not in ("", *Layout):
            raise _wrong("layout", sheet["layout"])
        if sheet.get("header_row", 0) < 0:
            raise _wrong("header_row", sheet["header_row"])
        for key, column in sheet.get("columns", {}).items():
            _expect(column, key, {"meaning": str, "language": str, "separator": str})
            meaning = column.get("meaning", "")
            if meaning not in ("", *Role) and (
                not expand(meaning, WELL_KNOWN) or escaped(meaning) != meaning
            ):
                raise _wrong("meaning", meaning)
            if column.get("language") and not LANGUAGE_TAG.match(column["language"]):
                raise _wrong("language", column["language"])


def _expect(given: Any, name: str, kinds: dict[str, type]) -> None:
    if not isinstance(given, dict):
        raise _wrong(name, given)
    for key, value in given.items():
        if key not in kinds or not isinstance(value, kinds[key]):
            raise _wrong(key, value)


def _wrong(name: str, value: object) -> InputError:
    message = _("The table's settings cannot be used: “%(name)s” cannot be “%(value)s”.")
    return InputError(message % {"name": name, "value": str(value)[:100]})
