"""What the checks find: single findings, and the report that gathers them."""

import hashlib
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

import orjson

from registry.i18n import gettext, gettext_noop

ERROR, WARNING, NOTE = "error", "warning", "note"
SEVERITIES = {ERROR: gettext_noop("Error"), WARNING: gettext_noop("Warning"), NOTE: gettext_noop("Note")}

Namer = Callable[[str], str]
"""Gives the label of a resource, or nothing where it has none."""

_LISTED = 12
_QUOTED = 160


class Finding(NamedTuple):
    """One defect. `message` is a `gettext_noop` template, and `params` are the JSON values that fill it.

    A parameter that is one of `resources` is shown by its label, so a finding stays the same when a label
    changes. A list is shown with commas, or with arrows when it is called `loop`.
    """

    resources: tuple[str, ...]
    message: str
    params: dict[str, Any] = {}
    severity: str = ""
    """Set where this finding is milder than its check."""
    fixable: bool = False

    def __hash__(self) -> int:
        return hash((self.resources, self.message))

    def key(self, check: str) -> str:
        """Names this finding from one run, or upload, to the next."""
        content = orjson.dumps(
            (check, self.resources, self.message, self.params), option=orjson.OPT_SORT_KEYS
        )
        return hashlib.blake2b(content, digest_size=10).hexdigest()

    def shown(self) -> tuple[str, ...]:
        """The resources that a listing names: all of a short list, or the first and those in the message."""
        if len(self.resources) <= _LISTED:
            return self.resources
        values = (value[:_LISTED] if isinstance(value, list) else [value] for value in self.params.values())
        named = {item for items in values for item in items if isinstance(item, str)}
        return tuple(iri for place, iri in enumerate(self.resources) if place < _LISTED or iri in named)

    def text(self, label: Namer = lambda iri: "") -> str:
        """The message in the reader's language."""
        if not self.params:
            return gettext(self.message)

        shown = {}
        for name, value in self.params.items():
            if isinstance(value, list):
                items = [str(self._show(item, label)) for item in value[:_LISTED]]
                shown[name] = (" → " if name == "loop" else ", ").join(
                    [*items, "…"] if value[_LISTED:] else items
                )
            else:
                shown[name] = self._show(value, label)
        return gettext(self.message) % shown

    def _show(self, value: Any, label: Namer) -> Any:
        if not isinstance(value, str):
            return value
        return f"“{visible(name)}”" if value in self.resources and (name := label(value)) else visible(value)


def visible(text: str) -> str:
    """Short enough for a message, with control characters spelled out."""
    if len(text) > _QUOTED * 3:
        text = text[:_QUOTED] + "…"
    return text if text.isprintable() else "".join(map(_spelled, text))


def _spelled(character: str) -> str:
    if character in "\n\r\t":
        return " "
    is_unshowable = unicodedata.category(character) in ("Cc", "Co", "Cs") or character in "\ufffe\uffff"
    return f"[U+{ord(character):04X}]" if is_unshowable else character


@dataclass
class Result:
    """The findings of one check, at the severity that the settings give it."""

    check: str
    severity: str
    findings: list[Finding]

    def severity_of(self, finding: Finding) -> str:
        """A finding may be milder than its check, never graver."""
        if not finding.severity:
            return self.severity
        return max(self.severity, finding.severity, key=list(SEVERITIES).index)

    @cached_property
    def _own_severities(self) -> Counter[str]:
        return Counter(map(attrgetter("severity"), self.findings))

    def counts(self) -> Counter[str]:
        """By severity. Add no findings after asking."""
        counts: Counter[str] = Counter()
        for own, count in self._own_severities.items():
            counts[self.severity_of(Finding((), "", severity=own))] += count
        return counts


@dataclass
class Report:
    results: dict[str, Result] = field(default_factory=dict)
    """Every check that ran, by name, whether or not it found anything."""
    statistics: dict[str, int] = field(default_factory=dict)
    skipped: list[str] = field(default_factory=list)
    """Checks that were asked for by name, but lack what they need."""

    def counts(self) -> Counter[str]:
        return sum((result.counts() for result in self.results.values()), Counter())

    def errors(self) -> Iterator[tuple[str, Finding]]:
        """What blocks a gate unless it is waived, each with the name of its check."""
        for result in self.results.values():
            if result.severity == ERROR:
                yield from ((result.check, f) for f in result.findings if result.severity_of(f) == ERROR)
