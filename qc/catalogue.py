"""How a check is declared, and the list of all checks."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any, TypeVar

from qc.findings import Finding
from registry.errors import InputError
from registry.i18n import gettext as _
from registry.i18n import gettext_noop

Function = TypeVar("Function", bound=Callable[[Any], Iterable[Finding]])

_MODULES = (
    "integrity",
    "text",
    "languages",
    "labels",
    "properties",
    "structure",
    "relations",
    "linked_data",
    "content",
    "shapes",
)


@dataclass(frozen=True)
class Check:
    """Its texts are `gettext_noop` phrases, and make its page."""

    name: str
    topic: "Topic"
    severity: str
    title: str
    finds: str
    why: str
    mend: str
    find: Callable[[Any], Iterable[Finding]]
    needs: str = ""
    """What it needs in order to run, in words. `ready` tells whether that is there."""
    ready: Callable[[Any], object] = lambda subject: True
    on_request: bool = False
    local: bool = False
    """Whether a concept can be judged from its neighbourhood, without the rest of the vocabulary."""
    by_concept: bool = False
    """Whether it walks the survey's concepts, so that its many findings come in scope and in order."""


class Topic:
    """A group of checks, which its decorator declares."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.checks: list[Check] = []

    def check(self, name: str, severity: str, **declaration: Any) -> Callable[[Function], Function]:
        def declare(function: Function) -> Function:
            self.checks.append(Check(name, self, severity, find=function, **declaration))
            return function

        return declare


INTEGRITY = Topic(gettext_noop("Integrity"))
LABELS_AND_NOTES = Topic(gettext_noop("Labels and notes"))
STRUCTURE = Topic(gettext_noop("Structure"))
LINKED_DATA = Topic(gettext_noop("Linked data"))
CONTENT = Topic(gettext_noop("Concept content"))
SHAPES = Topic(gettext_noop("Shapes"))
METATHESAURUS = Topic(gettext_noop("Metathesaurus"))


@cache
def vocabulary_checks() -> dict[str, Check]:
    """The checks that take a `Survey` of one vocabulary, by name, in the order of reports."""
    for module in _MODULES:
        import_module(f"qc.checks.{module}")
    topics = (INTEGRITY, LABELS_AND_NOTES, STRUCTURE, LINKED_DATA, CONTENT, SHAPES)
    return {check.name: check for topic in topics for check in topic.checks}


@cache
def all_checks() -> dict[str, Check]:
    """Those, and the checks of a merge."""
    import_module("qc.metathesaurus")
    return {**vocabulary_checks(), **{check.name: check for check in METATHESAURUS.checks}}


def declared(name: str) -> Check:
    return vocabulary_checks().get(name) or all_checks()[name]


def named(names: Iterable[str], among: dict[str, Check] | None = None) -> list[Check]:
    """These checks, in the order of reports. An unknown name is refused, with the likely one."""
    checks, wanted = among or vocabulary_checks(), set(names)
    for name in sorted(wanted - checks.keys()):
        from difflib import get_close_matches

        close = get_close_matches(name, checks, n=1)
        hint = _("Did you mean %(name)s?") % {"name": close[0]} if close else ", ".join(checks)
        raise InputError(_("There is no check called “%(name)s”.") % {"name": name}, [hint])
    return [check for name, check in checks.items() if name in wanted]


def by_topic(checks: Iterable[Check]) -> dict[Topic, list[Check]]:
    topics: dict[Topic, list[Check]] = {}
    for check in checks:
        topics.setdefault(check.topic, []).append(check)
    return topics
