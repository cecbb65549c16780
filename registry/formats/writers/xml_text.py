"""Text inside XML: escaping it, and refusing what XML cannot hold."""

import re

from registry.errors import InputError
from registry.i18n import gettext as _
from registry.rdf.graph import Graph

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_IMPOSSIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def content(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def attribute(text: str) -> str:
    return content(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def refuse_control_characters(graph: Graph, format_label: str) -> None:
    problems = [
        _("%(resource)s has the character U+%(code)s in a value of %(property)s.")
        % {"resource": subject, "code": f"{ord(match[0]):04X}", "property": predicate}
        for subject, pairs in graph.subjects.items()
        for predicate, value in pairs
        if not isinstance(value, str)
        and not value[0].isprintable()
        and (match := _IMPOSSIBLE.search(value[0]))
    ]
    if problems:
        message = _("%(format)s cannot hold control characters. Remove them, or choose Turtle or JSON.")
        raise InputError(message % {"format": format_label}, problems[:20])
