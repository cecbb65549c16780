"""Collects what is wrong with a table, and what was assumed or left out, by sheet, row and column."""

from collections import Counter
from typing import Any, NamedTuple

from registry.formats.base import Notice
from registry.formats.tables.model import Column
from registry.i18n import gettext as _
from registry.i18n import gettext_noop

_NOTICES_OF_A_KIND = 50
_MOST_PROBLEMS = 10_000


class Place(NamedTuple):
    sheet: str = ""
    row: int = 0

    def describe(self, column: Column | None = None) -> str:
        parts = [_("sheet “%(name)s”") % {"name": self.sheet}] if self.sheet else []
        if self.row:
            parts.append(_("row %(number)s") % {"number": self.row})
        if column:
            name = f"{column.letter} ({brief(column.header)})" if column.header else column.letter
            parts.append(_("column %(name)s") % {"name": name})
        return ", ".join(parts) or _("the file")


def brief(text: str, length: int = 80) -> str:
    text = " ".join(text[: length * 4].replace("\0", " ").split())
    return text if len(text) <= length else text[: length - 1] + "…"


class Report:
    """Problems stop the reading, once all are known. Notices do not."""

    def __init__(self) -> None:
        self.notices: list[Notice] = []
        self.problem_count = 0
        self._problems: list[tuple[Place, str]] = []
        self._doubts: list[tuple[Place, str]] = []
        self._counts: Counter[str] = Counter()

    def notice(self, kind: str, message: str, **params: Any) -> None:
        """`message` is a `gettext_noop` template."""
        self.notices.append(Notice(kind, message, params))

    def remark(
        self, kind: str, place: Place, message: str, column: Column | None = None, **params: Any
    ) -> None:
        """A notice with a `%(place)s`. Past the first few rows with one message, they are only counted."""
        if place.row:
            self._counts[message] += 1
        if self._counts[message] <= _NOTICES_OF_A_KIND:
            self.notice(kind, message, place=place.describe(column), **params)

    def doubt(
        self, kind: str, place: Place, message: str, column: Column | None = None, **params: Any
    ) -> None:
        """A remark on a row that can be read but is probably wrong. It is listed with the problems too."""
        self.remark(kind, place, message, column, **params)
        if len(self._doubts) < _MOST_PROBLEMS:
            self._doubts.append((place, _(message) % {"place": place.describe(column), **params}))

    def problem(self, place: Place, column: Column | None, text: str) -> None:
        self.problem_count += 1
        if self.problem_count <= _MOST_PROBLEMS:
            self._problems.append((place, f"{place.describe(column)}: {text}"))

    def problems(self) -> list[str]:
        listed = [text for _place, text in sorted(self._problems + self._doubts, key=lambda item: item[0])]
        if self.problem_count > _MOST_PROBLEMS:
            listed.append(_("and %(count)s more") % {"count": self.problem_count - _MOST_PROBLEMS})
        return listed

    def excuse(self) -> None:
        """Turn the problems into notices, for a user who chose to go on without those cells."""
        for _place, text in self._problems:
            self.notice("left-out", gettext_noop("Left out as you asked: %(problem)s"), problem=text)
        self._problems, self.problem_count = [], 0

    def close(self) -> list[Notice]:
        for message, count in self._counts.items():
            if count > _NOTICES_OF_A_KIND:
                first = next(notice for notice in self.notices if notice.message == message)
                self.notice(
                    first.kind,
                    gettext_noop("There are %(count)s more cases like this one: %(example)s"),
                    count=count - _NOTICES_OF_A_KIND,
                    example=str(first),
                )
        self._counts.clear()
        return self.notices
