"""Turns what pyoxigraph parses into statements. Every large file passes through this one loop."""

from collections.abc import Iterable
from typing import Any

import pyoxigraph as ox

from registry.formats.intake import Intake
from registry.rdf.graph import Pair
from registry.rdf.namespaces import XSD
from registry.rdf.terms import Literal


def take(quads: Iterable[Any], intake: Intake) -> None:
    """Add them to the intake's graph. Statements may repeat: the caller drops repeats at the end."""
    subjects, iris, blanks, tags = intake.graph.subjects, intake.iris, intake.blanks, intake.tags
    named, text, default, string = ox.NamedNode, ox.Literal, ox.DefaultGraph, ox.NamedNode(XSD.string)
    new = tuple.__new__
    # A property mostly has the value that it had last time (a type, a scheme), and the two then share a pair.
    latest: dict[str, Pair] = {}
    pairs: list[Pair] = []
    last_subject = last_graph = None
    for s, p, o, g in quads:
        if s != last_subject:
            last_subject = s
            pairs = subjects.setdefault(iris[s.value] if type(s) is named else blanks[s.value], [])
        predicate = iris[p.value]
        kind = type(o)
        if kind is text:
            if (lang := o.language) is not None:
                pairs.append((predicate, new(Literal, (o.value, tags[lang], ""))))
            else:
                datatype = o.datatype
                written = "" if datatype == string else iris[datatype.value]
                pairs.append((predicate, new(Literal, (o.value, "", written))))
        else:
            value = iris[o.value] if kind is named else blanks[o.value]
            pair = latest.get(predicate)
            if pair is None or pair[1] is not value:
                pair = latest[predicate] = (predicate, value)
            pairs.append(pair)
        if type(g) is not default and g != last_graph:
            last_graph = g
            intake.graph_names.add(g.value if type(g) is named else "_:")
