"""RDF terms as plain values: an IRI is a `str`, a blank node a `str` that starts with `_:`."""

from typing import NamedTuple


class Literal(NamedTuple):
    """A literal as it was written. A plain string has neither language nor datatype."""

    text: str
    lang: str = ""
    datatype: str = ""


Node = str | Literal
Triple = tuple[str, str, Node]


def is_blank(node: Node) -> bool:
    return isinstance(node, str) and node.startswith("_:")


def is_iri(node: Node) -> bool:
    return isinstance(node, str) and not node.startswith("_:")


def local_name(iri: str) -> str:
    """The last segment of an IRI, to stand in where there is no label."""
    trimmed = iri.rstrip("/#")
    return trimmed[max(trimmed.rfind(mark) for mark in "/#:") + 1 :] or iri
