"""RDF/XML: an element for each resource, named after its class where that is a SKOS class."""

import re
from collections.abc import Iterator
from itertools import count
from typing import IO

from registry.errors import InputError
from registry.formats.iris import is_valid, repair, repair_tag
from registry.formats.writers.output import Spellings, known_prefixes, properties_of, send
from registry.formats.writers.xml_text import DECLARATION, attribute, content, refuse_control_characters
from registry.i18n import gettext as _
from registry.rdf.graph import Graph
from registry.rdf.namespaces import RDF, SKOS, SKOSXL

_CLASSES = (SKOS.Concept, SKOS.ConceptScheme, SKOS.Collection, SKOS.OrderedCollection, SKOSXL.Label)
_SYNTAX = "RDF ID about parseType resource nodeID datatype Description li aboutEach aboutEachPrefix bagID"
_RESERVED = {RDF.base + name for name in _SYNTAX.split()}
# The letters that both the fourth and the fifth edition of XML 1.0 allow in a name.
_LETTERS = "A-Za-z_À-ÖØ-öø-ıĴ-ľŁ-ňŊ-žΑ-ΡΣ-ώЁ-ЌЎ-яё-ќא-תء-غف-يぁ-ゔァ-ヺ一-龥가-힣"
_NAME_BACKWARDS = re.compile(f"[{_LETTERS}0-9.-]*[{_LETTERS}]")


def _split(iri: str) -> tuple[str, str] | None:
    """Namespace and local name."""
    match = _NAME_BACKWARDS.match(iri[::-1])
    if match and iri not in _RESERVED:
        for cut in range(len(iri) - match.end(), len(iri)):
            if iri[cut] not in "0123456789.-" and is_valid(iri[:cut]):
                return iri[:cut], iri[cut:]
    return None


def _element_names(graph: Graph) -> tuple[dict[str, str], dict[str, str]]:
    """The name for each property and class, and the namespace of each prefix."""
    known = known_prefixes(graph)
    fresh = (prefix for number in count(1) if (prefix := f"ns{number}") not in graph.prefixes)
    names, namespaces, problems = {}, {"rdf": RDF.base}, []
    for iri in [*sorted(properties_of(graph)), *_CLASSES]:
        if parts := _split(repair(iri)):
            prefix = known[parts[0]] = known.get(parts[0]) or next(fresh)
            namespaces[prefix] = parts[0]
            names[iri] = f"{prefix}:{parts[1]}"
        else:
            problems.append(iri)
    if problems:
        message = _(
            "RDF/XML cannot hold these properties, because their IRIs do not end in a name that XML allows "
            "(digits alone, for example, are not one). Choose Turtle, N-Triples or JSON-LD."
        )
        raise InputError(message, problems[:20])
    return names, namespaces


def _pointer(node: str, name: str) -> str:
    if node.startswith("_:"):
        return f'rdf:nodeID="{"" if node[2].isalpha() else "_"}{attribute(node[2:])}"'
    return f'rdf:{name}="{repair(node).replace("&", "&amp;")}"'


def _elements(graph: Graph, names: dict[str, str]) -> Iterator[str]:
    targets = Spellings(lambda node: _pointer(node, "resource"))
    languages = Spellings(lambda tag: f' xml:lang="{repair_tag(tag)}"')
    datatypes = Spellings(lambda iri: f" {_pointer(iri, 'datatype')}" if iri else "")
    rdf_type = RDF.type
    for subject, pairs in graph.subjects.items():
        element, lines = "", []
        for predicate, value in pairs:
            name = names[predicate]
            if not isinstance(value, str):
                text, lang, datatype = value
                kind = languages[lang] if lang else datatypes[datatype]
                lines.append(f"    <{name}{kind}>{content(text)}</{name}>\n")
            elif not element and predicate == rdf_type and value in _CLASSES:
                element = names[value]
            else:
                lines.append(f"    <{name} {targets[value]}/>\n")
        element = element or "rdf:Description"
        yield f"  <{element} {_pointer(subject, 'about')}>\n{''.join(lines)}  </{element}>\n"


def write(graph: Graph, stream: IO[bytes]) -> None:
    names, namespaces = _element_names(graph)
    refuse_control_characters(graph, "RDF/XML")
    declared = "".join(
        f'\n    xmlns:{prefix}="{attribute(iri)}"' for prefix, iri in sorted(namespaces.items())
    )
    stream.write(f"{DECLARATION}<rdf:RDF{declared}>\n".encode())
    send(_elements(graph, names), stream)
    stream.write(b"</rdf:RDF>\n")
