"""IRIs and prefixed names in cells and headings."""

import re

from registry.rdf.namespaces import DCTERMS, MAPPINGS, PREFIXES, RDF, RDFS, RELATIONS, SKOS

WELL_KNOWN = {
    **PREFIXES,
    "dct": DCTERMS.base,
    "dcat": "http://www.w3.org/ns/dcat#",
    "euvoc": "http://publications.europa.eu/ontology/euvoc#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "geo": "http://www.w3.org/2003/01/geo/wgs84_pos#",
    "isothes": "http://purl.org/iso25964/skos-thes#",
    "org": "http://www.w3.org/ns/org#",
    "prov": "http://www.w3.org/ns/prov#",
    "schema": "http://schema.org/",
    "vann": "http://purl.org/vocab/vann/",
    "wd": "http://www.wikidata.org/entity/",
}
CONCEPT_LINKS = frozenset({*RELATIONS, SKOS.member, DCTERMS.isReplacedBy, DCTERMS.replaces})
"""Properties whose values may name other rows by identifier, notation or label."""
LINKS = CONCEPT_LINKS | {
    *MAPPINGS,
    RDF.type,
    SKOS.inScheme,
    SKOS.topConceptOf,
    SKOS.hasTopConcept,
    RDFS.isDefinedBy,
}

_ADDRESS = re.compile(r"(?:[a-z][a-z0-9+.-]*://|(?:urn|mailto|tag|info|doi|ark):)\S", re.IGNORECASE)
_ANY_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:\S*\Z")
_UNSAFE = re.compile(r'[\x00-\x20\x7f-\x9f<>"{}|\\^`]|%(?![0-9A-Fa-f]{2})')
CAPTIONED = re.compile(r"([^<>]*[^<>\s])\s*<([A-Za-z][A-Za-z0-9+.-]*:[^<>\s]*)>")
PREFIXED = re.compile(r"([A-Za-z][\w.-]*|):(?!//)(\S*)\Z")


def expand(text: str, prefixes: dict[str, str]) -> str:
    """The IRI that some text spells, in full or with a known prefix; otherwise nothing."""
    if ":" not in text:
        return ""
    if text[0] == "<" and text[-1] == ">" and _ANY_SCHEME.match(text[1:-1]):
        return text[1:-1]
    if match := PREFIXED.match(text):
        base = prefixes.get(match[1]) or prefixes.get(match[1].lower())
        if base:
            return base + match[2]
    return text if _ADDRESS.match(text) else ""


def caption(label: str) -> str:
    """A label as it stands before an IRI in a cell: short, on one line, and without separators."""
    text = " ".join(label[:100].split()).replace("<", "‹").replace(">", "›").replace("|", "¦")
    return text + "…" if len(label) > 100 else text


def has_scheme(text: str) -> bool:
    return _ANY_SCHEME.match(text) is not None


def escaped(iri: str) -> str:
    """With the characters that no IRI may hold percent-encoded."""
    return _UNSAFE.sub(lambda match: "".join(f"%{byte:02X}" for byte in match[0].encode()), iri)
