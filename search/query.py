"""The tree that every query becomes, and that each back end translates."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from operator import add

from search.fields import FORMS, IN_A_LANGUAGE, Form, Kind, field_name, language_mark, script_mark


class How(Enum):
    EQUAL = auto()
    """The token itself; several tokens are a phrase."""
    PREFIX = auto()
    PATTERN = auto()
    """With `*` for any characters and `?` for one."""
    NEAR = auto()
    """Within `edits` typos. Two swapped letters are one typo."""


@dataclass(frozen=True, slots=True)
class Match:
    """A test on the texts of some kinds."""

    kinds: tuple[Kind, ...]
    form: Form
    tokens: tuple[str, ...]
    how: How = How.EQUAL
    edits: int = 0
    language: str = ""

    def targets(self) -> Iterator[tuple[str, str, tuple[str, ...]]]:
        """Each field to look in, the mark before the first token there, and the tokens with their marks."""
        for kind in self.kinds:
            if self.form not in FORMS[kind] or (
                kind is Kind.PINYIN and self.language not in ("", "zh", "und")
            ):
                continue
            tagged = bool(self.language) and kind in IN_A_LANGUAGE
            mark = language_mark(self.language) if tagged else ""
            by_script = kind in IN_A_LANGUAGE and self.form is not Form.HEAD
            marks = [mark + script_mark(token) if by_script else mark for token in self.tokens]
            yield field_name(kind, self.form, tagged), marks[0], tuple(map(add, marks, self.tokens))


@dataclass(frozen=True, slots=True)
class Among:
    """A keyword field, or the record number, has one of these values."""

    field: str
    values: tuple[str, ...] | tuple[int, ...]


@dataclass(frozen=True, slots=True)
class All:
    """Every part holds, and nothing in `without` does. With no parts, it starts from everything."""

    parts: tuple["Node", ...] = ()
    without: tuple["Node", ...] = ()


@dataclass(frozen=True, slots=True)
class Either:
    """Some part holds. With no parts, nothing matches."""

    parts: tuple["Node", ...] = ()


Node = Match | Among | All | Either
Tiers = tuple[Node, ...]
"""Ways to match, best first. A concept is found by any of them, and ranked by the first that it meets."""


def all_of(parts: Iterable[Node]) -> Node:
    found = tuple(parts)
    return found[0] if len(found) == 1 else All(found)


def any_of(parts: Iterable[Node]) -> Node:
    found = tuple(parts)
    return found[0] if len(found) == 1 else Either(found)


def in_language(node: Node, language: str) -> Node:
    """The same query, on the labels and definitions of one language."""
    match node:
        case Match():
            return replace(node, language=language)
        case All(parts, without):
            return All(
                tuple(in_language(part, language) for part in parts),
                tuple(in_language(part, language) for part in without),
            )
        case Either(parts):
            return Either(tuple(in_language(part, language) for part in parts))
    return node


def wanted(node: Node) -> Iterator[Match]:
    """The tests that a hit may have passed: those that are not negated."""
    if isinstance(node, Match):
        yield node
    elif not isinstance(node, Among):
        for part in node.parts:
            yield from wanted(part)
