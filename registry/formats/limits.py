"""How much a file may ask of the machine. Each limit is an environment variable."""

import os
import re
from typing import NamedTuple

from registry.errors import InputError
from registry.i18n import gettext as _
from registry.i18n import gettext_noop

_UNITS = {"": 1, "K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


class Limit(NamedTuple):
    variable: str
    default: int
    complaint: str

    @property
    def value(self) -> int:
        """A whole number, which may end in K, M, G or T."""
        text = os.environ.get(self.variable, "").strip()
        if not text:
            return self.default
        if not (match := re.fullmatch(r"([0-9]+) ?([KMGT]?)(?:I?B)?", text.upper())):
            message = _("%(variable)s must be a number such as 500 or 4G, not “%(value)s”.")
            raise InputError(message % {"variable": self.variable, "value": text})
        return int(match[1]) * _UNITS[match[2]]

    def refusal(self) -> InputError:
        advice = _("Whoever runs Termhouse can raise this limit with %(variable)s.")
        complaint = _(self.complaint) % {"limit": f"{self.value:,}"}
        return InputError(f"{complaint} {advice % {'variable': self.variable}}")

    def check(self, amount: float) -> None:
        if amount > self.value:
            raise self.refusal()


FILE_SIZE = Limit(
    "TERMHOUSE_MAX_FILE_SIZE", 4 * 2**30, gettext_noop("The file is larger than %(limit)s bytes.")
)
UNPACKED_SIZE = Limit(
    "TERMHOUSE_MAX_UNPACKED_SIZE", 8 * 2**30, gettext_noop("The file unpacks to more than %(limit)s bytes.")
)
PACKING_RATIO = Limit(
    "TERMHOUSE_MAX_PACKING_RATIO",
    250,
    gettext_noop("The file unpacks to more than %(limit)s times its own size."),
)
ARCHIVE_FILES = Limit(
    "TERMHOUSE_MAX_ARCHIVE_FILES", 100_000, gettext_noop("The archive holds more than %(limit)s files.")
)
ENTITY_SIZE = Limit(
    "TERMHOUSE_MAX_ENTITY_SIZE",
    2**16,
    gettext_noop("An XML entity expands to more than %(limit)s characters."),
)
ENTITY_RATIO = Limit(
    "TERMHOUSE_MAX_ENTITY_RATIO",
    10,
    gettext_noop("XML entities expand to more than %(limit)s times the size of the file."),
)
NESTING = Limit(
    "TERMHOUSE_MAX_NESTING", 500, gettext_noop("The file is nested more than %(limit)s levels deep.")
)
STATEMENTS = Limit(
    "TERMHOUSE_MAX_STATEMENTS", 100_000_000, gettext_noop("The file holds more than %(limit)s statements.")
)
ROWS = Limit("TERMHOUSE_MAX_ROWS", 20_000_000, gettext_noop("The table has more than %(limit)s rows."))
CELLS = Limit(
    "TERMHOUSE_MAX_CELLS",
    100_000_000,
    gettext_noop("The table spans more than %(limit)s cells, empty ones included."),
)
ALL = (
    FILE_SIZE,
    UNPACKED_SIZE,
    PACKING_RATIO,
    ARCHIVE_FILES,
    ENTITY_SIZE,
    ENTITY_RATIO,
    NESTING,
    STATEMENTS,
    ROWS,
    CELLS,
)
